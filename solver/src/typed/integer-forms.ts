/**
 * Finds SMT-LIB's integer operators again in the terms that integers.ts has made of them, for those
 * who print a term or look inside it. Each form that is found here is read back as an equal term.
 */
import { Op } from "../term/operators";
import { INT, isArray, type Sort } from "../term/sorts";
import type { Term, Terms } from "../term/terms";

/** An operator of SMT-LIB, and what it is applied to. */
export interface IntegerForm {
  readonly operator: "-" | "abs" | "div" | "mod" | "<";
  readonly operands: Term[];
}

/** Whether the sort is `Int`, or an array with `Int` somewhere in it. */
export function mentionsIntegers(terms: Terms, sort: Sort): boolean {
  const { sorts } = terms;
  if (!isArray(sort)) return sort === INT;
  return mentionsIntegers(terms, sorts.index(sort)) || mentionsIntegers(terms, sorts.element(sort));
}

/** For one of the two symbols that give the results by zero, the operator that it belongs to. */
export function operatorByZero(terms: Terms, term: Term): "div" | "mod" | undefined {
  const name = terms.op(term) === Op.Symbol ? terms.name(term) : undefined;
  if (name === "\\div") return "div";
  return name === "\\mod" ? "mod" : undefined;
}

function isNumber(terms: Terms, term: Term, value: bigint): boolean {
  return terms.isNumeral(term) && terms.value(term) === value;
}

/** The x of `(* -1 x)`. */
function negatedIn(terms: Terms, term: Term): Term | undefined {
  if (terms.op(term) !== Op.Times) return undefined;
  const [factor, x] = terms.operands(term);
  return isNumber(terms, factor, -1n) && !terms.isNumeral(x) ? x : undefined;
}

function choiceForm(terms: Terms, term: Term): IntegerForm | undefined {
  const [condition, then, otherwise] = terms.operands(term);
  const [left, right] = terms.operands(condition);
  if (terms.op(condition) === Op.AtMost) {
    const isAbs = isNumber(terms, left, 0n) && right === then;
    return isAbs && negatedIn(terms, otherwise) === then
      ? { operator: "abs", operands: [then] }
      : undefined;
  }
  if (terms.op(condition) !== Op.Equal || terms.op(then) !== Op.Select) return undefined;
  const [byZero, index] = terms.operands(then);
  const operator = operatorByZero(terms, byZero);
  if (operator === undefined) return undefined;
  if (terms.op(otherwise) !== (operator === "div" ? Op.Div : Op.Mod)) return undefined;
  const [dividend, divisor] = terms.operands(otherwise);
  const isGuard = left === divisor && isNumber(terms, right, 0n);
  return isGuard && index === dividend ? { operator, operands: [dividend, divisor] } : undefined;
}

/** The operator that a term stands for, where that is not the term's own. */
export function integerForm(terms: Terms, term: Term): IntegerForm | undefined {
  switch (terms.op(term)) {
    case Op.Times: {
      const x = negatedIn(terms, term);
      return x === undefined ? undefined : { operator: "-", operands: [x] };
    }
    case Op.Plus: {
      const y = negatedIn(terms, terms.operand(term, 1));
      return y === undefined ? undefined : { operator: "-", operands: [terms.operand(term, 0), y] };
    }
    case Op.Not: {
      const atMost = terms.operand(term, 0);
      if (terms.op(atMost) !== Op.AtMost) return undefined;
      return { operator: "<", operands: terms.operands(atMost).toReversed() };
    }
    case Op.Select: {
      const operator = operatorByZero(terms, terms.operand(term, 0));
      return operator && { operator, operands: [terms.operand(term, 1), terms.integer(0n)] };
    }
    case Op.Ite:
      return terms.sort(term) === INT ? choiceForm(terms, term) : undefined;
    default:
      return undefined;
  }
}
