/**
 * Finds out how the goals use each array, for the passes that turn stores into lambdas. A lambda is
 * safe where an array is only read, but makes an equation between arrays hard to decide. And a
 * chain of stores can be replaced only as far as nothing else uses the arrays along it.
 */
import type { Goal } from "../../proof/facts";
import type { Work } from "../../term/meter";
import { Op } from "../../term/operators";
import { IntMap } from "../../term/tables";
import type { Term, Terms } from "../../term/terms";
import type { Batch } from "../pass";
import { isFlat } from "./addresses";

/** An array is only read; or also asserted to differ from another; or its whole value may matter. */
export enum Need {
  Reads,
  Witness,
  Whole,
}

/** How the goals of a batch use their arrays. */
export class Usage {
  /** The closed stores of bit-vectors at bit-vectors, each before those under it. */
  readonly stores: Term[] = [];
  private readonly users = new IntMap();
  private readonly needs = new IntMap<Need>();

  private constructor(private readonly terms: Terms) {}

  static *of(goals: readonly Goal[], batch: Batch): Work<Usage> {
    const { terms } = batch.rewriter;
    const usage = new Usage(terms);
    const all = yield* batch.subterms(goals);
    if (!all.some((term) => terms.op(term) === Op.Store)) return usage;
    const denied = new Set<Term>();
    for (const { formula } of goals) {
      if (terms.op(formula) === Op.Not) denied.add(terms.operand(formula, 0));
    }
    yield* terms.meter.each(all.toReversed(), (term) => usage.note(term, denied));
    return usage;
  }

  need(array: Term): Need {
    return this.needs.get(array);
  }

  /** The stores from one down, last write first, while they have no other user and are `alike`. */
  chain(top: Term, alike: (store: Term) => boolean): Term[] {
    const { terms } = this;
    const stores = [top];
    for (let store = terms.operand(top, 0); ; store = terms.operand(store, 0)) {
      const continues = terms.op(store) === Op.Store && this.users.get(store) === 1;
      if (!continues || !alike(store)) return stores;
      stores.push(store);
    }
  }

  private note(term: Term, denied: ReadonlySet<Term>): void {
    const { terms } = this;
    const op = terms.op(term);
    if (op === Op.Store && terms.loose(term) === 0 && isFlat(terms, term)) this.stores.push(term);
    for (let i = terms.arity(term) - 1; i >= 0; i--) {
      const operand = terms.operand(term, i);
      if (!terms.isArray(operand)) continue;
      this.users.set(operand, this.users.get(operand) + 1);
      const need = op === Op.Equal && denied.has(term) ? Need.Witness : this.passedOn(term, i);
      this.needs.set(operand, Math.max(need, this.need(operand)));
    }
  }

  /** What a term needs of the array that is its operand at a position. */
  private passedOn(term: Term, position: number): Need {
    const op = this.terms.op(term);
    if (op === Op.Select || op === Op.Store) return position === 1 ? Need.Whole : this.need(term);
    return op === Op.Ite || op === Op.Lambda ? this.need(term) : Need.Whole;
  }
}
