/**
 * Simplifies a term for a reader. The solver's rewriter aims at few kinds of operator, and not at
 * small terms: it spells out a signed division, for one. So each subterm takes the rewriter's result
 * only where that is smaller, and otherwise keeps its operator over its simplified operands.
 */
import { Lemmas } from "../../bitblast/lemmas";
import { defaultOptions } from "../../procedures/options";
import { Proof } from "../../proof/facts";
import { Rewriter } from "../../simplify/rewriter";
import type { Term, Terms } from "../../term/terms";
import { postOrder } from "../../term/walk";

export class Simplifier {
  private readonly rewriter: Rewriter;
  private readonly results = new Map<Term, Term>();
  private readonly sizes = new Map<Term, number>();

  constructor(private readonly terms: Terms) {
    this.rewriter = new Rewriter(new Lemmas(new Proof(terms, false)), defaultOptions(), () => {});
  }

  simplify(root: Term): Term {
    const { terms, results } = this;
    const visit = (term: Term): void => {
      const [a, b, c] = terms.operands(term).map((operand) => results.get(operand)!);
      const kept = a === undefined ? term : terms.rebuild(term, a, b, c);
      const rewritten = this.rewriter.apply(kept);
      results.set(term, this.size(rewritten) < this.size(kept) ? rewritten : kept);
    };
    postOrder(terms, root, (term) => results.has(term), visit);
    return results.get(root)!;
  }

  /** How many operators, symbols and constants the term has when it is written out in full. */
  private size(root: Term): number {
    const { terms, sizes } = this;
    const visit = (term: Term): void => {
      const size = terms.operands(term).reduce((sum, operand) => sum + sizes.get(operand)!, 1);
      sizes.set(term, size);
    };
    postOrder(terms, root, (term) => sizes.has(term), visit);
    return sizes.get(root)!;
  }
}
