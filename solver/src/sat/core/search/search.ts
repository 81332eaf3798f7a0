// The conflict-driven search loop (CDCL). It propagates, learns a clause from each conflict, and
// otherwise does whatever is due: simplifying, dropping learned clauses, restarting, or the next
// decision.
//
// WebAssembly cannot be interrupted, so the loop returns to its caller after a fixed number of
// ticks, which is called a slice. Rival searches take turns between slices. On a huge formula a
// slice takes long, so the loop also pauses inside one, to let the event loop turn. A pause does
// not move the end of the slice, and so has no effect on the search.
import { admit, beginAdmission } from "./admit";
import { analyze } from "./analyze";
import { assignDecision, isComplete } from "./assign";
import { decideAssumption } from "./assume";
import { nextInHeap } from "../data/heap";
import {
  abandonLuckyPhases,
  beginLuckyPhases,
  continueLuckyPhases,
  isLuckDue,
  isTryingLuck,
} from "./lucky";
import { isRephaseDue, preferredLiteral, rephase, saveTargetPhases } from "./phases";
import { isPropagated, propagatePortion } from "./propagate";
import { Counter, Status } from "../protocol";
import { nextInQueue } from "../data/queue";
import { isReductionDue, reduce } from "./reduce";
import { isModeOver, isRestartDue, restart, switchMode } from "./restart";
import { isSimplificationDue, isSimplifying, simplify } from "../inprocess/simplify";
import { assumptions, conflicts, count, PORTION, solver, ticks, trail } from "../data/state";

const SLICE_TICKS = 1000000;
const PAUSE_TICKS = 250000;

function decide(): void {
  count(Counter.Decisions);
  assignDecision(preferredLiteral(solver.stable ? nextInHeap() : nextInQueue()));
}

function finishWithModel(): void {
  // The next search starts from this model, in either mode.
  if (solver.level > 0) saveTargetPhases(trail.size);
  solver.status = Status.Sat;
}

/** Gives up a paused slice, so that the caller may change the formula. */
export function abandonSlice(): void {
  solver.paused = false;
  while (!admit());
  abandonLuckyPhases();
}

/** Begins a slice, or goes on with a paused one under the conflict limit that it had. */
export function search(conflictLimit: i64): void {
  if (!solver.paused) {
    solver.sliceEnd = ticks() + SLICE_TICKS;
    solver.conflictLimit = conflictLimit;
    if (solver.refutation == 0) beginAdmission();
  }
  solver.paused = !admit() || !searchUntilPause(solver.conflictLimit);
  if (solver.paused || solver.refutation == 0) return;
  solver.finalClause = solver.refutation;
  solver.status = Status.Unsat;
}

/** Tells whether the slice has come to its end. */
function searchUntilPause(conflictLimit: i64): bool {
  const pauseAt = ticks() + PAUSE_TICKS;
  for (let rounds = 0; solver.refutation == 0 && solver.status == Status.Running; rounds++) {
    if (rounds == PORTION || ticks() >= pauseAt) return false;
    if (isTryingLuck()) {
      continueLuckyPhases();
      continue;
    }
    if (isSimplifying()) {
      if (ticks() >= solver.sliceEnd) break;
      simplify();
      continue;
    }
    const conflict = propagatePortion();
    if (conflict) {
      count(Counter.Conflicts);
      analyze(conflict);
      if (conflicts() >= conflictLimit || ticks() >= solver.sliceEnd) break;
    } else if (!isPropagated()) continue;
    else if (solver.level < assumptions.size) decideAssumption();
    else if (isComplete()) finishWithModel();
    else if (conflicts() >= conflictLimit || ticks() >= solver.sliceEnd) break;
    else if (isLuckDue()) beginLuckyPhases();
    else if (isSimplificationDue()) simplify();
    else if (isReductionDue()) reduce();
    else if (isModeOver()) switchMode();
    else if (isRestartDue()) restart();
    else if (isRephaseDue()) rephase();
    else decide();
  }
  return true;
}
