/**
 * Looks for integer values within linear constraints; a product counts as a variable of its own.
 * Branching on the given variables suits problems with small ranges. Where coefficients are large or
 * variables unbounded, a reduced basis does far better. Neither can be told in advance, so the two
 * take turns with growing budgets.
 */
import { magnitude, roundDivide } from "../../term/integers";
import type { Effort } from "../effort";
import type { Context } from "../procedure";
import { branchAndBound } from "./branching";
import { type Constraint, type Point, Refuted } from "./constraint";
import { Lattice } from "./lattice";
import { type Fraction, Simplex } from "./simplex";

const FIRST_BUDGET = 100_000;
const FIRST_DEPTH = 24;

/**
 * Gives nothing if so many turns were not enough, and throws `Refuted` if there are no values.
 * `simplex` has the constraints already.
 */
export function* searchLinear(
  context: Context,
  simplex: Simplex,
  constraints: readonly Constraint[],
  turns: number,
): Generator<void, Point | undefined> {
  const { rewriter: tools, effort } = context;
  let reduced: { lattice: Lattice; simplex: Simplex } | undefined;
  for (let turn = 0; turn < turns; turn++) {
    const budget = FIRST_BUDGET * 2 ** turn + 1000 * constraints.length;
    const bounds = { context, budget, depth: FIRST_DEPTH * (turn + 1) };
    const point = yield* branchAndBound(simplex, {
      ...bounds,
      choose: (fractions) => narrowest(fractions, turn),
      meaning: (sum) => sum,
    });
    if (point) return point;

    if (!reduced) {
      const lattice = new Lattice(tools, effort, constraints);
      const centre = yield* roundedCentre(effort, lattice.constraints);
      if (centre) return lattice.restore(centre);
      reduced = { lattice, simplex: new Simplex(effort, () => 0n) };
      yield* reduced.simplex.satisfy(lattice.constraints);
    }
    const { lattice } = reduced;
    const ranks = new Map(lattice.order.map((variable, rank) => [variable, rank]));
    const found = yield* branchAndBound(reduced.simplex, {
      ...bounds,
      budget: 2 * budget,
      choose: (fractions) =>
        fractions.reduce((a, b) => (ranks.get(b.variable)! > ranks.get(a.variable)! ? b : a)),
      meaning: (sum) => lattice.meaning(sum),
    });
    if (found) return lattice.restore(found);
  }
  return undefined;
}

/** The variable with the least range. Without any range, each turn takes another. */
function narrowest(fractions: readonly Fraction[], turn: number): Fraction {
  const bounded = fractions.filter(({ range }) => range !== undefined);
  if (bounded.length === 0) return fractions[turn % fractions.length];
  return bounded.reduce((a, b) => (b.range! < a.range! ? b : a));
}

/**
 * The unit cube test (Bromberger and Weidenbach, 2016): if a cube of side one fits within the
 * inequalities, rounding its centre gives a solution.
 */
function* roundedCentre(
  effort: Effort,
  inequalities: readonly Constraint[],
): Generator<void, Point | undefined> {
  const inner = inequalities.map(({ sum, ...rest }) => {
    const norm = sum.coefficients.reduce((total, x) => total + magnitude(x), 0n);
    return { ...rest, sum: sum.withConstant(sum.constant - norm / 2n) };
  });
  const simplex = new Simplex(effort, () => 0n);
  try {
    yield* simplex.satisfy(inner);
  } catch (error) {
    // The reasons are those of the constraints before they were moved, so they refute nothing.
    if (error instanceof Refuted) return undefined;
    throw error;
  }
  const { scale, scaled } = simplex.point();
  return (variable) => roundDivide(scaled(variable), scale);
}
