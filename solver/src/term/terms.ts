/**
 * The term store. A term is an integer that indexes one typed array, and terms are hash-consed, so
 * two terms are the same exactly if their numbers are. Millions of them then cost the garbage
 * collector nothing, and a table about terms can be a plain array.
 *
 * The store builds exactly the term that it is asked for and simplifies nothing, so that a term
 * here is the same term in a certificate. Callers check sorts for the user; an ill-sorted term here
 * is a bug.
 */
import type { Member } from "./datatypes";
import { Origins } from "./advice";
import { costOfBits, Meter, PAUSE, type Work } from "./meter";
import { ARITIES, NAMES, Op, SHAPES } from "./operators";
import {
  bitVector,
  BOOL,
  INT,
  isArray,
  isDeclared,
  isNamed,
  isVector,
  type Sort,
  Sorts,
} from "./sorts";
import { hash } from "./tables";

/** A hash-consed term of one `Terms`. Operands have smaller numbers than the terms that use them. */
export type Term = number & { readonly brand: "Term" };

export const NONE = 0 as Term;
export const FALSE = 1 as Term;
export const TRUE = 2 as Term;

/** The greatest width that a problem may have. Definitions may double it inside the solver. */
export const MAX_WIDTH = 1 << 20;
/** The most bits of an integer constant, which is also what tscheck takes. */
const MAX_INTEGER_BITS = 1 << 24;

// A node is six integers. A, B and C are its operands, followed by its numbers if it has any.
const OP = 0;
const A = 1;
const B = 2;
const C = 3;
const SORT = 4;
const LOOSE = 5;
const STRIDE = 6;

/** The spare room to keep: more terms than are usually built between two pauses. */
const MARGIN = 1 << 14;
const TERMS_A_STEP = 1 << 12;

export class Terms {
  readonly sorts = new Sorts();
  /** Counts the work of everything that uses this store. */
  readonly meter = new Meter(() => this.upkeep());
  readonly origins = new Origins();
  /** One more than the greatest term. */
  size = 1;
  private nodes = new Int32Array(64 * STRIDE);
  private slots = new Int32Array(128);
  private readonly values: bigint[] = [];
  private readonly valueNumbers = new Map<bigint | string, number>();
  private readonly names: (string | undefined)[] = [];
  private readonly sizeSymbols = new Map<Sort, Term>();
  private readonly sizedSorts = new Map<Term, Sort>();

  constructor() {
    this.constant(1, 0n);
    this.constant(1, 1n);
  }

  op(term: Term): Op {
    return this.nodes[term * STRIDE + OP];
  }

  sort(term: Term): Sort {
    return this.nodes[term * STRIDE + SORT] as Sort;
  }

  /** The width of a bit-vector term. For any other term it is negative. */
  width(term: Term): number {
    return this.nodes[term * STRIDE + SORT];
  }

  arity(term: Term): number {
    return ARITIES[this.op(term)];
  }

  operand(term: Term, position: number): Term {
    return this.nodes[term * STRIDE + A + position] as Term;
  }

  operands(term: Term): Term[] {
    const operands: Term[] = [];
    for (let i = 0, arity = this.arity(term); i < arity; i++) operands.push(this.operand(term, i));
    return operands;
  }

  /** The top bit that an `Extract` takes. */
  high(term: Term): number {
    return this.nodes[term * STRIDE + B];
  }

  /** The lowest bit that an `Extract` takes. */
  low(term: Term): number {
    return this.nodes[term * STRIDE + C];
  }

  /** The unsigned value of a `Constant`, the value of a `Numeral`, or the position of an `Element`. */
  value(term: Term): bigint {
    return this.values[this.nodes[term * STRIDE + A]];
  }

  /** The name of a `Symbol`, if it has one. */
  name(term: Term): string | undefined {
    return this.names[this.nodes[term * STRIDE + A]];
  }

  /** One more than the greatest loose de Bruijn index in the term: 0 if it is closed. */
  loose(term: Term): number {
    return this.nodes[term * STRIDE + LOOSE];
  }

  isConstant(term: Term): boolean {
    return this.op(term) === Op.Constant;
  }

  isNumeral(term: Term): boolean {
    return this.op(term) === Op.Numeral;
  }

  isVector(term: Term): boolean {
    return isVector(this.sort(term));
  }

  isInteger(term: Term): boolean {
    return this.sort(term) === INT;
  }

  isDeclared(term: Term): boolean {
    return isDeclared(this.sort(term));
  }

  /** Whether the term is of a declared sort or of a datatype. */
  isNamed(term: Term): boolean {
    return isNamed(this.sort(term));
  }

  isArray(term: Term): boolean {
    return isArray(this.sort(term));
  }

  /**
   * A new symbol. A certificate knows a named symbol by its name and sort, so two that are in use
   * at the same time must not share both. A name holds no `|` and no backslash.
   */
  symbol(sort: Sort, name?: string): Term {
    return this.intern(Op.Symbol, this.names.push(name) - 1, 0, 0, sort, 0);
  }

  /** The constant `value` modulo 2^width. */
  constant(width: number, value: bigint): Term {
    this.meter.spend(costOfBits(width));
    return this.valued(Op.Constant, bitVector(width), BigInt.asUintN(width, value));
  }

  integer(value: bigint): Term {
    return this.valued(Op.Numeral, INT, value);
  }

  /** The value of a declared sort at a position, from 0. */
  element(sort: Sort, position: bigint): Term {
    return this.valued(Op.Element, sort, position);
  }

  /**
   * The integer symbol whose value in a model is the size of a declared sort. It stands in no formula.
   * It lets a model be nothing but values of symbols, however it is passed on or put together.
   */
  sizeSymbol(sort: Sort): Term {
    let symbol = this.sizeSymbols.get(sort);
    if (symbol === undefined) {
      this.sizeSymbols.set(sort, (symbol = this.symbol(INT)));
      this.sizedSorts.set(symbol, sort);
    }
    return symbol;
  }

  /** The sort whose `sizeSymbol` this is, if any. */
  sortSizedBy(symbol: Term): Sort | undefined {
    return this.sizedSorts.get(symbol);
  }

  member({ datatype, variant, field }: Member, sort: Sort): Term {
    return this.intern(Op.Member, datatype, variant, field, sort, 0);
  }

  memberOf(term: Term): Member {
    const [datatype, variant, field] = this.nodes.subarray(term * STRIDE + A, term * STRIDE + SORT);
    return { datatype: datatype as Sort, variant, field };
  }

  /** An integer modulo 2^width. */
  toVector(term: Term, width: number): Term {
    if (!this.isInteger(term)) throw illSorted(Op.ToVector);
    return this.intern(Op.ToVector, term, width, 0, bitVector(width), this.loose(term));
  }

  /** The variable of the `index`th enclosing lambda, counted from 0. */
  bound(index: number, sort: Sort): Term {
    return this.intern(Op.Bound, index, sort, 0, sort, index + 1);
  }

  /** Binds de Bruijn index 0 of the body. To bind symbols, see `abstract` in binders.ts. */
  lambda(index: Sort, body: Term): Term {
    const sort = this.sorts.array(index, this.sort(body));
    return this.intern(Op.Lambda, body, index, 0, sort, Math.max(0, this.loose(body) - 1));
  }

  extract(term: Term, high: number, low: number): Term {
    if (!(0 <= low && low <= high && high < this.width(term))) throw illSorted(Op.Extract);
    return this.intern(Op.Extract, term, high, low, bitVector(high - low + 1), this.loose(term));
  }

  /** Adds `extra` copies of the top bit; the term itself if that is none. */
  signExtend(term: Term, extra: number): Term {
    if (extra === 0) return term;
    const sort = bitVector(this.width(term) + extra);
    return this.intern(Op.SignExtend, term, extra, 0, sort, this.loose(term));
  }

  /** Puts `extra` zeros on top; the term itself if that is none. */
  zeroExtend(term: Term, extra: number): Term {
    return extra === 0 ? term : this.make(Op.Concat, this.constant(extra, 0n), term);
  }

  not(term: Term): Term {
    return this.make(Op.Not, term);
  }

  equal(left: Term, right: Term): Term {
    return this.make(Op.Equal, left, right);
  }

  /** Applies an operator that takes terms only. */
  make(op: Op, a: Term, b: Term = NONE, c: Term = NONE): Term {
    const loose = Math.max(this.loose(a), this.loose(b), this.loose(c));
    return this.intern(op, a, b, c, this.resultSort(op, a, b, c), loose);
  }

  /** The term's operator and numbers, on other operands of the same sorts. */
  rebuild(term: Term, a: Term, b: Term = NONE, c: Term = NONE): Term {
    const op = this.op(term);
    if (op === Op.Extract) return this.extract(a, this.high(term), this.low(term));
    if (op === Op.SignExtend) return this.signExtend(a, this.width(term) - this.width(a));
    if (op === Op.ToVector) return this.toVector(a, this.width(term));
    if (op === Op.Lambda) return this.lambda(this.sorts.index(this.sort(term)), a);
    if (op === Op.Forall) return this.origins.pass(term, this.make(op, a));
    return this.make(op, a, b, c);
  }

  private valued(op: Op, sort: Sort, value: bigint): Term {
    // V8 hashes a bigint by its low word alone, which all large powers of two share.
    const key = BigInt.asUintN(64, value) === value ? value : value.toString(32);
    if (typeof key === "string") {
      // A few squarings ask for a number on which one operation would outlast any time limit.
      if (5 * key.length > MAX_INTEGER_BITS) {
        throw new RangeError("maximum size exceeded: an integer has more than 2^24 bits");
      }
      this.meter.spend(key.length >> 6);
    }
    let number = this.valueNumbers.get(key);
    if (number === undefined) {
      number = this.values.push(value) - 1;
      this.valueNumbers.set(key, number);
    }
    return this.intern(op, number, sort, 0, sort, 0);
  }

  private resultSort(op: Op, a: Term, b: Term, c: Term): Sort {
    const { sorts } = this;
    const first = this.sort(a);
    const second = this.sort(b);
    const shape = SHAPES[op];
    if (shape === "integer") {
      if (first === INT && second === INT) return op === Op.AtMost ? BOOL : INT;
    } else if (shape !== "other") {
      if (first > 0 && (ARITIES[op] === 1 || first === second))
        return shape === "same" ? first : BOOL;
    } else if (op === Op.Equal) {
      if (first === second) return BOOL;
    } else if (op === Op.Ite) {
      if (first === BOOL && second === this.sort(c)) return second;
    } else if (first > 0) {
      if (op === Op.Concat && second > 0) return bitVector(first + second);
      if (op === Op.Widen) return bitVector(2 * first);
      if (op === Op.ToInteger) return INT;
    } else if (!isArray(first)) {
      throw illSorted(op);
    } else if (op === Op.Select) {
      if (sorts.index(first) === second) return sorts.element(first);
    } else if (op === Op.Store) {
      if (sorts.index(first) === second && sorts.element(first) === this.sort(c)) return first;
    } else if (op === Op.Diff) {
      if (first === second) return sorts.index(first);
    } else if (sorts.element(first) === BOOL) {
      if (op === Op.Forall) return BOOL;
      if (op === Op.Witness) return sorts.index(first);
    }
    throw illSorted(op);
  }

  private intern(op: Op, a: number, b: number, c: number, sort: Sort, loose: number): Term {
    this.meter.spend();
    if (this.size * 2 >= this.slots.length) this.grow();
    const { nodes, slots } = this;
    const mask = slots.length - 1;
    let slot = hash(op, a, b, c) & mask;
    for (let found = slots[slot]; found !== 0; found = slots[(slot = (slot + 1) & mask)]) {
      const at = found * STRIDE;
      if (nodes[at + A] === a && nodes[at + B] === b && nodes[at + C] === c && nodes[at] === op) {
        return found as Term;
      }
    }
    const at = this.size * STRIDE;
    nodes[at + OP] = op;
    nodes[at + A] = a;
    nodes[at + B] = b;
    nodes[at + C] = c;
    nodes[at + SORT] = sort;
    nodes[at + LOOSE] = loose;
    slots[slot] = this.size;
    return this.size++ as Term;
  }

  /**
   * Doubles a large store before it is full, during pauses. Doing so in one go would block the
   * event loop.
   */
  private upkeep(): Work | undefined {
    const isTight = this.size > 8 * MARGIN && (this.size + MARGIN) * 2 >= this.slots.length;
    return isTight ? this.double() : undefined;
  }

  private grow(): void {
    this.meter.finish(this.double());
  }

  /** The store stays usable during the pauses, and the work can be given up at any of them. */
  private *double(): Work {
    const old = this.slots;
    this.meter.allocate(2 * old.byteLength + this.nodes.byteLength);
    const slots = new Int32Array(old.length * 2);
    const nodes = new Int32Array(this.nodes.length * 2);
    for (let first = 1; first < this.size;) {
      const end = Math.min(first + TERMS_A_STEP, this.size);
      nodes.set(this.nodes.subarray(first * STRIDE, end * STRIDE), first * STRIDE);
      index(nodes, first, end, slots);
      first = end;
      if (first < this.size && this.meter.isDue(TERMS_A_STEP >> 3)) yield PAUSE;
      if (this.slots !== old) return;
    }
    this.slots = slots;
    this.nodes = nodes;
  }
}

/** Enters a range of terms in a hash table. */
function index(nodes: Int32Array, first: number, end: number, slots: Int32Array): void {
  const mask = slots.length - 1;
  for (let term = first; term < end; term++) {
    const at = term * STRIDE;
    let slot = hash(nodes[at + OP], nodes[at + A], nodes[at + B], nodes[at + C]) & mask;
    while (slots[slot] !== 0) slot = (slot + 1) & mask;
    slots[slot] = term;
  }
}

function illSorted(op: Op): Error {
  return new Error(`internal error: an ill-sorted "${NAMES[op]}" was built`);
}
