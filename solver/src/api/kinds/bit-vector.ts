/** Bit-vectors: the class of their terms, with a method for each operator of SMT-LIB. */
import { ANY_NUMBER, refuseSurplusIn } from "../arguments";
import { SolverError } from "../errors";
import { Sort } from "../sorts";
import { type Operand, Term } from "../terms/term";
import type { Bool } from "./bool";
import type { Int } from "./int";
import type { Kind } from "./kind";

type Bits = Operand<BitVec>;

/**
 * A bit-vector. Each operator means what SMT-LIB's does, division by zero included. A number as an
 * operand must fit the width, as an unsigned or as a signed value.
 *
 * @example
 * const isPowerOfTwo = x.ne(0).and(x.and(x.sub(1)).eq(0));
 */
export class BitVec extends Term {
  static {
    const lists = ["and", "or", "xor", "add", "sub", "mul", "concat"];
    refuseSurplusIn(this.prototype, Object.fromEntries(lists.map((name) => [name, ANY_NUMBER])));
  }

  /** The number of bits. */
  get width(): number {
    return this.expression.type.sort;
  }

  /** Flips every bit. */
  not(): BitVec {
    return this.context.operate("bvnot", [this]);
  }
  /** Bitwise and. */
  and(...others: Bits[]): BitVec {
    return this.context.operate("bvand", [this, ...others]);
  }
  /** Bitwise or. */
  or(...others: Bits[]): BitVec {
    return this.context.operate("bvor", [this, ...others]);
  }
  /** Bitwise exclusive or. */
  xor(...others: Bits[]): BitVec {
    return this.context.operate("bvxor", [this, ...others]);
  }
  /** The complement of `and`. */
  nand(other: Bits): BitVec {
    return this.context.operate("bvnand", [this, other]);
  }
  /** The complement of `or`. */
  nor(other: Bits): BitVec {
    return this.context.operate("bvnor", [this, other]);
  }
  /** The complement of `xor`. */
  xnor(other: Bits): BitVec {
    return this.context.operate("bvxnor", [this, other]);
  }

  /** The two's complement. */
  neg(): BitVec {
    return this.context.operate("bvneg", [this]);
  }
  /** Adds 1. */
  inc(): BitVec {
    return this.context.operate("bvinc", [this]);
  }
  /** Subtracts 1. */
  dec(): BitVec {
    return this.context.operate("bvdec", [this]);
  }
  /** The sum, which wraps around. */
  add(...others: Bits[]): BitVec {
    return this.context.operate("bvadd", [this, ...others]);
  }
  /** Subtracts each of the others, and wraps around. */
  sub(other: Bits, ...others: Bits[]): BitVec {
    return this.context.operate("bvsub", [this, other, ...others]);
  }
  /** The product, which wraps around. */
  mul(...others: Bits[]): BitVec {
    return this.context.operate("bvmul", [this, ...others]);
  }
  /** The unsigned quotient; all ones if `other` is 0. */
  udiv(other: Bits): BitVec {
    return this.context.operate("bvudiv", [this, other]);
  }
  /** The unsigned remainder; this value if `other` is 0. */
  urem(other: Bits): BitVec {
    return this.context.operate("bvurem", [this, other]);
  }
  /** The signed quotient, rounded towards 0. */
  sdiv(other: Bits): BitVec {
    return this.context.operate("bvsdiv", [this, other]);
  }
  /** The signed remainder that has this value's sign. */
  srem(other: Bits): BitVec {
    return this.context.operate("bvsrem", [this, other]);
  }
  /** The signed remainder that has the sign of `other`. */
  smod(other: Bits): BitVec {
    return this.context.operate("bvsmod", [this, other]);
  }

  /** Shifts left, filling with zeros. */
  shl(amount: Bits): BitVec {
    return this.context.operate("bvshl", [this, amount]);
  }
  /** Shifts right, filling with zeros. */
  lshr(amount: Bits): BitVec {
    return this.context.operate("bvlshr", [this, amount]);
  }
  /** Shifts right, filling with the sign bit. */
  ashr(amount: Bits): BitVec {
    return this.context.operate("bvashr", [this, amount]);
  }
  /** Rotates left by `amount` modulo the width. */
  rol(amount: BitVec | number): BitVec {
    if (typeof amount === "number") return this.context.operate("rotate_left", [this], [amount]);
    return this.context.operate("bvrol", [this, amount]);
  }
  /** Rotates right by `amount` modulo the width. */
  ror(amount: BitVec | number): BitVec {
    if (typeof amount === "number") return this.context.operate("rotate_right", [this], [amount]);
    return this.context.operate("bvror", [this, amount]);
  }

  /** This as the high part, followed by the others. */
  concat(...others: BitVec[]): BitVec {
    return this.context.operate("concat", [this, ...others.map((it) => this.context.own(it))]);
  }
  /** The bits from `high` down to `low`, both included. Bit 0 is the lowest. */
  extract(high: number, low: number): BitVec {
    return this.context.operate("extract", [this], [high, low]);
  }
  /** The formula that this bit is 1. */
  bit(position: number): Bool {
    return this.context.operate("bit", [this], [position]);
  }
  /** The unsigned value, as an integer. */
  toInt(): Int {
    return this.context.operate("ubv_to_int", [this]);
  }
  /** The value in two's complement, as an integer. */
  toSignedInt(): Int {
    return this.context.operate("sbv_to_int", [this]);
  }
  /** Puts `extra` zeros on top. */
  zeroExtend(extra: number): BitVec {
    return this.context.operate("zero_extend", [this], [extra]);
  }
  /** Puts `extra` copies of the sign bit on top. */
  signExtend(extra: number): BitVec {
    return this.context.operate("sign_extend", [this], [extra]);
  }
  /** So many copies, one after the other. */
  repeat(copies: number): BitVec {
    return this.context.operate("repeat", [this], [copies]);
  }
  /** One bit: whether all bits are 1. */
  redand(): BitVec {
    return this.context.operate("bvredand", [this]);
  }
  /** One bit: whether any bit is 1. */
  redor(): BitVec {
    return this.context.operate("bvredor", [this]);
  }
  /** One bit: whether an odd number of bits is 1. */
  redxor(): BitVec {
    return this.context.operate("bvredxor", [this]);
  }

  /** The unsigned `<`. */
  ult(other: Bits): Bool {
    return this.context.operate("bvult", [this, other]);
  }
  /** The unsigned `<=`. */
  ule(other: Bits): Bool {
    return this.context.operate("bvule", [this, other]);
  }
  /** The unsigned `>`. */
  ugt(other: Bits): Bool {
    return this.context.operate("bvugt", [this, other]);
  }
  /** The unsigned `>=`. */
  uge(other: Bits): Bool {
    return this.context.operate("bvuge", [this, other]);
  }
  /** The signed `<`. */
  slt(other: Bits): Bool {
    return this.context.operate("bvslt", [this, other]);
  }
  /** The signed `<=`. */
  sle(other: Bits): Bool {
    return this.context.operate("bvsle", [this, other]);
  }
  /** The signed `>`. */
  sgt(other: Bits): Bool {
    return this.context.operate("bvsgt", [this, other]);
  }
  /** The signed `>=`. */
  sge(other: Bits): Bool {
    return this.context.operate("bvsge", [this, other]);
  }

  /** Whether signed negation overflows. */
  nego(): Bool {
    return this.context.operate("bvnego", [this]);
  }
  /** Whether the unsigned sum overflows. */
  uaddo(other: Bits): Bool {
    return this.context.operate("bvuaddo", [this, other]);
  }
  /** Whether the signed sum overflows. */
  saddo(other: Bits): Bool {
    return this.context.operate("bvsaddo", [this, other]);
  }
  /** Whether the unsigned difference is below 0. */
  usubo(other: Bits): Bool {
    return this.context.operate("bvusubo", [this, other]);
  }
  /** Whether the signed difference overflows. */
  ssubo(other: Bits): Bool {
    return this.context.operate("bvssubo", [this, other]);
  }
  /** Whether the unsigned product overflows. */
  umulo(other: Bits): Bool {
    return this.context.operate("bvumulo", [this, other]);
  }
  /** Whether the signed product overflows. */
  smulo(other: Bits): Bool {
    return this.context.operate("bvsmulo", [this, other]);
  }
  /** Whether the signed quotient overflows. */
  sdivo(other: Bits): Bool {
    return this.context.operate("bvsdivo", [this, other]);
  }
}

export const BIT_VECTOR: Kind<"bitvector"> = {
  termClass: BitVec,
  typeOf: (types, sort) => types.bitVector(sort.width!),
  sortOf: (type) => Sort.bitVec(type.width),
  plainValue: (_, value) => value as bigint,
  numeral(builder, { width }, number) {
    const wrapped = number < 0n ? BigInt.asIntN(width, number) : BigInt.asUintN(width, number);
    if (wrapped !== number)
      throw new SolverError("sort", `${number} does not fit in ${width} bits`);
    return builder.constant(width, number);
  },
};
