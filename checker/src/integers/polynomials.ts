// Integer terms as polynomials, for the rules `ring` and `combine`. Constants, sums and products are
// expanded, and every other term is an unknown. The invariant is that a term's polynomial has the
// term's value, when each unknown has its own.
import { run, type Task } from "../support/task";
import { type Multiple, type Polynomial, type Ring, type Sum, Sums } from "../term/polynomial";
import type { Term } from "../term/terms";
import { bytesOf, metered } from "./numbers";

/** The term, that many times. */
export type Summand = readonly [factor: bigint, term: Term];

const INTEGERS: Ring = { reduce: metered, bytes: bytesOf };

class Expansion {
  readonly sums = new Sums();
  private readonly known = new Map<Term, Sum>();

  /** The `unknowns` are terms that the step asks not to look into. */
  constructor(private readonly unknowns: ReadonlySet<Term>) {}

  /** An unknown's number is its term's id. */
  *of(term: Term): Task<Sum> {
    const sum = this.known.get(term) ?? (yield this.expand(term));
    this.known.set(term, sum);
    return sum;
  }

  private *expand(term: Term): Task<Sum> {
    const { sums } = this;
    const { op } = term;
    if (this.isConstant(term)) return sums.constant(term.label as bigint);
    if (this.unknowns.has(term) || (op !== "+" && op !== "*")) return sums.unknown(term.id);
    const [x, y] = term.args;
    const left = yield this.of(x);
    const right = yield this.of(y);
    if (op === "+") return sums.combination([1n, left], [1n, right]);
    // A multiple of a sum is still a sum, and need not be added up yet.
    if (this.isConstant(x)) return sums.combination([x.label as bigint, right]);
    if (this.isConstant(y)) return sums.combination([y.label as bigint, left]);
    return sums.product(left, right, INTEGERS);
  }

  private isConstant(term: Term): boolean {
    return term.op === "constant" && !this.unknowns.has(term);
  }
}

/** The polynomial of a sum of multiples of integer terms. */
export function polynomialOf(summands: Iterable<Summand>, unknowns: ReadonlySet<Term>): Polynomial {
  const expansion = new Expansion(unknowns);
  const { sums } = expansion;
  let all = sums.combination();
  for (const [factor, term] of summands) {
    const multiple: Multiple = [factor, run(expansion.of(term))];
    all = sums.combination([1n, all], multiple);
  }
  return sums.total(all, INTEGERS);
}

/** The polynomial of a - b. */
export function integerDifference(a: Term, b: Term, unknowns: ReadonlySet<Term>): Polynomial {
  const plus: Summand = [1n, a];
  const minus: Summand = [-1n, b];
  return polynomialOf([plus, minus], unknowns);
}
