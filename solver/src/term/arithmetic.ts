/**
 * What each bit-vector operator means, on unsigned `bigint` values. Constant folding, local search
 * and the evaluation of models all compute with these functions, so they cannot disagree. Division
 * by zero is total, as SMT-LIB defines it.
 */
import { operateOnIntegers } from "./integers";
import { isOnIntegers, Op } from "./operators";
import { ones, topBit } from "./patterns";
import type { Term, Terms } from "./terms";

const bit = (holds: boolean): bigint => (holds ? 1n : 0n);

/**
 * The value of an operator on its operands' values. Defined operators are computed from
 * their meaning and not from the signature, so that checking a model also checks the definitions.
 */
export function operate(terms: Terms, term: Term, x: bigint, y: bigint = 0n): bigint {
  const op = terms.op(term);
  if (op === Op.Equal) return bit(x === y);
  if (isOnIntegers(op)) return operateOnIntegers(terms, term, x, y);
  if (op === Op.Extract) return BigInt.asUintN(terms.width(term), x >> BigInt(terms.low(term)));
  if (op === Op.Concat) return (x << BigInt(terms.width(terms.operand(term, 1)))) | y;
  const width = terms.width(terms.operand(term, 0));
  return BigInt.asUintN(terms.width(term), unwrapped(op, width, x, y));
}

/** The value of an operator whose operands and result have one width. */
export function operateAt(op: Op, width: number, x: bigint, y: bigint): bigint {
  return BigInt.asUintN(width, unwrapped(op, width, x, y));
}

function unwrapped(op: Op, width: number, x: bigint, y: bigint): bigint {
  switch (op) {
    case Op.Not:
      return ~x;
    case Op.And:
      return x & y;
    case Op.Or:
      return x | y;
    case Op.Xor:
      return x ^ y;
    case Op.Implies:
      return ~x | y;
    case Op.Nand:
      return ~(x & y);
    case Op.Nor:
      return ~(x | y);
    case Op.Xnor:
      return ~(x ^ y);
    case Op.RedAnd:
      return bit(x === ones(width));
    case Op.RedOr:
      return bit(x !== 0n);
    case Op.Equal:
      return bit(x === y);
    case Op.Ult:
    case Op.UsubO:
      return bit(x < y);
    case Op.Ule:
      return bit(x <= y);
    case Op.Ugt:
      return bit(x > y);
    case Op.Uge:
      return bit(x >= y);
    case Op.Neg:
      return -x;
    case Op.Add:
      return x + y;
    case Op.Sub:
      return x - y;
    case Op.Mul:
      return x * y;
    case Op.Udiv:
      return y === 0n ? -1n : x / y;
    case Op.Urem:
      return y === 0n ? x : x % y;
    case Op.Shl:
      return y < width ? x << y : 0n;
    case Op.Lshr:
      return y < width ? x >> y : 0n;
    case Op.Ashr:
      return BigInt.asIntN(width, x) >> (y < width ? y : BigInt(width));
    case Op.Rol:
    case Op.Ror: {
      const size = BigInt(width);
      const left = op === Op.Rol ? y % size : size - (y % size);
      return (x << left) | (x >> (size - left));
    }
    case Op.UaddO:
      return bit(x + y > ones(width));
    case Op.UmulO:
      return bit(x * y > ones(width));
    case Op.UmulNoOverflow:
      return bit(x * y <= ones(width));
    default:
      return signed(op, width, BigInt.asIntN(width, x), BigInt.asIntN(width, y));
  }
}

function signed(op: Op, width: number, x: bigint, y: bigint): bigint {
  const overflows = (exact: bigint): bigint => bit(BigInt.asIntN(width, exact) !== exact);
  switch (op) {
    case Op.SignExtend:
    case Op.Widen:
      return x;
    case Op.Slt:
      return bit(x < y);
    case Op.Sle:
      return bit(x <= y);
    case Op.Sgt:
      return bit(x > y);
    case Op.Sge:
      return bit(x >= y);
    case Op.Abs:
      return x < 0n ? -x : x;
    case Op.Sdiv:
      return y !== 0n ? x / y : x < 0n ? 1n : -1n;
    case Op.Srem:
      return y === 0n ? x : x % y;
    case Op.Smod:
      return y === 0n ? x : ((x % y) + y) % y;
    case Op.NegO:
      return overflows(-x);
    case Op.SaddO:
      return overflows(x + y);
    case Op.SsubO:
      return overflows(x - y);
    case Op.SmulO:
      return overflows(x * y);
    case Op.SdivO:
      return y === 0n ? 0n : overflows(x / y);
    case Op.SmulNoOverflow:
      return bit(x * y < topBit(width));
    case Op.SmulNoUnderflow:
      return bit(x * y >= -topBit(width));
    default:
      throw new Error(`internal error: operator ${op} is not a bit-vector operator`);
  }
}

/** The number of bits up to the highest one of a non-negative number. */
export function bitLength(value: bigint): number {
  const hex = value.toString(16);
  return (hex.length - 1) * 4 + 32 - Math.clz32(parseInt(hex[0], 16));
}

/** The number of zeros below the lowest one of a positive number. */
export function trailingZeros(value: bigint): number {
  return bitLength(value & -value) - 1;
}

export function isPowerOfTwo(value: bigint): boolean {
  return value > 0n && (value & (value - 1n)) === 0n;
}

/** The inverse of an odd number modulo 2^width, by Newton's iteration. */
export function inverse(odd: bigint, width: number): bigint {
  let result = 1n;
  for (let exact = 1; exact < width; exact *= 2) {
    result = BigInt.asUintN(2 * exact, result * (2n - BigInt.asUintN(2 * exact, odd) * result));
  }
  return BigInt.asUintN(width, result);
}

/** The number of ones of a non-negative number. */
export function popCount(value: bigint): number {
  return value.toString(2).replaceAll("0", "").length;
}
