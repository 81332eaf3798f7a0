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
 * Integers have no end to halve towards. Their bounds run ahead by a stride that is squared each
 * time, until one is refuted. No model shows that an objective is unbounded, so the search gives up
 * when the values have grown far beyond every constant of the problem.
 *
 * Several objectives are ordered lexicographically, as in z3: each is optimised with the earlier
 * ones held at their optima.
 */
import { Stopped } from "../procedures/limits";
import type { Model } from "../procedures/procedure";
import { Prover } from "../procedures/quantifiers/prover";
import type { Fact } from "../proof/facts";
import { magnitude } from "../term/integers";
import { Op } from "../term/operators";
import { INT } from "../term/sorts";
import type { Term, Terms } from "../term/terms";
import { subterms } from "../term/walk";
import type { Check } from "./check";
import { solveWithDefinitions } from "./recursion/unfolding";

/** By how many bits an integer objective may outgrow the problem's constants and widths. */
const HEADROOM = 4096n;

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
  if (terms.sort(objective) === INT) {
    return {
      constant: (value) => terms.integer(value),
      less: (left, right) => terms.not(terms.make(Op.AtMost, right, left)),
    };
  }
  const width = terms.width(objective);
  return {
    least: 0n,
    greatest: (1n << BigInt(width)) - 1n,
    constant: (value) => terms.constant(width, value),
    less: (left, right) => terms.make(Op.Ult, left, right),
  };
}

/** The value beyond which an integer objective over these terms is taken to have no bound. */
function horizonOf(terms: Terms, roots: readonly Term[]): bigint {
  let largest = 1n;
  for (const term of subterms(terms, roots)) {
    let size = 0n;
    if (terms.isNumeral(term)) size = magnitude(terms.value(term));
    if (terms.op(term) === Op.ToInteger) size = 1n << BigInt(terms.width(terms.operand(term, 0)));
    if (size > largest) largest = size;
  }
  return (largest * largest) << HEADROOM;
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
    const horizon = ceiling ?? horizonOf(this.terms, [term, ...this.check.scopes.assertions()]);
    let stride = 0n;
    for (let round = 0; proof === undefined || ceiling !== best; round++) {
      if (ceiling === undefined && best > horizon) throw new Stopped("unbounded");
      let bound = best;
      if (round % 2 === 0) {
        stride = ceiling === undefined ? stride * stride + 2n : (ceiling - best) / 2n;
        bound += stride;
      }
      // The last stride stops at the horizon, which the squares would pass by far.
      if (ceiling === undefined && bound > horizon) bound = horizon;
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
