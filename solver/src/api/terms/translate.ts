/**
 * Copies terms from one store to another. That is how a term reaches a clone or a model, how a parsed
 * text joins a solver, and how a solver leaves a store that is full of garbage.
 */
import type { Expression } from "../../typed/types";
import type { Advice, Origin } from "../../term/advice";
import { Op } from "../../term/operators";
import { isArray, isDatatype, isDeclared, type Sort } from "../../term/sorts";
import type { Term } from "../../term/terms";
import { postOrder } from "../../term/walk";
import { SolverError } from "../errors";
import type { Store } from "./store";
import { mapWritten, unwritten, type Written } from "./written";

export type Translate = (expression: Expression) => Expression;
export type CopyWritten = (expression: Written) => Written;

/** Copies expressions to another store. Symbols are found in `twins`, or else by name and sort. */
export function translator(
  source: Store,
  target: Store,
  twins: ReadonlyMap<Term, Term> = new Map(),
): Translate {
  const [from, to] = [source.terms, target.terms];
  const copies = new Map(twins);
  const advices = new Map<Advice, Advice>();
  /** Copies of quantified formulas that are yet to get their patterns. */
  const advised: [Term, Origin][] = [];

  function sort(it: Sort): Sort {
    if (isDatatype(it))
      return target.typeOf(source.sortOf(source.builder.types.datatypeOf(it))).sort;
    if (isDeclared(it)) return to.sorts.declared(from.sorts.name(it));
    if (!isArray(it)) return it;
    return to.sorts.array(sort(from.sorts.index(it)), sort(from.sorts.element(it)));
  }

  function namesake(symbol: Term): Term {
    const name = from.name(symbol);
    if (name === undefined) return to.symbol(sort(from.sort(symbol)));
    const reserved = source.builder.reservations.get(symbol);
    if (reserved) {
      return target.builder.reserved(reserved.name, target.typeOf(source.sortOf(reserved.type)));
    }
    const twin = target.symbols.get(name);
    if (twin === undefined) throw new SolverError("foreign", `no symbol here is called ${name}`);
    target.expectDeclarable(name, target.typeOf(source.sortOf(source.symbols.get(name)!.type)));
    return twin.term;
  }

  function copy(term: Term): Term {
    const op = from.op(term);
    const [a, b, c] = from.operands(term).map((operand) => copies.get(operand)!);
    switch (op) {
      case Op.Symbol:
        return namesake(term);
      case Op.Constant:
        return to.constant(from.width(term), from.value(term));
      case Op.Numeral:
        return to.integer(from.value(term));
      case Op.ToVector:
        return to.toVector(a, from.width(term));
      case Op.Element:
        return to.element(sort(from.sort(term)), from.value(term));
      case Op.Member: {
        const member = from.memberOf(term);
        return to.member({ ...member, datatype: sort(member.datatype) }, sort(from.sort(term)));
      }
      case Op.Bound:
        return to.bound(from.loose(term) - 1, sort(from.sort(term)));
      case Op.Lambda:
        return to.lambda(sort(from.sorts.index(from.sort(term))), a);
      case Op.Extract:
        return to.extract(a, from.high(term), from.low(term));
      case Op.SignExtend:
        return to.signExtend(a, from.width(term) - to.width(a));
      default:
        return to.make(op, a, b, c);
    }
  }

  function whole(root: Term): Term {
    const visit = (term: Term): void => {
      copies.set(term, copy(term));
      const origin = from.origins.get(term);
      if (origin && from.op(term) === Op.Forall) advised.push([copies.get(term)!, origin]);
    };
    postOrder(from, root, (term) => copies.has(term), visit);
    return copies.get(root)!;
  }

  /** Advice that names a symbol which the target lacks is left behind. */
  function copyAdvice({ patterns, barred, written }: Advice): Advice {
    try {
      return {
        patterns: patterns.map((parts) => parts.map(whole)),
        barred: barred.map(whole),
        written: written && whole(written),
      };
    } catch (error) {
      if (error instanceof SolverError) return { patterns: [], barred: [] };
      throw error;
    }
  }

  return ({ term, type }) => {
    const result = whole(term);
    for (let next; (next = advised.pop());) {
      const [formula, { variable, advice }] = next;
      if (!advices.has(advice)) advices.set(advice, copyAdvice(advice));
      to.origins.set(formula, { variable: whole(variable), advice: advices.get(advice)! });
    }
    return { term: result, type: target.typeOf(source.sortOf(type)) };
  };
}

/** Like `translator`, but each copy keeps the record of how it was written. */
export function writtenCopier(source: Store, target: Store): CopyWritten {
  const translate = translator(source, target);
  const copies = new WeakMap<Written, Written>();
  const bare = (expression: Written): Written =>
    unwritten(translate(expression), expression.bindings);

  function withOperands(expression: Written, operands: Written[]): Written {
    const { structure } = expression;
    if (structure === undefined) return bare(expression);
    const parameters = structure.parameters?.map(bare);
    return { ...bare(expression), structure: { ...structure, operands, parameters } };
  }

  return (expression) => {
    // The whole term goes first, so that its numbers in the target do not depend on the record.
    translate(expression);
    return mapWritten(expression, copies, () => undefined, withOperands);
  };
}
