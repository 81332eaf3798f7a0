/**
 * Tells which quantified formulas can be evaluated in a model by trying every value. That is how the
 * checker evaluates quantifiers over declared sorts, so such a formula needs no proof. The work grows
 * with the product of the sizes of nested quantifiers, and beyond a bound a proof is cheaper.
 */
import { Op } from "./operators";
import { isDeclared, isVector, type Sort } from "./sorts";
import type { Term, Terms } from "./terms";
import { postOrder, subterms } from "./walk";

/** The most terms that evaluating one formula may visit. */
const MAX_WORK = 400_000;
/** A quantifier over a bit-vector is tried only up to this width. */
export const WIDEST_TRIED = 4;

export class Enumeration {
  /** For each term, the greatest product of the sizes of quantifiers that are nested in it. */
  private readonly tuples = new Map<Term, number>();

  constructor(
    private readonly terms: Terms,
    private readonly sizeOf: (declared: Sort) => number,
  ) {}

  isQuick(root: Term): boolean {
    const { terms, tuples } = this;
    postOrder(
      terms,
      root,
      (term) => tuples.has(term),
      (term) => {
        const inner = Math.max(1, ...terms.operands(term).map((operand) => tuples.get(operand)!));
        tuples.set(term, terms.op(term) === Op.Forall ? inner * this.rangeOf(term) : inner);
      },
    );
    const count = tuples.get(root)!;
    if (count === Infinity) return false;
    // One quantifier is always tried: a proof would need a formula that lists its range.
    if (terms.op(root) === Op.Forall && tuples.get(terms.operand(root, 0)) === 1) return true;
    const open = subterms(terms, [root]).filter((term) => terms.loose(term) > 0);
    return count * open.length <= MAX_WORK;
  }

  private rangeOf(formula: Term): number {
    const { terms } = this;
    const sort = terms.sorts.index(terms.sort(terms.operand(formula, 0)));
    if (isDeclared(sort)) return this.sizeOf(sort);
    return isVector(sort) && sort <= WIDEST_TRIED ? 2 ** sort : Infinity;
  }
}
