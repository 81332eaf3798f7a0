/**
 * Effort measures how much searching has been done, in the SAT core's ticks of some tens of
 * nanoseconds each. Budgets, and the shares of rival searches, are in effort and not in time, so
 * that a run is repeatable.
 *
 * The meter (term/meter.ts) counts work too, but to enforce limits, so it also counts what only a
 * proof needs. Effort must not, or the search would differ with and without a proof.
 */
import type { Meter } from "../term/meter";

/** About ten milliseconds. */
const STEP = 300_000;
/** A unit of the meter is about a microsecond. */
const TICKS_A_UNIT = 32;

export class Effort {
  spent = 0;
  private stepEnd = STEP;

  constructor(private readonly meter: Meter) {}

  /** Counts work. A limit may end the check from here. */
  spend(ticks: number): void {
    this.spent += ticks;
    this.meter.spend(Math.ceil(ticks / TICKS_A_UNIT));
  }

  /** Whether a long loop should now yield, which lets another search take its turn. */
  isStepOver(): boolean {
    if (this.spent < this.stepEnd) return false;
    this.stepEnd = this.spent + STEP;
    return true;
  }
}
