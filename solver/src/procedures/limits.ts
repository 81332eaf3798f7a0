/**
 * Limits on time, memory, conflicts and lemmas. These hold for one check; reading and printing have
 * an `Allowance` of their own.
 *
 * A limit ends the work by throwing `Stopped`. At a `poll` or a `yield` all data is consistent, so
 * a later check can go on from there. The meter, in contrast, calls from wherever a term is built,
 * perhaps halfway through a change. So when the meter finds a limit reached, that is only noted at
 * first. If no `poll` or `yield` comes soon, it throws after all, and the engine drops the search,
 * whose state it can no longer trust.
 */
import type { Spool } from "../proof/trace";
import { type Meter, Pacer, PAUSE, type Work } from "../term/meter";
import type { Options } from "./options";

/** What the program around the engine can do for it. */
export interface Host {
  /** Where a large proof trace goes. */
  readonly spool?: Spool;
  /** When the time for all checks together is up, on the clock of `performance.now`. */
  readonly deadline?: number;
  /** The bytes in use. */
  memory?(): number;
  /** Whether the JavaScript heap is nearly full. */
  exhausted?(): boolean;
  interrupted?(): boolean;
  progress?(statistics: Record<string, number>): void;
}

export type Reason =
  "timeout" | "memout" | "interrupted" | "resource-limit" | "incomplete" | "unbounded" | "bound";

/** Thrown to end a check with `unknown`. */
export class Stopped extends Error {
  /** @param isAbrupt Whether it may have left a procedure halfway through a change. */
  constructor(
    readonly reason: Reason,
    readonly isAbrupt: boolean = false,
  ) {
    super(reason);
  }
}

/** Milliseconds between two questions to the host, which may be slow to answer. */
export const HOST_INTERVAL = 20;
/** The same under a memory limit. Memory can fill at more than a megabyte each millisecond. */
export const MEMORY_INTERVAL = 2;
/** The quanta for which the meter waits for an orderly stop. */
const PATIENCE = 8;
/** What one allocation may add to the memory limit, as it mostly replaces a smaller block. */
export const ALLOCATION_SLACK = 1 / 8;
export const MEGABYTE = 2 ** 20;

/** The limits of the check that is running. */
export class Limits {
  private running = false;
  private deadline = Infinity;
  private askAt = 0;
  private measureAt = 0;
  private conflictsLeft = Infinity;
  private lemmasLeft = Infinity;
  /** The limit that the meter has found reached, and the quanta since. */
  private reached: Reason | undefined;
  private overdue = 0;

  constructor(
    private readonly options: Options,
    private readonly host: Host,
    private readonly statistics: () => Record<string, number>,
  ) {}

  /** The conflicts that the check may still spend. */
  get conflicts(): number {
    return this.conflictsLeft;
  }

  start(): void {
    const { timeLimit, conflictLimit, lemmaLimit } = this.options;
    this.running = true;
    const ownDeadline = performance.now() + (timeLimit || Infinity);
    this.deadline = Math.min(ownDeadline, this.host.deadline ?? Infinity);
    this.askAt = this.measureAt = this.overdue = 0;
    this.reached = undefined;
    this.conflictsLeft = conflictLimit || Infinity;
    this.lemmasLeft = lemmaLimit || Infinity;
  }

  stop(): void {
    this.running = false;
  }

  /**
   * Does work with the meter watched. The watch is lifted during each pause, when the term store is
   * the user's again.
   */
  *govern<Result>(meter: Meter, work: Work<Result>): Work<Result> {
    const pacer = new Pacer();
    try {
      for (;;) {
        const step = this.step(meter, work);
        if (step.done) return step.value;
        if (step.value !== PAUSE) {
          yield;
          continue;
        }
        if (pacer.isDue()) yield PAUSE;
        this.reached ??= this.examine();
        const upkeep = this.reached ? undefined : meter.upkeep();
        if (upkeep) yield* this.maintain(meter, upkeep);
      }
    } finally {
      work.return(undefined as Result);
    }
  }

  /** Throws `Stopped` if the check has to end. */
  readonly poll = (): void => {
    if (!this.running) return;
    const reason = this.reached ?? this.examine();
    if (reason) throw new Stopped(reason);
  };

  /** Counts conflicts, after which the search was still `running` or not. */
  spendConflicts(count: number, running: boolean): void {
    this.conflictsLeft -= count;
    if (running && this.conflictsLeft <= 0) throw new Stopped("resource-limit");
  }

  spendLemma(): void {
    if (--this.lemmasLeft < 0) throw new Stopped("resource-limit");
  }

  /** Does upkeep until it is done or a limit is reached. */
  private *maintain(meter: Meter, upkeep: Work): Work {
    try {
      while (!this.reached && !this.step(meter, upkeep).done) yield PAUSE;
    } catch (error) {
      if (!(error instanceof Stopped)) throw error;
      this.reached = error.reason;
    }
  }

  private step<Result>(meter: Meter, work: Work<Result>): IteratorResult<void, Result> {
    const outer = meter.watcher;
    meter.watcher = this.watch;
    try {
      return this.reached ? work.throw(new Stopped(this.reached)) : work.next();
    } finally {
      meter.watcher = outer;
    }
  }

  private readonly watch = (bytes: number): void => {
    if (bytes > 0 && this.isTooLarge(bytes, ALLOCATION_SLACK)) throw new Stopped("memout", true);
    this.reached ??= this.examine();
    if (this.reached && ++this.overdue > PATIENCE) throw new Stopped(this.reached, true);
  };

  private examine(): Reason | undefined {
    const { host } = this;
    const now = performance.now();
    if (now > this.deadline) return "timeout";
    if (now >= this.askAt) {
      const first = this.askAt === 0;
      this.askAt = now + HOST_INTERVAL;
      if (host.interrupted?.()) return "interrupted";
      if (!first && host.exhausted?.()) return "memout";
      if (!first) host.progress?.(this.statistics());
    }
    if (now < this.measureAt) return undefined;
    this.measureAt = now + MEMORY_INTERVAL;
    return this.isTooLarge(0, 0) ? "memout" : undefined;
  }

  private isTooLarge(coming: number, slack: number): boolean {
    const limit = this.options.memoryLimit * MEGABYTE * (1 + slack);
    return limit > 0 && this.host.memory !== undefined && this.host.memory() + coming > limit;
  }
}
