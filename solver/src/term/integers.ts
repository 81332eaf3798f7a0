/** Exact arithmetic on integers, and the meaning of the integer operators. */
import { Op } from "./operators";
import type { Term, Terms } from "./terms";

export function magnitude(x: bigint): bigint {
  return x < 0n ? -x : x;
}

/** At least the number of bits of an integer, and at most sixteen times as many. It costs little. */
export function roughLength(x: bigint): number {
  let length = 64;
  while (BigInt.asIntN(length, x) !== x) length *= 16;
  return length;
}

export function gcd(x: bigint, y: bigint): bigint {
  let a = magnitude(x);
  let b = magnitude(y);
  while (b !== 0n) {
    const rest = a % b;
    a = b;
    b = rest;
  }
  return a;
}

export function leastCommonMultiple(x: bigint, y: bigint): bigint {
  return x === 0n ? 0n : magnitude((x / gcd(x, y)) * y);
}

/** The quotient by a positive number, rounded down. */
export function floorDivide(x: bigint, divisor: bigint): bigint {
  const quotient = x / divisor;
  return x < 0n && quotient * divisor !== x ? quotient - 1n : quotient;
}

/** The quotient by any number but zero, rounded to the nearest integer. */
export function roundDivide(x: bigint, divisor: bigint): bigint {
  return divisor < 0n ? roundDivide(-x, -divisor) : floorDivide(2n * x + divisor, 2n * divisor);
}

/** SMT-LIB's `div`, whose remainder is never negative. In the kernel, division by zero gives zero. */
export function euclideanDivide(x: bigint, y: bigint): bigint {
  if (y === 0n) return 0n;
  return y > 0n ? floorDivide(x, y) : -floorDivide(x, -y);
}

/** The value of an operator that takes or gives an integer, on its operands' values. */
export function operateOnIntegers(terms: Terms, term: Term, x: bigint, y: bigint): bigint {
  switch (terms.op(term)) {
    case Op.Plus:
      return x + y;
    case Op.Times:
      return x * y;
    case Op.AtMost:
      return x <= y ? 1n : 0n;
    case Op.Div:
      return euclideanDivide(x, y);
    case Op.Mod:
      return x - y * euclideanDivide(x, y);
    case Op.ToVector:
      return BigInt.asUintN(terms.width(term), x);
    default:
      return x;
  }
}
