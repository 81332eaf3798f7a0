// The conflict-driven search loop. It can stop after any round and go on later, and where it stops
// has no effect on what it does.
import { admit } from "./admit";
import { analyze } from "./analyze";
import { assignDecision, isComplete } from "./assign";
import { decideAssumption } from "./assume";
import { nextInHeap } from "../data/heap";
import { isLuckDue, tryLuckyPhases } from "./lucky";
import { isRephaseDue, preferredLiteral, rephase, saveTargetPhases } from "./phases";
import { propagate } from "./propagate";
import { Counter, Status } from "../protocol";
import { nextInQueue } from "../data/queue";
import { isReductionDue, reduce } from "./reduce";
import { isModeOver, isRestartDue, restart, switchMode } from "./restart";
import { isSimplificationDue, isSimplifying, simplify } from "../inprocess/simplify";
import { assumptions, conflicts, count, solver, ticks, trail } from "../data/state";

const SLICE_TICKS = 1000000;

function decide(): void {
  count(Counter.Decisions);
  assignDecision(preferredLiteral(solver.stable ? nextInHeap() : nextInQueue()));
}

function finishWithModel(): void {
  // The next search starts from this model, in either mode.
  if (solver.level > 0) saveTargetPhases(trail.size);
  solver.status = Status.Sat;
}

export function search(conflictLimit: i64): void {
  solver.sliceEnd = ticks() + SLICE_TICKS;
  if (solver.refutation == 0) admit();
  while (solver.refutation == 0 && solver.status == Status.Running) {
    if (isSimplifying()) {
      if (ticks() >= solver.sliceEnd) break;
      simplify();
      continue;
    }
    const conflict = propagate();
    if (conflict) {
      count(Counter.Conflicts);
      analyze(conflict);
      if (conflicts() >= conflictLimit || ticks() >= solver.sliceEnd) break;
    } else if (solver.level < assumptions.size) decideAssumption();
    else if (isComplete()) finishWithModel();
    else if (conflicts() >= conflictLimit || ticks() >= solver.sliceEnd) break;
    else if (isLuckDue()) tryLuckyPhases();
    else if (isSimplificationDue()) simplify();
    else if (isReductionDue()) reduce();
    else if (isModeOver()) switchMode();
    else if (isRestartDue()) restart();
    else if (isRephaseDue()) rephase();
    else decide();
  }
  if (solver.refutation == 0) return;
  solver.finalClause = solver.refutation;
  solver.status = Status.Unsat;
}
