import type { Spool } from "../proof/trace";
import type { Options } from "./options";

/** What the program around the engine can do for it. */
export interface Host {
  /** Where a large proof trace goes. */
  readonly spool?: Spool;
  /** The bytes in use. */
  memory?(): number;
  /** Whether the JavaScript heap is nearly full. */
  exhausted?(): boolean;
  interrupted?(): boolean;
  progress?(statistics: Record<string, number>): void;
}

export type Reason =
  "timeout" | "memout" | "interrupted" | "resource-limit" | "incomplete" | "bound";

/** Thrown to end a check with `unknown`. */
export class Stopped extends Error {
  constructor(readonly reason: Reason) {
    super(reason);
  }
}

/** Milliseconds between two questions to the host, which may be slow to answer. */
const HOST_INTERVAL = 20;

/** The limits of the check that is running. */
export class Limits {
  private running = false;
  private deadline = Infinity;
  private askAt = 0;
  private conflictsLeft = Infinity;
  private lemmasLeft = Infinity;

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
    this.deadline = performance.now() + (timeLimit || Infinity);
    this.askAt = 0;
    this.conflictsLeft = conflictLimit || Infinity;
    this.lemmasLeft = lemmaLimit || Infinity;
  }

  stop(): void {
    this.running = false;
  }

  /** Throws `Stopped` if the check has to end. */
  readonly poll = (): void => {
    if (!this.running) return;
    const now = performance.now();
    if (now > this.deadline) throw new Stopped("timeout");
    if (now < this.askAt) return;
    const { host, options } = this;
    const first = this.askAt === 0;
    this.askAt = now + HOST_INTERVAL;
    if (host.interrupted?.()) throw new Stopped("interrupted");
    const tooLarge =
      options.memoryLimit > 0 && (host.memory?.() ?? 0) > options.memoryLimit * 2 ** 20;
    if (tooLarge || (!first && host.exhausted?.())) throw new Stopped("memout");
    if (!first) host.progress?.(this.statistics());
  };

  /** Counts conflicts, after which the search was still `running` or not. */
  spendConflicts(count: number, running: boolean): void {
    this.conflictsLeft -= count;
    if (running && this.conflictsLeft <= 0) throw new Stopped("resource-limit");
  }

  spendLemma(): void {
    if (--this.lemmasLeft < 0) throw new Stopped("resource-limit");
  }
}
