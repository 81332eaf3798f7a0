import { fail } from "../support/mismatch";
import { arrayOf, bitVec, BOOL, partsOf, sameSort, type Sort, sortWithId, widthOf } from "./sorts";

export interface Operator {
  readonly name: string;
  readonly arity: number;
  /** The sort of an application. Fails if it is ill sorted. */
  readonly sort: (operands: Sort[], numbers: readonly number[]) => Sort;
}

export function oneWidth(operands: Sort[]): Sort {
  widthOf(operands[0]);
  return operands.reduce(sameSort);
}

function extract([x]: Sort[], [high, low]: readonly number[]): Sort {
  if (low <= high && high < widthOf(x)) return bitVec(high - low + 1);
  return fail(`bits of ${x.text}, the highest first`, `${high} and ${low}`);
}

function signExtend([x]: Sort[], [extra]: readonly number[]): Sort {
  return extra >= 1 ? bitVec(widthOf(x) + extra) : fail("at least one more bit", extra);
}

function select([array, index]: Sort[]): Sort {
  sameSort(partsOf(array)[0], index);
  return partsOf(array)[1];
}

/** The index sort of an array of Bool. */
function domain([predicate]: Sort[]): Sort {
  sameSort(BOOL, partsOf(predicate)[1]);
  return partsOf(predicate)[0];
}

/** The numbers of a `lambda` are its index sort's id, and those of a `bound` its N and sort's id. */
const TABLE: [names: string, arity: number, sort: Operator["sort"]][] = [
  ["not", 1, oneWidth],
  ["and xor bvadd bvmul bvudiv bvurem bvshl bvlshr bvashr", 2, oneWidth],
  ["bvult bvslt", 2, (operands) => oneWidth(operands) && BOOL],
  ["=", 2, ([x, y]) => sameSort(x, y) && BOOL],
  ["ite", 3, ([c, x, y]) => sameSort(BOOL, c) && sameSort(x, y)],
  ["concat", 2, ([x, y]) => bitVec(widthOf(x) + widthOf(y))],
  ["extract", 1, extract],
  ["sign_extend", 1, signExtend],
  ["select", 2, select],
  ["store", 3, ([a, i, v]) => sameSort(select([a, i]), v) && a],
  ["lambda", 1, ([body], [index]) => arrayOf(sortWithId(index), body)],
  ["bound", 0, (_, [, sort]) => sortWithId(sort)],
  ["forall", 1, (operands) => domain(operands) && BOOL],
  ["witness", 1, domain],
  ["diff", 2, ([a, b]) => partsOf(sameSort(a, b))[0]],
];

/** The operators that the signature does not define. */
export const CORE: ReadonlyMap<string, Operator> = new Map(
  TABLE.flatMap(([names, arity, sort]) =>
    names.split(" ").map((name) => [name, { name, arity, sort }]),
  ),
);
