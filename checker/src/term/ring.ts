// Terms as polynomials, for the rules `ring` and `combine`. This is the specification's table of
// P(t, m), and the invariant is the one stated there: P(t, m) is congruent to the unsigned value of
// t modulo 2^m. So two terms of width w are equal if P(a, w) - P(b, w) vanishes modulo 2^w.
//
// For an integer term m is infinite: nothing is reduced, and the polynomial has the term's value.
import { bytesOf, metered } from "../integers/numbers";
import { borrow } from "../support/limits";
import { run, type Task } from "../support/task";
import { type Polynomial, type Ring, type Sum, Sums } from "./polynomial";
import { INT, type Sort, widthOf } from "./sorts";
import type { Term } from "./terms";

/** The term, that many times. */
export type Summand = readonly [factor: bigint, term: Term];

const ARITHMETIC = ["bvadd", "bvmul", "+", "*"];

function moduloPowerOfTwo(m: number): Ring {
  if (m === Infinity) return { reduce: metered, bytes: bytesOf };
  return { reduce: (coefficient) => BigInt.asUintN(m, coefficient), bytes: () => m >> 3 };
}

/** 2^n modulo 2^m. */
function powerOfTwo(n: number, m: number): bigint {
  borrow(m >> 3);
  return n < m ? 1n << BigInt(n) : 0n;
}

function valueOf(constant: Term, m: number): bigint {
  if (m === Infinity) return constant.label as bigint;
  borrow(m >> 3);
  return BigInt.asUintN(m, constant.label as bigint);
}

class Expansion {
  readonly sums = new Sums();
  private readonly known = new Map<string, Sum>();

  /** The `unknowns` are terms that the step asks not to look into. */
  constructor(private readonly unknowns: ReadonlySet<Term>) {}

  /** P(term, m). An unknown's number is its term's id. */
  *of(term: Term, m: number): Task<Sum> {
    const key = `${term.id} ${m}`;
    const sum = this.known.get(key) ?? (yield this.expand(term, m));
    this.known.set(key, sum);
    return sum;
  }

  private *expand(term: Term, m: number): Task<Sum> {
    const { sums } = this;
    const { op, args } = term;
    if (m <= 0) return sums.constant(0n);
    if (this.unknowns.has(term)) return sums.unknown(term.id);
    if (op === "constant") return sums.constant(valueOf(term, m));
    if (op === "not") {
      const ones = sums.constant(powerOfTwo(term.sort.width, m) - 1n);
      return sums.combination([1n, ones], [-1n, yield this.of(args[0], m)]);
    }
    if (op === "concat") return yield* this.concatenation(args[0], args[1], m);
    // The other operators wrap around at 2^width, which is harmless only if 2^m divides that.
    if (term.sort !== INT && term.sort.width < m) return sums.unknown(term.id);
    if (ARITHMETIC.includes(op)) return yield* this.arithmetic(term, m);
    if (op === "extract" && term.numbers[1] === 0) return yield this.of(args[0], m);
    return sums.unknown(term.id);
  }

  /** The high part is multiplied by 2^n, so it matters only modulo 2^(m - n). */
  private *concatenation(x: Term, y: Term, m: number): Task<Sum> {
    const n = y.sort.width;
    const high = yield this.of(x, m - n);
    const low = yield this.of(y, m);
    return this.sums.combination([powerOfTwo(n, m), high], [1n, low]);
  }

  private *arithmetic({ op, args: [x, y] }: Term, m: number): Task<Sum> {
    const left = yield this.of(x, m);
    const right = yield this.of(y, m);
    if (op === "bvadd" || op === "+") return this.sums.combination([1n, left], [1n, right]);
    // A multiple of a sum is still a sum, and need not be added up yet.
    if (this.isConstant(x)) return this.sums.combination([valueOf(x, m), right]);
    if (this.isConstant(y)) return this.sums.combination([valueOf(y, m), left]);
    return this.sums.product(left, right, moduloPowerOfTwo(m));
  }

  private isConstant(term: Term): boolean {
    return term.op === "constant" && !this.unknowns.has(term);
  }
}

/** The polynomial of a sum of multiples of terms that have this sort. */
export function polynomialOf(sort: Sort, all: Summand[], unknowns: ReadonlySet<Term>): Polynomial {
  const m = sort === INT ? Infinity : widthOf(sort);
  const expansion = new Expansion(unknowns);
  const { sums } = expansion;
  let sum = sums.combination();
  for (const [factor, term] of all) {
    sum = sums.combination([1n, sum], [factor, run(expansion.of(term, m))]);
  }
  return sums.total(sum, moduloPowerOfTwo(m));
}

export function minus(x: Term, y: Term): Summand[] {
  return [
    [1n, x],
    [-1n, y],
  ];
}

/** P(a, w) - P(b, w) modulo 2^w, for terms of width w. */
export function difference(a: Term, b: Term, unknowns: ReadonlySet<Term>): Polynomial {
  return polynomialOf(a.sort, minus(a, b), unknowns);
}
