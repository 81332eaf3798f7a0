/**
 * The SAT core as the rest of the solver sees it. The core is compiled to WebAssembly from core/,
 * and this class passes lists through its memory, checks the arguments and fetches the proof
 * records. A search runs in steps of bounded work, between which the caller can test its limits or
 * do something else.
 */
import type { ClauseId, Trace } from "../proof/trace";
import { PAUSE, type Work } from "../term/meter";
import { Counter, Status, Technique } from "./core/protocol";
import { acquireCore, type Core, releaseCore } from "./instances";

export interface SatOptions {
  /** Any seed but 0 makes the first phases random. */
  seed: number;
  /** Scales the pauses between rounds of simplification, in conflicts. At least 1. */
  interval: number;
  eliminate: boolean;
  subsume: boolean;
  vivify: boolean;
  probe: boolean;
  decompose: boolean;
  congruence: boolean;
  sweep: boolean;
  lucky: boolean;
}

export const defaultSatOptions: Readonly<SatOptions> = {
  seed: 0,
  interval: 2000,
  eliminate: true,
  subsume: true,
  vivify: true,
  probe: true,
  decompose: true,
  congruence: true,
  sweep: true,
  lucky: true,
};

type Progress = "sat" | "unsat" | "running";

const STATUSES = {
  [Status.Running]: "running",
  [Status.Sat]: "sat",
  [Status.Unsat]: "unsat",
} as const;
const NO_BUDGET = 2 ** 31 - 1;
const VARIABLES_A_PORTION = 1 << 15;
const NO_WORDS = new Int32Array(0);

/** The members of an enum, by their names in camel case. */
function membersOf(enumeration: object): [string, number][] {
  return Object.entries(enumeration)
    .filter(([, member]) => typeof member === "number")
    .map(([name, member]) => [name[0].toLowerCase() + name.slice(1), member]);
}

const TECHNIQUES = membersOf(Technique) as [keyof SatOptions, Technique][];
const COUNTERS = membersOf(Counter);

/**
 * An incremental SAT solver over DIMACS literals. With a trace, it records how each clause that it
 * derives follows by unit propagation. Running out of memory throws a `RangeError`.
 *
 * @example
 * const sat = new Sat();
 * const [a, b] = [sat.newVariable(), sat.newVariable()];
 * sat.addClause([a, b]);
 * sat.start([-a]);
 * while (sat.step() === "running");
 * sat.value(b); // true
 */
export class Sat {
  /** After "unsat": the assumptions that cannot hold together. */
  failed: number[] = [];
  /** After "unsat": the clause of their negations. */
  finalClause = 0 as ClauseId;
  private instance?: Core;
  /** Where lists are handed to the core. It becomes empty when the core's memory grows. */
  private inbox = NO_WORDS;
  private variables = 0;
  /** How many of them the core has been told of. It makes the rest at once, when it needs them. */
  private declared = 0;
  private lastCounts?: number[];

  constructor(
    options: Partial<SatOptions> = {},
    private readonly trace?: Trace,
  ) {
    let techniques = 0;
    for (const [name, bit] of TECHNIQUES) {
      if (options[name] ?? defaultSatOptions[name]) techniques |= 1 << bit;
    }
    this.instance = acquireCore();
    const { seed = defaultSatOptions.seed, interval = defaultSatOptions.interval } = options;
    this.instance.reset(seed, techniques, Math.max(interval, 1), trace !== undefined);
  }

  get conflicts(): number {
    return this.count(Counter.Conflicts);
  }

  /** The work so far, as an estimate of memory accesses. */
  get ticks(): number {
    return this.count(Counter.Ticks);
  }

  /** The memory that the core has in use. */
  get bytes(): number {
    return this.instance?.bytesUsed() ?? 0;
  }

  newVariable(): number {
    return ++this.variables;
  }

  /** Adds the first `length` literals as a clause, for good. */
  addClause(literals: ArrayLike<number>, length = literals.length): ClauseId {
    this.send(literals, length);
    const id = this.core.addClause(length);
    this.trace?.addInput(id, literals, length);
    return id;
  }

  /** Begins a search, and abandons any that is under way. */
  start(assumptions: readonly number[]): void {
    this.send(assumptions, assumptions.length);
    this.updated.start(assumptions.length);
    this.failed = [];
    this.finalClause = 0 as ClauseId;
  }

  /** Searches for a million ticks, or until the budget is spent. */
  step(conflictBudget?: number): Progress {
    const work = this.stepWithPauses(conflictBudget);
    for (;;) {
      const step = work.next();
      if (step.done) return step.value;
    }
  }

  /** `step`, with a pause every few milliseconds however large the formula is. */
  *stepWithPauses(conflictBudget: number = NO_BUDGET): Work<Progress> {
    const core = this.updated;
    const budget = Math.max(0, Math.min(conflictBudget, NO_BUDGET));
    let status: Status;
    while ((status = core.step(budget)) === Status.Paused) {
      this.fetchRecords();
      yield PAUSE;
    }
    this.fetchRecords();
    if (status === Status.Unsat) {
      this.finalClause = core.finalClause();
      this.failed = Array.from({ length: core.failedCount() }, (_, i) => core.failedAt(i));
    }
    return STATUSES[status];
  }

  /** Does in portions what `start` would do at once for a great many new variables. */
  *declareVariables(): Work {
    while (this.variables - this.declared > VARIABLES_A_PORTION) {
      this.core.newVariables(VARIABLES_A_PORTION, this.variables);
      this.declared += VARIABLES_A_PORTION;
      yield PAUSE;
    }
  }

  /** A literal's value in the model, until the next `start`. A newer variable is false. */
  value(literal: number): boolean {
    const variable = Math.abs(literal);
    return (variable <= this.declared && this.core.isTrue(variable) !== 0) === literal > 0;
  }

  statistics(): Record<string, number> {
    return Object.fromEntries(COUNTERS.map(([name, counter]) => [name, this.count(counter)]));
  }

  /** Gives the core's memory to the next solver. The trace and the statistics stay readable. */
  release(): void {
    if (!this.instance) return;
    this.lastCounts = COUNTERS.map(([, counter]) => this.count(counter));
    releaseCore(this.instance);
    this.instance = undefined;
    this.inbox = NO_WORDS;
  }

  private get core(): Core {
    if (!this.instance) throw new Error("internal error: the SAT solver has been released");
    return this.instance;
  }

  private get updated(): Core {
    const { core, variables, declared } = this;
    if (variables > declared) core.newVariables(variables - declared, variables);
    this.declared = variables;
    return core;
  }

  private count(counter: Counter): number {
    return this.lastCounts?.[counter] ?? this.core.counter(counter);
  }

  private checked(literal: number): number {
    const variable = Math.abs(literal);
    if (variable >= 1 && variable <= this.variables) return literal;
    throw new Error(`internal error: ${literal} is not a literal of the SAT solver`);
  }

  private send(literals: ArrayLike<number>, length: number): void {
    if (this.inbox.length < length) {
      const size = Math.max(length, 64);
      const address = this.core.reserveInbox(size) >>> 0;
      this.inbox = new Int32Array(this.core.memory.buffer, address, size);
    }
    const { inbox } = this;
    for (let i = 0; i < length; i++) inbox[i] = this.checked(literals[i]);
  }

  private fetchRecords(): void {
    const { core, trace } = this;
    const length = core.takeRecords();
    if (length === 0) return;
    trace!.addDerived(new Int32Array(core.memory.buffer, core.recordsAddress() >>> 0, length));
  }
}
