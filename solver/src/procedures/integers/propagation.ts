/**
 * Interval propagation. A constraint bounds each of its variables, given bounds on the others, and
 * the bounds of two factors bound their product. This is what shows that a sum or product of
 * bit-vectors does not wrap around, and it gives the lemmas on products their bounds.
 */
import type { Tools } from "../../simplify/rule";
import { floorDivide, magnitude } from "../../term/integers";
import type { Effort } from "../effort";
import { combination, type Constraint, type Multiple, product, tightened } from "./constraint";
import { halves } from "./monomials";
import type { Ranges } from "./ranges";

/** Bounds can creep towards each other for ever, so there are at most so many sweeps. */
const MAX_SWEEPS = 8;
/** A bound beyond this is of no use, and products of products would square it again and again. */
const MAX_BOUND = 1n << 4096n;

/** Narrows the ranges of single variables. It throws `Refuted` if one becomes empty. */
export function propagate(
  tools: Tools,
  effort: Effort,
  ranges: Ranges,
  products: readonly number[],
): void {
  const sums = ranges.all().flatMap(({ lower, upper }) => [lower ?? [], upper ?? []].flat());
  const inequalities = sums.filter(({ sum }) => sum.size > 1);
  for (let sweep = 0, isNarrower = true; isNarrower && sweep < MAX_SWEEPS; sweep++) {
    isNarrower = false;
    for (const inequality of inequalities) {
      effort.spend(8 * inequality.sum.size);
      if (narrowBy(ranges, inequality)) isNarrower = true;
    }
    for (const monomial of products) {
      effort.spend(200);
      for (const corner of corners(tools, ranges, monomial)) {
        if (narrowBy(ranges, corner)) isNarrower = true;
      }
    }
    inequalities.reverse();
  }
}

/** McCormick's inequalities: each bound of one factor times each bound of the other. */
export function corners(tools: Tools, ranges: Ranges, monomial: number): Constraint[] {
  const [first, second] = halves(tools.integers, monomial).map((half) => {
    const { lower, upper } = ranges.of(half) ?? {};
    return [lower, upper].filter((bound) => bound !== undefined);
  });
  return first.flatMap((a) => second.flatMap((b) => product(tools, a, b) ?? [])).map(tightened);
}

function narrowBy(ranges: Ranges, inequality: Constraint): boolean {
  const { variables, coefficients, constant } = inequality.sum;
  // For each variable, the bound at which its summand is greatest.
  const best = variables.map((x, i) => ranges.of(x)?.[coefficients[i] > 0n ? "upper" : "lower"]);
  const unbounded = best.indexOf(undefined);
  if (best.lastIndexOf(undefined) !== unbounded) return false;
  const greatest = best.map((bound, i) => magnitude(coefficients[i]) * (bound?.sum.constant ?? 0n));
  const total = greatest.reduce((sum, summand) => sum + summand, constant);
  let isNarrower = false;
  for (let i = 0; i < variables.length; i++) {
    if (unbounded >= 0 && i !== unbounded) continue;
    const implied = floorDivide(total - greatest[i], magnitude(coefficients[i]));
    const known = ranges.of(variables[i])?.[coefficients[i] > 0n ? "lower" : "upper"];
    if ((known && known.sum.constant <= implied) || magnitude(implied) > MAX_BOUND) continue;
    const others = best.flatMap((bound, j): Multiple[] =>
      j === i ? [] : [[magnitude(coefficients[j]), bound!]],
    );
    if (ranges.add(combination([[1n, inequality], ...others]))) isNarrower = true;
  }
  return isNarrower;
}
