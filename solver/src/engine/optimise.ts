/**
 * Optimisation, as a series of questions to the solver: is there a model in which the objective is
 * better than this bound? A model raises the best value known, and a refutation lowers the best
 * value possible. When the two meet, the last refutation is the one that says that nothing beats
 * the optimum, so the certificate needs that one and no other.
 *
 * Two kinds of bound alternate. One halves the range that is left, which takes no more questions
 * than the objective has bits. The other is the best value known, which ends the search at once
 * when a model happens to be optimal.
 *
 * Several objectives are ordered lexicographically, as in z3: each is optimised with the earlier
 * ones held at their optima.
 */
import type { Model } from "../procedures/procedure";
import { Prover } from "../procedures/quantifiers/prover";
import type { Fact } from "../proof/facts";
import { Op } from "../term/operators";
import type { Term, Terms } from "../term/terms";
import type { Check } from "./check";
import { solveWithDefinitions } from "./recursion/unfolding";

export type Direction = "maximize" | "minimize";

/**
 * A closed term to make as great or as small as it can be. A bit-vector counts as unsigned; for
 * the signed order, flip its top bit.
 */
export interface Objective {
  readonly direction: Direction;
  readonly term: Term;
}

/** The best value of an objective, and why there is none better. */
export interface Optimum {
  readonly value: Term;
  /** The formula that the objective has this value. */
  readonly attained: Term;
  /** The supposition of a better value, with the earlier objectives at their optima. */
  readonly better: Fact;
  readonly refutation: Fact;
}

/** The values of a sort, in their order. A new sort of objective needs only a case in `orderOf`. */
interface Order {
  /** The extreme values, if the sort has them. */
  readonly least?: bigint;
  readonly greatest?: bigint;
  constant(value: bigint): Term;
  less(left: Term, right: Term): Term;
}

function orderOf(terms: Terms, objective: Term): Order {
  const width = terms.width(objective);
  return {
    least: 0n,
    greatest: (1n << BigInt(width)) - 1n,
    constant: (value) => terms.constant(width, value),
    less: (left, right) => terms.make(Op.Ult, left, right),
  };
}

/** Improves a model of the assertions until it is optimal for the objectives in scope. */
export class Optimiser {
  readonly optima: Optimum[] = [];
  private readonly terms: Terms;

  /** @param model One that lasts; see `Check.solveAndKeep`. */
  constructor(
    private readonly check: Check,
    public model: Model,
  ) {
    this.terms = check.context.rewriter.terms;
  }

  *run(): Generator<void, void> {
    for (const objective of this.check.scopes.objectives()) {
      this.optima.push(yield* this.optimise(objective));
    }
  }

  /** The search is over scores: the value of a term to maximise, or minus that of one to minimise. */
  private *optimise({ direction, term }: Objective): Generator<void, Optimum> {
    const order = orderOf(this.terms, term);
    const sign = direction === "maximize" ? 1n : -1n;
    const extreme = direction === "maximize" ? order.greatest : order.least;
    const score = (): bigint =>
      sign * Prover.of(this.check.context).evaluator(this.model).bits(term);
    let best = score();
    let ceiling = extreme === undefined ? undefined : sign * extreme;
    let proof: Pick<Optimum, "better" | "refutation"> | undefined;
    for (let round = 0n; proof === undefined || ceiling !== best; round++) {
      // Until a refutation gives a sort without ends a ceiling, the stride doubles.
      const stride = ceiling === undefined ? 1n << round : (ceiling - best) / 2n;
      const bound = round % 2n === 0n ? best + stride : best;
      const constant = order.constant(sign * bound);
      const beats = sign > 0n ? order.less(constant, term) : order.less(term, constant);
      const refuted = yield* this.improve(beats);
      if (refuted) {
        ceiling = bound;
        proof = refuted;
      } else {
        best = score();
        if (best <= bound) throw new Error("internal error: a better model is not better");
      }
    }
    const value = order.constant(sign * best);
    return { value, attained: this.terms.equal(term, value), ...proof };
  }

  /** Takes a model in which the formula holds and the earlier optima stay, or refutes it. */
  private *improve(
    beats: Term,
  ): Generator<void, Pick<Optimum, "better" | "refutation"> | undefined> {
    const { check, terms } = this;
    check.context.count("optimisation steps");
    const formula = [...this.optima.map(({ attained }) => attained), beats].reduce((all, next) =>
      terms.make(Op.And, all, next),
    );
    const better = check.context.rewriter.proof.assertion(formula);
    const verdict = yield* check.assuming([{ formula, fact: better }], () =>
      solveWithDefinitions(check),
    );
    if (verdict.status === "unsat") return { better, refutation: verdict.fact };
    this.model = verdict.model;
    return undefined;
  }
}
