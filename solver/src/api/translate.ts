import type { Expression } from "../formats/typed/types";
import { Op } from "../term/operators";
import { isArray, type Sort } from "../term/sorts";
import type { Term } from "../term/terms";
import { postOrder } from "../term/walk";
import type { Context } from "./context";

/** Copies expressions from one solver to another, where `symbolFor` gives each symbol's twin. */
export function translator(
  source: Context,
  target: Context,
  symbolFor: (symbol: Term) => Expression,
): (expression: Expression) => Expression {
  const [from, to] = [source.builder.terms, target.builder.terms];
  const copies = new Map<Term, Term>();
  const sort = (it: Sort): Sort =>
    isArray(it) ? to.sorts.array(sort(from.sorts.index(it)), sort(from.sorts.element(it))) : it;

  function copy(term: Term): Term {
    const op = from.op(term);
    const [a, b, c] = from.operands(term).map((operand) => copies.get(operand)!);
    switch (op) {
      case Op.Symbol:
        return symbolFor(term).term;
      case Op.Constant:
        return to.constant(from.width(term), from.value(term));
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

  return ({ term, type }) => {
    postOrder(
      from,
      term,
      (it) => copies.has(it),
      (it) => copies.set(it, copy(it)),
    );
    target.builder.sizeMatters ||= source.builder.sizeMatters;
    return { term: copies.get(term)!, type: target.typeOf(source.sortOf(type)) };
  };
}
