/**
 * Enumerates terms by size, from some inputs and a formula's own operators, for synthesis to try one
 * by one. A term is known by its values on a few samples. Of those that agree on all samples only the
 * first is kept, which prunes most of the space (Preiner, Niemetz and Biere, 2017).
 */
import { hasCircuit } from "../../../bitblast/blaster";
import { operate } from "../../../term/arithmetic";
import { isCommutative, Op } from "../../../term/operators";
import { INT, isVector, type Sort } from "../../../term/sorts";
import type { Term, Terms } from "../../../term/terms";
import { valueTerm } from "../../../term/values";

/** A term by its values on the samples. Most are never built. */
export interface Expression {
  readonly values: readonly bigint[];
  /** The term itself, or one whose operator is applied to the operands. */
  readonly shape: Term;
  readonly operands?: readonly Expression[];
}

const MAX_SIZE = 9;

/** Steps that are left. Spending them lets the caller stop the work. */
export class Budget {
  constructor(
    public left: number,
    private readonly poll: () => void,
  ) {}

  spend(steps: number): boolean {
    if (this.left >> 8 !== (this.left - steps) >> 8) this.poll();
    return (this.left -= steps) > 0;
  }
}

export function termOf(terms: Terms, { shape, operands }: Expression): Term {
  if (!operands) return shape;
  const [a, b, c] = operands.map((operand) => termOf(terms, operand));
  return terms.rebuild(shape, a, b, c);
}

/** The constants that synthesis always has at hand. Only integers and bit-vectors have any. */
export function smallNumbers(terms: Terms, sort: Sort): Term[] {
  if (sort !== INT && !isVector(sort)) return [];
  return (sort === INT ? [0n, 1n, -1n] : [0n, 1n]).map((value) => valueTerm(terms, sort, value));
}

/** The operators that are worth trying at a sort, whatever the formula has. */
function basicShapes(terms: Terms, sort: Sort): Term[] {
  const zero = valueTerm(terms, sort, 0n);
  const choice = (): Term => terms.make(Op.Ite, terms.equal(zero, zero), zero, zero);
  const binary = (ops: readonly Op[]): Term[] => ops.map((op) => terms.make(op, zero, zero));
  if (sort === INT) return [...binary([Op.Plus, Op.Times, Op.AtMost]), choice()];
  if (!isVector(sort)) return [choice()];
  return [...binary([Op.Add, Op.Sub]), terms.not(zero), terms.make(Op.Neg, zero), choice()];
}

/** One term for each operator and signature: those of a formula, and a few at the wanted sort. */
function shapesOf(terms: Terms, formula: readonly Term[], sort: Sort): Term[] {
  const basic = basicShapes(terms, sort);
  const isOperation = (term: Term): boolean =>
    hasCircuit(terms, term) || terms.isInteger(terms.operand(term, 0));
  const used = formula.filter(
    (term) => terms.arity(term) > 0 && !terms.isArray(term) && isOperation(term),
  );
  const shapes = new Map<string, Term>();
  for (const term of [...basic, ...used]) {
    const low = terms.op(term) === Op.Extract ? terms.low(term) : 0;
    const key = [terms.op(term), terms.width(term), terms.width(terms.operand(term, 0)), low];
    shapes.set(key.join(), term);
    if (terms.op(term) !== Op.And) continue;
    shapes.set(`or ${terms.width(term)}`, terms.make(Op.Or, term, term));
  }
  return [...shapes.values()];
}

/** The expressions of one sort over the inputs, with the operators of the `formula`'s terms. */
export function* enumerate(
  terms: Terms,
  inputs: readonly Expression[],
  formula: readonly Term[],
  sort: Sort,
  budget: Budget,
): Generator<Expression> {
  const seen = new Set<string>();
  /** By size, and then by sort. */
  const bank: Map<Sort, Expression[]>[] = [];
  const keep = (expression: Expression, size: number): boolean => {
    const own = terms.sort(expression.shape);
    const key = `${own} ${expression.values.map((value) => value.toString(32)).join()}`;
    if (seen.has(key)) return false;
    seen.add(key);
    const row = (bank[size] ??= new Map());
    if (!row.get(own)?.push(expression)) row.set(own, [expression]);
    return own === sort;
  };

  function* tuples(sorts: readonly Sort[], size: number, most: number): Generator<Expression[]> {
    const [first, ...rest] = sorts;
    for (let own = rest.length === 0 ? size : 1; own <= Math.min(most, size - rest.length); own++) {
      for (const head of bank[own]?.get(first) ?? []) {
        if (rest.length === 0) yield [head];
        else for (const tail of tuples(rest, size - own, size)) yield [head, ...tail];
      }
    }
  }

  for (const input of inputs) if (keep(input, 1)) yield input;
  const shapes = shapesOf(terms, formula, sort);
  for (let size = 2; size <= MAX_SIZE; size++) {
    for (const shape of shapes) {
      const op = terms.op(shape);
      const sorts = terms.operands(shape).map((operand) => terms.sort(operand));
      for (const operands of tuples(sorts, size - 1, isCommutative(op) ? (size - 1) / 2 : size)) {
        if (!budget.spend(1)) return;
        const [a, b, c] = operands;
        const values = a.values.map((x, i) =>
          op === Op.Ite ? (x === 1n ? b : c).values[i] : operate(terms, shape, x, b?.values[i]),
        );
        const expression = { values, shape, operands };
        if (keep(expression, size)) yield expression;
      }
    }
  }
}
