/**
 * No one technique for quantifiers is best, and the costly ones would swamp the easy problems. So
 * cheap instantiation answers every counterexample, and each costly technique has turns that grow
 * further apart and longer. It thus takes a bounded share of the work, and in the end gets any
 * budget that it needs.
 *
 * Effort here is a coarse count of counterexamples and conflicts, and not the ticks of ../effort.ts.
 */
import type { Options } from "../options";

type Technique = Exclude<Options["quantifiers"], "all" | "values">;

/** The effort at which a technique first has its turn, and its steps for each unit of effort. */
const TURNS = {
  synthesis: { first: 4, steps: 400 },
  bdd: { first: 12, steps: 12_000 },
};
/** A technique that runs alone starts at once, and gets this many times the steps. */
const ALONE = 16;
const MAX_EFFORT = 2048;

export function isEnabled({ quantifiers }: Options, technique: Technique): boolean {
  return quantifiers === "all" || quantifiers === technique;
}

/**
 * Gives a costly technique a turn each time that the effort spent without it has doubled, with a
 * budget in proportion. Effort is counted in counterexamples and conflicts, never in time.
 */
export class Schedule {
  private next: number;
  private readonly steps: number;

  constructor(options: Options, technique: keyof typeof TURNS) {
    const { first, steps } = TURNS[technique];
    const alone = options.quantifiers === technique;
    this.next = alone ? 1 : isEnabled(options, technique) ? first : Infinity;
    this.steps = alone ? ALONE * steps : steps;
  }

  /** The budget of this turn, or 0 if it is not time for one. */
  take(effort: number): number {
    if (effort < this.next) return 0;
    this.next = 2 * effort;
    return this.steps * Math.min(effort, MAX_EFFORT);
  }
}
