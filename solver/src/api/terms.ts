import type { Expression } from "../typed/types";
import type { Binding, Context } from "./context";
import type { Sort } from "./sorts";
import type { Store } from "./store";

/** A term of class `T`, or a plain value that stands for a constant of the sort that is expected. */
export type Operand<T extends Term> = T extends BitVec
  ? BitVec | bigint | number
  : T extends Bool
    ? Bool | boolean
    : T;

type Bits = Operand<BitVec>;
type Truth = Operand<Bool>;

/** An immutable expression of one solver. Its methods build further terms and solve nothing. */
export abstract class Term {
  #store: Store;
  #expression: Expression;

  /** @internal */
  constructor(
    /** @internal */
    readonly context: Context,
    expression: Expression,
    /** @internal The binders whose parameters occur in the term. */
    readonly bindings: readonly Binding[],
  ) {
    this.#store = context.store;
    this.#expression = expression;
  }

  /** @internal The term in its solver's present store. */
  get expression(): Expression {
    const { store } = this.context;
    if (this.#store !== store) {
      this.#expression = this.context.mover(this.#store)(this.#expression);
      this.#store = store;
    }
    return this.#expression;
  }

  get sort(): Sort<this> {
    return this.#store.sortOf(this.#expression.type) as Sort<this>;
  }

  /** The name, if this is a symbol. */
  get name(): string | undefined {
    return this.context.nameOf(this);
  }

  /** The formula that the two are equal. */
  eq<T extends Term>(this: T, other: Operand<T>): Bool {
    return this.context.operate("=", [this, other]);
  }

  /** The formula that the two differ. */
  ne<T extends Term>(this: T, other: Operand<T>): Bool {
    return this.context.operate("distinct", [this, other]);
  }

  /** Whether the two were built alike, which makes them the same term. */
  same(other: Term): boolean {
    if (!(other instanceof Term) || other.context !== this.context) return false;
    const { term, type } = other.expression;
    return term === this.expression.term && type === this.expression.type;
  }

  /** The term in SMT-LIB's notation. */
  toString(): string {
    return this.context.print(this);
  }

  /** @internal What Node's `console.log` shows. */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.context.isDisposed ? `<a term of sort ${this.sort}>` : this.toString();
  }
}

/**
 * A formula.
 *
 * @example
 * const larger = x.ugt(y).ite(x, y);
 */
export class Bool extends Term {
  not(): Bool {
    return this.context.operate("not", [this]);
  }
  and(...others: Truth[]): Bool {
    return this.context.operate("and", [this, ...others]);
  }
  or(...others: Truth[]): Bool {
    return this.context.operate("or", [this, ...others]);
  }
  xor(other: Truth): Bool {
    return this.context.operate("xor", [this, other]);
  }
  implies(other: Truth): Bool {
    return this.context.operate("=>", [this, other]);
  }

  /** `then` if this holds, else `otherwise`. One of the two must be a term, which gives the sort. */
  ite<T extends Term>(then: T, otherwise: Operand<T>): T;
  ite<T extends Term>(then: Operand<T>, otherwise: T): T;
  ite(then: unknown, otherwise: unknown): Term {
    const sort = (then instanceof Term ? then : this.context.own(otherwise)).expression.type;
    const branches = [then, otherwise].map((branch) => this.context.operand(branch, sort));
    return this.context.operate("ite", [this, ...branches]);
  }

  /** One bit, which is 1 if this holds. */
  toBitVec(): BitVec {
    return this.context.retyped(this, "bitvector");
  }
}

/**
 * A bit-vector. Each operator means what SMT-LIB's does, division by zero included. A number as an
 * operand must fit the width, as an unsigned or as a signed value.
 *
 * @example
 * const isPowerOfTwo = x.ne(0).and(x.and(x.sub(1)).eq(0));
 */
export class BitVec extends Term {
  get width(): number {
    return this.expression.type.sort;
  }

  not(): BitVec {
    return this.context.operate("bvnot", [this]);
  }
  and(...others: Bits[]): BitVec {
    return this.context.operate("bvand", [this, ...others]);
  }
  or(...others: Bits[]): BitVec {
    return this.context.operate("bvor", [this, ...others]);
  }
  xor(...others: Bits[]): BitVec {
    return this.context.operate("bvxor", [this, ...others]);
  }
  nand(other: Bits): BitVec {
    return this.context.operate("bvnand", [this, other]);
  }
  nor(other: Bits): BitVec {
    return this.context.operate("bvnor", [this, other]);
  }
  xnor(other: Bits): BitVec {
    return this.context.operate("bvxnor", [this, other]);
  }

  neg(): BitVec {
    return this.context.operate("bvneg", [this]);
  }
  inc(): BitVec {
    return this.context.operate("bvinc", [this]);
  }
  dec(): BitVec {
    return this.context.operate("bvdec", [this]);
  }
  add(...others: Bits[]): BitVec {
    return this.context.operate("bvadd", [this, ...others]);
  }
  sub(other: Bits): BitVec {
    return this.context.operate("bvsub", [this, other]);
  }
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
    return this.context.retyped(this.extract(position, position), "bool");
  }
  /** Puts `extra` zeros on top. */
  zeroExtend(extra: number): BitVec {
    return this.context.operate("zero_extend", [this], [extra]);
  }
  /** Puts `extra` copies of the sign bit on top. */
  signExtend(extra: number): BitVec {
    return this.context.operate("sign_extend", [this], [extra]);
  }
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

  ult(other: Bits): Bool {
    return this.context.operate("bvult", [this, other]);
  }
  ule(other: Bits): Bool {
    return this.context.operate("bvule", [this, other]);
  }
  ugt(other: Bits): Bool {
    return this.context.operate("bvugt", [this, other]);
  }
  uge(other: Bits): Bool {
    return this.context.operate("bvuge", [this, other]);
  }
  slt(other: Bits): Bool {
    return this.context.operate("bvslt", [this, other]);
  }
  sle(other: Bits): Bool {
    return this.context.operate("bvsle", [this, other]);
  }
  sgt(other: Bits): Bool {
    return this.context.operate("bvsgt", [this, other]);
  }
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

/**
 * An array from indices `I` to elements `E`.
 *
 * @example
 * const swapped = memory.store(i, memory.select(j)).store(j, memory.select(i));
 */
export class ArrayTerm<I extends Term = Term, E extends Term = Term> extends Term {
  select(index: Operand<I>): E {
    return this.context.operate("select", this.context.withParts(this, [index]));
  }
  store(index: Operand<I>, element: Operand<E>): ArrayTerm<I, E> {
    return this.context.operate("store", this.context.withParts(this, [index, element]));
  }
}

/**
 * A declared or defined function with parameters `P` and result `R`.
 *
 * @example
 * solver.assert(hash.apply(x).ne(hash.apply(0)));
 */
export class Fun<P extends readonly Term[] = readonly Term[], R extends Term = Term> extends Term {
  apply(...args: { [K in keyof P]: Operand<P[K]> }): R {
    return this.context.applied(this, args);
  }
}

/** A term of a declared sort. It can only be compared, stored and passed to functions. */
export class Opaque extends Term {
  /** Keeps other terms from passing for this class, which adds no member. */
  declare protected readonly opaque: true;
}
