/**
 * Counterexample-guided instantiation. A quantified formula is an atom to the SAT core. One that a
 * candidate makes false is Skolemised. One that it makes true goes to the dual solver with the
 * candidate's values put in, and a counterexample leads to an instance.
 */
import { Blocks } from "../../simplify/quantifiers/blocks";
import type { Term } from "../../term/terms";
import { Stopped } from "../limits";
import { zeroFor } from "../model";
import type { Candidate, Context, Examination, Model, Procedure } from "../procedure";
import { Prover } from "./prover";
import { Universal } from "./universal";

class Quantifiers implements Procedure {
  private readonly blocks: Blocks;
  private readonly universals = new Map<Term, Universal>();
  /** The body of each Skolemised formula. */
  private readonly skolemised = new Map<Term, Term>();

  constructor(private readonly context: Context) {
    this.blocks = Blocks.of(context.rewriter);
  }

  claims(term: Term): boolean {
    return this.blocks.isBlock(term);
  }

  examine(candidate: Candidate): Examination {
    const active: Universal[] = [];
    return {
      check: (formulas) => {
        for (const formula of formulas) {
          if (candidate.holds(formula)) active.push(this.activate(formula, candidate));
          else this.skolemise(formula, candidate);
        }
      },
      finish: (model) => this.verify(active, model, candidate),
    };
  }

  /** Makes the instances relevant, so that the candidate is a true model of each. */
  private activate(formula: Term, candidate: Candidate): Universal {
    let universal = this.universals.get(formula);
    if (!universal)
      this.universals.set(formula, (universal = new Universal(this.context, formula)));
    for (const instance of universal.instances) candidate.holds(instance);
    return universal;
  }

  private skolemise(formula: Term, candidate: Candidate): void {
    const known = this.skolemised.get(formula);
    if (known) return void candidate.holds(known);
    const { body, fact } = this.blocks.skolemise(formula);
    this.skolemised.set(formula, body);
    this.context.count("Skolemisations");
    candidate.learn({ hypotheses: [body], conclusion: formula, fact });
  }

  private *verify(
    active: readonly Universal[],
    model: Model,
    candidate: Candidate,
  ): Generator<void, void> {
    if (active.length === 0) return;
    const prover = Prover.of(this.context);
    const evaluator = prover.evaluator(model);
    let refuted = false;
    // Inner formulas come first: until they hold, the instances that they stand in say little.
    for (const universal of active.toReversed()) {
      const { block, symbols } = universal;
      if (candidate.rejected && this.blocks.isQuantified(block.body)) continue;
      const { counterexample } = yield* prover.decide(prover.query(block, evaluator));
      if (!counterexample) continue;
      refuted = true;
      const point = new Map(symbols.map((x) => [x, evaluator.valueTerm(x)]));
      for (const x of block.variables)
        point.set(x, counterexample.get(x) ?? zeroFor(this.context.rewriter.terms, x));
      for (const lemma of universal.refute(point)) candidate.learn(lemma);
    }
    if (refuted && !candidate.rejected) throw new Stopped("incomplete");
  }
}

export function quantifiers(context: Context): Procedure {
  return new Quantifiers(context);
}
