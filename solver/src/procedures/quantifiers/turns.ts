/**
 * Shares the work between matching and the procedures that check a model. Neither may be left to run
 * until it is done. Matching can go round a loop for ever, and only a model check can answer `sat`;
 * a model check can take for ever on one axiom that the proof does not even need.
 *
 * So each candidate goes first to the side that is behind on its share of the effort, and a side also
 * pays for what the SAT core and the theories then spend on its lemmas.
 */
import { PAUSE, type Work } from "../../term/meter";
import type { Effort } from "../effort";

export type Side = "matching" | "models";

/** Matching gets this many times the effort of the model checks. */
const MATCHING_SHARE = 3;
/** The effort of setting up a dual solver, which nothing else counts. */
export const TICKS_A_CHECK = 60_000;

export class Turns {
  private readonly spent = { matching: 0, models: 0 };
  private current: Side = "matching";
  private since: number;

  constructor(private readonly effort: Effort) {
    this.since = effort.spent;
  }

  /** The sides in the order in which they get a candidate with so many true formulas. */
  order(formulas: number): Side[] {
    this.begin(this.current);
    // A model check is charged in advance, so that an easy problem with many axioms never meets one.
    const owed = this.spent.models + TICKS_A_CHECK * formulas;
    const isDue = MATCHING_SHARE * owed < this.spent.matching;
    return isDue ? ["models", "matching"] : ["matching", "models"];
  }

  /** Charges the effort from now on to a side. */
  begin(side: Side): void {
    this.spent[this.current] += this.effort.spent - this.since;
    this.since = this.effort.spent;
    this.current = side;
  }
}

/** Does the work, unless it takes more effort than the budget. */
export function* within<Result>(
  effort: Effort,
  budget: number,
  work: Work<Result>,
): Work<Result | undefined> {
  try {
    for (let left = budget; ;) {
      const before = effort.spent;
      const step = work.next();
      if (step.done) return step.value;
      left -= effort.spent - before;
      // Pauses differ with and without a proof, so the work is never given up at one.
      if (step.value !== PAUSE && left < 0) return undefined;
      yield step.value;
    }
  } finally {
    work.return(undefined as Result);
  }
}
