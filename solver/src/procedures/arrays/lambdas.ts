/**
 * Equations between arrays are checked cell by cell. That is impossible if a side holds a lambda
 * that depends on an index of a large sort. Such an equation, once it is true in a candidate, gets
 * the lemma that its sides agree at every index, and the procedure for quantifiers takes it from
 * there.
 */
import type { Sequent } from "../../proof/facts";
import { congruence, forallAt, select, witness } from "../../simplify/arrays/pointwise";
import type { Rewriter } from "../../simplify/rewriter";
import { atEveryIndex } from "../../term/binders";
import { TABULATED_BITS } from "../../term/evaluator";
import { Op } from "../../term/operators";
import { isArray, isDeclared, type Sort, type Sorts } from "../../term/sorts";
import type { Term } from "../../term/terms";
import { postOrder } from "../../term/walk";
import type { Candidate } from "../procedure";

export class Lambdas {
  private readonly wide = new Map<Term, boolean>();
  private readonly quantified = new Map<Term, Sequent>();

  constructor(private readonly rewriter: Rewriter) {}

  /** Whether the equation is handed over. */
  quantify(equation: Term, candidate: Candidate): boolean {
    const known = this.quantified.get(equation);
    if (known && candidate.holds(known.conclusion)) return true;
    if (!this.rewriter.terms.operands(equation).some((side) => this.isWide(side))) return false;
    const lemma = known ?? this.everywhere(equation);
    this.quantified.set(equation, lemma);
    candidate.learn(lemma);
    return true;
  }

  private isWide(root: Term): boolean {
    const { terms } = this.rewriter;
    const { wide } = this;
    postOrder(
      terms,
      root,
      (term) => !terms.isArray(term) || wide.has(term),
      (array) => {
        // A `diff` is an array of its own, whatever the arrays that it tells apart are made of.
        if (terms.op(array) === Op.Diff) return void wide.set(array, false);
        const varies = terms.op(array) === Op.Lambda && terms.loose(terms.operand(array, 0)) > 0;
        const index = terms.sorts.index(terms.sort(array));
        const isLarge = terms.sorts.bits(index) > TABULATED_BITS;
        // Whether arrays over a declared sort leave a spare index depends on that sort's size.
        const mayLackSpare =
          terms.op(array) === Op.Lambda && isArray(index) && holdsDeclared(terms.sorts, index);
        wide.set(
          array,
          (varies && isLarge) || mayLackSpare || terms.operands(array).some((a) => wide.get(a)),
        );
      },
    );
    return wide.get(root)!;
  }

  private everywhere(equation: Term): Sequent {
    const { rewriter } = this;
    const { terms, proof, lemmas } = rewriter;
    const forall = atEveryIndex(terms, equation);
    const fact = proof.later(() => {
      const x = witness(terms, forall);
      const [a, b] = terms.operands(equation).map((array) => select(terms, array, x));
      const given = [congruence(proof, a, b), ...forallAt(proof, forall, x)];
      const implication = { hypotheses: [equation], conclusion: forall };
      return lemmas.byCases(implication, given, [terms.equal(a, b)]);
    });
    const goal = rewriter.goal({ formula: forall, fact });
    return { hypotheses: [equation], conclusion: goal.formula, fact: goal.fact };
  }
}

function holdsDeclared(sorts: Sorts, sort: Sort): boolean {
  if (!isArray(sort)) return isDeclared(sort);
  return holdsDeclared(sorts, sorts.index(sort)) || holdsDeclared(sorts, sorts.element(sort));
}
