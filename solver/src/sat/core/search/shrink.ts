// Shortens a learned clause level by level. All its literals of one level are replaced by their
// unique implication point where that brings in no new level (Fleury and Biere, "Efficient All-UIP
// Learned Clause Minimization", 2021). Elsewhere, literals that the others imply are dropped
// (Sörensson and Biere, "Minimizing Learned Clauses", 2009).
import { Stack, STACK_BYTES } from "../data/memory";
import { rank, ranked, rankedItem, sortRanked } from "../data/sort";
import { derived, frame, Literal, Mark, mark, trail, variable, variableOf } from "../data/state";

const MAX_DEPTH = 200;

const shrinkable = changetype<Stack<i32>>(memory.data(STACK_BYTES));

/** Whether the clause's literals, and level 0, imply a variable through its reason. */
function followsFromClause(index: i32, depth: i32): bool {
  const record = variable(index);
  const reason = record.reason;
  const level = frame(record.level);
  if (!reason || level.used == 0 || record.position <= level.earliest) return false;
  if (depth > MAX_DEPTH) return false;
  for (let i = 0; i < reason.size; i++) {
    const other = reason.at(i) >> 1;
    if (other != index && !isImplied(other, depth + 1)) return false;
  }
  return true;
}

function isImplied(index: i32, depth: i32): bool {
  const record = variable(index);
  if (record.marks & Mark.Removable || record.level == 0) return true;
  if (record.marks & Mark.Poison || frame(record.level).used == 0) return false;
  const implied = followsFromClause(index, depth);
  mark(index, implied ? Mark.Removable : Mark.Poison);
  return implied;
}

function markShrinkable(index: i32): void {
  mark(index, Mark.Shrinkable);
  shrinkable.push(index);
}

/** The false literal that implies all of `ranked` from `start` to `end`, or 0. */
function implicationPoint(level: i32, start: i32, end: i32): Literal {
  let position = 0;
  for (let i = start; i < end; i++) {
    markShrinkable(rankedItem(i) >> 1);
    position = max(position, variableOf(rankedItem(i)).position);
  }
  let resolved = 0;
  while (true) {
    while (!(variableOf(trail.at(position)).marks & Mark.Shrinkable)) position--;
    const literal = trail.at(position--);
    if (++resolved == shrinkable.size) return literal ^ 1;
    const reason = variableOf(literal).reason!;
    for (let i = 0; i < reason.size; i++) {
      const other = reason.at(i) >> 1;
      const record = variable(other);
      if (record.level != level) {
        if (!isImplied(other, 1)) return 0;
      } else if (!(record.marks & Mark.Shrinkable)) markShrinkable(other);
    }
  }
}

function shrinkLevel(level: i32, start: i32, end: i32): void {
  const point = implicationPoint(level, start, end);
  while (shrinkable.size > 0) {
    const record = variable(shrinkable.pop());
    record.marks &= <u8>~Mark.Shrinkable;
    if (point != 0) record.marks |= <u8>Mark.Removable;
  }
  if (point != 0) {
    frame(level).earliest = variableOf(point).position;
    derived.push(point);
    return;
  }
  for (let i = start; i < end; i++) {
    if (!followsFromClause(rankedItem(i) >> 1, 0)) derived.push(rankedItem(i));
  }
}

/**
 * Shortens `derived` past its first literal, and sorts that part by rising level. The literals that
 * it had before stay in `ranked`.
 */
export function shrink(): void {
  ranked.size = 0;
  for (let i = 1; i < derived.size; i++) {
    const record = variableOf(derived.at(i));
    record.marks |= <u8>Mark.Removable;
    rank(record.level, derived.at(i));
  }
  sortRanked();
  derived.size = 1;
  for (let start = 0; start < ranked.size;) {
    const level = variableOf(rankedItem(start)).level;
    const end = start + frame(level).used;
    if (end == start + 1) derived.push(rankedItem(start));
    else shrinkLevel(level, start, end);
    start = end;
  }
}
