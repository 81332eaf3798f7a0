// Unit propagation with two watched literals (Moskewicz et al., 2001). Most of the time goes here,
// which is why it walks raw addresses and keeps the arrays' bases in locals.
import { assign, imply } from "./assign";
import { Clause, CLAUSE_HEADER } from "../data/clause";
import { deriveAtRoot } from "../data/proof";
import { Counter } from "../protocol";
import { count, Literal, PORTION, solver, trail, variableOf } from "../data/state";
import { BINARY_TAG, Watch, WATCH_BYTES, watches } from "../data/watch";

/** Propagates the trail, and returns a false clause if it meets one. `ignored` implies nothing. */
export function propagate(ignored: Clause | null = null): Clause | null {
  return propagateUpTo(i32.MAX_VALUE, ignored);
}

/** Like `propagate`, but it may stop early, and then `isPropagated` is false. */
export function propagatePortion(): Clause | null {
  return propagateUpTo(solver.propagated + PORTION, null);
}

export function isPropagated(): bool {
  return solver.propagated == trail.size;
}

function propagateUpTo(last: i32, ignored: Clause | null): Clause | null {
  const values = solver.values;
  const first = solver.propagated;
  let next = first;
  let conflict: Clause | null = null;
  let ticks: usize = 0;
  while (!conflict && next < min(trail.size, last)) {
    const falsified = trail.at(next++) ^ 1;
    const list = watches(falsified);
    const end = list.end;
    let from = list.start;
    let to = from;
    // The usual case, 0 otherwise: what follows from a literal of the current level is on it too.
    const level = variableOf(falsified).level == solver.level ? solver.level : 0;
    ticks += 1 + ((end - from) >> 6);
    while (from < end) {
      const entry = load<u64>(from);
      store<u64>(to, entry);
      from += WATCH_BYTES;
      to += WATCH_BYTES;
      let other = <Literal>entry;
      let otherValue = load<i8>(values + <usize>other);
      if (otherValue > 0) continue;
      const tagged = <usize>(entry >> 32);
      const clause = changetype<Clause>(tagged & ~3);
      if (!(tagged & BINARY_TAG)) {
        ticks++;
        other = clause.at(0) ^ clause.at(1) ^ falsified;
        otherValue = load<i8>(values + <usize>other);
        if (otherValue > 0) {
          changetype<Watch>(to - WATCH_BYTES).blocker = other;
          continue;
        }
        const size = <usize>clause.size;
        const unwatched = changetype<usize>(clause) + CLAUSE_HEADER + 8;
        const scale: usize = 18 - clz(size | 0xffff);
        const middle = unwatched + ((<usize>clause.searched) << scale);
        let stop = unwatched + ((size - 2) << 2);
        let found = middle;
        while (found < stop && load<i8>(values + load<usize>(found)) < 0) found += 4;
        if (found == stop) {
          stop = middle;
          found = unwatched;
          while (found < stop && load<i8>(values + load<usize>(found)) < 0) found += 4;
        }
        if (found != stop) {
          const replacement = load<Literal>(found);
          clause.searched = <u16>((found - unwatched) >> scale);
          if (load<i8>(values + <usize>replacement) > 0) {
            changetype<Watch>(to - WATCH_BYTES).blocker = replacement;
            continue;
          }
          clause.set(0, other);
          clause.set(1, replacement);
          store<Literal>(found, falsified);
          watches(replacement).push(other, tagged);
          to -= WATCH_BYTES;
          ticks++;
          continue;
        }
        if (clause == ignored) continue;
      }
      if (otherValue < 0) {
        conflict = clause;
        break;
      }
      if (level > 0) assign(other, level, clause);
      else imply(other, clause);
    }
    if (to == from) continue;
    for (; from < end; from += WATCH_BYTES, to += WATCH_BYTES) store<u64>(to, load<u64>(from));
    list.end = to;
  }
  // A literal whose list was left unfinished may outlive the backtracking.
  solver.propagated = conflict ? next - 1 : next;
  count(Counter.Propagations, next - first);
  count(Counter.Ticks, ticks);
  return conflict;
}

/** Propagates at level 0, and tells whether the formula may still be satisfiable. */
export function propagateRoot(): bool {
  if (solver.refutation == 0) {
    const conflict = propagate();
    if (conflict) solver.refutation = deriveAtRoot(0, conflict);
  }
  return solver.refutation == 0;
}
