/**
 * The values that a model gives to terms. Every value but an array's or a datatype's is a `bigint`, and only the
 * sort tells what it stands for. A value can be turned back into a term without symbols, which is
 * how a certificate states a model.
 */
import { Datatype } from "./datatypes";
import { Op } from "./operators";
import { INT, isArray, isDatatype, isVector, type Sort } from "./sorts";
import type { Term, Terms } from "./terms";

/** A bit-vector's unsigned value, an integer, a position in a declared sort, or a compound value. */
export type Value = bigint | ArrayValue | DatatypeValue;

/** The position of a constructor, and its arguments. */
export interface DatatypeValue {
  readonly variant: number;
  readonly fields: readonly Value[];
}

/** An array: finitely many cells, and one value everywhere else. No index is listed twice. */
export interface ArrayValue {
  readonly cells: readonly (readonly [index: Value, element: Value])[];
  readonly otherwise: Value;
}

/** The value of the sort that is zero everywhere. */
export function zeroOf(terms: Terms, sort: Sort): Value {
  if (isDatatype(sort)) {
    const [{ fields }] = terms.sorts.variants(sort);
    terms.meter.spend(fields.length);
    return { variant: 0, fields: fields.map((field) => zeroOf(terms, field.sort)) };
  }
  return isArray(sort) ? { cells: [], otherwise: zeroOf(terms, terms.sorts.element(sort)) } : 0n;
}

/** The value at a position, from 0, in a list of all the values of a sort. */
export function nthValue(
  terms: Terms,
  sort: Sort,
  position: number,
  sizeOf: (declared: Sort) => number = () => Infinity,
): Value {
  if (isDatatype(sort)) return nthConstructed(terms, sort, position, sizeOf);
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

/** The constructors come one after the other, and the fields are the digits of what is left. */
function nthConstructed(
  terms: Terms,
  sort: Sort,
  position: number,
  sizeOf: (declared: Sort) => number,
): Value {
  const { sorts } = terms;
  const variants = sorts.variants(sort);
  let [variant, rest] = [0, position];
  for (; rest >= sorts.countMadeBy(variants[variant], sizeOf); variant++) {
    rest -= sorts.countMadeBy(variants[variant], sizeOf);
  }
  const fields = variants[variant].fields.map((field) => {
    const base = sorts.count(field.sort, sizeOf);
    const digit = rest % base;
    rest = Math.floor(rest / base);
    return nthValue(terms, field.sort, digit, sizeOf);
  });
  return { variant, fields };
}

/** A value as a term: a constant, a constructor's application, or stores over a constant array. */
export function valueTerm(terms: Terms, sort: Sort, value: Value): Term {
  if (typeof value === "bigint") {
    if (isVector(sort)) return terms.constant(sort, value);
    return sort === INT ? terms.integer(value) : terms.element(sort, value);
  }
  if ("variant" in value) {
    const datatype = new Datatype(terms, sort);
    const { fields } = datatype.variants[value.variant];
    const args = value.fields.map((field, i) => valueTerm(terms, fields[i].sort, field));
    return datatype.make(value.variant, args);
  }
  const index = terms.sorts.index(sort);
  const element = terms.sorts.element(sort);
  return value.cells.reduce(
    (array, [at, cell]) =>
      terms.make(Op.Store, array, valueTerm(terms, index, at), valueTerm(terms, element, cell)),
    terms.lambda(index, valueTerm(terms, element, value.otherwise)),
  );
}
