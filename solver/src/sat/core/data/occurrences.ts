// Full occurrence lists of the irredundant clauses, in place of the watches. Each entry carries a
// signature of the clause's variables, so that most clauses can be ruled out unread (Eén and Biere,
// "Effective Preprocessing in SAT through Variable and Clause Elimination", 2005).
import { Clause, irredundant, Trait } from "./clause";
import { clean } from "./collect";
import { Counter } from "../protocol";
import { count, Literal, solver, trail } from "./state";
import { clearLists, layOutLists, reserveRoom, Watches, watches } from "./watch";

export function signatureBit(index: i32): i32 {
  return 1 << ((index * 0x9e3779b1) >>> 27);
}

export function signatureOf(clause: Clause): i32 {
  let signature = 0;
  for (let i = 0; i < clause.size; i++) signature |= signatureBit(clause.at(i) >> 1);
  return signature;
}

/** Garbage goes first, and the list grows only if that leaves it nearly full. */
function makeRoom(literal: Literal): void {
  const size = watches(literal).size;
  if (4 * liveOccurrences(literal).size >= 3 * size) watches(literal).grow();
}

export function connect(clause: Clause): void {
  const signature = signatureOf(clause);
  for (let i = 0; i < clause.size; i++) {
    const list = watches(clause.at(i));
    if (list.end == list.limit) makeRoom(clause.at(i));
    list.push(signature, changetype<usize>(clause));
  }
  count(Counter.Ticks, clause.size);
}

/** The formula must be tidy. */
export function connectAll(): void {
  solver.untidy = true;
  clearLists();
  reserveRoom(irredundant, i32.MAX_VALUE);
  layOutLists();
  for (let i = 0; i < irredundant.size; i++) connect(irredundant.at(i));
}

/** The literal's list, without garbage. */
export function liveOccurrences(literal: Literal): Watches {
  const list = watches(literal);
  let kept = 0;
  for (let i = 0; i < list.size; i++) {
    if (!list.at(i).clause.is(Trait.Garbage)) list.move(i, kept++);
  }
  count(Counter.Ticks, 1 + list.size);
  list.truncate(kept);
  return list;
}

function cleanOccurrences(literal: Literal): void {
  const list = liveOccurrences(literal);
  for (let i = 0; i < list.size && solver.refutation == 0; i++) clean(list.at(i).clause);
}

/** Takes new units out of the connected clauses. */
export function propagateOccurrences(): void {
  while (solver.propagated < trail.size) {
    const literal = trail.at(solver.propagated++);
    cleanOccurrences(literal);
    cleanOccurrences(literal ^ 1);
  }
}
