/**
 * The generation of a term says how far it is from the problem: the problem's own terms have 0, and
 * the new terms of an instance have more than those that it was made of. There are finitely many
 * instances below any generation, so taking low ones first is fair, and a matching loop, which climbs
 * a generation with each turn, cannot keep the other formulas waiting.
 */
import { Op } from "../../../term/operators";
import type { Term, Terms } from "../../../term/terms";
import { postOrder, subterms } from "../../../term/walk";

/** No instance is made beyond this generation, so a loop that leads nowhere ends in `unknown`. */
export const MAX_GENERATION = 100;

export class Generations {
  private readonly known = new Map<Term, number>();

  constructor(private readonly terms: Terms) {}

  /** Gives the terms of some formulas a generation, unless they have one. */
  enter(formulas: readonly Term[], generation: number): void {
    const { terms, known } = this;
    for (const term of subterms(terms, formulas, (part) => known.has(part))) {
      const isValue = terms.arity(term) === 0 && terms.op(term) !== Op.Symbol;
      known.set(term, isValue ? 0 : generation);
    }
  }

  /** Enters a formula one generation after the latest of its known terms, and gives that generation. */
  enterNext(formula: Term): number {
    const { terms, known } = this;
    let latest = 0;
    subterms(terms, [formula], (part) => {
      latest = Math.max(latest, known.get(part) ?? 0);
      return known.has(part);
    });
    this.enter([formula], latest + 1);
    return latest + 1;
  }

  /** A term that was never entered, as one of a theory's lemma, is as late as its latest operand. */
  of(root: Term): number {
    const { terms, known } = this;
    if (!known.has(root)) {
      const done = (term: Term): boolean => known.has(term);
      postOrder(terms, root, done, (term) => known.set(term, this.latest(terms.operands(term))));
    }
    return known.get(root)!;
  }

  latest(parts: readonly Term[]): number {
    return parts.reduce((most, part) => Math.max(most, this.of(part)), 0);
  }
}
