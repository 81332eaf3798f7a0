import { type Answer, Engine } from "../engine/engine";
import type { Reason } from "../procedures/limits";
import type { Options } from "../procedures/options";
import { blockText, ModelPrinter } from "../script/responses";
import { expectType } from "../typed/builder";
import { FALSE, type Term as Formula, TRUE } from "../term/terms";
import { expectArgument, expectOptions, SolverError, translatingErrors } from "./errors";
import { listOf, TermFactory } from "./factory";
import { checkedOptions, completeOptions } from "./options";
import { parseInto, type ReadOptions } from "./parse";
import { finish, finishInSlices } from "./slices";
import type { Bool, Operand, Term } from "./terms";
import { type Base, checkedBase, collectText, type DumpFormat, dumpBytes } from "./text";
import { translator } from "./translate";
import { plainValue, type ValueOf } from "./values";
import { Waste } from "./waste";

export type Status = "sat" | "unsat" | "unknown";

/** What holds for one check only. */
export interface CheckOptions {
  readonly assume?: Iterable<Operand<Bool>>;
  /** Asked every few tens of milliseconds; `true` ends the check with `unknown`. */
  readonly terminate?: () => boolean;
  /** Aborting it ends the check with `unknown`. */
  readonly signal?: AbortSignal;
}

interface Assertion {
  readonly formula: Bool;
  readonly tracked: boolean;
}

const INTERRUPTED: Answer = { status: "unknown", reason: "interrupted" };

function inStore(formulas: readonly Bool[]): Formula[] {
  return formulas.map(({ expression }) => expression.term);
}

/**
 * An incremental solver. Solvers share nothing, and terms belong to the one that made them.
 *
 * @example
 * const solver = new Solver();
 * const x = solver.bitVec("x", 8);
 * solver.assert(x.mul(3).eq(1));
 * if (solver.check() === "sat") console.log(solver.value(x)); // 171n
 */
export class Solver extends TermFactory {
  private readonly settings: Options;
  private liveEngine: Engine | undefined;
  private levels: Assertion[][] = [[]];
  private pending: Bool[] = [];
  /** The last check, until the assertions change. */
  private last: { answer: Answer; assumptions: readonly Bool[] } | undefined;
  /** What the check that is running was given. */
  private running: CheckOptions | undefined;
  private started = false;
  private waste: Waste | undefined = new Waste(this.context.store);
  private readonly answered = new Set<Status>();

  constructor(options: Partial<Options> = {}) {
    super();
    this.settings = completeOptions(options);
    this.liveEngine = new Engine(this.context.builder.terms, this.settings, {
      interrupted: () => Boolean(this.running?.signal?.aborted || this.running?.terminate?.()),
      memory: () => globalThis.process?.memoryUsage?.rss() ?? 0,
    });
  }

  /** The present value of every option. */
  get options(): Readonly<Options> {
    return { ...this.settings };
  }

  /** Limits can change at any time, other options up to the first check, `produceProofs` never. */
  setOptions(options: Partial<Options>): void {
    this.idleEngine();
    const changes = checkedOptions(options);
    for (const [name, value] of Object.entries(changes)) {
      if (value === this.settings[name as keyof Options] || name.endsWith("Limit")) continue;
      if (name === "produceProofs") {
        throw new SolverError("option", "produceProofs can only be given to the constructor");
      }
      if (this.started) throw new SolverError("option", `${name} cannot change after a check`);
    }
    Object.assign(this.settings, changes);
  }

  /** Adds formulas, until their level is popped. */
  assert(...formulas: Operand<Bool>[]): void {
    this.add(formulas, false);
  }

  /** Like `assert`, for formulas that `unsatCore` may name. They are simplified less. */
  assertTracked(...formulas: Operand<Bool>[]): void {
    this.add(formulas, true);
  }

  /** The assertions of all levels, oldest first. */
  assertions(): Bool[] {
    this.idleEngine();
    return this.levels.flat().map(({ formula }) => formula);
  }

  /** Adds formulas for the next check only. */
  assume(...formulas: Operand<Bool>[]): void {
    this.idleEngine();
    for (const formula of this.formulas(formulas)) this.pending.push(formula);
  }

  /** Withdraws and returns what `assume` has added; assert the result to make it last. */
  takeAssumptions(): Bool[] {
    this.idleEngine();
    return this.pending.splice(0);
  }

  /** How many levels `push` has opened. */
  get level(): number {
    return this.levels.length - 1;
  }

  /** Opens a level of assertions. */
  push(): void {
    this.idleEngine().push();
    this.levels.push([]);
    this.last = undefined;
  }

  /** Closes levels, and drops their assertions. */
  pop(levels: number = 1): void {
    const engine = this.idleEngine();
    expectArgument(Number.isInteger(levels) && levels >= 0, "a number of levels", levels);
    if (levels > this.level) {
      throw new SolverError("state", `cannot pop ${levels} of ${this.level} open levels`);
    }
    for (let i = 0; i < levels; i++) engine.pop();
    this.drop(this.levels.splice(this.levels.length - levels));
    if (levels > 0) this.last = undefined;
  }

  /** Drops all assertions, levels and assumptions. Terms stay valid. */
  reset(): void {
    this.idleEngine().reset();
    this.drop(this.levels);
    this.levels = [[]];
    this.pending = [];
    this.last = undefined;
  }

  /**
   * Decides the assertions together with the assumptions.
   *
   * @example
   * solver.check({ assume: [x.ugt(200)] });
   */
  check(options: CheckOptions = {}): Status {
    const assumptions = this.begin(options);
    try {
      return this.end(finish(this.search(assumptions)), assumptions);
    } finally {
      this.running = undefined;
    }
  }

  /**
   * Like `check`, in slices between which the event loop runs. Until it ends, the solver only
   * builds terms, reports statistics and can be disposed of.
   *
   * @example
   * await solver.checkAsync({ signal: AbortSignal.timeout(1000) });
   */
  async checkAsync(options: CheckOptions = {}): Promise<Status> {
    const assumptions = this.begin(options);
    const engine = this.liveEngine!;
    const isCancelled = (): boolean => this.liveEngine === undefined || !!options.signal?.aborted;
    try {
      const answer = await finishInSlices(this.search(assumptions), isCancelled, INTERRUPTED);
      return this.end(answer, assumptions);
    } finally {
      this.running = undefined;
      if (this.liveEngine === undefined) engine.release();
    }
  }

  /** Why the last check gave `unknown`, if it did. */
  get reasonUnknown(): Reason | undefined {
    return this.last?.answer.status === "unknown" ? this.last.answer.reason : undefined;
  }

  /** Simplifies the assertions and tells whether that decides them. It gives no model or proof. */
  simplify(): Status {
    const formulas = this.idleEngine().simplified();
    this.started = true;
    if (formulas.includes(FALSE)) return this.context.builder.sizeMatters ? "unknown" : "unsat";
    return formulas.every((formula) => formula === TRUE) ? "sat" : "unknown";
  }

  /**
   * After `sat`: the value of any term in the model.
   *
   * @example
   * solver.value(memory.select(x)); // 7n
   */
  value<T extends Term>(term: T): ValueOf<T> {
    const engine = this.engineAfter("sat", "model");
    const expression = this.context.closed(term);
    const value = translatingErrors(() => engine.value(expression.term));
    return plainValue(expression.type, value) as ValueOf<T>;
  }

  /** After `sat`: a value in SMT-LIB's notation, such as `#b1111`, `#xf` or `(_ bv15 4)`. */
  valueText(term: Term, base?: Base): string {
    const printer = this.modelPrinter(base);
    return translatingErrors(() => printer.value(this.context.closed(term)));
  }

  /** After `sat`: every symbol's value, as `get-model` prints them. */
  modelText(base?: Base): string {
    const printer = this.modelPrinter(base);
    const symbols = this.context.store.named();
    return translatingErrors(() => blockText(symbols.map((it) => printer.definition(it))));
  }

  /** After `unsat`: the assumptions that the refutation needs. They need not be the fewest. */
  failedAssumptions(): Bool[] {
    const core = new Set(this.engineAfter("unsat", "failed assumption").core());
    return this.last!.assumptions.filter(({ expression }) => core.delete(expression.term));
  }

  /** After `unsat`: the tracked assertions that the refutation needs. They need not be the fewest. */
  unsatCore(): Bool[] {
    const core = new Set(this.engineAfter("unsat", "unsat core").core());
    const isNeeded = (it: Assertion): boolean =>
      it.tracked && core.delete(it.formula.expression.term);
    return this.levels.flatMap((level) => level.filter(isNeeded).map(({ formula }) => formula));
  }

  /**
   * With `produceProofs`: a certificate with a section for each `sat` and `unsat` so far.
   *
   * @example
   * check(solver.certificate()); // from "tsbtor/checker"
   */
  certificate(): string {
    return collectText((write) => this.writeCertificate(write));
  }

  /**
   * Like `certificate`, in pieces of UTF-8 that the receiver may keep.
   *
   * @example
   * solver.writeCertificate((bytes) => stream.write(bytes));
   */
  writeCertificate(write: (bytes: Uint8Array) => unknown): void {
    const engine = this.idleEngine();
    expectArgument(typeof write === "function", "a function that takes bytes", write);
    const obstacle = this.obstacleToCertificate();
    if (obstacle) throw new SolverError("state", `there is no certificate, as ${obstacle}`);
    this.running = {};
    try {
      engine.writeCertificate((bytes) => void write(bytes.slice()));
    } finally {
      this.running = undefined;
    }
  }

  /**
   * Declares the symbols of a text, and asserts what is in force at its end. Its checks and other
   * questions are skipped; `runScript` answers those.
   *
   * @example
   * solver.parse("(declare-const x (_ BitVec 8)) (assert (bvult x #x05))");
   */
  parse(input: string | Uint8Array, options: ReadOptions = {}): void {
    this.idleEngine();
    expectOptions(options, ["name", "format"]);
    const formulas = parseInto(this.context.store, input, options);
    this.add(
      formulas.map((formula) => this.context.wrap<Bool>(formula)),
      false,
    );
  }

  /** The assertions, as given or as simplified, in a file format. Binary AIGER comes as bytes. */
  dump(format?: Exclude<DumpFormat, "aig">, options?: { simplified?: boolean }): string;
  dump(format: "aig", options?: { simplified?: boolean }): Uint8Array;
  dump(format: DumpFormat = "smt2", options: { simplified?: boolean } = {}): string | Uint8Array {
    const engine = this.idleEngine();
    expectOptions(options, ["simplified"]);
    const { simplified = false } = options;
    this.started ||= simplified;
    const formulas = simplified ? engine.simplified() : inStore(this.assertions());
    const bytes = dumpBytes(this.context.store, formulas, format);
    return format === "aig" ? bytes : new TextDecoder().decode(bytes);
  }

  /**
   * An independent solver with the same options, symbols, levels and assumptions, but nothing that
   * this one has learnt or answered. `match` and `lookup` find terms in it.
   */
  clone(): Solver {
    this.idleEngine();
    const { store } = this.context;
    const copy = new Solver(this.settings);
    copy.context.store.inherit(store);
    const translate = translator(store, copy.context.store);
    const twin = ({ expression }: Bool): Bool => copy.context.wrap(translate(expression));
    this.levels.forEach((level, depth) => {
      if (depth > 0) copy.push();
      for (const { formula, tracked } of level) copy.add([twin(formula)], tracked);
    });
    copy.pending = this.pending.map(twin);
    return copy;
  }

  /** Counts of the work so far. Their names may change between versions. */
  statistics(): Record<string, number> {
    return this.engine().statistics();
  }

  /** Frees the solver's memory now; it and its terms cannot be used again. Ends a running check. */
  dispose(): void {
    if (this.running === undefined) this.liveEngine?.release();
    this.context.dispose();
    this.liveEngine = this.last = this.waste = undefined;
    this.levels = [[]];
    this.pending = [];
  }

  private engine(): Engine {
    if (this.liveEngine) return this.liveEngine;
    throw new SolverError("state", "the solver has been disposed of");
  }

  private idleEngine(): Engine {
    const engine = this.engine();
    if (this.running) throw new SolverError("state", "the solver is busy with an earlier call");
    return engine;
  }

  private engineAfter(status: Status, what: string): Engine {
    const engine = this.idleEngine();
    if (this.last?.answer.status === status) return engine;
    const cause = this.last
      ? `the answer was ${this.last.answer.status}`
      : "the present assertions have not been checked";
    throw new SolverError("state", `there is no ${what}, as ${cause}`);
  }

  private modelPrinter(base?: Base): ModelPrinter {
    const engine = this.engineAfter("sat", "model");
    return new ModelPrinter(engine.terms, engine, checkedBase(base));
  }

  private formulas(values: readonly Operand<Bool>[]): Bool[] {
    const { context } = this;
    const { bool } = context.builder.types;
    return values.map((value) => {
      const formula = context.operand(value, bool);
      translatingErrors(() => expectType("the formula", context.closed(formula), bool));
      return formula as Bool;
    });
  }

  private add(values: readonly Operand<Bool>[], tracked: boolean): void {
    const engine = this.idleEngine();
    for (const formula of this.formulas(values)) {
      engine.assert(formula.expression.term, tracked);
      this.levels.at(-1)!.push({ formula, tracked });
      this.last = undefined;
    }
  }

  /** Checks the arguments of a check, marks the solver as busy, and returns all assumptions. */
  private begin(options: CheckOptions): Bool[] {
    this.idleEngine();
    expectOptions(options, ["assume", "terminate", "signal"]);
    const { assume = [], terminate = () => false, signal } = options;
    expectArgument(typeof terminate === "function", "a function as terminate", terminate);
    expectArgument(!signal || typeof signal.aborted === "boolean", "an AbortSignal", signal);
    const assumptions = this.pending.concat(this.formulas(listOf(assume)));
    this.pending = [];
    this.shedWaste(assumptions);
    this.running = { signal, terminate: () => this.liveEngine === undefined || terminate() };
    this.started = true;
    this.last = undefined;
    return assumptions;
  }

  private drop(levels: readonly Assertion[][]): void {
    for (const { formula } of levels.flat()) this.waste!.drop(formula.expression.term);
  }

  /** Keeps memory flat over many queries, by moving what is still asserted to a new store. */
  private shedWaste(assumptions: readonly Bool[]): void {
    const { context } = this;
    const live = (): Formula[] => inStore(this.assertions().concat(assumptions));
    if (context.canRenew && this.waste!.prevails(live)) {
      const earlier = context.store;
      const type = earlier.builder.types.bool;
      context.renew();
      this.engine().moveTo(
        context.store.terms,
        (term) => context.mover(earlier)({ term, type }).term,
      );
      // Reading the assertions moves them too, so that they let go of the earlier store.
      live();
      this.waste = new Waste(context.store);
    }
    for (const formula of inStore(assumptions)) this.waste!.drop(formula);
  }

  private *search(assumptions: readonly Bool[]): Generator<void, Answer> {
    const { builder } = this.context;
    if (this.running?.signal?.aborted) return INTERRUPTED;
    const answer = yield* this.engine().search(inStore(assumptions));
    this.answered.add(answer.status);
    const isDoubtful = answer.status === "unsat" && builder.sizeMatters;
    return isDoubtful ? { status: "unknown", reason: "incomplete" } : answer;
  }

  private end(answer: Answer, assumptions: readonly Bool[]): Status {
    this.last = { answer, assumptions };
    this.waste?.checked();
    return answer.status;
  }

  private obstacleToCertificate(): string | undefined {
    const { answered } = this;
    if (!this.settings.produceProofs) return "the option produceProofs is off";
    if (answered.has("unsat") && this.context.builder.sizeMatters) {
      return "the size of a declared sort matters to a term";
    }
    return answered.has("sat") || answered.has("unsat") ? undefined : "no check has been decided";
  }
}
