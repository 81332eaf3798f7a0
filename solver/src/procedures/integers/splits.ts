/**
 * Where to distinguish cases when the lemmas on products have run out. Each case brings a new
 * inequality, and so new lemmas: splitting a factor at its value gives the tangent planes there.
 */
import { Linear } from "../../simplify/integers/linear";
import type { IntegerPolynomials } from "../../simplify/integers/polynomials";
import { floorDivide, magnitude } from "../../term/integers";
import type { Point } from "./constraint";
import { cofactor, exact, variablesOf } from "./monomials";
import { byWidth, type Ranges, width } from "./ranges";

/** A range of at most this width is split before any other. */
const NARROW = 16;
const MAX_MULTIPLIERS = 6;

/** The question whether a sum is at most `bound`. It matters wherever `variable` does. */
export interface Split {
  readonly variable: number;
  readonly sum: Linear;
  readonly bound: bigint;
  /** The answer to try first. */
  readonly isLikely: boolean;
}

/** Splits for a point at which some products are wrong. `countOf` tells how many a variable has had. */
export function splitsAt(
  integers: IntegerPolynomials,
  ranges: Ranges,
  products: readonly number[],
  point: Point,
  countOf: (variable: number) => number,
): Split[] {
  const truly = exact(integers, point);
  const wrong = products.filter((x) => point(x) !== truly(x));
  const involved = (wrong.length > 0 ? wrong : products).flatMap((x) => variablesOf(integers, x));
  const factors = byWidth([...new Set(involved)], ranges);
  const at = (variable: number, bound: bigint, sum = Linear.variable(variable)): Split => ({
    variable,
    sum,
    bound,
    isLikely: sum.valueAt(truly) <= bound,
  });
  const boundsOf = (x: number): [bigint | undefined, bigint | undefined] => {
    const { lower, upper } = ranges.of(x) ?? {};
    return [lower && -lower.sum.constant, upper?.sum.constant];
  };

  // A factor without a sign takes part in no lemma, so signs come first.
  const unsigned = factors.filter((x) => {
    const [low = -1n, high = 1n] = boundsOf(x);
    return low < 0n && high > 0n;
  });
  if (unsigned.length > 0) return unsigned.map((x) => at(x, -1n));

  // A narrow range is soon used up. Among wide ones, each factor gets its turn.
  const open = factors.filter((x) => width(ranges.of(x)!) !== 0n);
  if (open.length === 0) return [];
  const isNarrow = (width(ranges.of(open[0])!) ?? Infinity) <= NARROW;
  const x = isNarrow ? open[0] : open.reduce((y, z) => (countOf(z) < countOf(y) ? z : y));
  const [low, high] = boundsOf(x);
  const value = point(x);
  const far = value + (high === undefined ? 1n : -1n) * (magnitude(value) + 1n);
  const middle = low !== undefined && high !== undefined ? floorDivide(low + high, 2n) : far;
  const others = factors.flatMap((y) =>
    multipliers(integers, ranges, y).map((sum) => [y, sum] as const),
  );
  return [
    ...[value - 1n, value, middle].map((bound) => at(x, bound)),
    ...others.slice(0, MAX_MULTIPLIERS).flatMap(([y, sum]) => [at(y, -1n, sum), at(y, 0n, sum)]),
  ];
}

/**
 * The sums of several variables by which a factor is multiplied in some constraint. Two remainders
 * by m differ by m times a difference of quotients, and what matters is whether that is zero.
 */
function multipliers(integers: IntegerPolynomials, ranges: Ranges, factor: number): Linear[] {
  const sums = ranges.constraints().flatMap(({ sum }) => cofactor(integers, sum, factor) ?? []);
  const linear = sums.filter((sum) => sum.size > 1 && integers.degree(sum) === 1);
  return linear
    .map((sum) => sum.divided(sum.content()).scaled(sum.sign))
    .sort((a, b) => b.size - a.size);
}
