import type { Meter } from "../term/meter";

/** About ten milliseconds. */
const STEP = 300_000;
/** A unit of the meter is about a microsecond. */
const TICKS_A_UNIT = 32;

/**
 * Counts the work of searching, in the SAT core's ticks: some tens of nanoseconds each. Budgets and
 * shares are in this measure and not in time, so that a run is repeatable. Unlike the meter, it
 * counts nothing that only a proof needs.
 */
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
