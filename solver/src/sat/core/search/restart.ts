// When to restart, and when to change mode (Oh, "Between SAT and UNSAT", 2015). Focused mode
// restarts when recent glue is above its long average (Biere and Fröhlich, 2015), stable mode by
// Luby's sequence. A restart keeps the decisions that would be made again (van der Tak et al., 2011).
//
// Frequent restarts tend to suit unsatisfiable formulas, and long runs satisfiable ones. Which kind
// this is cannot be known, so the modes alternate, and each stable phase gets as many ticks as the
// focused one before it took.
import { backtrack, decisionAt } from "./assign";
import { fillHeap, nextInHeap } from "../data/heap";
import { Counter } from "../protocol";
import { nextInQueue, rewindQueue } from "../data/queue";
import {
  assumptions,
  conflicts,
  count,
  counted,
  searchTicks,
  solver,
  stretch,
  variable,
  variableOf,
} from "../data/state";

const FAST_WINDOW = 33;
const SLOW_WINDOW = 100000;
const MARGIN = 1.1;
const LUBY_PERIOD = 1024;
const MAX_LUBY = 1024;
const MODE_INTERVAL = 1000;

/** Exponential moving averages, which are plain means until their window has filled. */
@unmanaged
class Averages {
  samples: f64;
  fastGlue: f64;
  slowGlue: f64;
  decisionRate: f64;
}

@unmanaged
class Schedule {
  decisions: i64;
  nextRestart: i64;
  /** Knuth's pair for Luby's sequence. */
  lubyCount: i32;
  lubyValue: i32;
  focusedRounds: i64;
  modeStart: i64;
  /** A conflict in focused mode; in stable mode a tick, so that both get the same time. */
  modeEnd: i64;
}

const schedule = changetype<Schedule>(memory.data(offsetof<Schedule>()));
const focusedAverages = changetype<Averages>(memory.data(offsetof<Averages>()));
const stableAverages = changetype<Averages>(memory.data(offsetof<Averages>()));

export function averages(): Averages {
  return solver.stable ? stableAverages : focusedAverages;
}

export function noteConflict(glue: i32): void {
  const current = averages();
  const samples = ++current.samples;
  const slow = 1 / min<f64>(samples, SLOW_WINDOW);
  const decisions = counted(Counter.Decisions);
  current.fastGlue += (<f64>glue - current.fastGlue) / min<f64>(samples, FAST_WINDOW);
  current.slowGlue += (<f64>glue - current.slowGlue) * slow;
  current.decisionRate += (<f64>(decisions - schedule.decisions) - current.decisionRate) * slow;
  schedule.decisions = decisions;
}

export function isRestartDue(): bool {
  if (conflicts() < schedule.nextRestart || solver.level <= assumptions.size) return false;
  return solver.stable || focusedAverages.fastGlue > MARGIN * focusedAverages.slowGlue;
}

function reusableLevel(): i32 {
  const next = variable(solver.stable ? nextInHeap() : nextInQueue());
  let level = assumptions.size;
  for (; level < solver.level; level++) {
    const decision = variableOf(decisionAt(level + 1));
    if (solver.stable ? decision.score <= next.score : decision.stamp <= next.stamp) break;
  }
  return level;
}

function nextLuby(): i32 {
  if (schedule.lubyValue >= MAX_LUBY) schedule.lubyCount = schedule.lubyValue = 0;
  if ((schedule.lubyCount & -schedule.lubyCount) == schedule.lubyValue) {
    schedule.lubyCount++;
    schedule.lubyValue = 1;
  } else schedule.lubyValue *= 2;
  return schedule.lubyValue;
}

export function restart(): void {
  count(Counter.Restarts);
  backtrack(reusableLevel());
  const pause = solver.stable ? LUBY_PERIOD * nextLuby() : <i32>stretch(counted(Counter.Restarts));
  schedule.nextRestart = conflicts() + max(pause, 2);
}

export function enterFocusedMode(): void {
  solver.stable = false;
  rewindQueue();
  const round = ++schedule.focusedRounds;
  const factor = stretch(round) * stretch(round);
  schedule.modeStart = searchTicks();
  schedule.modeEnd = conflicts() + <i64>(<f64>(MODE_INTERVAL * round) * factor * factor);
  schedule.nextRestart = conflicts();
}

export function isModeOver(): bool {
  return (solver.stable ? searchTicks() : conflicts()) >= schedule.modeEnd;
}

export function switchMode(): void {
  backtrack(assumptions.size);
  if (solver.stable) return enterFocusedMode();
  solver.stable = true;
  fillHeap();
  schedule.modeEnd = 2 * searchTicks() - schedule.modeStart;
  schedule.lubyCount = schedule.lubyValue = 0;
  schedule.nextRestart = conflicts() + LUBY_PERIOD * nextLuby();
}
