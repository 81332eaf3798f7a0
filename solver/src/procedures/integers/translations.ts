/**
 * The integer procedure learns what a term means from lemmas, such as the definition of a quotient or
 * the value of a bit-vector sum, but it computes with constraints. Every candidate needs much the same
 * ones, so each is translated once and kept, with the fact that proves it.
 */
import type { Fact, Sequent } from "../../proof/facts";
import { Rewriter } from "../../simplify/rewriter";
import { type Term, TRUE } from "../../term/terms";
import type { Context } from "../procedure";
import { type Constraint, fromLemma, tightened } from "./constraint";

export class Translations {
  /** Lemmas only have their constants folded: rewriting might take out the term that they are about. */
  readonly folder: Rewriter;
  private readonly truth: Fact;
  private readonly known = new Map<Term, Map<string, readonly Constraint[]>>();

  constructor(private readonly context: Context) {
    const { rewriter, options, limits } = context;
    this.folder = new Rewriter(rewriter.lemmas, { ...options, rewriteLevel: 0 }, limits.poll);
    this.truth = rewriter.lemmas.blast({ hypotheses: [], conclusion: TRUE });
  }

  /** The constraints that some lemmas about a term conclude. `name` tells them from its others. */
  once(term: Term, name: string, lemmas: () => readonly Sequent[]): readonly Constraint[] {
    let cases = this.known.get(term);
    if (!cases) this.known.set(term, (cases = new Map()));
    let constraints = cases.get(name);
    if (!constraints) {
      const { rewriter, effort } = this.context;
      constraints = lemmas().map((lemma) => tightened(fromLemma(rewriter, this.folded(lemma))));
      cases.set(name, constraints);
      effort.spend(600 * constraints.length);
    }
    return constraints;
  }

  /** A hypothesis that folds to true goes. The others stay in the form that the SAT core knows. */
  private folded({ hypotheses, conclusion, fact }: Sequent): Sequent {
    const { folder } = this;
    const { proof } = folder;
    const isTrue = (formula: Term): boolean => folder.apply(formula) === TRUE;
    const truths = hypotheses
      .filter(isTrue)
      .map((formula) => proof.convert(formula, this.truth, folder.equation(formula)));
    const goal = folder.goal({ formula: conclusion, fact: proof.cut(conclusion, fact, truths) });
    const kept = hypotheses.filter((formula) => !isTrue(formula));
    return { hypotheses: kept, conclusion: goal.formula, fact: goal.fact };
  }
}
