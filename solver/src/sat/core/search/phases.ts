// Which value a decision takes. Stable mode aims at the longest assignment without conflict so far,
// and now and then starts over from other phases (Biere and Fleury, "Chasing Target Phases", 2020).
import { backtrack } from "./assign";
import { Clause } from "../data/clause";
import { Counter } from "../protocol";
import {
  assumptions,
  conflicts,
  count,
  counted,
  Flag,
  clearFlag,
  value,
  frame,
  Literal,
  signOf,
  solver,
  stretch,
  trail,
  variable,
  variableOf,
} from "../data/state";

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

function isPreferred(literal: Literal): bool {
  const record = variableOf(literal);
  if (value(literal) != 0) return value(literal) > 0;
  const isExtended = record.flags & Flag.Removed && record.extended != 0;
  return (isExtended ? record.extended : record.savedPhase) == signOf(literal);
}

/**
 * Gives a new clause's last variable, if that is new too, the phase that the others force on it.
 * The phases of a circuit then agree with its gates, and new gates with the last model.
 */
export function inferPhase(clause: Clause): void {
  let last = 0;
  for (let i = 0; i < clause.size; i++) last = max(last, clause.at(i));
  const record = variableOf(last);
  if (!(record.flags & Flag.Fresh)) return;
  for (let i = 0; i < clause.size; i++) {
    if (clause.at(i) != last && isPreferred(clause.at(i))) return;
  }
  record.firstPhase = record.savedPhase = signOf(last);
  clearFlag(record, Flag.Fresh);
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

/** With fewer variables, no assignment might ever be as long as the old ones. */
export function forgetPhaseSizes(): void {
  phases.targetSize = phases.bestSize = 0;
}

/** The next search has another formula, for which the old records mean nothing. */
export function forgetPhaseRecords(): void {
  forgetPhaseSizes();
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
    if (turn == 1) record.savedPhase = -record.firstPhase;
    else if (turn == 3) record.savedPhase = record.firstPhase;
    else if (record.bestPhase != 0) record.savedPhase = record.bestPhase;
    record.targetPhase = record.savedPhase;
  }
  forgetPhaseRecords();
}
