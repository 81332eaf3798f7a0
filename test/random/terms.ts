// Random well-sorted terms. Subterms recur and constants sit at the edges, so that rules fire.
import type fc from "fast-check";
import { BINARY, COMPARISONS, ORDERINGS, OVERFLOWS, REDUCTIONS, UNARY } from "./semantics";
import {
  bitVec,
  BOOL,
  type Declaration,
  DECLARED,
  INT,
  isBitVec,
  literal,
  named,
  type Sort,
  type Term,
  type Variable,
} from "./syntax";

/** These come up more often, and take more than two operands. */
const ASSOCIATIVE = ["bvadd", "bvmul", "bvand", "bvor", "bvxor"];

type Choice = readonly [weight: number, make: () => Term];

export function apply(op: string, sort: Sort, ...args: Term[]): Term {
  return { op, sort, args };
}

function isNumeric(sort: Sort): boolean {
  return sort === INT || isBitVec(sort);
}

function plus(term: Term, offset: number): Term {
  const { sort } = term;
  return apply(sort === INT ? "+" : "bvadd", sort, term, literal(sort, BigInt(offset)));
}

export class TermMaker {
  readonly declarations: Declaration[] = [];
  /** Whether `lambda` may occur. */
  lambdas = false;
  /** Whether `forall` and `exists` may occur. */
  quantifiers = false;
  /** Whether integers may be multiplied and divided by more than constants. */
  nonlinear = false;
  private bound: readonly Variable[] = [];
  /** The terms made so far whose variables are all in scope. */
  private made: Term[] = [];

  constructor(private readonly random: fc.Random) {}

  between(low: number, high: number): number {
    return this.random.nextInt(low, high);
  }

  chance(percent: number): boolean {
    return this.between(0, 99) < percent;
  }

  pick<T>(items: readonly T[]): T {
    return items[this.between(0, items.length - 1)];
  }

  some<T>(low: number, high: number, make: (position: number) => T): T[] {
    return Array.from({ length: this.between(low, high) }, (_, i) => make(i));
  }

  weighted(choices: readonly Choice[]): Term {
    let rest = this.between(
      1,
      choices.reduce((sum, [weight]) => sum + weight, 0),
    );
    return choices.find(([weight]) => (rest -= weight) <= 0)![1]();
  }

  constant(sort: Sort): Term {
    if (sort === INT) {
      const edge = (1n << BigInt(this.pick([3, 4, 8, 32, 64]))) - BigInt(this.between(0, 1));
      const size = this.chance(90) ? BigInt(this.between(0, this.pick([2, 5, 12]))) : edge;
      return literal(INT, this.chance(30) ? -size : size);
    }
    const top = 1n << BigInt(sort.bits - 1);
    const power = 1n << BigInt(this.between(0, sort.bits - 1));
    const [small, any] = [BigInt(this.between(0, 9)), this.random.nextBigInt(0n, 2n * top - 1n)];
    return literal(
      sort,
      this.pick([0n, 1n, -1n, top, top - 1n, power, power - 1n, small, any, any]),
    );
  }

  /** A term that may mention the variables. */
  under(variables: readonly Variable[], sort: Sort, depth: number): Term {
    const { bound, made } = this;
    this.bound = [...bound, ...variables];
    this.made = [...made];
    const body = this.term(sort, depth);
    Object.assign(this, { bound, made });
    return body;
  }

  term(sort: Sort, depth: number): Term {
    const earlier = this.made.filter((term) => term.sort === sort);
    if (earlier.length > 0 && this.chance(15)) return this.pick(earlier);
    if (depth <= 0 || this.chance(12)) return this.leaf(sort);
    const term = this.weighted([
      ...this.ofAnySort(sort, depth - 1),
      ...(sort === BOOL ? this.formulas(depth - 1) : []),
      ...(isBitVec(sort) ? this.vectors(sort, depth - 1) : []),
      ...(sort === INT ? this.integers(depth - 1) : []),
      ...this.ofDatatypes(sort, depth - 1),
      ...(sort.index ? this.arrays(sort, depth - 1) : []),
    ]);
    // A term is used again only while it is small, which keeps the text from doubling.
    if (depth <= 2) this.made.push(term);
    return term;
  }

  /** The sort of a symbol, of a function's result, or of some array's index or element. */
  knownSort(test: (sort: Sort) => boolean = () => true): Sort {
    const found = this.knownSorts();
    return this.pick(found.some(test) ? found.filter(test) : [bitVec(2)]);
  }

  private knownSorts(): Sort[] {
    const parts = (sort: Sort): Sort[] =>
      sort.index ? [sort, sort.index, ...parts(sort.element!)] : [sort];
    return [...this.declarations, ...this.bound].flatMap(({ sort }) => parts(sort));
  }

  private get hasIntegers(): boolean {
    return this.knownSorts().includes(INT);
  }

  /** A problem about integers alone is kept free of vectors. */
  private get hasVectors(): boolean {
    return !this.hasIntegers || this.knownSorts().some(isBitVec);
  }

  private leaf(sort: Sort): Term {
    const symbols = this.declarations.filter(({ parameters }) => parameters.length === 0);
    const all = [...symbols, ...this.bound, ...this.bound];
    const fitting = all.filter((it) => it.sort === sort);
    const hasLiterals = sort === BOOL || isBitVec(sort);
    if (fitting.length > 0 && (sort.text.includes(DECLARED.text) || this.chance(75))) {
      return named(this.pick(fitting));
    }
    if (sort === INT) return this.constant(INT);
    if (sort.constructors) return this.constructed(sort, 0);
    if (sort === BOOL && this.hasIntegers && this.chance(70)) {
      return apply(this.pick(Object.keys(ORDERINGS)), BOOL, this.leaf(INT), this.leaf(INT));
    }
    if (!hasLiterals) return apply("const", sort, this.leaf(sort.element!));
    const vectors = all.filter((it) => isBitVec(it.sort));
    if (fitting.length > 0 || vectors.length === 0 || this.chance(25)) return this.constant(sort);
    const other = named(this.pick(vectors));
    if (sort !== BOOL) return this.resized(other, sort);
    return apply(this.pick(["=", "bvult", "bvslt"]), BOOL, other, this.leaf(other.sort));
  }

  private resized(term: Term, sort: Sort): Term {
    const extra = sort.bits - term.sort.bits;
    if (extra >= 0) {
      return { ...apply(this.pick(["zero_extend", "sign_extend"]), sort, term), indices: [extra] };
    }
    const low = this.pick([0, -extra, this.between(0, -extra)]);
    return { ...apply("extract", sort, term), indices: [low + sort.bits - 1, low] };
  }

  private ofAnySort(sort: Sort, depth: number): Choice[] {
    const of = (it: Sort) => this.term(it, depth);
    const holding = (it: Sort): Sort[] => (it.index ? [it, ...holding(it.element!)] : []);
    const arrays = this.declarations
      .flatMap((it) => holding(it.sort))
      .filter(({ element }) => element === sort);
    const functions = this.declarations.filter(
      (it) => it.sort === sort && it.parameters.length > 0,
    );
    const read = (array: Sort) => apply("select", sort, of(array), this.index(array, depth));
    const call = (it: Declaration) =>
      named(
        it,
        it.parameters.map((parameter) => of(parameter.sort)),
      );
    return [
      [2, () => apply("ite", sort, of(BOOL), of(sort), of(sort))],
      [arrays.length > 0 ? 12 : 0, () => read(this.pick(arrays))],
      [functions.length > 0 ? 12 : 0, () => call(this.pick(functions))],
    ];
  }

  private constructed(sort: Sort, depth: number): Term {
    const [name, fields] = this.pick(Object.entries(sort.constructors!));
    return apply(name, sort, ...Object.values(fields).map((field) => this.term(field, depth)));
  }

  /** The constructors, selectors and testers that give the sort. A selector may well be the wrong one. */
  private ofDatatypes(sort: Sort, depth: number): Choice[] {
    const choices: Choice[] = sort.constructors ? [[8, () => this.constructed(sort, depth)]] : [];
    for (const datatype of new Set(this.knownSorts())) {
      const using = (op: string) => () => apply(op, sort, this.term(datatype, depth));
      for (const [name, fields] of Object.entries(datatype.constructors ?? {})) {
        if (sort === BOOL) choices.push([2, using(`(_ is ${name})`)]);
        const fitting = Object.keys(fields).filter((field) => fields[field] === sort);
        choices.push(...fitting.map((field): Choice => [8, using(field)]));
      }
    }
    return choices;
  }

  private binder(op: string, sort: Sort, binds: Sort, depth: number): Term {
    const name = `p${this.bound.length}`;
    const body = this.under([{ name, sort: binds }], sort.element ?? BOOL, depth + 1);
    return { ...apply(op, sort, body), name, binds };
  }

  private formulas(depth: number): Choice[] {
    const on = (op: string, sort: Sort, low: number, high = low) =>
      apply(op, BOOL, ...this.some(low, high, () => this.term(sort, depth)));
    const vector = () => this.knownSort(isBitVec);
    const range = () => this.knownSort((sort) => isBitVec(sort) || sort === INT);
    const quantified = () => this.binder(this.pick(["forall", "exists"]), BOOL, range(), depth);
    const divisible = () => ({ ...on("divisible", INT, 1), indices: [this.between(1, 6)] });
    const [vectors, integers] = [Number(this.hasVectors), Number(this.hasIntegers)];
    return [
      [this.quantifiers && this.bound.length < 2 ? 15 : 0, quantified],
      [2, () => on("not", BOOL, 1)],
      [3, () => on(this.pick(["and", "or"]), BOOL, 2, 3)],
      [2, () => on(this.pick(["xor", "=>", "="]), BOOL, 2)],
      [8, () => on(this.pick(["=", "=", "distinct"]), this.knownSort(), 2, this.pick([2, 2, 3]))],
      [6 * vectors, () => on(this.pick(Object.keys(COMPARISONS)), vector(), 2)],
      [2 * vectors, () => on(this.pick(Object.keys(OVERFLOWS)), vector(), 2)],
      [this.between(0, 1) * vectors, () => on("bvnego", vector(), 1)],
      [10 * integers, () => on(this.pick(Object.keys(ORDERINGS)), INT, 2)],
      [integers, divisible],
    ];
  }

  private integers(depth: number): Choice[] {
    const of = () => this.term(INT, depth);
    const factor = () => (this.nonlinear && this.chance(70) ? of() : this.constant(INT));
    const conversion = this.pick(["ubv_to_int", "ubv_to_int", "sbv_to_int"]);
    const converted = () => apply(conversion, INT, this.term(this.knownSort(isBitVec), depth));
    return [
      [6, () => apply("+", INT, ...this.some(2, 3, of))],
      [4, () => apply("-", INT, ...this.some(1, 2, of))],
      [6, () => apply("*", INT, factor(), of())],
      [4, () => apply(this.pick(["div", "mod"]), INT, of(), factor())],
      [1, () => apply("abs", INT, of())],
      [this.hasVectors ? 6 : 0, converted],
    ];
  }

  private vectors(sort: Sort, depth: number): Choice[] {
    const { bits } = sort;
    const of = (it: Sort) => this.term(it, depth);
    const other = this.knownSort(isBitVec);
    const low = this.between(1, Math.max(1, bits - 1));
    const copies = this.pick([1, 2, 3, 4].filter((count) => bits % count === 0));
    const indexed = (op: string, index: number, arg: Term) => ({
      ...apply(op, sort, arg),
      indices: [index],
    });
    const rotation = this.pick(["rotate_left", "rotate_right"]);
    const bit = bits === 1 ? 3 : 0;
    return [
      [8, () => apply(this.pick(Object.keys(BINARY)), sort, of(sort), of(sort))],
      [6, () => apply(this.pick(ASSOCIATIVE), sort, ...this.some(2, 3, () => of(sort)))],
      [3, () => apply(this.pick(Object.keys(UNARY)), sort, of(sort))],
      [3, () => this.resized(of(this.pick([other, bitVec(low), bitVec(bits + 1)])), sort)],
      [bits > 1 ? 2 : 0, () => apply("concat", sort, of(bitVec(bits - low)), of(bitVec(low)))],
      [1, () => indexed(rotation, this.between(0, bits + 1), of(sort))],
      [1, () => indexed("repeat", copies, of(bitVec(bits / copies)))],
      [bit, () => apply(this.pick(Object.keys(REDUCTIONS)), sort, of(other))],
      [this.hasIntegers ? 6 : 0, () => indexed("int_to_bv", bits, of(INT))],
      [bit, () => apply("bvcomp", sort, of(other), of(other))],
    ];
  }

  private index({ index }: Sort, depth: number): Term {
    if (!isNumeric(index!) || this.chance(70)) return this.term(index!, depth - 1);
    return plus(this.leaf(index!), this.between(0, 4));
  }

  /** Writes at evenly spaced indices, as memset, memcpy and their strided kin make them. */
  private run(sort: Sort, depth: number): Term {
    const [index, element] = [sort.index!, sort.element!];
    const stride = this.pick([1, 1, 1, -1, 2, 3]);
    const stepped = (base: Term, k: number) =>
      base.op === "literal" ? literal(base.sort, base.value! + BigInt(k)) : plus(base, k);
    const [to, from, source, fill] = [index, index, sort, element].map((it) => this.leaf(it));
    const cell = this.pick([
      () => fill,
      (k: number) => apply("select", element, source, stepped(from, k * stride)),
      (k: number) => (isNumeric(element) ? stepped(fill, k) : this.leaf(element)),
    ]);
    return this.some(2, 9, (k) => k).reduce(
      (array, k) => apply("store", sort, array, stepped(to, k * stride), cell(k)),
      this.term(sort, depth - 1),
    );
  }

  private arrays(sort: Sort, depth: number): Choice[] {
    const [index, element] = [sort.index!, sort.element!];
    const of = (it: Sort) => this.term(it, depth);
    // Constant arrays and lambdas over a declared sort could tell its size, which has no proof.
    const sized = index === DECLARED ? 0 : 1;
    return [
      [10, () => apply("store", sort, of(sort), this.index(sort, depth), of(element))],
      [isNumeric(index) ? 2 : 0, () => this.run(sort, depth)],
      [sized, () => apply("const", sort, of(element))],
      [this.lambdas && depth > 0 ? 4 * sized : 0, () => this.binder("lambda", sort, index, depth)],
    ];
  }
}
