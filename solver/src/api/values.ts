import type { Type } from "../typed/types";
import type { ArrayValue, Value } from "../term/values";
import type { ArrayTerm, BitVec, Bool, Fun, Opaque, Term } from "./terms";

/** The value of an array: finitely many entries, and one element at every other index. */
export interface Table<Index, Element> {
  readonly entries: readonly (readonly [Index, Element])[];
  readonly otherwise: Element;
}

/** A function's value is a table for its first parameter, whose elements are tables for the rest. */
type FunctionValue<P, R extends Term> = P extends readonly []
  ? ValueOf<R>
  : P extends readonly [infer First extends Term, ...infer Rest]
    ? Table<ValueOf<First>, FunctionValue<Rest, R>>
    : Table<AnyValue, AnyValue>;

type AnyValue = boolean | bigint | Table<AnyValue, AnyValue>;

/** A bit-vector's value is unsigned. A declared sort's values are numbers that tell them apart. */
export type ValueOf<T extends Term> = T extends Bool
  ? boolean
  : T extends BitVec | Opaque
    ? bigint
    : T extends ArrayTerm<infer I, infer E>
      ? Table<ValueOf<I>, ValueOf<E>>
      : T extends Fun<infer P, infer R>
        ? FunctionValue<P, R>
        : AnyValue;

export function plainValue(type: Type, value: Value): AnyValue {
  if (!("index" in type)) return type.kind === "bool" ? value === 1n : (value as bigint);
  const { cells, otherwise } = value as ArrayValue;
  return {
    entries: cells.map(([at, it]) => [plainValue(type.index, at), plainValue(type.element, it)]),
    otherwise: plainValue(type.element, otherwise),
  };
}
