// Assigning and backtracking. A literal's level is the highest in its reason, which may be below the
// current one; it then outlives backtracking (Nadel and Ryvchin, "Chronological Backtracking", 2018).
import { Clause } from "../data/clause";
import { insertInHeap } from "../data/heap";
import { deriveAtRoot } from "../data/proof";
import { Counter } from "../protocol";
import { unassignedInQueue } from "../data/queue";
import {
  ClauseId,
  count,
  counted,
  frame,
  Literal,
  signOf,
  solver,
  trail,
  variableOf,
} from "../data/state";
import { reserveFrame } from "../data/variables";

export function assign(literal: Literal, level: i32, reason: Clause | null): void {
  const position = trail.size;
  const record = variableOf(literal);
  // One store sets both literals of the variable, to 1 and -1.
  store<u16>(solver.values + <usize>(literal & ~1), literal & 1 ? 0x01ff : 0xff01);
  record.level = level;
  record.reason = reason;
  record.position = position;
  trail.set(position, literal);
  trail.size = position + 1;
}

/** Assigns an open literal for good. */
export function fix(literal: Literal, unit: ClauseId): void {
  assign(literal, 0, null);
  variableOf(literal).unit = unit;
  solver.activeCount--;
  count(Counter.Fixed);
}

export function fixByClause(literal: Literal, reason: Clause): void {
  fix(literal, deriveAtRoot(literal, reason));
}

/** Assigns the one literal of the clause that is not false. */
export function imply(literal: Literal, reason: Clause): void {
  let level = 0;
  for (let i = 0; i < reason.size; i++) {
    if (reason.at(i) != literal) level = max(level, variableOf(reason.at(i)).level);
  }
  if (level == 0) fixByClause(literal, reason);
  else assign(literal, level, reason);
}

export function openLevel(): void {
  reserveFrame(++solver.level);
  frame(solver.level).start = trail.size;
}

export function assignDecision(literal: Literal): void {
  openLevel();
  assign(literal, solver.level, null);
}

export function decisionAt(level: i32): Literal {
  return trail.at(frame(level).start);
}

export function isComplete(): bool {
  return trail.size - <i32>counted(Counter.Fixed) == solver.activeCount;
}

export function backtrack(level: i32): void {
  if (level >= solver.level) return;
  const start = frame(level + 1).start;
  const end = trail.size;
  const stable = solver.stable;
  const savesPhases = !solver.probing;
  let kept = start;
  for (let i = start; i < end; i++) {
    const literal = trail.at(i);
    const record = variableOf(literal);
    if (record.level <= level) {
      record.position = kept;
      trail.set(kept++, literal);
      continue;
    }
    store<u16>(solver.values + <usize>(literal & ~1), 0);
    if (savesPhases) record.savedPhase = signOf(literal);
    if (!stable) unassignedInQueue(literal >> 1);
    else if (record.heapIndex == 0) insertInHeap(literal >> 1);
  }
  solver.repeated = kept == start ? 0 : solver.repeated + (kept - start);
  trail.size = kept;
  solver.propagated = min(solver.propagated, start);
  solver.level = level;
}
