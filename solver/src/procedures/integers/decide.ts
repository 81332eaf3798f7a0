/**
 * Decides a set of constraints, with the cheapest means first: the rational relaxation as it stands;
 * then elimination and interval propagation; then lemmas on products; then branching. Linear
 * constraints are searched until they are settled. With products the lemmas may run out, and the
 * caller is told where a case distinction would give more.
 */
import { Linear } from "../../simplify/integers/linear";
import type { Tools } from "../../simplify/rule";
import { floorDivide, magnitude } from "../../term/integers";
import type { Effort } from "../effort";
import { type Constraint, holdsAt, type Point, Refuted } from "./constraint";
import { Elimination } from "./elimination";
import { searchLinear } from "./linear-search";
import { exact, productsIn, variablesOf } from "./monomials";
import { ProductLemmas } from "./products";
import { propagate } from "./propagation";
import { Ranges, width } from "./ranges";
import { Reason, type Refutation } from "./reasons";
import { Simplex } from "./simplex";

/** Each call of the SAT core costs as much as many pivots, so it is given several lemmas at once. */
const MAX_CONFLICTS = 8;
const MAX_SIMPLIFICATIONS = 5;
/** Rounds of lemmas on products, and how often among them new monomials may be admitted. */
const MAX_ROUNDS = 30;
const MAX_EXTENSIONS = 2;

/** A case distinction on a variable: whether it is at most `bound`. `isLikely` says which to try first. */
export interface Split {
  readonly variable: number;
  readonly bound: bigint;
  readonly isLikely: boolean;
}

export type Decision = { readonly point: Point } | { readonly splits: readonly Split[] };

/** For a constraint that is only tried, and that no lemma may rest on. */
const UNPROVED = new Reason(() => {
  throw new Error("internal error: a trial value was taken for proved");
});

/** The equation that gives a variable a value, as a trial. */
export function pinned(variable: number, value: bigint): Constraint {
  return { sum: Linear.variable(variable, 1n, -value), isEquation: true, reason: UNPROVED };
}

export class Decider {
  constructor(
    private readonly tools: Tools,
    private readonly effort: Effort,
  ) {}

  /** It stays near the values in `start` where it can, and throws `Refuted` if there are none. */
  *decide(given: readonly Constraint[], start: Point, turns = Infinity): Generator<void, Decision> {
    const { tools, effort } = this;
    const { integers } = tools;
    const isSolution = (point: Point): boolean => given.every((one) => holdsAt(one, point));
    const relaxation = new Simplex(effort, start);
    yield* relaxation.satisfy(given, turns < Infinity ? 1 : MAX_CONFLICTS);
    const first = exact(integers, this.floors(relaxation));
    if (isSolution(first)) return { point: first };

    const elimination = new Elimination(tools, effort);
    // Before propagation has fixed any variable, a refutation depends on fewer atoms.
    const solved = elimination.run(given, 2);
    if (elimination.count > 0) yield* new Simplex(effort, start).satisfy(solved);
    const ranges = this.simplify(solved, elimination);
    const constraints = ranges.constraints();
    const products = this.productsOf(constraints);
    const simplex = new Simplex(effort, start);
    yield* simplex.satisfy(constraints);
    const found = yield* products.length > 0
      ? this.searchWithLemmas(simplex, ranges, products)
      : searchLinear(tools, effort, simplex, constraints, turns);
    if (!found) yield* simplex.satisfy([]);
    const point = found ?? this.floors(simplex);
    const whole = elimination.extend(point);
    if (isSolution(whole)) return { point: whole };
    if (turns < Infinity) return { splits: [] };

    const pins = this.cover(products, ranges).map((x) => pinned(x, point(x)));
    const linear = yield* this.attempt([...ranges.constraints(), ...pins], exact(integers, point));
    if (linear.point) return { point: elimination.extend(linear.point) };
    const wrong = products.filter((x) => point(x) !== exact(integers, point)(x));
    return { splits: this.splits(wrong.length > 0 ? wrong : products, ranges, point) };
  }

  /** What a short search finds: a solution, a refutation, or neither. */
  *attempt(
    constraints: readonly Constraint[],
    start: Point,
  ): Generator<void, { point?: Point; refutation?: Refutation }> {
    try {
      const decision = yield* this.decide(constraints, start, 1);
      return "point" in decision ? decision : {};
    } catch (error) {
      if (error instanceof Refuted) return { refutation: error.refutations[0] };
      throw error;
    }
  }

  private floors(simplex: Simplex): Point {
    const { scale, scaled } = simplex.point();
    return (variable) => floorDivide(scaled(variable), scale);
  }

  private productsOf(constraints: readonly Constraint[]): number[] {
    const sums = constraints.map(({ sum }) => sum);
    return productsIn(this.tools.integers, sums);
  }

  /** Propagation fixes variables, and removing those lets it go further. */
  private simplify(given: readonly Constraint[], elimination: Elimination): Ranges {
    const { tools, effort } = this;
    for (let round = 1, constraints = given; ; round++) {
      const ranges = new Ranges(tools, constraints);
      propagate(tools, effort, ranges, this.productsOf(constraints));
      if (round === MAX_SIMPLIFICATIONS) return ranges;
      const before = elimination.count;
      constraints = elimination.run(ranges.constraints());
      if (elimination.count === before) return ranges;
    }
  }

  /**
   * Integer values that break no lemma on products, as far as the rounds reach. Lemmas are added
   * against rational values while there are any, since those come cheap.
   */
  private *searchWithLemmas(
    simplex: Simplex,
    ranges: Ranges,
    products: readonly number[],
  ): Generator<void, Point | undefined> {
    const { tools, effort } = this;
    const lemmas = new ProductLemmas(tools, effort, ranges, products);
    const constraints = ranges.constraints();
    let found: Point | undefined;
    for (let round = 1, extensions = 0; round <= MAX_ROUNDS; round++) {
      let point = simplex.point();
      let broken = lemmas.broken(point);
      if (broken.length === 0 || round === MAX_ROUNDS) {
        found = yield* searchLinear(tools, effort, simplex, constraints, 1);
        if (found) point = { scale: 1n, scaled: found };
        broken = found ? lemmas.broken(point) : [];
      }
      if (broken.length === 0 && (extensions++ === MAX_EXTENSIONS || !lemmas.extend(point))) break;
      constraints.push(...broken);
      yield* simplex.satisfy(broken);
    }
    return found;
  }

  /** Variables such that, once they are fixed, every product is linear. Narrow ones are preferred. */
  private cover(products: readonly number[], ranges: Ranges): number[] {
    const fixed = new Set<number>();
    for (const monomial of products) {
      const open = variablesOf(this.tools.integers, monomial).filter((x) => !fixed.has(x));
      for (const x of byWidth(open, ranges).slice(0, -1)) fixed.add(x);
    }
    return [...fixed];
  }

  /**
   * Signs come first, since a factor without one takes part in no lemma. After that the narrowest
   * factor is split at its value, which gives tangent planes there, and in the middle of its range.
   */
  private splits(wrong: readonly number[], ranges: Ranges, point: Point): Split[] {
    const all = new Set(wrong.flatMap((monomial) => variablesOf(this.tools.integers, monomial)));
    const factors = byWidth([...all], ranges);
    const at = (variable: number, bound: bigint): Split => ({
      variable,
      bound,
      isLikely: point(variable) <= bound,
    });
    const boundsOf = (x: number): [bigint | undefined, bigint | undefined] => {
      const { lower, upper } = ranges.of(x) ?? {};
      return [lower && -lower.sum.constant, upper?.sum.constant];
    };
    const unsigned = factors.filter((x) => {
      const [low = -1n, high = 1n] = boundsOf(x);
      return low < 0n && high > 0n;
    });
    if (unsigned.length > 0) return unsigned.map((x) => at(x, -1n));
    const x = factors.find((y) => width(ranges.of(y)!) !== 0n) ?? factors[0];
    const [low, high] = boundsOf(x);
    const value = point(x);
    const far = value + (high === undefined ? 1n : -1n) * (magnitude(value) + 1n);
    const middle = low !== undefined && high !== undefined ? floorDivide(low + high, 2n) : far;
    return [at(x, value - 1n), at(x, value), at(x, middle)];
  }
}

/** The variables from the narrowest range to the widest. */
function byWidth(variables: readonly number[], ranges: Ranges): number[] {
  const size = (x: number): number =>
    Math.min(Number(width(ranges.of(x) ?? {}) ?? Infinity), 1e300);
  return variables.toSorted((x, y) => size(x) - size(y));
}
