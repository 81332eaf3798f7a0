/**
 * The time and memory limits outside a check. `timeLimit` is for each check, and what is read before
 * it or printed after it takes nothing away from it. But those phases can be as costly as any search,
 * so each gets an allowance of the same length.
 */
import type { Sink } from "@tsbtor/proofs-format/writer";
import { LimitError, type Meter, Pacer, PAUSE, type Work } from "../term/meter";
import { ALLOCATION_SLACK, type Host, HOST_INTERVAL, MEGABYTE, MEMORY_INTERVAL } from "./limits";
import type { Options } from "./options";

/** A very short limit is meant to cut searches short, and not to lose assertions or models. */
const LEAST_MILLISECONDS = 400;

/**
 * The share of the memory limit that a phase may add in any case. A process hardly ever shrinks, and
 * a check that ran out of memory must not keep the script from going on.
 */
const LEAST_GROWTH = 1 / 16;

/** What one phase has spent. A phase may consist of many runs, and only those count. */
export class Allowance {
  private readonly pacer = new Pacer();
  private spent = 0;
  private resumedAt = 0;
  private meter: Meter | undefined;
  private measureAt = 0;
  private askAt = 0;
  /** The bytes in use when the phase was first measured. */
  private baseline: number | undefined;

  /**
   * @param activity What the phase does, as in "while reading".
   * @param checks The number of checks that it serves, each of which adds its time limit.
   */
  constructor(
    private readonly options: Pick<Options, "timeLimit" | "memoryLimit">,
    private readonly host: Host,
    private readonly activity: string,
    private readonly checks: number = 1,
  ) {}

  /** Begins the time afresh. Memory is never given back, so its count goes on. */
  renewTime(): void {
    this.spent = 0;
  }

  /** Runs an action with the meter watched. It throws `LimitError` at a limit. */
  run<Result>(meter: Meter, action: () => Result): Result {
    const outer = meter.watcher;
    meter.watcher = this.watch;
    this.meter = meter;
    this.resumedAt = performance.now() - meter.waited;
    try {
      return action();
    } catch (error) {
      throw isOutOfRoom(error) ? new LimitError("memout", this.activity) : error;
    } finally {
      meter.watcher = outer;
      this.spent += performance.now() - meter.waited - this.resumedAt;
    }
  }

  /** Like `run`, for work with pauses. The pauses do not count. */
  *govern<Result>(meter: Meter, work: Work<Result>): Work<Result> {
    for (;;) {
      const step = this.run(meter, () => work.next());
      if (step.done) return step.value;
      if (this.pacer.isDue()) yield PAUSE;
      const upkeep = meter.upkeep();
      while (upkeep && !this.run(meter, () => upkeep.next()).done) yield PAUSE;
    }
  }

  /** Runs a writer. The time that the sink takes does not count, as it may wait for a reader. */
  write(meter: Meter, produce: (sink: Sink) => void, sink: Sink): void {
    this.run(meter, () =>
      produce((bytes) => {
        meter.spend(bytes.length >> 4);
        meter.waitFor(() => sink(bytes));
      }),
    );
  }

  private readonly watch = (bytes: number): void => {
    const { timeLimit } = this.options;
    const now = performance.now();
    const spent = this.spent + now - this.meter!.waited - this.resumedAt;
    if (timeLimit > 0 && spent > Math.max(timeLimit * this.checks, LEAST_MILLISECONDS)) {
      throw new LimitError("timeout", this.activity);
    }
    if (this.isOutOfMemory(now, bytes)) throw new LimitError("memout", this.activity);
  };

  private isOutOfMemory(now: number, coming: number): boolean {
    const { host } = this;
    if (now >= this.askAt) {
      const isFirst = this.askAt === 0;
      this.askAt = now + HOST_INTERVAL;
      if (!isFirst && host.exhausted?.()) return true;
    }
    const limit = this.options.memoryLimit * MEGABYTE;
    if (limit === 0 || !host.memory || (now < this.measureAt && coming === 0)) return false;
    this.measureAt = now + MEMORY_INTERVAL;
    const used = host.memory();
    this.baseline ??= used;
    const allowed = coming > 0 ? limit * (1 + ALLOCATION_SLACK) : limit;
    return (
      used + coming >
      Math.max(allowed, this.baseline + Math.max(limit * LEAST_GROWTH, 8 * MEGABYTE))
    );
  }
}

/** Whether JavaScript has refused a string, a table or a number as too large. */
function isOutOfRoom(error: unknown): boolean {
  return (
    error instanceof RangeError &&
    /alloc|maximum .*size exceeded|invalid .*length/i.test(error.message) &&
    !/call stack/.test(error.message)
  );
}
