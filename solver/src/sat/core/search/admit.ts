// Takes in what the caller has added. New clauses wait, unread, at the end of the arena until the
// search goes on: that makes adding cheap, and leaves the last model in place.
//
// Millions of clauses may arrive at once, so they go through the stages below a portion at a time.
// If they outnumber the old ones, all lists are built anew, exactly as `collectAll` does it.
import { backtrack } from "./assign";
import {
  arenaOf,
  Clause,
  discard,
  flagVariables,
  irredundant,
  redundant,
  rewrite,
  Trait,
} from "../data/clause";
import { clean, cleanAll, cleanRange, endCompaction, slide } from "../data/collect";
import { restore } from "../inprocess/extend";
import { inferPhase } from "./phases";
import { derive, hints } from "../data/proof";
import { Counter } from "../protocol";
import {
  assumptions,
  count,
  derived,
  Flag,
  forgetSign,
  Literal,
  notedSign,
  noteSign,
  PORTION,
  solver,
  variableOf,
} from "../data/state";
import {
  clearLists,
  layOutLists,
  reserveRange,
  reserveRoom,
  watch,
  watchEach,
  watchRange,
} from "../data/watch";

enum Stage {
  Done,
  InferPhases,
  Normalize,
  WatchNew,
  Clean,
  Compact,
  Reserve,
  WatchBinary,
  WatchLong,
}

@unmanaged
class Admission {
  /** How many clauses at the end of `irredundant` are waiting. */
  waiting: i32;
  stage: Stage;
  /** The first new clause, and the next one for the stage to take. */
  first: i32;
  next: i32;
  /** How many clauses compaction has kept so far. */
  kept: i32;
}

export const admission = changetype<Admission>(memory.data(offsetof<Admission>()));

function restoreIfRemoved(literal: Literal): void {
  if (!(variableOf(literal).flags & Flag.Removed)) return;
  backtrack(0);
  restore(literal >> 1);
}

/** Deals with repeated literals, tautologies, and clauses of fewer than two literals. */
function normalize(clause: Clause): void {
  let tautology = false;
  derived.size = 0;
  for (let i = 0; i < clause.size; i++) {
    const literal = clause.at(i);
    if (notedSign(literal) < 0) tautology = true;
    if (notedSign(literal) != 0) continue;
    noteSign(literal);
    derived.push(literal);
  }
  for (let i = 0; i < derived.size; i++) forgetSign(derived.at(i));
  if (tautology) return discard(clause);
  if (derived.size < clause.size) {
    hints.push(clause.id);
    rewrite(clause, derive(), derived);
  }
  clean(clause);
}

export function beginAdmission(): void {
  admission.first = irredundant.size - admission.waiting;
  admission.waiting = 0;
  for (let i = 0; i < assumptions.size; i++) restoreIfRemoved(assumptions.at(i));
  if (admission.first < irredundant.size) enter(Stage.InferPhases, admission.first);
}

/** Goes on for about a portion of clauses, and tells whether all are in. */
export function admit(): bool {
  for (let left = PORTION; admission.stage != Stage.Done;) {
    if (left == 0) return false;
    const first = admission.next;
    const end = min(first + left, irredundant.size);
    advance(first, end);
    left -= end - first;
    admission.next = end;
    // Restoring a variable adds clauses, so the end may have moved.
    if (end == irredundant.size) endStage();
  }
  return true;
}

function enter(stage: Stage, first: i32): void {
  admission.stage = solver.refutation == 0 || stage == Stage.Compact ? stage : Stage.Done;
  admission.next = first;
}

function advance(first: i32, end: i32): void {
  switch (admission.stage) {
    case Stage.InferPhases:
      for (let i = first; i < end; i++) inferPhase(irredundant.at(i));
      break;
    case Stage.Normalize:
      for (let i = first; i < end && solver.refutation == 0; i++) {
        const clause = irredundant.at(i);
        for (let j = 0; j < clause.size; j++) restoreIfRemoved(clause.at(j));
        flagVariables(clause, Flag.Grown);
        normalize(clause);
      }
      break;
    case Stage.WatchNew:
      for (let i = first; i < end; i++) {
        if (!irredundant.at(i).is(Trait.Garbage)) watch(irredundant.at(i));
      }
      break;
    case Stage.Clean:
      cleanRange(irredundant, first, end);
      break;
    case Stage.Compact:
      admission.kept = slide(irredundant, first, end, admission.kept);
      break;
    case Stage.Reserve:
      reserveRange(irredundant, first, end, 2);
      break;
    default:
      watchRange(irredundant, first, end, admission.stage == Stage.WatchBinary);
  }
}

function endStage(): void {
  const first = admission.first;
  switch (admission.stage) {
    case Stage.InferPhases:
      backtrack(0);
      return enter(Stage.Normalize, first);
    case Stage.Normalize:
      count(Counter.Ticks, irredundant.size - first);
      if (irredundant.size - first > first + redundant.size) return enter(Stage.Clean, 0);
      return enter(Stage.WatchNew, first);
    case Stage.Clean:
      arenaOf(irredundant).rewind();
      admission.kept = 0;
      return enter(Stage.Compact, 0);
    case Stage.Compact:
      endCompaction(irredundant, admission.kept);
      cleanAll(redundant);
      if (solver.refutation == 0) clearLists();
      return enter(Stage.Reserve, 0);
    case Stage.Reserve:
      reserveRoom(redundant, 2);
      layOutLists();
      return enter(Stage.WatchBinary, 0);
    case Stage.WatchBinary:
      watchEach(redundant, true);
      return enter(Stage.WatchLong, 0);
    case Stage.WatchLong:
      watchEach(redundant, false);
      break;
  }
  admission.stage = Stage.Done;
}
