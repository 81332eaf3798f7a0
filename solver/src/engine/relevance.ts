/**
 * Finds the claimed terms on which a term's value in the SAT model rests (justification: Niemetz,
 * Preiner and Biere, 2014). An `ite` rests on its condition and the branch that is taken, and a
 * false conjunction on one false operand. Claimed terms that are not reached this way cannot change
 * the outcome, so they are not checked, and cause no lemmas.
 */
import type { BitSolver } from "../bitblast/bit-solver";
import { Op } from "../term/operators";
import type { Implication } from "../term/signature";
import { IntTable } from "../term/tables";
import type { Term, Terms } from "../term/terms";
import { postOrder } from "../term/walk";

const PLAIN = 1;
const ABSTRACT = 2;

export class Relevance {
  /** Whether there is a claimed term, present or former, at or under each blasted term. */
  private readonly kinds = new IntTable();
  private readonly visited = new IntTable();
  private round = 0;

  /** With `justify` off, every term under a root is relevant. */
  constructor(
    private readonly terms: Terms,
    private readonly bits: BitSolver,
    private readonly isClaimed: (term: Term) => boolean,
    private readonly justify: boolean,
  ) {}

  /** Forgets the last model. */
  clear(): void {
    this.round++;
  }

  /** Reports each claimed term that a blasted term rests on, once for each model. */
  visit(root: Term, found: (term: Term) => void): void {
    const { terms, visited, round } = this;
    if (visited.get(root) === round) return;
    const stack = [root];
    for (let term; (term = stack.pop());) {
      if (visited.get(term) === round || !this.isAbstract(term)) continue;
      visited.set(term, round);
      terms.meter.spend();
      if (this.isClaimed(term)) {
        found(term);
        continue;
      }
      const op = this.justify ? terms.op(term) : undefined;
      const first = terms.operand(term, 0);
      const second = terms.operand(term, 1);
      if (op === Op.Ite) {
        stack.push(terms.operand(term, this.holds(first) ? 1 : 2), first);
      } else if (op === Op.And && terms.width(term) === 1 && !this.holds(term)) {
        const secondIsBetter =
          !this.holds(second) && (!this.isAbstract(second) || visited.get(second) === round);
        stack.push(secondIsBetter || this.holds(first) ? second : first);
      } else {
        for (let i = terms.arity(term) - 1; i >= 0; i--) stack.push(terms.operand(term, i));
      }
    }
  }

  /** Like `visit` for one formula that makes a lemma true: a false hypothesis, or else its conclusion. */
  visitLemma({ hypotheses, conclusion }: Implication, found: (term: Term) => void): void {
    this.visit(hypotheses.find((hypothesis) => !this.holds(hypothesis)) ?? conclusion, found);
  }

  private holds(formula: Term): boolean {
    return this.bits.holds(this.bits.blaster.find(formula)!.bits[0]);
  }

  private isAbstract(root: Term): boolean {
    const { terms, kinds } = this;
    if (kinds.get(root) === 0) {
      const done = (term: Term): boolean => {
        if (kinds.get(term) === 0 && this.isClaimed(term)) kinds.set(term, ABSTRACT);
        return kinds.get(term) !== 0;
      };
      postOrder(terms, root, done, (term) => {
        const above = terms.operands(term).some((operand) => kinds.get(operand) === ABSTRACT);
        kinds.set(term, above ? ABSTRACT : PLAIN);
      });
    }
    return kinds.get(root) === ABSTRACT;
  }
}
