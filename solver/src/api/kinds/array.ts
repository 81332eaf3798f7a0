/** Arrays: total maps from one sort to another, whose values are finite tables with a default. */
import type { ArrayValue, Value } from "../../term/values";
import type { Type } from "../../typed/types";
import { refuseSurplusIn } from "../arguments";
import { Sort } from "../sorts";
import { type Operand, Term } from "../terms/term";
import type { AnyValue } from "../values";
import type { Kind } from "./kind";

/**
 * An array from indices `I` to elements `E`.
 *
 * @example
 * const swapped = memory.store(i, memory.select(j)).store(j, memory.select(i));
 */
export class ArrayTerm<I extends Term = Term, E extends Term = Term> extends Term {
  static {
    refuseSurplusIn(this.prototype);
  }

  /** The element at an index. */
  select(index: Operand<I>): E {
    const { context } = this;
    return context.operate("select", [this, context.operand(index, typeOf(this).index)]);
  }

  /** The array that has this element at the index, and is like this one elsewhere. */
  store(index: Operand<I>, element: Operand<E>): ArrayTerm<I, E> {
    const { context } = this;
    const type = typeOf(this);
    const parts = [context.operand(index, type.index), context.operand(element, type.element)];
    return context.operate("store", [this, ...parts]);
  }
}

function typeOf(array: Term): Type & { readonly kind: "array" } {
  return array.expression.type as Type & { readonly kind: "array" };
}

/** The value of an array or a function as a `Table`. */
export function plainTable(
  { index, element }: { readonly index: Type; readonly element: Type },
  value: Value,
  plainPart: (type: Type, value: Value) => AnyValue,
): AnyValue {
  const { cells, otherwise } = value as ArrayValue;
  return {
    entries: cells.map(([at, cell]) => [plainPart(index, at), plainPart(element, cell)]),
    otherwise: plainPart(element, otherwise),
  };
}

export const ARRAY: Kind<"array"> = {
  termClass: ArrayTerm,
  typeOf: (types, _, [index, element]) => types.array(index, element),
  sortOf: ({ index, element }, sortOfPart) => Sort.array(sortOfPart(index), sortOfPart(element)),
  plainValue: plainTable,
};
