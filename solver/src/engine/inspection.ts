/**
 * Shows one model of the SAT core to the procedures. Each is given those of its terms on which the
 * goals rest. Asking for a term's value makes more terms relevant, so the procedures take turns, the
 * earliest with work first, until one rejects the candidate or all have passed it.
 */
import type { BitSolver } from "../bitblast/bit-solver";
import type { Candidate, Context, Examination, Model, Procedure } from "../procedures/procedure";
import type { Sequent } from "../proof/facts";
import type { Work } from "../term/meter";
import { Op } from "../term/operators";
import type { Sort } from "../term/sorts";
import type { Term, Terms } from "../term/terms";
import type { Relevance } from "./relevance";

/** The effort of finding a term relevant and handing it to its procedure. */
const TICKS_A_TERM = 30;

/** What an inspection needs from the refinement loop. */
export interface Abstraction {
  readonly context: Context;
  readonly bits: BitSolver;
  readonly procedures: readonly Procedure[];
  readonly relevance: Relevance;
  /**
   * The position of the procedure that has claimed a term, or -1. If none has yet, they are asked
   * now.
   */
  ownerOf(term: Term): number;
}

export class Inspection implements Candidate {
  readonly lemmas: Sequent[] = [];
  /** Those of the lemmas that later candidates must be seen to satisfy. */
  readonly watched: Sequent[] = [];
  readonly expansions = new Set<Term>();
  readonly suggestions: Term[] = [];
  private readonly terms: Terms;
  private readonly examinations: Examination[];
  /** For each procedure, its relevant terms, and how many of them it has been given. */
  private readonly relevant: Term[][];
  private readonly given: number[];
  private readonly values = new Map<Term, bigint>();
  private readonly required = new Set<Term>();
  private current = 0;
  private isStale = false;

  constructor(
    private readonly abstraction: Abstraction,
    private readonly goals: readonly Term[],
  ) {
    const { context, procedures } = abstraction;
    this.terms = context.rewriter.terms;
    this.relevant = procedures.map(() => []);
    this.given = procedures.map(() => 0);
    this.examinations = procedures.map((procedure) => procedure.examine(this));
  }

  get rejected(): boolean {
    return this.lemmas.length + this.expansions.size > 0;
  }

  /** The model, unless a procedure rejects it. `watched` are the watched lemmas of earlier candidates. */
  *run(watched: readonly Sequent[]): Work<Model | undefined> {
    const { examinations, relevant, given, terms } = this;
    const { context, relevance } = this.abstraction;
    relevance.clear();
    yield* terms.meter.each(this.goals, (goal) => relevance.visit(goal, this.found));
    yield* terms.meter.each(watched, (lemma) => relevance.visitLemma(lemma, this.found));
    for (let finished = 0; !this.rejected;) {
      context.limits.poll();
      if (this.isStale) this.startAgain();
      this.current = relevant.findIndex((list, i) => given[i] < list.length);
      if (this.current >= 0) {
        yield* examinations[this.current].check(this.more()) ?? [];
        finished = 0;
      } else if (finished === examinations.length) return this.model;
      else yield* examinations[finished++].finish?.(this.model) ?? [];
    }
    return undefined;
  }

  value(term: Term): bigint {
    const { terms } = this;
    if (terms.op(term) === Op.Constant) return terms.value(term);
    let value = this.values.get(term);
    if (value === undefined) {
      if (terms.isVector(term)) this.reach(term);
      value = terms.isVector(term) ? this.abstraction.bits.value(term) : this.theoryValue(term);
      this.values.set(term, value);
    }
    return value;
  }

  holds(formula: Term): boolean {
    return this.abstraction.bits.holds(this.reach(formula));
  }

  require(term: Term): void {
    if (this.required.has(term)) return;
    this.required.add(term);
    this.found(term);
  }

  handOn(term: Term): void {
    const { procedures } = this.abstraction;
    const next = procedures.findIndex((other, i) => i > this.current && other.claims?.(term));
    this.relevant[next].push(term);
  }

  termsOf(sort: Sort): readonly Term[] {
    for (const examination of this.examinations) {
      const terms = examination.termsOf?.(sort);
      if (terms) return terms;
    }
    throw new Error("internal error: no procedure lists the values of this sort");
  }

  readonly learn = (lemma: Sequent): void => void this.lemmas.push(lemma);

  watch(lemma: Sequent): void {
    this.learn(lemma);
    this.watched.push(lemma);
  }

  expand(term: Term): void {
    this.expansions.add(term);
  }

  suggest(formula: Term): void {
    this.suggestions.push(formula);
  }

  reconsider(): void {
    this.isStale = true;
  }

  more(): readonly Term[] {
    const { relevant, given, current } = this;
    const fresh = relevant[current].slice(given[current]);
    given[current] += fresh.length;
    this.abstraction.context.effort.spend(TICKS_A_TERM * fresh.length);
    return fresh;
  }

  relevantTerms(): readonly Term[] {
    return this.relevant.flat();
  }

  roots(): readonly Term[] {
    return this.goals;
  }

  private readonly model: Model = (symbol) => {
    for (const examination of this.examinations.toReversed()) {
      const value = examination.interpret?.(symbol);
      if (value) return value;
    }
    return this.abstraction.bits.constant(symbol);
  };

  private readonly found = (term: Term): void =>
    void this.relevant[this.abstraction.ownerOf(term)].push(term);

  /** Blasts a term, makes it relevant, and gives its lowest bit. */
  private reach(term: Term): number {
    const { bits, relevance } = this.abstraction;
    const [lowest] = bits.blaster.vector(term).bits;
    relevance.visit(term, this.found);
    return lowest;
  }

  private theoryValue(term: Term): bigint {
    for (const examination of this.examinations) {
      const value = examination.valueFor?.(term);
      if (value !== undefined) return value;
    }
    throw new Error("internal error: no procedure gives values of this sort");
  }

  /** Some values have changed, so the procedures that only use values check their terms again. */
  private startAgain(): void {
    const { examinations, abstraction } = this;
    this.isStale = false;
    this.values.clear();
    abstraction.context.count("changes of values");
    abstraction.procedures.forEach((procedure, i) => {
      if (examinations[i].valueFor) return;
      examinations[i] = procedure.examine(this);
      this.given[i] = 0;
    });
  }
}
