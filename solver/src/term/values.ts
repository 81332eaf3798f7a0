/**
 * The values that a model gives to terms. Every value but an array's is a `bigint`, and only the
 * sort tells what it stands for. A value can be turned back into a term without symbols, which is
 * how a certificate states a model.
 */
import { Op } from "./operators";
import { INT, isArray, isVector, type Sort } from "./sorts";
import type { Term, Terms } from "./terms";

/** A bit-vector's unsigned value, an integer, a position in a declared sort, or an array's value. */
export type Value = bigint | ArrayValue;

/** An array: finitely many cells, and one value everywhere else. No index is listed twice. */
export interface ArrayValue {
  readonly cells: readonly (readonly [index: Value, element: Value])[];
  readonly otherwise: Value;
}

/** The value of the sort that is zero everywhere. */
export function zeroOf(terms: Terms, sort: Sort): Value {
  return isArray(sort) ? { cells: [], otherwise: zeroOf(terms, terms.sorts.element(sort)) } : 0n;
}

/** The value at a position, from 0, in a list of all the values of a sort. */
export function nthValue(
  terms: Terms,
  sort: Sort,
  position: number,
  sizeOf: (declared: Sort) => number = () => Infinity,
): Value {
  if (!isArray(sort)) return BigInt(position);
  const [index, element] = [terms.sorts.index(sort), terms.sorts.element(sort)];
  const base = terms.sorts.count(element, sizeOf);
  const cells: [Value, Value][] = [];
  for (let rest = position; rest > 0; rest = Math.floor(rest / base)) {
    const at = nthValue(terms, index, cells.length, sizeOf);
    cells.push([at, nthValue(terms, element, rest % base, sizeOf)]);
  }
  return { cells, otherwise: zeroOf(terms, element) };
}

/** A value as a term: a constant, or stores over a constant array. */
export function valueTerm(terms: Terms, sort: Sort, value: Value): Term {
  if (typeof value === "bigint") {
    if (isVector(sort)) return terms.constant(sort, value);
    return sort === INT ? terms.integer(value) : terms.element(sort, value);
  }
  const index = terms.sorts.index(sort);
  const element = terms.sorts.element(sort);
  return value.cells.reduce(
    (array, [at, cell]) =>
      terms.make(Op.Store, array, valueTerm(terms, index, at), valueTerm(terms, element, cell)),
    terms.lambda(index, valueTerm(terms, element, value.otherwise)),
  );
}
