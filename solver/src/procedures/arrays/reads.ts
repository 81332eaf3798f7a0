/**
 * Follows each read down to where its value comes from in the candidate. It passes the stores at
 * other indices, and takes the branch of each `ite` that the condition picks, until it comes to a
 * stored element, the body of a lambda, or a cell of an array symbol. The value guessed for the
 * read must equal the one found there, or that of any other read of the same cell. Without true
 * equations between arrays, this is the whole check.
 */
import { PAUSE, type Work } from "../../term/meter";
import { Op } from "../../term/operators";
import type { Term } from "../../term/terms";
import type { Key } from "./keys";
import { type Cells, Move, moved, origin, type Place } from "./places";
import type { Round } from "./round";

export class Reads {
  /** The values that have arrived at each symbol and lambda. */
  readonly cells = new Map<Term, Cells>();

  constructor(private readonly round: Round) {}

  *check(read: Term): Work {
    const { terms, candidate, keys, instances, conflicts } = this.round;
    let place = origin(read, candidate.value(read));
    // The walk goes on while it is at an array. It goes into a bit-vector term only if that is the
    // read itself or the instance of a lambda, which then needs no bits of its own.
    for (let enter = true; place.indices || (enter && this.isPassage(place.term));) {
      if (terms.meter.isDue()) yield PAUSE;
      const { term, indices } = place;
      const op = terms.op(term);
      if (op === Op.Select) {
        const index = terms.operand(term, 1);
        const longer = keys.prepend(index, keys.ofRead(term), indices);
        place = moved(place, Move.Select, term, terms.operand(term, 0), longer);
      } else if (!indices) {
        place = moved(place, Move.Branch, term, this.branch(term), indices);
      } else if (op === Op.Store && keys.of(terms.operand(term, 1)) === indices.key) {
        const written = { ...indices, term: terms.operand(term, 1) };
        place = moved(place, Move.Rename, term, term, written);
        place = moved(place, Move.Hit, term, terms.operand(term, 2), indices.rest);
        enter = false;
      } else if (op === Op.Store || op === Op.Ite) {
        let array = term;
        for (let below; (below = this.below(array, indices.key)); array = below) {
          if (terms.meter.isDue()) yield PAUSE;
        }
        place = moved(place, Move.Skip, term, array, indices);
      } else {
        enter = op !== Op.Lambda || terms.loose(terms.operand(term, 0)) > 0;
        if ((enter && !this.occupy(place)) || op !== Op.Lambda) return;
        place = moved(place, Move.Beta, term, instances.at(term, indices.term), indices.rest);
      }
    }
    conflicts.compare(place, origin(place.term, candidate.value(place.term)));
  }

  /**
   * Partial beta reduction (Preiner, 2017) follows an `ite` only along a list of cases, since a lemma
   * for each path through a tree of them would be too many.
   */
  private isPassage(term: Term): boolean {
    const { terms } = this.round;
    if (terms.op(term) !== Op.Ite) return terms.op(term) === Op.Select;
    return [1, 2].some((position) => terms.op(terms.operand(term, position)) !== Op.Ite);
  }

  private branch(ite: Term): Term {
    const { terms, candidate } = this.round;
    return terms.operand(ite, candidate.holds(terms.operand(ite, 0)) ? 1 : 2);
  }

  /** The array that a read gets to through an `ite`, or a store at another index. */
  private below(array: Term, key: Key): Term | undefined {
    const { terms, keys } = this.round;
    const op = terms.op(array);
    if (op === Op.Ite) return this.branch(array);
    const misses = op === Op.Store && keys.of(terms.operand(array, 1)) !== key;
    return misses ? terms.operand(array, 0) : undefined;
  }

  /** Whether the value is the first at its cell. If not, the first one stands for both. */
  private occupy(place: Place): boolean {
    let cells = this.cells.get(place.term);
    if (!cells) this.cells.set(place.term, (cells = new Map()));
    const occupant = cells.get(place.indices!.id);
    if (occupant) this.round.conflicts.compare(occupant, place);
    else cells.set(place.indices!.id, place);
    return !occupant;
  }
}
