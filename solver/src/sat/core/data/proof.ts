// Records each derived clause with its hints: the clauses that, in order, become unit and at last
// false once the derived clause is assumed false (LRAT: Cruz-Filipe et al., 2017).
// Nothing here may count ticks or reorder anything: the search must not depend on the recording.
import { Clause } from "./clause";
import { exhaust, Stack, STACK_BYTES } from "./memory";
import {
  ClauseId,
  derived,
  Literal,
  Mark,
  marked,
  toDimacs,
  trail,
  variable,
  variableOf,
} from "./state";

@unmanaged
class Proof {
  recording: bool;
  lastId: ClauseId;
}

export const proof = changetype<Proof>(memory.data(offsetof<Proof>()));
/** The hints of the clause being derived. */
export const hints = changetype<Stack<ClauseId>>(memory.data(STACK_BYTES));
/** Records that the binding has yet to fetch: id, two counts, DIMACS literals, hints. */
export const records = changetype<Stack<i32>>(memory.data(STACK_BYTES));
const pending = changetype<Stack<i32>>(memory.data(STACK_BYTES));

export function newId(): ClauseId {
  if (proof.lastId == i32.MAX_VALUE - 1) exhaust();
  return ++proof.lastId;
}

function record(literals: usize, size: i32): ClauseId {
  const id = newId();
  if (proof.recording) {
    const start = records.size + 3;
    records.reserve(start + size + hints.size);
    records.set(start - 3, id);
    records.set(start - 2, size);
    records.set(start - 1, hints.size);
    for (let i = 0; i < size; i++) {
      records.set(start + i, toDimacs(load<Literal>(literals + ((<usize>i) << 2))));
    }
    memory.copy(
      records.data + ((<usize>(start + size)) << 2),
      hints.data,
      (<usize>hints.size) << 2,
    );
    records.size = start + size + hints.size;
  }
  hints.size = 0;
  return id;
}

/** Records the clause in `derived`, and uses up `hints`. */
export function derive(): ClauseId {
  return record(derived.data, derived.size);
}

const unitLiteral = memory.data(4);

/** Derives a literal, or with 0 the empty clause, from a clause that is otherwise false at level 0. */
export function deriveAtRoot(literal: Literal, clause: Clause): ClauseId {
  for (let i = 0; i < clause.size; i++) {
    if (clause.at(i) != literal) hints.push(variableOf(clause.at(i)).unit);
  }
  hints.push(clause.id);
  store<Literal>(unitLiteral, literal);
  return record(unitLiteral, literal == 0 ? 0 : 1);
}

/**
 * Adds the hints that propagate an assigned variable from those marked as explained. The decisions
 * that it needs beyond these join `derived`.
 */
export function explain(root: i32): void {
  pending.push(root);
  while (pending.size > 0) {
    const index = pending.pop();
    if (index < 0) {
      hints.push(-index);
      continue;
    }
    const current = variable(index);
    if (current.marks & Mark.Explained) continue;
    if (current.marks == 0) marked.push(index);
    current.marks |= <u8>Mark.Explained;
    const reason = current.reason;
    if (reason) {
      pending.push(-reason.id);
      for (let i = 0; i < reason.size; i++) {
        const other = reason.at(i) >> 1;
        if (!(variable(other).marks & Mark.Explained)) pending.push(other);
      }
    } else if (current.level == 0) hints.push(current.unit);
    else derived.push(trail.at(current.position) ^ 1);
  }
}

/** Like `explain`, for a clause whose literals are false or marked as explained. */
export function explainConflict(conflict: Clause): void {
  for (let i = 0; i < conflict.size; i++) explain(conflict.at(i) >> 1);
  hints.push(conflict.id);
}
