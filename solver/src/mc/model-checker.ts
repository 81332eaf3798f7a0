/**
 * Decides the properties of a design. Bounded model checking (base.ts) looks for a witness in one
 * frame after another, and k-induction (induction.ts) tries to show that no later frame has one.
 * Nobody knows beforehand which will succeed, so they take turns, and the one that has done less
 * work goes next. Work is counted and not timed, which keeps a run repeatable.
 *
 * A witness is replayed on the simulator before it is reported.
 */
import type { Sink } from "@tsbtor/proofs-format/writer";
import { Lemmas } from "../bitblast/lemmas";
import { contextOf } from "../engine/context";
import { type Host, Limits, type Reason, Stopped } from "../procedures/limits";
import { OPTIONS, type Options } from "../procedures/options";
import type { Context } from "../procedures/procedure";
import { Proof } from "../proof/facts";
import type { Design, Property, Trace } from "../term/design";
import { Unevaluable } from "../term/evaluator";
import { PAUSE } from "../term/meter";
import { replayWithPauses } from "../term/simulator";
import { Base } from "./base";
import { CellRewriter } from "./cells";
import { writeCertificate } from "./certificate";
import { Induction, type Step } from "./induction";
import type { Copies } from "./path";
import type { Prover } from "./prover";
import type { Verdict } from "./verdict";

export interface Plan {
  /** The last frame to search. */
  readonly kmax?: number;
  /** The first frame to search. What is skipped rules out induction and certificates. */
  readonly kmin?: number;
  /** Whether to try k-induction. */
  readonly kind?: boolean;
  /** Whether to end at the first witness. */
  readonly stopFirst?: boolean;
  readonly onFrame?: (frame: number) => void;
  readonly onVerdict?: (property: Property, verdict: Verdict) => void;
}

type Job = Generator<void, void>;

export class ModelChecker {
  readonly verdicts = new Map<Property, Verdict>();
  private readonly context: Context;
  private readonly copies: Copies = [];
  private readonly base: Base;
  private readonly steps: Step[] = [];
  private readonly counts: Record<string, number> = {};
  private open: readonly Property[];
  private induction?: Induction;
  private retiredWork = 0;
  /** The depth that induction tries next, or is trying; infinite once it has given up. */
  private depth: number;

  /** The limits of the options are for the whole run. */
  constructor(
    readonly design: Design,
    given: Options,
    host: Host,
    private readonly plan: Plan,
  ) {
    // A term with one use in the last frame gets another in the next, so none stays unconstrained.
    // Inprocessing goes over all frames, most of which are settled, so it is run less often.
    const satInterval = Math.min(5 * given.satInterval, OPTIONS.satInterval.max);
    const options = { ...given, unconstrained: false, satInterval };
    const limits = new Limits(options, host, () => this.statistics());
    const lemmas = new Lemmas(new Proof(design.terms, options.produceProofs));
    const rewriter = new CellRewriter(lemmas, options, limits.poll);
    this.context = contextOf({ options, host, limits, rewriter, count: this.count.bind(this) });
    this.base = new Base(design, this.copies, this.context);
    this.open = design.properties;
    this.depth = plan.kind && !plan.kmin ? 1 : Infinity;
  }

  /** Gives every property a verdict. A caller that gives up must call `return` on the generator. */
  *run(): Job {
    let reason: Reason = "bound";
    this.context.limits.start();
    try {
      yield* this.context.limits.govern(this.design.terms.meter, this.takeTurns());
    } catch (error) {
      if (error instanceof Stopped) reason = error.reason;
      else if (error instanceof Unevaluable) reason = "incomplete";
      else if (error instanceof RangeError) reason = "memout";
      else throw error;
    } finally {
      this.context.limits.stop();
      this.base.prover.release();
      this.endInduction();
    }
    const bound = this.base.frame - 1;
    for (const property of this.open) this.decide(property, { status: "unknown", bound, reason });
  }

  /** After the run: what writes the certificate, or why there is none. */
  certificate(): ((sink: Sink) => void) | string {
    const { design, verdicts, copies, steps } = this;
    const { proof } = this.context.rewriter;
    if (!proof.recording) return "proofs were not recorded";
    if (this.plan.kmin) return "the first frames were skipped";
    for (const [{ id }, verdict] of verdicts) {
      if (verdict.status === "unknown" && verdict.bound < 0) return `nothing is known about ${id}`;
    }
    const findings = { design, verdicts, copies, steps, clearances: this.base.clearances };
    return (sink) => writeCertificate(proof, findings, sink);
  }

  statistics(): Record<string, number> {
    const result = { ...this.counts };
    for (const prover of [this.base.prover, this.induction?.prover]) addStatistics(result, prover);
    return { ...result, terms: this.design.terms.size, frames: this.base.frame };
  }

  private get stepWork(): number {
    return this.retiredWork + (this.induction?.prover.work ?? 0);
  }

  private count(name: string, amount: number = 1): void {
    this.counts[name] = (this.counts[name] ?? 0) + amount;
  }

  private *takeTurns(): Job {
    const { base, plan } = this;
    let baseJob: Job | undefined;
    let stepJob: Job | undefined;
    while (this.open.length > 0) {
      baseJob ??= base.frame <= (plan.kmax ?? Infinity) ? this.search() : undefined;
      stepJob ??= this.depth <= base.frame ? this.induct() : undefined;
      if (stepJob && !(baseJob && base.prover.work < this.stepWork)) {
        if (yield* turnOf(stepJob)) stepJob = undefined;
      } else if (!baseJob) return;
      else if (yield* turnOf(baseJob)) baseJob = undefined;
      yield;
    }
  }

  private decide(property: Property, verdict: Verdict): void {
    this.verdicts.set(property, verdict);
    this.open = this.open.filter((other) => other !== property);
    this.plan.onVerdict?.(property, verdict);
  }

  private *search(): Job {
    const { base, plan } = this;
    this.context.limits.poll();
    plan.onFrame?.(base.frame);
    const wanted = base.frame < (plan.kmin ?? 0) ? [] : this.open;
    yield* base.advance(wanted, (property, trace) => this.accept(property, trace));
  }

  private *accept(property: Property, trace: Trace): Job {
    const fault = yield* replayWithPauses(this.design, trace, [property]);
    if (fault) throw new Error(`internal error: a witness does not replay: ${fault.reason}`);
    this.decide(property, { status: "sat", trace });
    if (this.plan.stopFirst) throw new Stopped("interrupted");
  }

  private *induct(): Job {
    const { design, depth, verdicts } = this;
    const candidates = this.open.filter((property) => property.kind === "bad");
    if (candidates.length !== this.induction?.candidates.length) {
      this.endInduction();
      if (candidates.length === 0) return void (this.depth = Infinity);
      const safe = design.properties.filter((each) => verdicts.get(each)?.status === "unsat");
      this.induction = new Induction(design, this.copies, this.context, candidates, safe);
    }
    const step = yield* this.induction.attempt(depth);
    // What is inductive at one depth is so at every greater one. Skipping depths keeps the cost of
    // all attempts proportional to that of the last.
    const last = Math.max(depth + 1, (this.plan.kmax ?? Infinity) + 1);
    this.depth = Math.min(last, depth + 1 + (depth >> 3));
    if (step === undefined) return;
    this.steps.push(step);
    for (const property of step.properties) this.decide(property, { status: "unsat", depth });
  }

  private endInduction(): void {
    this.retiredWork = this.stepWork;
    addStatistics(this.counts, this.induction?.prover);
    this.induction?.prover.release();
    this.induction = undefined;
  }
}

/** Runs a job to the end of its step, past any pauses. Tells whether the job is done. */
function* turnOf(job: Job): Generator<void, boolean> {
  for (;;) {
    const { done = false, value } = job.next();
    if (done || value !== PAUSE) return done;
    yield PAUSE;
  }
}

function addStatistics(sums: Record<string, number>, prover: Prover | undefined): void {
  for (const [name, value] of Object.entries(prover?.statistics() ?? {})) {
    sums[name] = (sums[name] ?? 0) + value;
  }
}
