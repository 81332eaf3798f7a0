import type { Term } from "../term/terms";
import { subterms } from "../term/walk";
import type { Store } from "./store";

/** A smaller store is kept whatever it holds. */
const SMALL = 1 << 12;

/**
 * Tells when a term store, which never frees a term, is mostly left over from earlier queries.
 * It looks only when the store has doubled, so the cost of looking and of moving is amortised.
 */
export class Waste {
  private readonly dropped = new Set<Term>();
  private reviewAt = Infinity;

  constructor(private readonly store: Store) {}

  /** Notes a formula that has stopped being asserted or assumed. */
  drop(formula: Term): void {
    this.dropped.add(formula);
  }

  /** Notes the end of a check, which shows how many terms the live formulas need. */
  checked(): void {
    if (this.reviewAt === Infinity) this.reviewAt = Math.max(SMALL, 2 * this.store.terms.size);
  }

  prevails(liveFormulas: () => Term[]): boolean {
    const { terms, symbols } = this.store;
    if (terms.size < this.reviewAt) return false;
    this.reviewAt = Infinity;
    const live = new Set(subterms(terms, liveFormulas()));
    const dead = subterms(terms, [...this.dropped], (term) => live.has(term));
    return dead.length > 3 * live.size + symbols.size;
  }
}
