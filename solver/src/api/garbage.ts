/**
 * A term store never frees a term, so a solver that serves query after query would grow without end.
 * This tells when most of a store is garbage: terms that only popped assertions and past assumptions
 * used. The solver then moves what is still asserted to a new store. The garbage is measured only
 * when the store has doubled, which spreads the cost of measuring and moving over the terms made.
 */
import type { Term } from "../term/terms";
import { subterms } from "../term/walk";
import type { Store } from "./terms/store";

/** A smaller store is kept whatever it holds. */
const SMALL = 1 << 12;

export class Garbage {
  private readonly dropped = new Set<Term>();
  /** The size of the store at which to measure next. */
  private measureAt = Infinity;

  constructor(private readonly store: Store) {}

  /** Notes formulas that have stopped being asserted or assumed. */
  add(formulas: readonly Term[]): void {
    for (const formula of formulas) this.dropped.add(formula);
  }

  /** Notes the end of a check, which shows how many terms the live formulas need. */
  checked(): void {
    if (this.measureAt === Infinity) this.measureAt = Math.max(SMALL, 2 * this.store.terms.size);
  }

  fillsStore(liveFormulas: () => Term[]): boolean {
    const { terms, symbols } = this.store;
    if (terms.size < this.measureAt) return false;
    this.measureAt = Infinity;
    const live = new Set(subterms(terms, liveFormulas()));
    const dead = subterms(terms, [...this.dropped], (term) => live.has(term));
    return dead.length > 3 * live.size + symbols.size;
  }
}
