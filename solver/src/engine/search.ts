import type { Goal } from "../proof/facts";
import type { Term } from "../term/terms";
import { subterms } from "../term/walk";
import { evaluatorOf } from "./model";
import type { Context } from "./procedure";
import { type Outcome, Refinement } from "./refinement";

/** A SAT core with fewer gates is kept whatever it holds. */
const SMALL = 2000;
/** The broken assertions that the first round of assertion abstraction adds; each round adds more. */
const FIRST_ASSERTIONS = 100;

/** Decides simplified goals, and keeps the SAT core from one check to the next while that pays. */
export class Search {
  private current?: Refinement;
  /** The permanent goals that the refinement has been offered, and those of them that are held back. */
  private offered = 0;
  private withheld: Goal[] = [];
  /** The terms of all formulas that the refinement has assumed. */
  private seen = new Set<Term>();
  private reviewAt = 0;
  private readonly earlier: Record<string, number> = {};

  constructor(private readonly context: Context) {}

  get refinement(): Refinement {
    return (this.current ??= new Refinement(this.context));
  }

  /** The number of gates. */
  private get size(): number {
    return this.current?.bits.blaster.graph.size ?? 0;
  }

  *run(permanent: readonly Goal[], assumed: readonly Goal[]): Generator<void, Outcome> {
    const { options, rewriter } = this.context;
    if (this.isStale(permanent, assumed)) this.release();
    const { refinement } = this;
    const formulas = assumed.map((goal) => goal.formula);
    const fresh = permanent.slice(this.offered);
    this.offered = permanent.length;
    this.withheld = this.withheld.concat(fresh);
    const coming = fresh.map((goal) => goal.formula).concat(formulas);
    refinement.notice(coming);
    for (const term of subterms(rewriter.terms, formulas, (t) => this.seen.has(t)))
      this.seen.add(term);

    const lazily =
      options.assertionAbstraction > 0 && permanent.length >= options.assertionAbstraction;
    let due = lazily ? [] : this.withheld;
    for (let quota = FIRST_ASSERTIONS; ; quota += quota >> 2) {
      yield* this.add(due);
      const outcome = yield* refinement.solve(formulas);
      if (outcome.status === "unsat" || this.withheld.length === 0) return outcome;
      const evaluator = evaluatorOf(rewriter.terms, outcome.model);
      due = this.withheld.filter((goal) => evaluator.bits(goal.formula) === 0n).slice(0, quota);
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
    this.offered = this.reviewAt = 0;
    this.seen = new Set();
    this.withheld = [];
  }

  /** Whether most of what the SAT core holds belongs to popped scopes. */
  private isStale(permanent: readonly Goal[], assumed: readonly Goal[]): boolean {
    if (this.size < SMALL || this.seen.size <= this.reviewAt) return false;
    const formulas = permanent.concat(assumed).map((goal) => goal.formula);
    const live = subterms(this.context.rewriter.terms, formulas).length;
    this.reviewAt = this.seen.size + live / 2;
    return this.seen.size > 3 * live;
  }

  private *add(goals: readonly Goal[]): Generator<void, void> {
    const added = new Set<Goal>();
    try {
      for (const goal of goals) {
        const before = this.size >> 15;
        this.refinement.add(goal);
        added.add(goal);
        if (this.size >> 15 > before) yield;
      }
    } finally {
      this.withheld = this.withheld.filter((goal) => !added.has(goal));
    }
  }
}
