/**
 * Many constraints bound the same sum of variables and differ only in their constants. Of those, only
 * the strongest from each side matter. Keeping them together also finds the cheapest equations and
 * contradictions, those between two bounds, without any search.
 */
import { combination, type Constraint, Refuted, squeezed } from "./constraint";
import type { Tools } from "../../simplify/rule";

/** The strongest constraints on one sum: an equation, or a bound from either side or both. */
export interface Range {
  equation?: Constraint;
  lower?: Constraint;
  upper?: Constraint;
}

/**
 * Keeps the strongest constraints on each sum. Two bounds that meet become an equation, and two
 * that cross throw `Refuted`.
 */
export class Ranges {
  private readonly ranges = new Map<number | string, Range>();

  constructor(
    private readonly tools: Tools,
    constraints: readonly Constraint[] = [],
  ) {
    for (const constraint of constraints) this.add(constraint);
  }

  /** The constraints on a single variable. An equation comes with its two bounds. */
  of(variable: number): Range | undefined {
    return this.ranges.get(variable);
  }

  all(): Range[] {
    return [...this.ranges.values()];
  }

  constraints(): Constraint[] {
    return this.all().flatMap(({ equation, lower, upper }) =>
      equation ? [equation] : [lower, upper].filter((bound) => bound !== undefined),
    );
  }

  /** Adds a tightened constraint, and tells whether it is stronger than those before it. */
  add(constraint: Constraint): boolean {
    const { sum } = constraint;
    if (sum.size === 0) {
      if (sum.constant < 0n) throw new Refuted([constraint.reason]);
      return false;
    }
    const key = sum.size === 1 ? sum.variables[0] : sum.key;
    let range = this.ranges.get(key);
    if (!range) this.ranges.set(key, (range = {}));
    const bounds = constraint.isEquation
      ? [1n, -1n].map((sign) => combination([[sign, constraint]], true))
      : [constraint];
    if (bounds.filter((bound) => narrow(range, bound)).length === 0) return false;
    const { lower, upper } = range;
    if (!lower || !upper || width(range)! > 0n) return true;
    if (width(range)! < 0n) {
      const contradiction = combination([
        [1n, lower],
        [1n, upper],
      ]);
      throw new Refuted([contradiction.reason]);
    }
    range.equation = constraint.isEquation ? constraint : squeezed(this.tools, lower, upper);
    return true;
  }
}

/** The distance between the bounds, if there are both. */
export function width({ lower, upper }: Range): bigint | undefined {
  return lower && upper && lower.sum.constant + upper.sum.constant;
}

function narrow(range: Range, bound: Constraint): boolean {
  const side = bound.sum.sign > 0n ? "lower" : "upper";
  if (range[side] && range[side].sum.constant <= bound.sum.constant) return false;
  range[side] = bound;
  return true;
}

/** The variables from the narrowest range to the widest. */
export function byWidth(variables: readonly number[], ranges: Ranges): number[] {
  const size = (x: number): number =>
    Math.min(Number(width(ranges.of(x) ?? {}) ?? Infinity), 1e300);
  return variables.toSorted((x, y) => size(x) - size(y));
}
