/**
 * Limits have to hold, and the event loop has to turn, whatever the solver is doing. Reading the
 * clock in every loop would be slow, so loops count their work on a meter instead, which consults a
 * watcher once for each quantum. A unit is about a microsecond or less: a step on one term, a few
 * gates, or some words of a long number. Each term store has a meter and charges it for every term
 * that is built or walked, so most code is covered without a line of its own.
 *
 * A loop whose length grows with the input is also a generator, and offers a pause each quantum:
 *
 *     if (meter.isDue()) yield PAUSE;
 *
 * Where it pauses never changes what it computes. The watcher, and the driver that receives the
 * pauses, are in procedures/limits.ts for a check, and in procedures/allowance.ts outside one.
 */

/** Work that can be paused at each `yield`, and given up there. */
export type Work<Result = void> = Generator<void, Result>;

/**
 * Work yields in two ways. `yield PAUSE` only lets the event loop turn. A plain `yield` ends a step
 * of a search, after which a rival search may take its turn. Recording a proof adds to what the
 * meter counts, so if pauses decided the turns, the search would differ with and without a proof.
 */
export const PAUSE = true as unknown as void;

/** The units of work between two calls of the watcher. */
export const QUANTUM = 1024;

/** Smaller allocations are not announced to the watcher. */
const LARGE_BYTES = 1 << 22;

/** The units that one operation on numbers of this many bits costs. */
export function costOfBits(width: number): number {
  return 1 + (width >> 8);
}

/** What a watcher throws outside a check. Its message is for the user. */
export class LimitError extends Error {
  constructor(
    readonly reason: "timeout" | "memout",
    activity: string,
  ) {
    super(
      `${reason === "timeout" ? "the time limit was reached" : "memory ran out"} while ${activity}`,
    );
  }
}

/** Milliseconds between the pauses that reach a driver, for which each costs a turn of the event loop. */
const PACE = 2;

/** Thins out the pauses, of which a quick loop offers many in a millisecond. */
export class Pacer {
  private nextAt = 0;

  isDue(): boolean {
    const now = performance.now();
    if (now < this.nextAt) return false;
    this.nextAt = now + PACE;
    return true;
  }
}

export class Meter {
  /** It may throw to end the work. `bytes` are about to be allocated. */
  watcher: ((bytes: number) => void) | undefined = undefined;
  /** The milliseconds that have gone on `waitFor`. */
  waited = 0;
  private left = QUANTUM;
  private due = false;

  /** @param upkeep Gives work that is best done during a pause, if there is any. */
  constructor(readonly upkeep: () => Work | undefined = () => undefined) {}

  /** Counts work. The caller must be prepared for the watcher to throw. */
  spend(units: number = 1): void {
    if ((this.left -= units) >= 0) return;
    this.left = QUANTUM;
    this.due = true;
    this.watcher?.(0);
  }

  /** Counts work, and tells whether the caller should now pause. */
  isDue(units: number = 1): boolean {
    this.spend(units);
    if (!this.due) return false;
    this.due = false;
    return true;
  }

  /** Consults the watcher now, after long work that was not counted. */
  check(): void {
    this.spend(QUANTUM + 1);
  }

  /** Runs an action that may block on another program. Its time is not work, and it is not watched. */
  waitFor<Result>(action: () => Result): Result {
    const started = performance.now();
    try {
      return this.unwatched(action);
    } finally {
      this.waited += performance.now() - started;
    }
  }

  /** Runs a short action that no limit may end. */
  unwatched<Result>(action: () => Result): Result {
    const { watcher } = this;
    this.watcher = undefined;
    try {
      return action();
    } finally {
      this.watcher = watcher;
    }
  }

  /** Announces an allocation, which could otherwise pass a memory limit by far in one step. */
  allocate(bytes: number): void {
    if (bytes >= LARGE_BYTES) this.watcher?.(bytes);
  }

  /**
   * Does the work without pausing. If a pause fell due meanwhile, the caller's next `isDue` says
   * so.
   */
  finish<Result>(work: Work<Result>): Result {
    for (let paused = false; ; paused = true) {
      const step = work.next();
      if (!step.done) continue;
      this.due ||= paused;
      return step.value;
    }
  }

  *each<Item>(items: Iterable<Item>, visit: (item: Item) => unknown): Work {
    for (const item of items) {
      visit(item);
      if (this.isDue()) yield PAUSE;
    }
  }

  *map<Item, Result>(items: readonly Item[], convert: (item: Item) => Result): Work<Result[]> {
    const results: Result[] = [];
    for (let i = 0; i < items.length; i++) {
      results.push(convert(items[i]));
      if (this.isDue()) yield PAUSE;
    }
    return results;
  }

  *filter<Item>(items: readonly Item[], keeps: (item: Item) => boolean): Work<Item[]> {
    const kept: Item[] = [];
    for (let i = 0; i < items.length; i++) {
      if (keeps(items[i])) kept.push(items[i]);
      if (this.isDue()) yield PAUSE;
    }
    return kept;
  }
}
