// Learns the clause at the first unique implication point of a conflict, and jumps back
// (Marques-Silva and Sakallah, 1999). Its glue is the number of levels below that of the conflict
// (Audemard and Simon, 2009).
import { assign, backtrack, fix, imply } from "./assign";
import { analyzed, bump } from "./bump";
import { Clause, CORE_GLUE, newClause, redundant, Trait } from "../data/clause";
import { Stack, STACK_BYTES } from "../data/memory";
import { saveTargetPhases } from "./phases";
import { derive, deriveAtRoot, explain, hints, proof } from "../data/proof";
import { Counter } from "../protocol";
import { noteUse } from "./tiers";
import { noteConflict } from "./restart";
import { shrink } from "./shrink";
import { ranked, rankedItem } from "../data/sort";
import {
  ClauseId,
  clearMarks,
  count,
  derived,
  forgetSign,
  frame,
  Mark,
  marked,
  notedSign,
  noteSign,
  solver,
  trail,
  variable,
  variableOf,
} from "../data/state";
import { unwatch, watch } from "../data/watch";

/** A jump over more levels than this is far. */
const MAX_JUMP = 100;
const MAX_GLUE = 255;
const RECENT_CLAUSES = 4;

@unmanaged
class Analysis {
  glueStamp: i32;
}

const analysis = changetype<Analysis>(memory.data(offsetof<Analysis>()));
/** The levels of the learned clause, but for the conflict's. */
const levels = changetype<Stack<i32>>(memory.data(STACK_BYTES));
/** The conflict, then the reasons that it was resolved with. */
const resolved = changetype<Stack<ClauseId>>(memory.data(STACK_BYTES));

function levelAt(clause: Clause, index: i32): i32 {
  return variableOf(clause.at(index)).level;
}

/** Makes a false clause watch two literals of its highest levels, the higher one first. */
function watchHighest(conflict: Clause): void {
  let highest = i32(levelAt(conflict, 1) > levelAt(conflict, 0));
  let second = 1 - highest;
  for (let i = 2; i < conflict.size; i++) {
    if (levelAt(conflict, i) > levelAt(conflict, highest)) {
      second = highest;
      highest = i;
    } else if (levelAt(conflict, i) > levelAt(conflict, second)) second = i;
  }
  const moves = max(highest, second) > 1;
  if (moves) unwatch(conflict);
  conflict.swap(0, highest);
  conflict.swap(1, second == 0 ? highest : second);
  if (moves) watch(conflict);
}

function refreshGlue(clause: Clause): void {
  const stamp = ++analysis.glueStamp;
  const old = <i32>clause.glue;
  let glue = -1;
  for (let i = 0; i < clause.size && glue < old; i++) {
    const level = frame(levelAt(clause, i));
    if (level.glueStamp != stamp) glue++;
    level.glueStamp = stamp;
  }
  clause.glue = <u8>glue;
}

/** Takes in the unseen literals of a clause, and returns how many are on the current level. */
function resolveWith(clause: Clause): i32 {
  if (clause.is(Trait.Redundant)) {
    if (clause.glue > <u8>CORE_GLUE) refreshGlue(clause);
    clause.remove(Trait.Oldest);
    if (!solver.probing) noteUse(clause.glue);
  }
  resolved.push(clause.id);
  let open = 0;
  for (let i = 0; i < clause.size; i++) {
    const literal = clause.at(i);
    const record = variableOf(literal);
    if (record.marks != 0) continue;
    if (record.level == 0) {
      explain(literal >> 1);
      continue;
    }
    record.marks = <u8>Mark.Seen;
    marked.push(literal >> 1);
    analyzed.push(literal >> 1);
    if (record.level == solver.level) {
      open++;
      continue;
    }
    derived.push(literal);
    const level = frame(record.level);
    if (level.used++ == 0) {
      levels.push(record.level);
      level.earliest = record.position;
    } else level.earliest = min(level.earliest, record.position);
  }
  return open;
}

function resolveToImplicationPoint(conflict: Clause): void {
  derived.size = 0;
  derived.push(0);
  resolved.size = 0;
  let open = resolveWith(conflict);
  for (let position = trail.size - 1; ; position--) {
    const record = variableOf(trail.at(position));
    if (record.marks == 0 || record.level != solver.level) continue;
    if (--open == 0) return derived.set(0, trail.at(position) ^ 1);
    open += resolveWith(record.reason!);
  }
}

/** First come the reasons of the literals that shrinking dropped, then those of the last level. */
function gatherHints(): void {
  for (let i = 0; i < derived.size; i++) variableOf(derived.at(i)).marks |= <u8>Mark.Explained;
  for (let i = 0; i < ranked.size; i++) {
    const index = rankedItem(i) >> 1;
    if (!(variable(index).marks & Mark.Explained)) explain(index);
  }
  while (resolved.size > 0) hints.push(resolved.pop());
}

/** Successive conflicts are alike, so `derived` often subsumes one of the last learned clauses. */
function subsumeRecent(): void {
  for (let i = 0; i < derived.size; i++) noteSign(derived.at(i));
  for (let i = max(0, redundant.size - RECENT_CLAUSES); i < redundant.size; i++) {
    const other = redundant.at(i);
    let spare = other.size - derived.size;
    for (let j = 0; j < other.size && spare >= 0; j++) if (notedSign(other.at(j)) <= 0) spare--;
    if (spare >= 0) other.add(Trait.Garbage);
  }
  for (let i = 0; i < derived.size; i++) forgetSign(derived.at(i));
}

/**
 * A far jump undoes only the last level, until propagating the kept literals again and again has
 * cost as much as the jump would. Without that bound a long chain of gates takes quadratic time.
 */
function jumpTowards(level: i32): void {
  const isFar = solver.level - level > MAX_JUMP;
  if (isFar && solver.repeated < trail.size - frame(level + 1).start) {
    return backtrack(solver.level - 1);
  }
  backtrack(level);
  if (isFar) solver.repeated = 0;
}

function learn(glue: i32): void {
  const id = derive();
  if (derived.size == 1) {
    jumpTowards(0);
    return fix(derived.at(0), id);
  }
  if (!solver.probing) subsumeRecent();
  const clause = newClause(redundant, id, derived);
  clause.glue = <u8>min(glue, MAX_GLUE);
  clause.swap(1, clause.size - 1);
  watch(clause);
  const jump = levelAt(clause, 1);
  jumpTowards(jump);
  assign(clause.at(0), jump, clause);
}

/** Resolves a conflict, or finds the formula unsatisfiable. */
export function analyze(conflict: Clause): void {
  watchHighest(conflict);
  const level = levelAt(conflict, 0);
  if (level == 0) {
    solver.refutation = deriveAtRoot(0, conflict);
    return;
  }
  if (levelAt(conflict, 1) < level) {
    backtrack(level - 1);
    return imply(conflict.at(0), conflict);
  }
  backtrack(level);
  if (solver.stable && !solver.probing) saveTargetPhases(frame(level).start);
  resolveToImplicationPoint(conflict);
  count(Counter.Ticks, analyzed.size);
  shrink();
  if (proof.recording) gatherHints();
  const glue = levels.size;
  while (levels.size > 0) frame(levels.pop()).used = 0;
  if (solver.probing) analyzed.size = 0;
  else {
    noteConflict(glue);
    bump();
  }
  clearMarks();
  learn(glue);
}
