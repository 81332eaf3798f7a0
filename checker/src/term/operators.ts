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

function concat([x, y]: Sort[]): Sort {
  return bitVec(widthOf(x) + widthOf(y));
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

/** The one number of a `lambda` is the id of its index sort. */
function lambda([body]: Sort[], [indexSortId]: readonly number[]): Sort {
  return arrayOf(sortWithId(indexSortId), body);
}

/** The numbers of `(bound N SORT)` are N and the id of the sort. */
function bound(_operands: Sort[], numbers: readonly number[]): Sort {
  return sortWithId(numbers[1]);
}

/** The numbers of `(element K SORT)` are K and the id of the sort. */
function element(_operands: Sort[], numbers: readonly number[]): Sort {
  return declaredOf(sortWithId(numbers[1]));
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

function diff([a, b]: Sort[]): Sort {
  const [indexSort] = partsOf(sameSort(a, b));
  return indexSort;
}

const OPERATORS: Operator[] = [
  { name: "not", arity: 1, sort: oneWidth },
  { name: "and", arity: 2, sort: oneWidth },
  { name: "xor", arity: 2, sort: oneWidth },
  { name: "bvadd", arity: 2, sort: oneWidth },
  { name: "bvmul", arity: 2, sort: oneWidth },
  { name: "bvudiv", arity: 2, sort: oneWidth },
  { name: "bvurem", arity: 2, sort: oneWidth },
  { name: "bvshl", arity: 2, sort: oneWidth },
  { name: "bvlshr", arity: 2, sort: oneWidth },
  { name: "bvashr", arity: 2, sort: oneWidth },
  { name: "bvult", arity: 2, sort: comparison },
  { name: "bvslt", arity: 2, sort: comparison },
  { name: "=", arity: 2, sort: equation },
  { name: "ite", arity: 3, sort: ite },
  { name: "concat", arity: 2, sort: concat },
  { name: "extract", arity: 1, sort: extract },
  { name: "sign_extend", arity: 1, sort: signExtend },
  { name: "select", arity: 2, sort: select },
  { name: "store", arity: 3, sort: store },
  { name: "lambda", arity: 1, sort: lambda },
  { name: "bound", arity: 0, sort: bound },
  { name: "forall", arity: 1, sort: forall },
  { name: "witness", arity: 1, sort: domain },
  { name: "diff", arity: 2, sort: diff },
  { name: "element", arity: 0, sort: element },
  ...INTEGER_OPERATORS.values(),
];

/** The operators that the signature does not define, by name. */
export const CORE: ReadonlyMap<string, Operator> = new Map(
  OPERATORS.map((operator) => [operator.name, operator]),
);
