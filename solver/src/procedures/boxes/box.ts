/**
 * Looks for a model in one box: a range of a few bits for each variable, as near to zero as its bounds
 * allow. A box is a guess, so nothing here records a proof, and nothing here can answer `unsat`.
 *
 * One encoding serves the smaller boxes inside it too. Each variable starts at the width that it
 * reached in the last box, which is an assumption to the SAT core, and only those that a refutation
 * blames get more bits. So learnt clauses are kept, and a few large values do not make all values large.
 */
import { Lemmas } from "../../bitblast/lemmas";
import { type Goal, Proof } from "../../proof/facts";
import { bitLength } from "../../term/arithmetic";
import { magnitude } from "../../term/integers";
import type { Work } from "../../term/meter";
import { FALSE, type Term, TRUE } from "../../term/terms";
import type { Solver, Verdict } from "../procedure";
import { end, isTighter } from "./bound";
import { Encoder } from "./encoder";
import type { Intervals } from "./intervals";
import { LOW, opposite, type Side, SIDES, Steps } from "./steps";
import { Tables } from "./tables";
import { decode, ON_BITS, type Task } from "./task";

/** After so many refutations, blaming variables one by one is too slow, and all get the full width. */
const MAX_ROUNDS = 40;
/** What arrays get beyond the widths of variables and numerals, so that sums and products fit too. */
const SPARE_BITS = 6;

/** A box without a model is `empty`. With `exhausted`, no wider one is worth a try. */
export type BoxOutcome = Verdict | "empty" | "exhausted";

/** The limit on one side of a variable that has so many bits, unless its own bound is as tight. */
export function limitOf(task: Task, variable: Term, side: Side, width: number): bigint | undefined {
  const interval = task.intervals.of(variable);
  const [own, other] = [end(interval, side), end(interval, opposite(side))];
  // The distance from zero of the nearest value that the variable can have on this side.
  const start = other && side * other.value < 0n ? magnitude(other.value) : 0n;
  const size = 1n << BigInt(width);
  const isFactor = task.forest.factors.has(variable);
  const reach = isFactor ? 1n << BigInt(bitLength(start + size / 2n)) : start + size;
  const hasSign = side === LOW && !(other && other.value <= 0n);
  const limit = -side * (hasSign ? reach : reach - 1n);
  return !own || isTighter(side, limit, own.value) ? limit : undefined;
}

export class Box {
  private readonly steps: Steps;
  private readonly tables: Tables;
  private readonly intervals: Intervals;
  private readonly encoder: Encoder;

  /** @param widths The width at which each variable starts, where that is not the box's. It is updated. */
  constructor(
    private readonly task: Task,
    readonly width: number,
    private readonly widths: Map<Term, number>,
  ) {
    const { terms } = task.context.rewriter;
    this.steps = new Steps(new Lemmas(new Proof(terms, false)));
    this.tables = new Tables(terms, 2 * width + task.forest.numeralWidth + SPARE_BITS);
    this.intervals = task.intervals.fork(this.steps);
    this.encoder = new Encoder(this.steps, task.forest, this.intervals, this.tables);
  }

  *search(): Work<BoxOutcome> {
    const { task, intervals, encoder } = this;
    const { context } = task;
    if (!(yield* this.confine()) && !task.forest.hasTables) return "exhausted";
    context.count("boxes");
    yield* intervals.propagate();
    if (intervals.conflict) return "empty";
    if (!(yield* encoder.run(context.effort)) || encoder.dropped > 0) return "exhausted";
    const solver = context.solver({ ...ON_BITS, produceProofs: false });
    try {
      return yield* this.widen(solver);
    } finally {
      solver.release();
    }
  }

  /** Assumes the box's limits, and tells whether any of them says something new. */
  private *confine(): Work<boolean> {
    const { task, steps } = this;
    let isNew = false;
    yield* steps.terms.meter.each(task.forest.variables, (term) => {
      for (const side of SIDES) {
        const value = limitOf(task, term, side, this.width);
        if (value === undefined) continue;
        const fact = steps.proof.suppose(steps.bounded(term, side, value));
        this.intervals.tighten({ term, side, value, fact, needs: undefined });
        isNew = true;
      }
    });
    return isNew;
  }

  private *widen(solver: Solver): Work<BoxOutcome> {
    const { task, encoder, widths } = this;
    const restrictions = new Map<Term, Restriction>();
    const restrict = (variable: Term): void => {
      const restriction = this.restriction(variable);
      if (restriction) restrictions.set(variable, restriction);
      else restrictions.delete(variable);
    };
    yield* this.steps.terms.meter.each(task.forest.variables, restrict);
    for (let round = 1; ; round++) {
      const verdict = yield* solver.run(encoder.goals, [], [...restrictions.values()]);
      if (verdict.status === "sat") {
        return (yield* decode(task, encoder, verdict.model, this.tables)) ?? "empty";
      }
      if (verdict.used.length === 0) return "empty";
      for (const { variable } of verdict.used as readonly Restriction[]) {
        widths.set(variable, nextWidth(widths.get(variable)!));
        restrict(variable);
      }
      if (round === MAX_ROUNDS) restrictions.clear();
      task.context.count("widenings");
      yield;
    }
  }

  /** The assumption that a variable keeps to its present width. One that the box rules out is passed over. */
  private restriction(variable: Term): Restriction | undefined {
    const { task, steps, encoder, widths } = this;
    const word = encoder.words.get(variable)!;
    for (let width; (width = widths.get(variable) ?? Infinity) < this.width;) {
      const limits = SIDES.flatMap((side) => {
        const limit = limitOf(task, variable, side, width);
        return limit === undefined ? [] : encoder.arithmetic.bounded(word, side, limit).bits;
      }).filter((limit) => limit !== TRUE);
      if (limits.length === 0) return undefined;
      if (!limits.includes(FALSE)) {
        const formula = limits.reduce((x, y) => steps.build.and(x, y));
        return { variable, formula, fact: steps.proof.suppose(formula) };
      }
      widths.set(variable, nextWidth(width));
    }
    return undefined;
  }
}

interface Restriction extends Goal {
  readonly variable: Term;
}

/** Most models need few bits, so the first steps are small. */
export function nextWidth(width: number): number {
  return width + Math.max(1, width >> 1);
}
