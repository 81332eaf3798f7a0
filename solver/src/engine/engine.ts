/**
 * The incremental solver that scripts and the library drive. It keeps the stack of assertions, and
 * for each check has the new ones simplified and then searched. It answers `sat` only once the
 * original assertions evaluate to true in the model, and turns a limit into `unknown`.
 *
 * Each command and each answer is also noted as an event. The certificate is written from those
 * afterwards, so that one certificate covers a whole incremental session.
 */
import type { Sink } from "@tsbtor/proofs-format/writer";
import { Lemmas } from "../bitblast/lemmas";
import { type Host, Limits, type Reason, Stopped } from "../procedures/limits";
import type { Options } from "../procedures/options";
import type { Model } from "../procedures/procedure";
import { evidence } from "../procedures/quantifiers/evidence";
import { Prover } from "../procedures/quantifiers/prover";
import { Certificate, type Event } from "../proof/certificate";
import { type Fact, Proof } from "../proof/facts";
import type { ClauseId, Trace } from "../proof/trace";
import { Preprocessor } from "../simplify/preprocessor";
import { Rewriter } from "../simplify/rewriter";
import { Evaluator, Unevaluable } from "../term/evaluator";
import { Op } from "../term/operators";
import type { Sort } from "../term/sorts";
import type { Term, Terms } from "../term/terms";
import { declaredSortsOf } from "../term/universe";
import type { Value } from "../term/values";
import { collectSubterms } from "../term/walk";
import { Check, type Parts } from "./check";
import { contextOf } from "./context";
import { type Objective, Optimiser, type Optimum } from "./optimise";
import { solveWithDefinitions } from "./recursion/unfolding";
import { Scopes } from "./scopes";
import { Search } from "./search";

export type { Host };

export type Answer =
  | { readonly status: "sat" }
  | { readonly status: "unsat" }
  | { readonly status: "unknown"; readonly reason: Reason };

const PUSH: Event = { kind: "push" };
const POP: Event = { kind: "pop" };

export class Engine {
  private proof: Proof;
  private readonly limits: Limits;
  private readonly events: Event[] = [];
  private readonly counts: Record<string, number> = {};
  private scopes = new Scopes();
  private parts?: Parts;
  private model?: Evaluator;
  private failed?: Term[];

  /** Limits are read from `options` at each check, and `produceProofs` up to the first assertion. */
  constructor(
    public terms: Terms,
    readonly options: Options,
    private readonly host: Host = {},
  ) {
    this.proof = new Proof(terms, options.produceProofs);
    this.limits = new Limits(options, host, () => this.statistics());
  }

  /** Asserts a closed formula. A tracked one can be part of an unsat core. */
  assert(formula: Term, tracked: boolean = false): void {
    const fact = this.state(formula);
    this.scopes.assert({ formula, fact }, tracked);
  }

  /** Asserts `forall x… f(x…) = body` for a symbol f, to be unfolded only where f is called. */
  define(equation: Term): void {
    if (this.terms.op(equation) !== Op.Forall) return this.assert(equation);
    const fact = this.state(equation);
    this.scopes.define({ formula: equation, fact });
  }

  /** Until this scope is popped, a model is optimal for the objective, after any earlier ones. */
  optimise(objective: Objective): void {
    this.decideOnRecording();
    this.scopes.optimise(objective);
    this.events.push({ kind: objective.direction, objective: objective.term });
    this.trim();
  }

  push(): void {
    this.scopes.push();
    this.events.push(PUSH);
  }

  pop(): void {
    const { mark } = this.scopes.pop();
    if (mark !== undefined) this.parts?.preprocessor.undo(mark);
    this.events.push(POP);
  }

  /** Notes in the certificate that the input has a faulty command here, which had no effect. */
  noteRefusal(): void {
    this.events.push({ kind: "refused" });
  }

  reset(): void {
    this.startAfresh();
    this.scopes = new Scopes();
    this.events.push({ kind: "reset" });
  }

  /** Goes on in another term store, with nothing but the assertions, which `copy` carries over. */
  moveTo(terms: Terms, copy: (formula: Term) => Term): void {
    const from = this.proof;
    this.startAfresh();
    this.terms = terms;
    this.proof = new Proof(terms, from.recording);
    this.scopes.move(copy);
    this.events.push({ kind: "move", from, to: this.proof });
    this.trim();
  }

  check(assumptions: readonly Term[] = []): Answer {
    const search = this.search(assumptions);
    for (;;) {
      const step = search.next();
      if (step.done) return step.value;
    }
  }

  /**
   * `check` with pauses. A caller that gives up before the end must call `return` on the generator.
   */
  *search(assumptions: readonly Term[] = []): Generator<void, Answer> {
    this.model = this.failed = undefined;
    const eventsBefore = this.events.length;
    let isAbandoned = false;
    if (assumptions.length > 0) this.push();
    // Some scripts hand over their whole problem as one assumption. It gains from every pass.
    const isProblem = assumptions.length === 1 && this.scopes.isEmpty;
    for (const assumption of assumptions) this.assert(assumption, !isProblem);
    this.count("checks");
    this.limits.start();
    try {
      const answer = yield* this.limits.govern(this.terms.meter, this.decide());
      if (isProblem && answer.status === "unsat") this.failed = [...assumptions];
      return answer;
    } catch (error) {
      if (error instanceof Stopped && error.isAbrupt) this.parts?.search.release();
      if (error instanceof Stopped) return { status: "unknown", reason: error.reason };
      if (error instanceof Unevaluable) return { status: "unknown", reason: "incomplete" };
      this.parts?.search.release();
      if (error instanceof RangeError) return { status: "unknown", reason: "memout" };
      isAbandoned = true;
      throw error;
    } finally {
      this.limits.stop();
      if (assumptions.length > 0) this.pop();
      // A check that ends without any answer leaves no trace of its assumptions in the certificate.
      if (isAbandoned) this.events.splice(eventsBefore);
    }
  }

  /** A closed term's value in the model of the last check. */
  value(term: Term, mostCells?: number): Value {
    return this.model!.value(term, mostCells);
  }

  /** Like `value`, as a term without symbols; this also works for a lambda over a large sort. */
  valueTerm(term: Term): Term {
    return this.model!.valueTerm(term);
  }

  /** How many values the model of the last check gives to a declared sort. */
  sizeOf(declared: Sort): number {
    return this.model!.sizeOf(declared);
  }

  /** After `unsat`: the assumptions and tracked assertions that the refutation needs. */
  core(): Term[] {
    return this.failed!;
  }

  /** Formulas that are satisfiable exactly when the assertions are. */
  simplified(): Term[] {
    Array.from(this.scopes.simplify(this.ready().preprocessor));
    return this.scopes.goals().map((goal) => goal.formula);
  }

  /** Writes a certificate with a section for each check that gave an answer. */
  writeCertificate(sink: Sink): void {
    const first = this.events.find((event) => event.kind === "move")?.from ?? this.proof;
    const certificate = new Certificate(first, sink);
    for (const event of this.events) certificate.event(event);
    certificate.end();
  }

  /** After `unsat` with `keepTrace`: the refutation of the bit-level problem. */
  satPart(): { trace: Trace; finalClause: ClauseId; assumptions: readonly number[] } {
    const { bits, assumptions } = this.parts!.search.refinement;
    return { trace: bits.trace!, finalClause: bits.sat.finalClause, assumptions };
  }

  statistics(): Record<string, number> {
    const result: Record<string, number> = { ...this.counts, terms: this.terms.size };
    if (!this.parts) return result;
    const { context, preprocessor, search } = this.parts;
    const add = (name: string, amount: number): number =>
      (result[name] = (result[name] ?? 0) + amount);
    for (const [{ name }, uses] of context.rewriter.uses) add(`rule ${name}`, uses);
    for (const [name, uses] of preprocessor.uses) add(`pass ${name}`, uses);
    for (const [name, value] of Object.entries(search.statistics())) add(name, value);
    return result;
  }

  /** Frees the SAT core. The last model goes with it. */
  release(): void {
    this.parts?.search.release();
    this.parts = this.model = this.failed = undefined;
    this.scopes.forget();
  }

  /** Like `release`, but the statistics go on from where they are. */
  private startAfresh(): void {
    Object.assign(this.counts, this.statistics());
    this.release();
  }

  private count(name: string, amount: number = 1): void {
    this.counts[name] = (this.counts[name] ?? 0) + amount;
  }

  /** Adds a formula to the certificate's statement. */
  private state(formula: Term): Fact {
    this.decideOnRecording();
    const fact = this.proof.assertion(formula);
    this.events.push({ kind: "assert", fact });
    this.trim();
    return fact;
  }

  private decideOnRecording(): void {
    if (this.scopes.isEmpty && !this.parts) this.proof.recording ||= this.options.produceProofs;
  }

  /** Without a certificate to write, the history is of no use. */
  private trim(): void {
    if (!this.proof.recording) this.events.length = 0;
  }

  private ready(): Parts {
    if (this.parts) return this.parts;
    const { options, host, limits, proof } = this;
    if (this.scopes.isEmpty) proof.recording ||= options.produceProofs;
    const rewriter = new Rewriter(new Lemmas(proof), options, limits.poll);
    const context = contextOf({ options, host, limits, rewriter, count: this.count.bind(this) });
    const preprocessor = new Preprocessor(rewriter, limits.poll);
    return (this.parts = { context, preprocessor, search: new Search(context) });
  }

  private *decide(): Generator<void, Answer> {
    const { scopes } = this;
    const check = new Check(scopes, this.ready(), () => this.counts.refinements ?? 0);
    const isPlain = scopes.definitions().length + scopes.objectives().length === 0;
    const verdict = yield* isPlain ? check.solve() : solveWithDefinitions(check);
    if (verdict.status === "unsat") {
      this.events.push({ kind: "unsat", fact: verdict.fact });
      this.failed = scopes.tracked(verdict.used);
    } else if (isPlain) {
      yield* this.accept(verdict.model);
    } else {
      const optimiser = new Optimiser(check, verdict.model);
      yield* optimiser.run();
      yield* this.accept(optimiser.model, optimiser.optima);
    }
    return { status: verdict.status };
  }

  /** Takes a model only after showing that the original assertions hold in it. */
  private *accept(model: Model, optima: readonly Optimum[] = []): Generator<void, void> {
    const { terms } = this;
    const { context } = this.ready();
    const evaluator = Prover.of(context).evaluator(model);
    const assertions = this.scopes.assertions().concat(optima.map(({ attained }) => attained));
    const facts = yield* evidence(context, assertions, evaluator);
    if (!facts) throw new Error("internal error: a model does not satisfy the assertions");
    // These terms are built even without a proof, since later searches depend on the numbers of
    // terms.
    const values = new Map<Term, Term>();
    for (const term of yield* collectSubterms(terms, assertions)) {
      if (terms.op(term) !== Op.Symbol) continue;
      yield* evaluator.prepare(term);
      values.set(term, evaluator.valueTerm(term));
    }
    const sorts = declaredSortsOf(terms, assertions.concat([...values.values()]));
    const sizes = new Map(sorts.map((sort) => [sort, evaluator.sizeOf(sort)]));
    for (const optimum of optima) this.events.push({ kind: "optimum", ...optimum });
    this.events.push({ kind: "sat", model: values, sizes, facts });
    this.model = evaluator;
  }
}
