/**
 * Lemmas on demand, over one incremental SAT core. A procedure may claim a term that has no circuit
 * or a costly one, and the SAT core then sees only free bits in its place. This abstraction has
 * every model of the problem, so if it is unsatisfiable, the problem is.
 *
 * A model of the abstraction is only a candidate. The procedures examine it, and one that finds a
 * claimed term with an impossible value adds a valid lemma that rules the candidate out. The search
 * then goes on with all that it has learned, until a candidate passes or none is left.
 */
import { BitSolver } from "../bitblast/bit-solver";
import { hasCircuit } from "../bitblast/blaster";
import { Stopped } from "../procedures/limits";
import type { Context, Model, Procedure } from "../procedures/procedure";
import type { Fact, Goal, Sequent } from "../proof/facts";
import type { Work } from "../term/meter";
import { isDatatype } from "../term/sorts";
import { IntTable } from "../term/tables";
import { FALSE, type Term, type Terms } from "../term/terms";
import { type Abstraction, Inspection } from "./inspection";
import { PROCEDURES } from "./procedures";
import { Relevance } from "./relevance";
import { satOptions } from "./sat-options";

export type Outcome =
  | { readonly status: "sat"; readonly model: Model }
  /** `failed` are the assumed formulas that the refutation needs. */
  | { readonly status: "unsat"; readonly failed: readonly Term[] };

/** The effort of building and encoding a gate, and of calling the SAT core once. */
const TICKS_A_GATE = 30;
const TICKS_A_STEP = 2000;

export class Refinement implements Abstraction {
  readonly bits: BitSolver;
  /** The SAT literals that the last search assumed. */
  assumptions: readonly number[] = [];
  private readonly terms: Terms;
  readonly procedures: Procedure[];
  /** For each claimed term, the position in `procedures` of the one that claimed it, plus 1. */
  private readonly owners = new IntTable();
  readonly relevance: Relevance;
  private readonly roots: Term[] = [];
  private readonly watched: Sequent[] = [];
  /** The SAT literals that the next search tries first. */
  private suggested: number[] = [];
  private claimed = 0;
  /** The effort that has been counted for gates and for the SAT core's ticks. */
  private counted = 0;

  constructor(readonly context: Context) {
    const { options, rewriter, limits, host } = context;
    this.terms = rewriter.terms;
    this.bits = new BitSolver(rewriter.proof, {
      isOpaque: (term) => this.claim(term),
      isCostly: (term, x, y) => this.findOwner(term, (taker) => taker.claimsCircuit?.(term, x, y)),
      poll: limits.poll,
      twoLevel: options.twoLevel,
      sat: satOptions(options),
      keepTrace: options.keepTrace,
      spool: host.spool,
    });
    this.procedures = PROCEDURES.flatMap((make) => make(context, this.bits) ?? []);
    const isClaimed = (term: Term): boolean => this.owners.get(term) !== 0;
    this.relevance = new Relevance(this.terms, this.bits, isClaimed, options.justify);
  }

  /** Shows the procedures formulas that are to come, so that they see them all before any is blasted. */
  notice(formulas: readonly Term[]): void {
    for (const procedure of this.procedures) {
      if (procedure.notice) for (const formula of formulas) procedure.notice(formula);
    }
  }

  /** Adds a goal for good: it must be valid or belong to the outermost scope. */
  *add({ formula, fact }: Goal): Work {
    this.notice([formula]);
    yield* this.bits.addInSteps({ hypotheses: [], conclusion: formula, fact });
    this.roots.push(formula);
  }

  /** Decides the goals together with rewritten formulas that are assumed for this search only. */
  *solve(assumed: readonly Term[]): Generator<void, Outcome> {
    const { bits, context } = this;
    this.notice(assumed);
    const literals: number[] = [];
    for (const formula of assumed) literals.push(yield* bits.literalInSteps(formula));
    this.assumptions = literals;
    for (;;) {
      if ((yield* this.searchWithSuggestions(literals)) === "unsat") {
        const failed = new Set(bits.sat.failed);
        return { status: "unsat", failed: assumed.filter((_, i) => failed.delete(literals[i])) };
      }
      const model = yield* this.examine(assumed);
      if (model) return { status: "sat", model };
      context.count("refinements");
      yield;
    }
  }

  /** After `unsat`: the fact `failed ⊢ false`. */
  refutation(failed: readonly Term[]): Fact {
    return this.bits.conclude(this.bits.sat.finalClause, failed, FALSE);
  }

  ownerOf(term: Term): number {
    if (this.owners.get(term) === 0) this.claim(term);
    return this.owners.get(term) - 1;
  }

  /**
   * Searches with the procedures' suggestions as further assumptions. Those that take part in a
   * refutation are dropped and the search is repeated, so the final one rests on none.
   */
  private *searchWithSuggestions(literals: readonly number[]): Work<"sat" | "unsat"> {
    let suggested = this.suggested.splice(0).filter((literal) => !literals.includes(literal));
    for (;;) {
      const status = yield* this.search(literals.concat(suggested));
      const kept = suggested.filter((literal) => !this.bits.sat.failed.includes(literal));
      if (kept.length === suggested.length) return status;
      suggested = kept;
    }
  }

  private *search(literals: readonly number[]): Generator<void, "sat" | "unsat"> {
    const { sat } = this.bits;
    const { limits } = this.context;
    yield* sat.declareVariables();
    this.bits.start(literals);
    for (;;) {
      limits.poll();
      const before = sat.conflicts;
      const status = yield* sat.stepWithPauses(
        limits.conflicts < Infinity ? Math.max(1, limits.conflicts) : undefined,
      );
      limits.spendConflicts(sat.conflicts - before, status === "running");
      const effort = sat.ticks + TICKS_A_GATE * this.bits.blaster.graph.size;
      this.context.effort.spend(effort - this.counted + TICKS_A_STEP);
      this.counted = effort;
      if (status !== "running") return status;
      yield;
    }
  }

  private claim(term: Term): boolean {
    const { terms } = this;
    if (terms.arity(term) === 0 && !isDatatype(terms.sort(term))) return false;
    if (this.findOwner(term, (taker) => taker.claims?.(term))) return true;
    if (!hasCircuit(terms, term)) throw new Stopped("incomplete");
    return false;
  }

  private findOwner(term: Term, takes: (procedure: Procedure) => boolean | undefined): boolean {
    const owner = this.procedures.findIndex(takes);
    if (owner < 0) return false;
    this.owners.set(term, owner + 1);
    this.claimed++;
    return true;
  }

  /** The model, unless a procedure rejects it. */
  private *examine(assumed: readonly Term[]): Generator<void, Model | undefined> {
    if (this.claimed === 0) return (symbol) => this.bits.constant(symbol);
    const inspection = new Inspection(this, this.roots.concat(assumed));
    const model = yield* inspection.run(this.watched);
    if (!model) yield* this.refine(inspection);
    return model;
  }

  private *refine({ lemmas, watched, expansions, suggestions }: Inspection): Work {
    const { bits, context } = this;
    for (const lemma of lemmas) {
      context.limits.spendLemma();
      context.count("lemmas");
      this.notice([lemma.conclusion, ...lemma.hypotheses]);
      yield* bits.addInSteps(lemma);
    }
    for (const term of expansions) {
      context.limits.spendLemma();
      context.count("expansions");
      yield* bits.expand(term);
      this.owners.set(term, 0);
    }
    for (const lemma of watched) this.watched.push(lemma);
    this.suggested = suggestions.map((formula) => bits.literal(formula));
  }
}
