/**
 * Branch and bound, with a few of Gomory's cuts first. A variable with a fractional value gives two
 * cases, below it and above it. A refutation that does not use the assumption of its case closes the
 * other case as well. On an unbounded problem this need not end, so it works within a budget.
 */
import { Linear } from "../../simplify/integers/linear";
import { magnitude } from "../../term/integers";
import type { Context } from "../procedure";
import { cases, type Constraint, type Point, Refuted } from "./constraint";
import type { Reason } from "./reasons";
import type { Fraction, Simplex } from "./simplex";

const CUTS = 6;
/** A cut with a larger coefficient slows every later pivot more than it helps. */
const MAX_CUT_COEFFICIENT = 1n << 24n;

export interface Branching {
  readonly context: Context;
  /** The work that it may do, and the depth at which it gives up on a case. */
  readonly budget: number;
  readonly depth: number;
  /** Picks the variable to branch on. */
  choose(fractions: readonly Fraction[]): Fraction;
  /** A sum of the simplex's variables, as a polynomial of the problem. */
  meaning(sum: Linear): Linear;
}

interface Level {
  readonly mark: number;
  /** The case that is still to be tried. */
  other?: Constraint;
  /** The refutation of the first case: where it starts in the list, and the levels that it uses. */
  readonly start: number;
  levels: bigint;
}

/**
 * Integer values within the simplex's constraints, or nothing if the budget runs out. It throws
 * `Refuted` if there are none. The simplex keeps only the cuts.
 */
export function* branchAndBound(
  simplex: Simplex,
  { context, budget, depth, choose, meaning }: Branching,
): Generator<void, Point | undefined> {
  const { rewriter: tools, effort, limits } = context;
  const end = effort.spent + budget;
  yield* addCuts(simplex, choose);
  const root = simplex.mark();
  const stack: Level[] = [];
  // A case that was given up stands here as `undefined`.
  const closed: (Reason | undefined)[] = [];
  let clash: Constraint | undefined;
  try {
    while (effort.spent < end) {
      const contradiction = clash ?? (yield* simplex.solve());
      const fractions = contradiction ? [] : simplex.fractions();
      if (!contradiction && fractions.length === 0) return simplex.point().scaled;
      if (contradiction || stack.length === depth) {
        const next = backtrack(stack, closed, contradiction?.reason);
        if (!next && closed.every((reason) => reason !== undefined)) throw new Refuted(closed);
        limits.spendConflicts(1, true);
        if (!next) break;
        simplex.undo(stack[stack.length - 1].mark);
        clash = simplex.add(next);
        continue;
      }
      const { variable, floor, isNearerToFloor } = choose(fractions);
      const atMostFloor = Linear.variable(variable, -1n, floor);
      const both = cases(tools, atMostFloor, () => meaning(atMostFloor), stack.length);
      const [first, other] = isNearerToFloor ? both : both.reverse();
      stack.push({ mark: simplex.mark(), other, start: closed.length, levels: 0n });
      clash = simplex.add(first);
    }
    return undefined;
  } finally {
    simplex.undo(root);
  }
}

/** Closes the present case and those that fall with it. Gives the next case, if one is left. */
function backtrack(
  stack: Level[],
  closed: (Reason | undefined)[],
  contradiction: Reason | undefined,
): Constraint | undefined {
  let start = closed.push(contradiction) - 1;
  let levels = contradiction?.levels ?? (1n << BigInt(stack.length)) - 1n;
  for (; stack.length > 0; stack.pop()) {
    const top = stack[stack.length - 1];
    const bit = 1n << BigInt(stack.length - 1);
    const { other } = top;
    if ((levels & bit) === 0n) {
      closed.splice(top.start, start - top.start);
    } else if (other) {
      top.other = undefined;
      top.levels = levels;
      return other;
    } else {
      levels = (levels | top.levels) ^ bit;
    }
    start = top.start;
  }
  return undefined;
}

function* addCuts(simplex: Simplex, choose: Branching["choose"]): Generator<void, void> {
  for (let count = 0; count < CUTS; count++) {
    yield* simplex.satisfy([]);
    const fractions = simplex.fractions();
    const cut = fractions.length > 0 ? simplex.cut(choose(fractions).variable) : undefined;
    if (!cut || cut.sum.coefficients.some((c) => magnitude(c) > MAX_CUT_COEFFICIENT)) return;
    yield* simplex.satisfy([cut]);
  }
}
