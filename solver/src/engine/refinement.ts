import { BitSolver } from "../bitblast/bit-solver";
import { hasCircuit } from "../bitblast/blaster";
import type { Fact, Goal, Sequent } from "../proof/facts";
import { Op } from "../term/operators";
import { IntTable } from "../term/tables";
import { FALSE, type Term, type Terms } from "../term/terms";
import { Stopped } from "../procedures/limits";
import type { Candidate, Context, Model, Procedure } from "../procedures/procedure";
import { PROCEDURES } from "./procedures";
import { Relevance } from "./relevance";
import { satOptions } from "./sat-options";
import type { Work } from "../term/meter";

export type Outcome =
  | { readonly status: "sat"; readonly model: Model }
  /** `failed` are the assumed formulas that the refutation needs. */
  | { readonly status: "unsat"; readonly failed: readonly Term[] };

/**
 * Lemmas on demand over one incremental SAT core. It solves an abstraction in which claimed terms
 * are free bits, and has the procedures examine each model until none of them objects.
 */
export class Refinement {
  readonly bits: BitSolver;
  /** The SAT literals that the last search assumed. */
  assumptions: readonly number[] = [];
  private readonly terms: Terms;
  private readonly procedures: Procedure[];
  /** For each claimed term, its procedure's place, from 1. */
  private readonly owners = new IntTable();
  private readonly relevance: Relevance;
  private readonly roots: Term[] = [];
  private claimed = 0;

  constructor(private readonly context: Context) {
    const { options, rewriter, limits, host } = context;
    this.terms = rewriter.terms;
    this.bits = new BitSolver(rewriter.proof, {
      isOpaque: (term) => this.claim(term),
      isCostly: (term, x, y) => this.offer(term, (taker) => taker.claimsCircuit?.(term, x, y)),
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
      if ((yield* this.search(literals)) === "unsat") {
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
      if (status !== "running") return status;
      yield;
    }
  }

  private claim(term: Term): boolean {
    const { terms } = this;
    if (terms.arity(term) === 0) return false;
    if (this.offer(term, (taker) => taker.claims?.(term))) return true;
    if (!hasCircuit(terms, term)) throw new Stopped("incomplete");
    return false;
  }

  private offer(term: Term, takes: (procedure: Procedure) => boolean | undefined): boolean {
    const owner = this.procedures.findIndex(takes);
    if (owner < 0) return false;
    this.owners.set(term, owner + 1);
    this.claimed++;
    return true;
  }

  /** The model, unless a procedure rejects it. */
  private *examine(assumed: readonly Term[]): Generator<void, Model | undefined> {
    const { bits, terms, context, relevance } = this;
    const ofBits: Model = (symbol) =>
      bits.blaster.find(symbol) && terms.constant(terms.width(symbol), bits.value(symbol));
    if (this.claimed === 0) return ofBits;

    const queues: Term[][] = this.procedures.map(() => []);
    const lemmas: Sequent[] = [];
    const expansions = new Set<Term>();
    const found = (term: Term): void => void queues[this.owners.get(term) - 1].push(term);
    const reach = (term: Term): number => {
      const [lowest] = bits.blaster.vector(term).bits;
      relevance.visit(term, found);
      return lowest;
    };
    const values = new Map<Term, bigint>();
    let next = 0;
    const candidate: Candidate = {
      value(term) {
        if (terms.op(term) === Op.Constant) return terms.value(term);
        let value = values.get(term);
        if (value === undefined) {
          reach(term);
          values.set(term, (value = bits.value(term)));
        }
        return value;
      },
      holds: (formula) => bits.holds(reach(formula)),
      learn: (lemma) => void lemmas.push(lemma),
      expand: (term) => void expansions.add(term),
      more: () => queues[next].splice(0),
      roots: () => this.roots.concat(assumed),
      get rejected() {
        return lemmas.length + expansions.size > 0;
      },
    };
    const examinations = this.procedures.map((procedure) => procedure.examine(candidate));
    const model: Model = (symbol) => {
      for (const examination of examinations.toReversed()) {
        const value = examination.interpret?.(symbol);
        if (value) return value;
      }
      return ofBits(symbol);
    };

    relevance.clear();
    yield* terms.meter.each(this.roots.concat(assumed), (root) => relevance.visit(root, found));
    for (let finished = 0; !candidate.rejected;) {
      context.limits.poll();
      next = queues.findIndex((queue) => queue.length > 0);
      if (next >= 0) {
        yield* examinations[next].check(queues[next].splice(0)) ?? [];
        finished = 0;
      } else if (finished === examinations.length) return model;
      else yield* examinations[finished++].finish?.(model) ?? [];
    }
    yield* this.refine(lemmas, expansions);
    return undefined;
  }

  private *refine(lemmas: readonly Sequent[], expansions: ReadonlySet<Term>): Work {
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
  }
}
