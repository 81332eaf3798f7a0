// Backward subsumption and self-subsuming resolution over occurrence lists (Eén and Biere, 2005):
// a clause removes those that contain it, and shortens those that contain it but for one sign.
import { Clause, CORE_GLUE, discard, irredundant, redundant, rewrite, Trait } from "../data/clause";
import { replace } from "../data/collect";
import { Stack, STACK_BYTES } from "../data/memory";
import { propagateOccurrences, signatureOf } from "../data/occurrences";
import { derive, hints } from "../data/proof";
import { Counter } from "../protocol";
import {
  clearFlag,
  count,
  derived,
  Flag,
  forgetSign,
  Literal,
  notedSign,
  noteSign,
  solver,
  trail,
  value,
  variable,
  variableOf,
} from "../data/state";
import { watches } from "../data/watch";

const MAX_OCCURRENCES = 1000;
const MAX_SIZE = 100;
const UNRELATED = -1;

/** The clauses yet to be tried against the others. */
const subsumers = changetype<Stack<Clause>>(memory.data(STACK_BYTES));
const matches = changetype<Stack<Clause>>(memory.data(STACK_BYTES));

export function scheduleSubsumer(clause: Clause): void {
  if (clause.size <= MAX_SIZE) subsumers.push(clause);
}

/** A clause can newly subsume another only if all its variables are in some new clause. */
function isPromising(clause: Clause): bool {
  if (clause.is(Trait.Garbage) || clause.glue > <u8>CORE_GLUE) return false;
  for (let i = 0; i < clause.size; i++) {
    if ((variableOf(clause.at(i)).flags & (Flag.Grown | Flag.Removed)) != Flag.Grown) return false;
  }
  return true;
}

function schedulePromising(clauses: Stack<Clause>): void {
  for (let i = clauses.size - 1; i >= 0; i--) {
    if (isPromising(clauses.at(i))) scheduleSubsumer(clauses.at(i));
  }
  count(Counter.Ticks, clauses.size);
}

export function scheduleSubsumers(): void {
  schedulePromising(irredundant);
  schedulePromising(redundant);
  for (let index = 1; index <= solver.variableCount; index++)
    clearFlag(variable(index), Flag.Grown);
}

export function dropSubsumers(): void {
  subsumers.size = 0;
}

/** Given the noted literals of a clause of this size: 0 if `other` has them all, or its odd one. */
function compare(size: i32, other: Clause): Literal {
  let spare = other.size - size;
  let odd = 0;
  for (let i = 0; i < other.size && spare >= 0; i++) {
    const sign = notedSign(other.at(i));
    if (sign == 0) spare--;
    else if (sign < 0) {
      if (odd != 0) return UNRELATED;
      odd = other.at(i);
    }
  }
  return spare < 0 ? UNRELATED : odd;
}

function strengthen(other: Clause, odd: Literal, by: Clause): void {
  count(Counter.Strengthened);
  derived.size = 0;
  for (let i = 0; i < other.size; i++) if (other.at(i) != odd) derived.push(other.at(i));
  hints.push(by.id);
  hints.push(other.id);
  watches(odd).remove(other);
  replace(other, derive());
  scheduleSubsumer(other);
}

function subsume(other: Clause, by: Clause): void {
  count(Counter.Subsumed);
  if (!by.is(Trait.Redundant)) return discard(other);
  // A learned clause may be dropped later, so the given one takes its literals instead.
  derived.size = 0;
  for (let i = 0; i < other.size; i++) {
    if (notedSign(other.at(i)) > 0) derived.push(other.at(i));
    else watches(other.at(i)).remove(other);
  }
  rewrite(other, by.id, derived);
  discard(by);
}

function gatherMatches(literal: Literal, clause: Clause, signature: i32): void {
  const list = watches(literal);
  for (let i = 0; i < list.size; i++) {
    const entry = list.at(i);
    if ((signature & ~entry.blocker) == 0 && entry.clause != clause) matches.push(entry.clause);
  }
  count(Counter.Ticks, 1 + (list.size >> 3));
}

function subsumeWith(clause: Clause): void {
  let rarest = 0;
  let fewest = MAX_OCCURRENCES;
  for (let i = 0; i < clause.size; i++) {
    const literal = clause.at(i);
    if (value(literal) != 0) return;
    const size = watches(literal).size + watches(literal ^ 1).size;
    if (size >= fewest) continue;
    fewest = size;
    rarest = literal;
  }
  if (rarest == 0) return;
  const signature = signatureOf(clause);
  matches.size = 0;
  gatherMatches(rarest, clause, signature);
  gatherMatches(rarest ^ 1, clause, signature);
  count(Counter.Ticks, clause.size + matches.size);
  if (matches.size == 0) return;
  for (let i = 0; i < clause.size; i++) noteSign(clause.at(i));
  // After a new unit, the remaining matches may have assigned literals.
  for (let i = 0; i < matches.size && solver.propagated == trail.size; i++) {
    const other = matches.at(i);
    const odd = other.is(Trait.Garbage) ? UNRELATED : compare(clause.size, other);
    if (odd == 0) subsume(other, clause);
    else if (odd != UNRELATED) strengthen(other, odd, clause);
  }
  for (let i = 0; i < clause.size; i++) forgetSign(clause.at(i));
  propagateOccurrences();
}

/** Tries one scheduled clause, and tells whether there was one. */
export function subsumeNext(): bool {
  if (subsumers.size == 0) return false;
  const clause = subsumers.pop();
  if (!clause.is(Trait.Garbage)) subsumeWith(clause);
  return true;
}
