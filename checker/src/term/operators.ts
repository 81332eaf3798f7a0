// The core operators and their sorts. The term store asks this table before it builds a term, so no
// ill-sorted term exists. What the operators mean is in `evaluator.ts` and `bits/circuits.ts`. Those
// on integers have a table of their own.
import { INTEGER_OPERATORS } from "../integers/operators";
import { fail } from "../support/mismatch";
import { arrayOf, bitVec, BOOL, declaredOf, partsOf, sameSort, type Sort } from "./sorts";
import { sortWithId, widthOf } from "./sorts";

export interface Operator {
  readonly name: string;
  readonly arity: number;
  /** The sort of an application. Fails if it is ill sorted. */
  readonly sort: (operands: Sort[], numbers: readonly number[]) => Sort;
}

/** The operands are bit-vectors of one width, and so is the result. */
export function oneWidth(operands: Sort[]): Sort {
  widthOf(operands[0]);
  return operands.reduce(sameSort);
}

function comparison(operands: Sort[]): Sort {
  oneWidth(operands);
  return BOOL;
}

function equation([x, y]: Sort[]): Sort {
  sameSort(x, y);
  return BOOL;
}

function ite([condition, x, y]: Sort[]): Sort {
  sameSort(BOOL, condition);
  return sameSort(x, y);
}

function extract([x]: Sort[], [high, low]: readonly number[]): Sort {
  if (low <= high && high < widthOf(x)) return bitVec(high - low + 1);
  return fail(`bits of ${x.shortText}, the highest first`, `${high} and ${low}`);
}

function signExtend([x]: Sort[], [extra]: readonly number[]): Sort {
  return extra >= 1 ? bitVec(widthOf(x) + extra) : fail("at least one more bit", extra);
}

function select([array, index]: Sort[]): Sort {
  const [indexSort, elementSort] = partsOf(array);
  sameSort(indexSort, index);
  return elementSort;
}

function store([array, index, element]: Sort[]): Sort {
  sameSort(select([array, index]), element);
  return array;
}

/** The index sort of an array of Bool. */
function domain([predicate]: Sort[]): Sort {
  const [indexSort, elementSort] = partsOf(predicate);
  sameSort(BOOL, elementSort);
  return indexSort;
}

function forall(operands: Sort[]): Sort {
  domain(operands);
  return BOOL;
}

const TABLE: [names: string, arity: number, sort: Operator["sort"]][] = [
  ["not", 1, oneWidth],
  ["and xor bvadd bvmul bvudiv bvurem bvshl bvlshr bvashr", 2, oneWidth],
  ["bvult bvslt", 2, comparison],
  ["=", 2, equation],
  ["ite", 3, ite],
  ["concat", 2, ([x, y]) => bitVec(widthOf(x) + widthOf(y))],
  ["extract", 1, extract],
  ["sign_extend", 1, signExtend],
  ["select", 2, select],
  ["store", 3, store],
  // The one number of a `lambda` is the id of its index sort.
  ["lambda", 1, ([body], [sortId]) => arrayOf(sortWithId(sortId), body)],
  // The numbers of `(bound N SORT)` and `(element N SORT)` are N and the id of the sort.
  ["bound", 0, (_, [, sortId]) => sortWithId(sortId)],
  ["element", 0, (_, [, sortId]) => declaredOf(sortWithId(sortId))],
  ["forall", 1, forall],
  ["witness", 1, domain],
  ["diff", 2, ([a, b]) => partsOf(sameSort(a, b))[0]],
];

/** The operators that the signature does not define, by name. */
export const CORE = new Map<string, Operator>(INTEGER_OPERATORS);
for (const [names, arity, sort] of TABLE) {
  for (const name of names.split(" ")) CORE.set(name, { name, arity, sort });
}
