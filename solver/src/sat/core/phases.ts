// Which value a decision takes. Stable mode aims at the longest assignment without conflict so far,
// and now and then starts over from other phases (Biere and Fleury, "Chasing Target Phases", 2020).
import { backtrack } from "./assign";
import { Counter } from "./protocol";
import {
  assumptions,
  conflicts,
  count,
  counted,
  Flag,
  frame,
  Literal,
  signOf,
  solver,
  stretch,
  trail,
  variable,
  variableOf,
} from "./state";

const REPHASE_INTERVAL = 1000;

@unmanaged
class Phases {
  targetSize: i32;
  bestSize: i32;
  lastRephase: i64;
}

const phases = changetype<Phases>(memory.data(offsetof<Phases>()));

export function preferredLiteral(index: i32): Literal {
  const record = variable(index);
  const phase = solver.stable && record.targetPhase != 0 ? record.targetPhase : record.savedPhase;
  return (index << 1) | i32(phase < 0);
}

/** Tells of a prefix of the trail that has no conflict. */
export function saveTargetPhases(size: i32): void {
  if (size <= phases.targetSize) return;
  phases.targetSize = size;
  const isBest = size > phases.bestSize;
  if (isBest) phases.bestSize = size;
  const start = frame(1).start;
  for (let i = start; i < size; i++) {
    const record = variableOf(trail.at(i));
    record.targetPhase = signOf(trail.at(i));
    if (isBest) record.bestPhase = record.targetPhase;
  }
  count(Counter.Ticks, (size - start) >> 2);
}

/** The next search has another formula, for which the old records mean nothing. */
export function forgetPhaseRecords(): void {
  phases.targetSize = phases.bestSize = 0;
  phases.lastRephase = conflicts();
}

export function isRephaseDue(): bool {
  if (!solver.stable) return false;
  const round = counted(Counter.Rephases) + 1;
  const factor = stretch(round);
  const interval = <f64>(REPHASE_INTERVAL * round) * factor * factor * factor;
  return conflicts() > phases.lastRephase + <i64>interval;
}

/** Takes in turn the best phases, the inverted ones, the best again, and the original ones. */
export function rephase(): void {
  backtrack(assumptions.size);
  const turn = counted(Counter.Rephases) & 3;
  count(Counter.Rephases);
  for (let index = 1; index <= solver.variableCount; index++) {
    const record = variable(index);
    const original: i8 = record.flags & Flag.Negative ? -1 : 1;
    if (turn == 1) record.savedPhase = -original;
    else if (turn == 3) record.savedPhase = original;
    else if (record.bestPhase != 0) record.savedPhase = record.bestPhase;
    record.targetPhase = record.savedPhase;
  }
  forgetPhaseRecords();
}
