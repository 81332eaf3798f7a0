/**
 * The state of one solver: its engine, what it has been told, what it last answered, and whether it
 * is busy. `Solver` is the documented face and checks the arguments; the rules about which call
 * fits which moment are all here.
 */
import { type Answer, Engine } from "../engine/engine";
import { Allowance } from "../procedures/allowance";
import type { Options } from "../procedures/options";
import type { Work } from "../term/meter";
import type { Expression } from "../typed/types";
import { Assertions, inStore } from "./assertions";
import type { Request, Status } from "./checks";
import { SolverError, translatingErrors } from "./errors";
import { Garbage } from "./garbage";
import type { Bool } from "./kinds/bool";
import { HOST } from "./limits";
import type { Objective } from "./objectives";
import { finish, finishAsync } from "./run-work";
import type { Context } from "./terms/context";
import type { Term } from "./terms/term";
import { unwritten } from "./terms/written";

const INTERRUPTED: Answer = { status: "unknown", reason: "interrupted" };

export class Session {
  assertions = new Assertions();
  /** The last check, until the assertions change. */
  last: { readonly answer: Answer; readonly assumptions: readonly Bool[] } | undefined;
  /** Whether the engine has read the options, after which only limits can change. */
  hasStarted = false;
  private liveEngine: Engine | undefined;
  /** What the call that is running was given. */
  private running: Request | undefined;
  private garbage: Garbage | undefined;
  private hasAnswered = false;

  constructor(
    private readonly context: Context,
    readonly options: Options,
  ) {
    this.garbage = new Garbage(context.store);
    this.liveEngine = new Engine(context.builder.terms, options, {
      ...HOST,
      interrupted: () => this.isCancelled() || Boolean(this.running?.terminate?.()),
    });
  }

  engine(): Engine {
    if (this.liveEngine) return this.liveEngine;
    throw new SolverError("state", "the solver has been disposed of");
  }

  idleEngine(): Engine {
    const engine = this.engine();
    if (this.running) throw new SolverError("state", "the solver is busy with an earlier call");
    return engine;
  }

  /** The engine, for a question about `what`, which exists only after a check with this answer. */
  engineAfter(status: Status, what: string): Engine {
    const engine = this.idleEngine();
    if (this.last?.answer.status === status) return engine;
    const cause = this.last
      ? `the answer was ${this.last.answer.status}`
      : "the present assertions have not been checked";
    throw new SolverError("state", `there is no ${what}, as ${cause}`);
  }

  /** Asserts all the values, or none if one is no formula. */
  assert(values: readonly unknown[], tracked: boolean): void {
    this.idleEngine();
    for (const formula of this.context.formulas(values)) this.add(formula, tracked);
  }

  optimise(objective: Objective): void {
    const { direction, term } = objective;
    this.idleEngine().optimise({ direction, term: term.expression.term });
    this.assertions.innermost.objectives.push(objective);
    this.last = undefined;
  }

  push(count: number): void {
    const engine = this.idleEngine();
    for (let i = 0; i < count; i++) {
      engine.push();
      this.assertions.push();
      this.last = undefined;
    }
  }

  pop(count: number): void {
    const engine = this.idleEngine();
    const { depth } = this.assertions;
    if (count > depth)
      throw new SolverError("state", `cannot pop ${count} of ${depth} open levels`);
    for (let i = 0; i < count; i++) {
      engine.pop();
      this.garbage!.add(inStore(this.assertions.pop()));
      this.last = undefined;
    }
  }

  reset(): void {
    this.idleEngine().reset();
    this.garbage!.add(inStore(this.assertions.formulas()));
    this.assertions = new Assertions();
    this.last = undefined;
  }

  check(request: Request): Status {
    const assumptions = this.begin(request);
    try {
      return this.end(finish(this.search(assumptions)), assumptions);
    } finally {
      this.running = undefined;
    }
  }

  async checkAsync(request: Request): Promise<Status> {
    const assumptions = this.begin(request);
    const engine = this.engine();
    try {
      const work = this.search(assumptions);
      const answer = await finishAsync(work, () => this.isCancelled(), INTERRUPTED);
      return this.end(answer, assumptions);
    } finally {
      this.running = undefined;
      if (this.liveEngine === undefined) engine.release();
    }
  }

  /** Reads with pauses, and then asserts all that was read. If it is stopped, it asserts nothing. */
  async assertAsync(reading: Work<Expression[]>, request: Request): Promise<void> {
    const engine = this.idleEngine();
    this.running = request;
    try {
      const isStopped = (): boolean => this.isCancelled() || Boolean(request.terminate?.());
      const formulas = await finishAsync<Expression[] | undefined>(reading, isStopped, undefined);
      if (!formulas) throw new SolverError("limit", "the reading was interrupted");
      const asserting = engine.terms.meter.each(formulas, (formula) =>
        this.add(this.context.wrap(unwritten(formula)), false),
      );
      await finishAsync(asserting, () => this.liveEngine === undefined, undefined);
    } finally {
      this.running = undefined;
      if (this.liveEngine === undefined) engine.release();
    }
  }

  /** The solver is busy meanwhile, since `write` is the caller's code and might try to change it. */
  writeCertificate(write: (bytes: Uint8Array) => unknown): void {
    const engine = this.idleEngine();
    const obstacle = this.obstacleToCertificate();
    if (obstacle) throw new SolverError("state", `there is no certificate, as ${obstacle}`);
    this.running = { assume: [] };
    try {
      const allowance = new Allowance(this.options, HOST, "writing", engine.statistics().checks);
      const produce = engine.writeCertificate.bind(engine);
      translatingErrors(() =>
        allowance.write(engine.terms.meter, produce, (bytes) => void write(bytes.slice())),
      );
    } finally {
      this.running = undefined;
    }
  }

  /** An engine that is at work is released by the call that runs it, when that sees it is gone. */
  dispose(): void {
    if (this.running === undefined) this.liveEngine?.release();
    this.context.dispose();
    this.liveEngine = this.last = this.garbage = undefined;
    this.assertions = new Assertions();
  }

  private add(formula: Bool, tracked: boolean): void {
    this.engine().assert(formula.expression.term, tracked);
    this.assertions.innermost.assertions.push({ formula, tracked });
    this.last = undefined;
  }

  private isCancelled(): boolean {
    return this.liveEngine === undefined || this.running?.signal?.aborted === true;
  }

  /** Marks the solver as busy, and returns all the assumptions of the check. */
  private begin(request: Request): Bool[] {
    this.idleEngine();
    const assumptions = this.assertions.assumptions.splice(0).concat(request.assume);
    this.collectGarbage(assumptions);
    this.garbage!.add(inStore(assumptions));
    this.running = request;
    this.hasStarted = true;
    this.last = undefined;
    return assumptions;
  }

  private collectGarbage(assumptions: readonly Bool[]): void {
    const { context } = this;
    const live = (): Term[] => {
      const objectives = this.assertions.objectives().map(({ term }) => term);
      return [...this.assertions.formulas(), ...assumptions, ...objectives];
    };
    if (!context.canRenew || !this.garbage!.fillsStore(() => inStore(live()))) return;
    const earlier = context.store;
    const type = earlier.builder.types.bool;
    context.renew();
    const move = context.mover(earlier);
    this.engine().moveTo(context.store.terms, (term) => move(unwritten({ term, type })).term);
    // Reading the caller's terms moves them too, so that they let go of the earlier store.
    inStore(live());
    this.garbage = new Garbage(context.store);
  }

  /** The work of a check. */
  private *search(assumptions: readonly Bool[]): Generator<void, Answer> {
    if (this.isCancelled()) return INTERRUPTED;
    const answer = yield* this.engine().search(inStore(assumptions));
    this.hasAnswered ||= answer.status !== "unknown";
    return answer;
  }

  private end(answer: Answer, assumptions: readonly Bool[]): Status {
    this.last = { answer, assumptions };
    this.garbage?.checked();
    return answer.status;
  }

  private obstacleToCertificate(): string | undefined {
    if (!this.options.produceProofs) return "the option produceProofs is off";
    return this.hasAnswered ? undefined : "no check has been decided";
  }
}
