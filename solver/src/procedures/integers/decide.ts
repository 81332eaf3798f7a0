/**
 * Decides a set of constraints, with the cheapest means first: the rational relaxation as it stands;
 * then elimination and interval propagation; then lemmas on products; then branching. Linear
 * constraints are searched until they are settled. With products the lemmas may run out, and the
 * caller is told where a case distinction would give more.
 */
import { Linear } from "../../simplify/integers/linear";
import type { Tools } from "../../simplify/rule";
import { floorDivide } from "../../term/integers";
import type { Effort } from "../effort";
import type { Context } from "../procedure";
import { type Constraint, holdsAt, type Point, Refuted } from "./constraint";
import { Elimination } from "./elimination";
import { searchLinear } from "./linear-search";
import { exact, productsIn, variablesOf } from "./monomials";
import { ProductLemmas } from "./products";
import { propagate } from "./propagation";
import { byWidth, Ranges } from "./ranges";
import { Reason, type Refutation } from "./reasons";
import { Simplex } from "./simplex";
import { type Split, splitsAt } from "./splits";

/** Each call of the SAT core costs as much as many pivots, so it is given several lemmas at once. */
const MAX_CONFLICTS = 8;
const MAX_SIMPLIFICATIONS = 5;
/** Rounds of lemmas on products, and how often among them new monomials may be admitted. */
const MAX_ROUNDS = 30;
const MAX_EXTENSIONS = 2;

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
  private readonly tools: Tools;
  private readonly effort: Effort;

  constructor(
    private readonly context: Context,
    private readonly splitCount: (variable: number) => number,
  ) {
    this.tools = context.rewriter;
    this.effort = context.effort;
  }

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
      : searchLinear(this.context, simplex, constraints, turns);
    if (!found) yield* simplex.satisfy([]);
    const point = found ?? this.floors(simplex);
    const whole = elimination.extend(point);
    if (isSolution(whole)) return { point: whole };
    if (turns < Infinity) return { splits: [] };

    const pins = this.cover(products, ranges).map((x) => pinned(x, point(x)));
    const linear = yield* this.attempt([...ranges.constraints(), ...pins], exact(integers, point));
    if (linear.point) return { point: elimination.extend(linear.point) };
    return { splits: splitsAt(integers, ranges, products, point, this.splitCount) };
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
        found = yield* searchLinear(this.context, simplex, constraints, 1);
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
}
