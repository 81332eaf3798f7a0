/**
 * Lemmas on products. To the simplex a product is a variable like any other, so it may get a wrong
 * value. Two true inequalities multiplied together give one that ties products to their factors
 * (Handelman, 1988): signs, McCormick's bounds, tangent planes and monotonicity are all of this form.
 * So is an equation multiplied by a variable.
 *
 * Such a lemma is of use only if its monomials also stand elsewhere. The first ones tried therefore
 * bring no new monomial. When those all hold, `extend` admits a few more monomials.
 */
import { Linear } from "../../simplify/integers/linear";
import type { Tools } from "../../simplify/rule";
import { floorDivide } from "../../term/integers";
import type { Effort } from "../effort";
import { type Constraint, multiplied, product, tangent, tightened } from "./constraint";
import { halves, productsIn, variablesOf } from "./monomials";
import type { Ranges } from "./ranges";
import type { RationalPoint } from "./simplex";

const MAX_CANDIDATES = 4000;
const MAX_AT_ONCE = 60;
/** One lemma may bring in this many monomials, and one extension that many. */
const NEW_IN_A_LEMMA = 3;
const NEW_IN_AN_EXTENSION = 24;
/** Only constraints this short are multiplied in an extension. */
const SHORT = 6;

/** An inequality and another, or an equation and a monomial. */
type Pair = readonly [Constraint, Constraint | number];

export class ProductLemmas {
  private readonly known = new Set<number>();
  /** For a monomial, those whose product with it is known. */
  private readonly partners = new Map<number, Set<number>>();
  private readonly premises: Constraint[];
  /** For a monomial, the inequalities that have it. */
  private readonly inequalities = new Map<number, Constraint[]>();
  private candidates: Constraint[] = [];

  constructor(
    private readonly tools: Tools,
    private readonly effort: Effort,
    ranges: Ranges,
    products: readonly number[],
  ) {
    // An equation's two bounds serve as inequalities, for products with a sum of known sign.
    const all = ranges.all().flatMap(({ equation, lower, upper }) => [equation, lower, upper]);
    this.premises = all.filter((constraint) => constraint !== undefined);
    this.premises.sort((a, b) => a.sum.size - b.sum.size);
    for (const premise of this.premises.filter(({ isEquation }) => !isEquation)) {
      for (const x of premise.sum.variables) {
        if (!this.inequalities.get(x)?.push(premise)) this.inequalities.set(x, [premise]);
      }
    }
    this.admit(products);
  }

  /** Some lemmas that the point breaks. */
  broken(point: RationalPoint): Constraint[] {
    const isBroken = (lemma: Constraint): boolean => this.breaks(point, lemma);
    const lemmas = this.candidates.filter(isBroken).slice(0, MAX_AT_ONCE);
    return lemmas.length > 0 ? lemmas : this.tangents(point).filter(isBroken);
  }

  /** Admits the monomials of lemmas that the point would break. Tells whether there were any. */
  extend({ scale, scaled }: RationalPoint): boolean {
    const { integers } = this.tools;
    const guess = (x: number): bigint =>
      this.isKnown(x)
        ? scaled(x)
        : variablesOf(integers, x).reduce((value, y) => (value * scaled(y)) / scale, scale);
    const wanted = this.build(this.loosePairs())
      .filter((lemma) => this.breaks({ scale, scaled: guess }, lemma))
      .map(({ sum }) => sum.variables.filter((x) => !this.isKnown(x)))
      .filter((missing) => missing.length > 0 && missing.length <= NEW_IN_A_LEMMA)
      .sort((a, b) => a.length - b.length);
    const fresh = new Set<number>();
    for (const missing of wanted) {
      if (fresh.size < NEW_IN_AN_EXTENSION) for (const x of missing) fresh.add(x);
    }
    const sums = [...fresh].map((x) => Linear.variable(x));
    if (fresh.size > 0) this.admit(productsIn(integers, sums));
    return fresh.size > 0;
  }

  private isKnown(monomial: number): boolean {
    return this.known.has(monomial) || !this.tools.integers.isProduct(monomial);
  }

  private breaks({ scale, scaled }: RationalPoint, { sum, isEquation }: Constraint): boolean {
    this.effort.spend(3 * sum.size);
    const value = sum.valueAt(scaled) + (scale - 1n) * sum.constant;
    return isEquation ? value !== 0n : value < 0n;
  }

  private admit(products: readonly number[]): void {
    const { integers } = this.tools;
    const pair = (x: number, y: number): void => {
      this.partners.set(x, (this.partners.get(x) ?? new Set()).add(y));
      this.partners.set(y, (this.partners.get(y) ?? new Set()).add(x));
    };
    for (const monomial of products) {
      this.known.add(monomial);
      pair(...halves(integers, monomial));
      const factors = integers.factors[monomial];
      factors.forEach((factor, i) =>
        pair(integers.monomial([factor]), integers.monomial(factors.toSpliced(i, 1))),
      );
    }
    this.candidates = this.build(this.closedPairs());
  }

  private build(pairs: Iterable<Pair>): Constraint[] {
    const { tools } = this;
    const lemmas: Constraint[] = [];
    for (const [first, second] of pairs) {
      const lemma =
        typeof second === "number"
          ? multiplied(tools, first, Linear.variable(second))
          : product(tools, first, second);
      this.effort.spend(60 + 20 * (lemma?.sum.size ?? 0));
      if (lemma && lemmas.push(tightened(lemma)) === MAX_CANDIDATES) break;
    }
    return lemmas;
  }

  /** The pairs whose products have known monomials only. */
  private *closedPairs(): Generator<Pair> {
    const done = new Set<Constraint>();
    for (const first of this.premises) {
      const [some, ...others] = first.sum.variables.map((x) => this.partners.get(x));
      const common = new Set([...(some ?? [])].filter((y) => others.every((set) => set?.has(y))));
      for (const y of common) {
        if (first.isEquation) yield [first, y];
        for (const second of (!first.isEquation && this.inequalities.get(y)) || []) {
          const { variables } = second.sum;
          if (variables[0] !== y || done.has(second)) continue;
          if (variables.every((z) => common.has(z))) yield [first, second];
        }
      }
      done.add(first);
    }
  }

  /** Short constraints, each with the bounds of what one of its monomials is multiplied by. */
  private *loosePairs(): Generator<Pair> {
    for (const first of this.premises) {
      if (first.sum.size > SHORT) break;
      const near = new Set(first.sum.variables.flatMap((x) => [...(this.partners.get(x) ?? [])]));
      for (const y of near) {
        if (first.isEquation) yield [first, y];
        for (const second of (!first.isEquation && this.inequalities.get(y)) || []) {
          if (second.sum.size <= 2 && second.sum.size <= first.sum.size) yield [first, second];
        }
      }
    }
  }

  /** Tangents at the point to each known square, and to the squares of sums and differences. */
  private tangents({ scale, scaled }: RationalPoint): Constraint[] {
    const roots = [...this.partners].filter(([x, partners]) => partners.has(x)).map(([x]) => x);
    const sums = roots.flatMap((x) => {
      const others = roots.filter((y) => y < x && this.partners.get(x)!.has(y));
      const mixed = others.flatMap((y) => [1n, -1n].map((sign) => Linear.variable(y, sign)));
      return [Linear.variable(x), ...mixed.map((part) => part.plus(Linear.variable(x)))];
    });
    return sums.flatMap((sum) => {
      const floor = floorDivide(sum.valueAt(scaled), scale);
      return tangent(this.tools, sum.withConstant(-floor)) ?? [];
    });
  }
}
