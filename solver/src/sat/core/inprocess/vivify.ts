// Vivification: assumes a clause's literals false one by one, and keeps only those that a conflict
// or an implied literal depends on (Piette, Hamadi and Saïs, 2008; Luo et al., 2017). Frequent
// literals go first, so that neighbouring clauses share their decisions, as in CaDiCaL.
import { assign, assignDecision, backtrack, decisionAt, openLevel } from "../search/assign";
import {
  Clause,
  discard,
  flagVariables,
  irredundant,
  newClause,
  redundant,
  Trait,
} from "../data/clause";
import { impliedBy, settle } from "../data/collect";
import { Stack, STACK_BYTES } from "../data/memory";
import { derive, explainConflict, hints } from "../data/proof";
import { propagate, propagateRoot } from "../search/propagate";
import { Counter } from "../protocol";
import { rank, ranked, rankedItem, sortRanked } from "../data/sort";
import {
  clearMarks,
  count,
  derived,
  Flag,
  Literal,
  Mark,
  mark,
  solver,
  value,
  variableOf,
} from "../data/state";
import { glueBound, SECOND_TIER } from "../search/tiers";

const MAX_SIZE = 200;
/** No candidate takes fewer ticks than this, which bounds how many are worth sorting. */
const MIN_TICKS = 50;

/** The next one is last. */
const candidates = changetype<Stack<Clause>>(memory.data(STACK_BYTES));
/** By literal, among the candidates. */
const occurrences = changetype<Stack<i32>>(memory.data(STACK_BYTES));
/** The candidate's literals in the order of their decisions. */
const ordered = changetype<Stack<Literal>>(memory.data(STACK_BYTES));

function precedes(a: Literal, b: Literal): bool {
  const difference = occurrences.at(a) - occurrences.at(b);
  return difference > 0 || (difference == 0 && a < b);
}

function orderLiterals(clause: Clause): void {
  ordered.size = 0;
  for (let i = 0; i < clause.size; i++) {
    const literal = clause.at(i);
    let hole = ordered.size;
    ordered.push(literal);
    for (; hole > 0 && precedes(literal, ordered.at(hole - 1)); hole--) {
      ordered.set(hole, ordered.at(hole - 1));
    }
    ordered.set(hole, literal);
  }
  count(Counter.Ticks, 1 + ((clause.size * clause.size) >> 5));
}

function isCandidate(clause: Clause, maxGlue: i32): bool {
  if (clause.is(Trait.Garbage) || clause.size == 2 || clause.size > MAX_SIZE) return false;
  return <i32>clause.glue <= maxGlue;
}

/** Takes the clauses not yet tried; when few are left, all get another turn. */
function gatherCandidates(clauses: Stack<Clause>, most: i32): void {
  const maxGlue = glueBound(SECOND_TIER);
  candidates.size = 0;
  for (let i = clauses.size - 1; i >= 0 && candidates.size < most; i--) {
    const clause = clauses.at(i);
    if (isCandidate(clause, maxGlue) && !clause.is(Trait.Vivified)) candidates.push(clause);
  }
  if (candidates.size > 0) return;
  for (let i = 0; i < clauses.size; i++) clauses.at(i).remove(Trait.Vivified);
}

function sortCandidatesBy(position: i32): void {
  ranked.size = 0;
  for (let i = 0; i < candidates.size; i++) {
    orderLiterals(candidates.at(i));
    const literal = ordered.at(position);
    const key = (min(occurrences.at(literal), 0xffff) << 16) | (literal & 0xffff);
    rank(key, changetype<u32>(candidates.at(i)));
  }
  sortRanked();
  for (let i = 0; i < ranked.size; i++) candidates.set(i, changetype<Clause>(rankedItem(i)));
}

export function beginVivifying(clauses: Stack<Clause>, budget: i64): void {
  gatherCandidates(clauses, <i32>min<i64>(budget / MIN_TICKS, clauses.size));
  occurrences.zero(2 * solver.variableCount + 2);
  for (let i = 0; i < candidates.size; i++) {
    const clause = candidates.at(i);
    for (let j = 0; j < clause.size; j++) {
      occurrences.set(clause.at(j), occurrences.at(clause.at(j)) + 1);
    }
  }
  for (let position = 2; position >= 0; position--) sortCandidatesBy(position);
}

/** The new clause is watched only when the pass ends. Until then the old one stands in for it. */
function strengthen(clause: Clause): void {
  count(Counter.Vivified);
  const id = derive();
  if (derived.size == 1) {
    backtrack(0);
    settle(id);
    propagateRoot();
  } else {
    const shorter = newClause(clause.is(Trait.Redundant) ? redundant : irredundant, id, derived);
    shorter.flags = clause.flags;
    shorter.glue = <u8>min<i32>(clause.glue, derived.size - 1);
    flagVariables(shorter, Flag.Grown);
  }
  discard(clause);
  solver.untidy = true;
}

/**
 * Propagation has made `conflict` false, or has used it to imply `implied`, a literal of the clause.
 * The literals whose decisions led there form a clause with `implied`, unless that is 0. If this is
 * shorter, it replaces the clause. A learned clause that turns out to follow from others is dropped.
 */
function conclude(clause: Clause, conflict: Clause, implied: Literal): void {
  derived.size = 0;
  if (implied != 0) {
    derived.push(implied);
    mark(implied >> 1, Mark.Explained);
  }
  explainConflict(conflict);
  count(Counter.Ticks, hints.size);
  clearMarks();
  if (implied == 0 && conflict != clause) backtrack(solver.level - 1);
  const isLearned = clause.is(Trait.Redundant);
  // With one hint, the shorter clause would be a copy of `conflict`.
  const isSubsumed = isLearned && hints.size == 1 && conflict != clause;
  if (isSubsumed) conflict.glue = min(conflict.glue, clause.glue);
  else if (derived.size < clause.size) return strengthen(clause);
  hints.size = 0;
  if (isSubsumed || (isLearned && implied != 0)) {
    discard(clause);
    solver.untidy = true;
  }
}

/**
 * All the clause's literals have been decided false. If the last one cannot be true either, it goes
 * (Andersson et al., "A Proof Engine Approach to Solving Combinational Design Automation Problems",
 * 2002).
 */
function instantiate(clause: Clause): void {
  const level = clause.size;
  const last = decisionAt(level) ^ 1;
  backtrack(level - 1);
  openLevel();
  assign(last, level, clause);
  const conflict = propagate();
  if (conflict) conclude(clause, conflict, 0);
  else backtrack(level - 1);
}

function vivify(clause: Clause): void {
  clause.add(Trait.Vivified);
  for (let i = 0; i < clause.size; i++) {
    if (value(clause.at(i)) > 0 && variableOf(clause.at(i)).level == 0) return;
  }
  const forced = impliedBy(clause);
  if (forced) backtrack(forced.level - 1);
  orderLiterals(clause);
  let level = 0;
  for (let i = 0; i < ordered.size; i++) {
    const literal = ordered.at(i);
    if (level < solver.level && decisionAt(level + 1) == (literal ^ 1)) {
      level++;
      continue;
    }
    if (value(literal) < 0 && variableOf(literal).level <= level) continue;
    backtrack(level);
    if (value(literal) > 0) return conclude(clause, variableOf(literal).reason!, literal);
    assignDecision(literal ^ 1);
    level++;
    const conflict = propagate(clause);
    if (conflict) return conclude(clause, conflict, 0);
  }
  if (level < clause.size) conclude(clause, clause, 0);
  else instantiate(clause);
}

/** Tries one clause, and tells whether there are more. */
export function vivifyNext(): bool {
  if (candidates.size == 0) return false;
  vivify(candidates.pop());
  return true;
}
