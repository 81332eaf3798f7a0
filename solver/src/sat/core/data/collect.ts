// Frees the room of garbage clauses, and takes what level 0 has decided out of the others.
import { fix } from "../search/assign";
import {
  arenaOf,
  Clause,
  clauseBytes,
  discard,
  irredundant,
  redundant,
  rewrite,
  Trait,
} from "./clause";
import { Stack } from "./memory";
import { derive, hints } from "./proof";
import { Counter } from "../protocol";
import {
  ClauseId,
  clearMarks,
  count,
  derived,
  Literal,
  Mark,
  mark,
  marked,
  solver,
  value,
  Variable,
  variableOf,
} from "./state";
import { REDUNDANT_TAG, watch, watchAll, watches } from "./watch";

/** The variable that the clause implies, if it does. A reason's true literal is a watched one. */
export function impliedBy(clause: Clause): Variable | null {
  for (let i = 0; i < 2; i++) {
    const literal = clause.at(i);
    if (value(literal) > 0 && variableOf(literal).reason == clause) return variableOf(literal);
  }
  return null;
}

/** Slides the live clauses together. Their watches are stale afterwards. */
export function compact(clauses: Stack<Clause>): void {
  arenaOf(clauses).rewind();
  endCompaction(clauses, slide(clauses, 0, clauses.size, 0));
}

/** Compacts a range of clauses, of whose predecessors `kept` were kept. Returns the new count. */
export function slide(clauses: Stack<Clause>, first: i32, end: i32, kept: i32): i32 {
  const arena = arenaOf(clauses);
  for (let i = first; i < end; i++) {
    const clause = clauses.at(i);
    const implied = solver.level > 0 ? impliedBy(clause) : null;
    if (clause.is(Trait.Garbage) && !implied) continue;
    const bytes = clauseBytes(clause.size);
    const from = changetype<usize>(clause);
    const to = arena.take(bytes);
    if (to != from)
      for (let j: usize = 0; j < bytes; j += 4) store<i32>(to + j, load<i32>(from + j));
    if (implied) implied.reason = changetype<Clause>(to);
    clauses.set(kept++, changetype<Clause>(to));
  }
  return kept;
}

export function endCompaction(clauses: Stack<Clause>, kept: i32): void {
  count(Counter.Ticks, clauses.size >> 1);
  clauses.size = kept;
}

function dropRedundantWatches(literal: Literal): void {
  const list = watches(literal);
  let kept = 0;
  for (let i = 0; i < list.size; i++) {
    if (!(list.at(i).tagged & REDUNDANT_TAG)) list.move(i, kept++);
  }
  list.truncate(kept);
}

/** Collects learned clauses only, at any level, in time that does not depend on the others. */
export function collectRedundant(): void {
  for (let i = 0; i < redundant.size; i++) {
    mark(redundant.at(i).at(0) >> 1, Mark.Seen);
    mark(redundant.at(i).at(1) >> 1, Mark.Seen);
  }
  for (let i = 0; i < marked.size; i++) {
    dropRedundantWatches(marked.at(i) << 1);
    dropRedundantWatches((marked.at(i) << 1) | 1);
  }
  clearMarks();
  compact(redundant);
  for (let i = 0; i < redundant.size; i++) watch(redundant.at(i));
}

/** Takes a derived clause of at most one literal, which must be open, at level 0. */
export function settle(id: ClauseId): void {
  if (derived.size == 0) solver.refutation = id;
  else fix(derived.at(0), id);
}

/** Puts the clause in `derived`, whose literals are open, in the place of an unwatched one. */
export function replace(clause: Clause, id: ClauseId): void {
  if (derived.size > 1) return rewrite(clause, id, derived);
  discard(clause);
  settle(id);
}

/**
 * At level 0, discards an unwatched clause if it is true, or else drops its false literals.
 * What is left of it, unless it is garbage, has two open literals or more.
 */
export function clean(clause: Clause): void {
  let falsified = false;
  for (let i = 0; i < clause.size; i++) {
    const current = value(clause.at(i));
    if (current > 0) return discard(clause);
    if (current < 0) falsified = true;
  }
  if (!falsified && clause.size > 1) return;
  derived.size = 0;
  for (let i = 0; i < clause.size; i++) {
    if (value(clause.at(i)) == 0) derived.push(clause.at(i));
    else hints.push(variableOf(clause.at(i)).unit);
  }
  if (falsified) hints.push(clause.id);
  replace(clause, falsified ? derive() : clause.id);
}

export function cleanRange(clauses: Stack<Clause>, first: i32, end: i32): void {
  for (let i = first; i < end && solver.refutation == 0; i++) {
    if (!clauses.at(i).is(Trait.Garbage)) clean(clauses.at(i));
  }
}

export function cleanAll(clauses: Stack<Clause>): void {
  cleanRange(clauses, 0, clauses.size);
  compact(clauses);
}

/** Cleans, collects and watches all clauses, at level 0. Units found here await propagation. */
export function collectAll(): void {
  cleanAll(irredundant);
  cleanAll(redundant);
  if (solver.refutation == 0) watchAll();
}
