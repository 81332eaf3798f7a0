/**
 * The class that a program talks to. Each method here documents a call, checks its arguments and
 * hands it on: terms are made by terms/factory.ts, the state is kept by session.ts, and models, text
 * and optimisation have files of their own.
 */
import type { Reason } from "../procedures/limits";
import { FALSE, TRUE } from "../term/terms";
import {
  ANY_NUMBER,
  expectArgument,
  expectOptions,
  refuseSurplus,
  refuseSurplusIn,
} from "./arguments";
import { inStore, membersOf } from "./assertions";
import { type CheckOptions, requestOf, type Status } from "./checks";
import type { BitVec } from "./kinds/bit-vector";
import type { Bool } from "./kinds/bool";
import type { Int } from "./kinds/int";
import { Model } from "./model";
import { objectiveOf, type ObjectiveOptions } from "./objectives";
import { changeOptions, completeOptions, type Options } from "./options";
import { parseInto, type ReadOptions } from "./parse";
import { finish } from "./run-work";
import { Session } from "./session";
import { TermFactory } from "./terms/factory";
import type { Operand, Term } from "./terms/term";
import { writtenCopier } from "./terms/translate";
import { unwritten } from "./terms/written";
import { type Base, collectText, type DumpFormat, dumpBytes } from "./text";
import { type ValueOf, ValueReader } from "./values";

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
  static {
    const lists = { assert: ANY_NUMBER, assertTracked: ANY_NUMBER, assume: ANY_NUMBER };
    const withDefaults = {
      push: 1,
      pop: 1,
      check: 1,
      checkAsync: 1,
      parse: 2,
      parseAsync: 2,
      dump: 2,
    };
    refuseSurplusIn(this.prototype, { ...lists, ...withDefaults });
  }

  private readonly session: Session;

  constructor(options: Partial<Options> = {}) {
    super();
    refuseSurplus("new Solver", arguments, 1);
    this.session = new Session(this.context, completeOptions(options));
  }

  /** The present value of every option. */
  get options(): Readonly<Options> {
    return { ...this.session.options };
  }

  /** Limits can change at any time, other options up to the first check, `produceProofs` never. */
  setOptions(options: Partial<Options>): void {
    this.session.idleEngine();
    changeOptions(this.session.options, options, this.session.hasStarted);
  }

  /** Adds formulas, until their level is popped. */
  assert(...formulas: Operand<Bool>[]): void {
    this.session.assert(formulas, false);
  }

  /** Like `assert`, for formulas that `unsatCore` may name. They are simplified less. */
  assertTracked(...formulas: Operand<Bool>[]): void {
    this.session.assert(formulas, true);
  }

  /** The assertions of all levels, oldest first. */
  assertions(): Bool[] {
    this.session.idleEngine();
    return this.session.assertions.formulas();
  }

  /** Adds formulas for the next check only. */
  assume(...formulas: Operand<Bool>[]): void {
    this.session.idleEngine();
    const { assumptions } = this.session.assertions;
    for (const formula of this.context.formulas(formulas)) assumptions.push(formula);
  }

  /** Withdraws and returns what `assume` has added; assert the result to make it last. */
  takeAssumptions(): Bool[] {
    this.session.idleEngine();
    return this.session.assertions.assumptions.splice(0);
  }

  /**
   * Until this level is popped, `sat` means that the term is as great as it can be. Of several
   * objectives, the earlier comes first and the later only breaks its ties.
   *
   * @example
   * solver.assert(x.urem(7).eq(0));
   * solver.maximize(x);
   * if (solver.check() === "sat") solver.value(x); // 252n
   */
  maximize(term: BitVec | Int, options?: ObjectiveOptions): void {
    this.session.optimise(objectiveOf(this.context, "maximize", term, options));
  }

  /** Like `maximize`, for the least value. */
  minimize(term: BitVec | Int, options?: ObjectiveOptions): void {
    this.session.optimise(objectiveOf(this.context, "minimize", term, options));
  }

  /** How many levels `push` has opened. */
  get level(): number {
    return this.session.assertions.depth;
  }

  /** Opens levels of assertions. */
  push(levels: number = 1): void {
    this.session.push(checkedLevels(levels));
  }

  /** Closes levels, and drops their assertions and objectives. */
  pop(levels: number = 1): void {
    this.session.pop(checkedLevels(levels));
  }

  /** Drops all assertions, objectives, levels and assumptions. Terms stay valid. */
  reset(): void {
    this.session.reset();
  }

  /**
   * Decides the assertions together with the assumptions.
   *
   * @example
   * solver.check({ assume: [x.ugt(200)] });
   */
  check(options: CheckOptions = {}): Status {
    return this.session.check(requestOf(this.context, options));
  }

  /**
   * Like `check`, with pauses in which the event loop runs. Until it ends, the solver only builds
   * terms, reports statistics and can be disposed of.
   *
   * @example
   * await solver.checkAsync({ signal: AbortSignal.timeout(1000) });
   */
  async checkAsync(options: CheckOptions = {}): Promise<Status> {
    return this.session.checkAsync(requestOf(this.context, options));
  }

  /** Why the last check gave `unknown`, if it did. */
  get reasonUnknown(): Reason | undefined {
    const answer = this.session.last?.answer;
    return answer?.status === "unknown" ? answer.reason : undefined;
  }

  /** Simplifies the assertions and tells whether that decides them. It gives no model or proof. */
  simplify(): Status {
    const formulas = this.session.idleEngine().simplified();
    this.session.hasStarted = true;
    if (formulas.includes(FALSE)) return "unsat";
    return formulas.every((formula) => formula === TRUE) ? "sat" : "unknown";
  }

  /**
   * After `sat`: the value of any term. That of a bit-vector is unsigned.
   *
   * @example
   * solver.value(memory.select(x)); // 7n
   */
  value<T extends Term>(term: T): ValueOf<T> {
    return this.values().value(this.context.closed(term)) as ValueOf<T>;
  }

  /** After `sat`: the value of a bit-vector in two's complement, so `-1n` for all ones. */
  signedValue(term: BitVec): bigint {
    return this.values().signedValue(this.context.closed(term));
  }

  /** After `sat`: a value in SMT-LIB's notation, such as `#b1111`, `#xf` or `(_ bv15 4)`. */
  valueText(term: Term, base?: Base): string {
    return this.values().valueText(this.context.closed(term), base);
  }

  /** After `sat`: every symbol's value, as `get-model` prints them. */
  modelText(base?: Base): string {
    return this.values().modelText(base);
  }

  /**
   * After `sat`: all values, in an object that stays valid when the solver changes.
   *
   * @example
   * const model = solver.model();
   * solver.reset();
   * model.value(x.add(1)); // 172n
   */
  model(): Model {
    const engine = this.session.engineAfter("sat", "model");
    return new Model(this.context, engine, this.session.options);
  }

  /** After `unsat`: the assumptions that the refutation needs. They need not be the fewest. */
  failedAssumptions(): Bool[] {
    const core = this.session.engineAfter("unsat", "failed assumption").core();
    return membersOf(core, this.session.last!.assumptions);
  }

  /** After `unsat`: the tracked assertions that the refutation needs. They need not be the fewest. */
  unsatCore(): Bool[] {
    const core = this.session.engineAfter("unsat", "unsat core").core();
    return membersOf(core, this.session.assertions.tracked());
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
    expectArgument(typeof write === "function", "a function that takes bytes", write);
    this.session.writeCertificate(write);
  }

  /**
   * Declares the symbols of a text, and asserts what is in force at its end. Its checks and other
   * questions are skipped; `runScript` answers those.
   *
   * @example
   * solver.parse("(declare-const x (_ BitVec 8)) (assert (bvult x #x05))");
   */
  parse(input: string | Uint8Array, options: ReadOptions = {}): void {
    const { context, session } = this;
    session.idleEngine();
    expectOptions(options, ["name", "format"]);
    const limits = { ...session.options, timeLimit: 0 };
    const parsed = finish(parseInto(context.store, input, options, limits));
    const formulas = parsed.map((formula) => context.wrap(unwritten(formula)));
    session.assert(formulas, false);
  }

  /**
   * Like `parse`, with pauses in which the event loop runs, and under `timeLimit` too. If it is
   * stopped it asserts nothing, though it may have declared symbols.
   *
   * @throws {SolverError} with the code `limit` after an abort or at a limit.
   * @example
   * await solver.parseAsync(text, { signal: AbortSignal.timeout(1000) });
   */
  async parseAsync(
    input: string | Uint8Array,
    options: ReadOptions & Omit<CheckOptions, "assume"> = {},
  ): Promise<void> {
    const { context, session } = this;
    session.idleEngine();
    expectOptions(options, ["name", "format", "signal", "terminate"]);
    const request = requestOf(context, options, ["name", "format"]);
    await session.assertAsync(parseInto(context.store, input, options, session.options), request);
  }

  /** The assertions, as given or as simplified, in a file format. Binary AIGER comes as bytes. */
  dump(format?: Exclude<DumpFormat, "aig">, options?: { simplified?: boolean }): string;
  dump(format: "aig", options?: { simplified?: boolean }): Uint8Array;
  dump(format: DumpFormat = "smt2", options: { simplified?: boolean } = {}): string | Uint8Array {
    const engine = this.session.idleEngine();
    expectOptions(options, ["simplified"]);
    const { simplified = false } = options;
    this.session.hasStarted ||= simplified;
    const formulas = simplified ? engine.simplified() : inStore(this.assertions());
    const bytes = dumpBytes(this.context.store, formulas, format);
    return format === "aig" ? bytes : new TextDecoder().decode(bytes);
  }

  /**
   * An independent solver with the same options, symbols, levels and assumptions, but nothing that
   * this one has learnt or answered. `match` and `lookup` find terms in it.
   */
  clone(): Solver {
    this.session.idleEngine();
    const { levels, assumptions } = this.session.assertions;
    const clone = new Solver(this.session.options);
    clone.context.store.inherit(this.context.store);
    const copy = writtenCopier(this.context.store, clone.context.store);
    const twin = <T extends Term>({ expression }: T): T => clone.context.wrap(copy(expression));
    levels.forEach(({ assertions, objectives }, depth) => {
      if (depth > 0) clone.push();
      for (const { formula, tracked } of assertions) clone.session.assert([twin(formula)], tracked);
      for (const { direction, term } of objectives) clone[direction](twin(term));
    });
    for (const assumption of assumptions) clone.assume(twin(assumption));
    return clone;
  }

  /** Counts of the work so far. Their names may change between versions. */
  statistics(): Record<string, number> {
    return this.session.engine().statistics();
  }

  /** Frees the solver's memory now; it and its terms cannot be used again. Ends a running check. */
  dispose(): void {
    this.session.dispose();
  }

  private values(): ValueReader {
    const engine = this.session.engineAfter("sat", "model");
    return new ValueReader(this.context.store, engine, this.session.options);
  }
}

function checkedLevels(levels: number): number {
  expectArgument(Number.isInteger(levels) && levels >= 0, "a number of levels", levels);
  return levels;
}
