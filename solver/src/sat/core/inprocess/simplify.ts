// Schedules the techniques that simplify the formula during the search (Järvisalo, Heule and Biere,
// "Inprocessing Rules", 2012). They run in rounds, at level 0, and each gets a share of the ticks
// that the search has used since the last round. A round can pause, and be cut short, at any step.
import { backtrack } from "../search/assign";
import { irredundant, redundant } from "../data/clause";
import { collectAll } from "../data/collect";
import { mergeCongruentGates } from "./congruence";
import { decompose } from "./decompose";
import { beginElimination, eliminateNext, endElimination } from "./eliminate";
import { forgetPhaseSizes } from "../search/phases";
import { beginProbing, probeNext } from "./probe";
import { propagateRoot } from "../search/propagate";
import { Counter, Technique } from "../protocol";
import { conflicts, counted, isEnabled, searchTicks, solver, ticks } from "../data/state";
import { beginSweep, endSweep, sweepNext } from "./sweep";
import { beginVivifying, vivifyNext } from "./vivify";

const MIN_BUDGET = 10000;
/** The ticks that a sweep earns with each variable that it removes. */
const SWEEP_REWARD = 3000;

/** In the order of a round. */
enum Pass {
  None,
  Decompose,
  Congruence,
  Sweep,
  Probe,
  VivifyLearned,
  VivifyGiven,
  DecomposeAgain,
  Eliminate,
}

@unmanaged
class Schedule {
  pass: Pass;
  inSteps: bool;
  passEnd: i64;
  /** The ticks of search between the last round and this one. */
  searched: i64;
  rounds: i64;
  lastConflicts: i64;
  lastSearchTicks: i64;
  /** The number of fixed variables when the formula was last tidy. */
  fixed: i64;
  /** The next round with a sweep, and how many variables had been swept when the last one began. */
  sweepRound: i64;
  swept: i64;
}

const schedule = changetype<Schedule>(memory.data(offsetof<Schedule>()));

export function isSimplifying(): bool {
  return schedule.pass != Pass.None;
}

/** A round reads the whole formula several times, so the search must first have done as much. */
export function isSimplificationDue(): bool {
  const interval = schedule.rounds == 0 ? solver.interval / 20 : solver.interval * schedule.rounds;
  if (conflicts() - schedule.lastConflicts < interval) return false;
  const ticksPerClause = solver.interval / (schedule.rounds == 0 ? 200 : 20);
  return searchTicks() - schedule.lastSearchTicks >= ticksPerClause * irredundant.size;
}

/** Leaves every clause watched, free of assigned literals, and no garbage. */
function tidy(): void {
  backtrack(0);
  if (solver.untidy && solver.refutation == 0) collect();
  while (propagateRoot() && counted(Counter.Fixed) > schedule.fixed) collect();
}

function collect(): void {
  solver.untidy = false;
  schedule.fixed = counted(Counter.Fixed);
  collectAll();
}

function allow(percent: i64, least: i64 = 0): i64 {
  const budget = (schedule.searched * percent) / 100 + least + MIN_BUDGET;
  schedule.passEnd = ticks() + budget;
  return budget;
}

/** Tells whether the pass goes on in steps. */
function begin(pass: Pass): bool {
  switch (pass) {
    case Pass.Decompose:
    case Pass.DecomposeAgain:
      if (isEnabled(Technique.Decompose)) decompose();
      return false;
    case Pass.Congruence:
      if (isEnabled(Technique.Congruence)) mergeCongruentGates();
      return false;
    case Pass.Sweep:
      if (!isEnabled(Technique.Sweep) || schedule.rounds < schedule.sweepRound) return false;
      allow(10, 20 * irredundant.size);
      schedule.swept = counted(Counter.Swept);
      beginSweep();
      return true;
    case Pass.Probe:
      if (!isEnabled(Technique.Probe)) return false;
      allow(3);
      beginProbing();
      return true;
    case Pass.VivifyLearned:
      if (!isEnabled(Technique.Vivify)) return false;
      beginVivifying(redundant, allow(20));
      return true;
    case Pass.VivifyGiven:
      if (!isEnabled(Technique.Vivify)) return false;
      beginVivifying(irredundant, allow(4));
      return true;
    default:
      if (!isEnabled(Technique.Eliminate) && !isEnabled(Technique.Subsume)) return false;
      beginElimination();
      allow(15, (schedule.rounds == 0 ? 200 : 30) * irredundant.size);
      return true;
  }
}

function advance(): bool {
  const earned = schedule.pass == Pass.Sweep ? counted(Counter.Swept) - schedule.swept : 0;
  if (ticks() >= schedule.passEnd + earned * SWEEP_REWARD || solver.refutation != 0) return false;
  if (schedule.pass == Pass.Sweep) return sweepNext();
  if (schedule.pass == Pass.Eliminate) return eliminateNext();
  return schedule.pass == Pass.Probe ? probeNext() : vivifyNext();
}

function endPass(): void {
  if (schedule.inSteps && schedule.pass == Pass.Eliminate) endElimination();
  if (schedule.inSteps && schedule.pass == Pass.Sweep) {
    endSweep();
    if (counted(Counter.Swept) == schedule.swept) schedule.sweepRound = 2 * schedule.rounds + 2;
  }
  schedule.inSteps = false;
  tidy();
}

function endRound(): void {
  schedule.pass = Pass.None;
  forgetPhaseSizes();
  schedule.rounds++;
  schedule.lastConflicts = conflicts();
  solver.probing = false;
}

function beginRound(): void {
  backtrack(0);
  solver.probing = true;
  solver.untidy = true;
  schedule.searched = searchTicks() - schedule.lastSearchTicks;
  schedule.lastSearchTicks = searchTicks();
}

/** Begins a round, or goes on with one, until it or the slice is over. */
export function simplify(): void {
  const start = ticks();
  if (!isSimplifying()) beginRound();
  do {
    if (schedule.inSteps && advance()) continue;
    endPass();
    if (schedule.pass == Pass.Eliminate || solver.refutation != 0) endRound();
    else schedule.inSteps = begin(++schedule.pass);
  } while (isSimplifying() && ticks() < solver.sliceEnd);
  solver.simplifyTicks += ticks() - start;
}

/** Ends a paused round, so that the caller may change the formula. */
export function interruptSimplification(): void {
  if (!isSimplifying()) return;
  const start = ticks();
  endPass();
  endRound();
  solver.simplifyTicks += ticks() - start;
}
