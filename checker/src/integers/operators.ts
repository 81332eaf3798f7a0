// The operators on integers, and the two that convert from and to bit-vectors: their sorts and their
// values. `div` and `mod` are Euclidean, so the remainder is never negative. They are also total:
// `(div x 0)` is 0 and `(mod x 0)` is x. SMT-LIB leaves those two open, so a problem's division is not
// the kernel's alone: see `problem/smtlib2/integers.ts`.
import type { Operator } from "../term/operators";
import { bitVec, BOOL, INT, sameSort, type Sort, widthOf } from "../term/sorts";
import { truth } from "../term/values";
import { metered } from "./numbers";

interface IntegerOperator extends Operator {
  /** An operator of one operand is given 0 as its second. */
  readonly value: (x: bigint, y: bigint, numbers: readonly number[]) => bigint;
}

/** The sort of an operator on integers. */
function giving(result: Sort): Operator["sort"] {
  return (operands) => {
    for (const sort of operands) sameSort(INT, sort);
    return result;
  };
}

function fromVector([x]: Sort[]): Sort {
  widthOf(x);
  return INT;
}

/** The one number of `int_to_bv` is the width. */
function toVector([x]: Sort[], [width]: readonly number[]): Sort {
  sameSort(INT, x);
  return bitVec(width);
}

function remainder(x: bigint, y: bigint): bigint {
  if (y === 0n) return x;
  // JavaScript's remainder has the sign of the dividend.
  const signed = x % y;
  const magnitude = y < 0n ? -y : y;
  return signed < 0n ? signed + magnitude : signed;
}

function quotient(x: bigint, y: bigint): bigint {
  return y === 0n ? 0n : (x - remainder(x, y)) / y;
}

const OPERATORS: IntegerOperator[] = [
  { name: "+", arity: 2, sort: giving(INT), value: (x, y) => x + y },
  { name: "*", arity: 2, sort: giving(INT), value: (x, y) => x * y },
  { name: "div", arity: 2, sort: giving(INT), value: quotient },
  { name: "mod", arity: 2, sort: giving(INT), value: remainder },
  { name: "<=", arity: 2, sort: giving(BOOL), value: (x, y) => truth(x <= y) },
  { name: "ubv_to_int", arity: 1, sort: fromVector, value: (x) => x },
  { name: "int_to_bv", arity: 1, sort: toVector, value: (x, _y, [w]) => BigInt.asUintN(w, x) },
];

export const INTEGER_OPERATORS = new Map(OPERATORS.map((operator) => [operator.name, operator]));

/** The value of one of these operators at the values of its operands. */
export function integerValue(op: string, x: bigint, y: bigint, numbers: readonly number[]): bigint {
  return metered(INTEGER_OPERATORS.get(op)!.value(metered(x), metered(y), numbers));
}
