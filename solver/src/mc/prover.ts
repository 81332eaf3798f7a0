/**
 * The incremental solver for an unrolling. Unlike `Engine` it has no scopes and runs no passes,
 * whose work would grow with the depth: the rewriter and the SAT core see each term once. What
 * holds of every longer path is asserted for good, and the question about one frame is an
 * assumption.
 */
import { Refinement } from "../engine/refinement";
import { evaluatorOf } from "../procedures/model";
import type { Context } from "../procedures/procedure";
import type { Fact, Goal } from "../proof/facts";
import { flatten } from "../simplify/passes/flatten";
import type { Evaluator } from "../term/evaluator";
import type { Work } from "../term/meter";
import { FALSE, type Term } from "../term/terms";

/** The facts behind one `unsat`. */
export interface Refutation {
  /** The permanent assertions that are new since the last refutation. */
  readonly assertions: readonly Fact[];
  /** It concludes `false`, and its hypotheses are among the assumptions. */
  readonly contradiction: Fact;
}

type Outcome =
  | { readonly model: Evaluator; readonly refutation?: undefined }
  | { readonly model?: undefined; readonly refutation: Refutation };

/** What building a gate and starting a search take, in the SAT core's unit of work. */
const GATE_TICKS = 300;
const SEARCH_TICKS = 5000;

export class Prover {
  private readonly refinement: Refinement;
  private readonly asserted = new Set<Term>();
  private waiting: Goal[] = [];
  private assertions: Fact[] = [];

  constructor(private readonly context: Context) {
    this.refinement = new Refinement(context);
  }

  /** A measure of the effort so far that is the same in every run. */
  get work(): number {
    const { ticks, gates, searches } = this.statistics();
    return ticks + GATE_TICKS * gates + SEARCH_TICKS * searches;
  }

  assert(formulas: readonly Term[]): void {
    const { proof } = this.context.rewriter;
    for (const formula of formulas) {
      if (this.asserted.has(formula)) continue;
      this.asserted.add(formula);
      const fact = proof.assertion(formula);
      this.waiting.push({ formula, fact });
      if (proof.recording) this.assertions.push(fact);
    }
  }

  /** A model holds until the next search. A limit ends the search with `Stopped`. */
  *search(assumptions: readonly Term[]): Generator<void, Outcome> {
    const { refinement } = this;
    const { rewriter } = this.context;
    const { proof, terms } = rewriter;
    const supposed = assumptions.map((formula) => ({ formula, fact: proof.suppose(formula) }));
    const permanent = yield* this.simplified(this.waiting);
    const assumed = yield* this.simplified(supposed);
    this.waiting = [];
    refinement.notice(permanent.concat(assumed).map(({ formula }) => formula));
    for (const goal of permanent) yield* refinement.add(goal);
    const outcome = yield* refinement.solve(assumed.map(({ formula }) => formula));
    if (outcome.status === "sat") return { model: evaluatorOf(terms, outcome.model) };
    const failed = new Set(outcome.failed);
    const facts = assumed.filter(({ formula }) => failed.has(formula)).map(({ fact }) => fact);
    const contradiction = proof.cut(FALSE, refinement.refutation(outcome.failed), facts);
    const { assertions } = this;
    this.assertions = [];
    return { refutation: { assertions, contradiction } };
  }

  statistics(): Record<string, number> {
    const { blaster, sat } = this.refinement.bits;
    return { gates: blaster.graph.size, ...sat.statistics() };
  }

  release(): void {
    this.refinement.bits.sat.release();
  }

  private *simplified(goals: readonly Goal[]): Work<Goal[]> {
    const { rewriter } = this.context;
    return yield* flatten(yield* rewriter.goals(goals), rewriter);
  }
}
