/**
 * Decides simplified goals. Local search gets a short try, and then the refinement loop runs, with
 * any rivals beside it.
 *
 * The SAT core is kept from one check to the next, with all that it has learned. Goals of the
 * outermost scope become its clauses. Those of inner scopes are only assumed, so a pop has nothing
 * to take back. Their gates stay behind, however, and once most of the core belongs to popped
 * scopes, a new one is started.
 */
import { localSearch } from "../procedures/local";
import type { Options } from "../procedures/options";
import type { Context, Solver, Verdict } from "../procedures/procedure";
import { Prover } from "../procedures/quantifiers/prover";
import type { Goal } from "../proof/facts";
import { PAUSE, type Work } from "../term/meter";
import { FALSE, type Term } from "../term/terms";
import { collectSubterms, symbolsOf } from "../term/walk";
import { RIVALS } from "./procedures";
import { race } from "./race";
import { type Outcome, Refinement } from "./refinement";
import { approximateWidths } from "./widths";

/** A SAT core with fewer gates is kept whatever it holds. */
const SMALL = 2000;
/** The broken assertions that the first round of assertion abstraction adds; each round adds more. */
const FIRST_ASSERTIONS = 100;

export class Search implements Solver {
  private current?: Refinement;
  /**
   * With thousands of assertions, most never matter. So with assertion abstraction, a goal reaches
   * the SAT core only once a model breaks it. `withheld` are those still waiting, among the first
   * `received` goals of the outermost scope.
   */
  private received = 0;
  private withheld: Goal[] = [];
  /** The terms of all formulas that the refinement has assumed. */
  private seen = new Set<Term>();
  private reviewAt = 0;
  private runs = 0;
  /** Whether the SAT core holds goals of inner scopes for good, and so serves one check only. */
  private isSingleUse = false;
  private readonly earlier: Record<string, number> = {};

  constructor(private readonly context: Context) {}

  get refinement(): Refinement {
    return (this.current ??= new Refinement(this.context));
  }

  /** The number of gates. */
  private get size(): number {
    return this.current?.bits.blaster.graph.size ?? 0;
  }

  *run(
    permanent: readonly Goal[],
    scoped: readonly Goal[],
    tracked: readonly Goal[],
  ): Generator<void, Verdict> {
    const { context } = this;
    const untracked = (): Goal[] => permanent.concat(scoped);
    function* solveWith(changes: Partial<Options>): Work<Verdict> {
      const solver = context.solver(changes);
      try {
        const verdict = yield* solver.run(untracked(), [], tracked);
        if (verdict.status === "unsat") return verdict;
        // The model is read from the SAT core, which is about to be freed.
        const formulas = untracked()
          .concat(tracked)
          .map((goal) => goal.formula);
        const symbols = symbolsOf(context.rewriter.terms, formulas);
        const values = new Map(symbols.map((symbol) => [symbol, verdict.model(symbol)]));
        return { status: "sat", model: (symbol) => values.get(symbol) };
      } finally {
        solver.release();
      }
    }
    // Outside checkers get the trace of the main SAT core, so with `keepTrace` that must answer.
    const rivals = context.options.keepTrace ? [] : RIVALS;
    const main = this.refine(permanent, scoped, tracked);
    return yield* race(context, main, rivals, { untracked, tracked, solveWith });
  }

  /** The main search: local search, and then lemmas on demand. */
  private *refine(
    permanent: readonly Goal[],
    scoped: readonly Goal[],
    tracked: readonly Goal[],
  ): Work<Verdict> {
    const { context } = this;
    const all = (): Goal[] => permanent.concat(scoped, tracked);
    if (this.isSingleUse || (yield* this.isStale(all))) this.release();
    const news = permanent
      .slice(this.received)
      .concat(scoped, tracked)
      .map((goal) => goal.formula);
    if (!news.includes(FALSE)) {
      const isBlasted = (term: Term): boolean => !!this.current?.bits.blaster.find(term);
      const formulas = (): Term[] => all().map((goal) => goal.formula);
      const model = yield* localSearch(context, formulas, news, isBlasted);
      if (model) return { status: "sat", model };
    }
    // Most inputs have one check, and unit clauses simplify a search far more than assumptions do.
    // So the first check adds even the goals of inner scopes for good, and a second starts afresh.
    this.isSingleUse = this.runs++ === 0 && scoped.length > 0;
    const { approximateWidths: approximates } = context.options;
    const assumed = approximates ? all() : this.isSingleUse ? tracked : scoped.concat(tracked);
    const formulas = assumed.map((goal) => goal.formula);
    const { terms } = context.rewriter;
    const unseen = yield* collectSubterms(terms, formulas, (term) => this.seen.has(term));
    yield* terms.meter.each(unseen, (term) => this.seen.add(term));
    const outcome = yield* approximates
      ? approximateWidths(context, this.refinement, formulas)
      : this.solve(this.isSingleUse ? permanent.concat(scoped) : permanent, formulas);
    if (outcome.status === "sat") return outcome;
    const needed = new Set(outcome.failed);
    const used = assumed.filter((goal) => needed.delete(goal.formula));
    const refutation = this.refinement.refutation(outcome.failed);
    const facts = used.map((goal) => goal.fact);
    return { status: "unsat", used, fact: context.rewriter.proof.cut(FALSE, refutation, facts) };
  }

  private *solve(permanent: readonly Goal[], formulas: readonly Term[]): Generator<void, Outcome> {
    const { options } = this.context;
    const { refinement } = this;
    const fresh = permanent.slice(this.received);
    this.received = permanent.length;
    this.withheld = this.withheld.concat(fresh);
    const coming = fresh.map((goal) => goal.formula).concat(formulas);
    yield* this.context.rewriter.terms.meter.each(coming, (formula) =>
      refinement.notice([formula]),
    );

    const lazily =
      options.assertionAbstraction > 0 && permanent.length >= options.assertionAbstraction;
    let due = lazily ? [] : this.withheld;
    for (let quota = FIRST_ASSERTIONS; ; quota += quota >> 2) {
      yield* this.add(due);
      const outcome = yield* refinement.solve(formulas);
      if (outcome.status === "unsat" || this.withheld.length === 0) return outcome;
      const evaluator = Prover.of(this.context).evaluator(outcome.model);
      due = [];
      for (const goal of this.withheld) {
        yield* evaluator.prepare(goal.formula);
        if (evaluator.bits(goal.formula) === 0n && due.length < quota) due.push(goal);
      }
      if (due.length === 0) return outcome;
    }
  }

  statistics(): Record<string, number> {
    const result = { ...this.earlier };
    const now = { gates: this.size, ...this.current?.bits.sat.statistics() };
    for (const [name, value] of Object.entries(now)) result[name] = (result[name] ?? 0) + value;
    return result;
  }

  release(): void {
    Object.assign(this.earlier, this.statistics());
    this.current?.bits.sat.release();
    this.current = undefined;
    this.received = this.reviewAt = 0;
    this.seen = new Set();
    this.withheld = [];
  }

  /** Whether most of what the SAT core holds belongs to popped scopes. */
  private *isStale(goals: () => readonly Goal[]): Work<boolean> {
    if (this.size < SMALL || this.seen.size <= this.reviewAt) return false;
    const formulas = goals().map((goal) => goal.formula);
    const live = (yield* collectSubterms(this.context.rewriter.terms, formulas)).length;
    this.reviewAt = this.seen.size + live / 2;
    return this.seen.size > 3 * live;
  }

  private *add(goals: readonly Goal[]): Generator<void, void> {
    const added = new Set<Goal>();
    try {
      for (const goal of goals) {
        yield* this.refinement.add(goal);
        added.add(goal);
        if (this.context.rewriter.terms.meter.isDue()) yield PAUSE;
      }
    } finally {
      this.withheld = this.withheld.filter((goal) => !added.has(goal));
    }
  }
}
