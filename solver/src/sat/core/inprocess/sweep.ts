// SAT sweeping: variables that agree under simulation are proved equal, or constant, from the inputs
// towards the outputs, so that each proof can lean on those before it. A counterexample refines
// the simulation (Kuehlmann, "Dynamic Transition Relation Simplification for Bounded Property
// Checking", 2004; Mishchenko et al., "FRAIGs", 2005).
//
// Unlike congruence, this finds gates that are equal although they are built differently. Each
// proof is a short search in a window around the two gates (window.ts), which grows if it was too
// small to decide.
import { backtrack } from "../search/assign";
import { newClause, redundant } from "../data/clause";
import { groupClauses } from "./definitions";
import { Stack, STACK_BYTES } from "../data/memory";
import { derive, explain } from "../data/proof";
import { propagateRoot } from "../search/propagate";
import { Counter } from "../protocol";
import {
  LANES,
  notePattern,
  simulate,
  simulateAtRandom,
  simulated,
  simulationCost,
} from "./simulate";
import {
  ClauseId,
  clearMarks,
  count,
  derived,
  Flag,
  Literal,
  solver,
  ticks,
  variable,
} from "../data/state";
import { beginSubstitution, endSubstitution, isSubstituted, represent } from "./substitute";
import { watch } from "../data/watch";
import {
  closeWindow,
  hideAll,
  isHidden,
  openWindow,
  Outcome,
  revealAll,
  searchWindow,
  window,
} from "./window";

/** Most proofs are local, so windows start small. */
const FIRST_WINDOW = 32;
const WINDOW_GROWTH = 16;
const LAST_WINDOW = 8192;
const MAX_CONFLICTS = 100;
/** Stands for the constant, where a variable is compared with it. */
const FALSE: Literal = 1;

@unmanaged
class Sweep {
  /** The last variable that has had its turn. */
  cursor: i32;
  /**
   * Counterexamples are simulated in batches. These are the number that wait, the first variable
   * that had one, and the ticks that went into finding them. Once those ticks come to half the cost
   * of a simulation, it is run, since it may rule out later comparisons.
   */
  lanes: i32;
  firstRefuted: i32;
  wasted: i64;
  /** The length of the trail when level 0 was last propagated with nothing hidden. */
  propagated: i32;
  hasMerged: bool;
}

const sweep = changetype<Sweep>(memory.data(offsetof<Sweep>()));
/** Open addressing; a slot holds the first variable with some signature, or 0. */
const slots = changetype<Stack<i32>>(memory.data(STACK_BYTES));

function takesPart(index: i32): bool {
  return isHidden(index) && !(variable(index).flags & Flag.Removed) && !isSubstituted(index << 1);
}

/** A variable's leader is the earliest literal that all simulations so far make equal to its own. */
function leaderOf(index: i32): Literal {
  const signature = simulated(index).signature;
  if (signature == 0) return FALSE;
  let slot = <i32>(((signature >> 32) * <u64>slots.size) >> 32);
  while (slots.at(slot) != 0 && simulated(slots.at(slot)).signature != signature) {
    slot = slot == 0 ? slots.size - 1 : slot - 1;
  }
  if (slots.at(slot) == 0 || !isHidden(slots.at(slot))) slots.set(slot, index);
  return simulated(slots.at(slot)).literal;
}

/** Learns what `searchWindow` has found implied. */
function learnImplication(to: Literal): ClauseId {
  derived.size = 0;
  derived.push(to);
  explain(to >> 1);
  clearMarks();
  backtrack(0);
  const clause = newClause(redundant, derive(), derived);
  watch(clause);
  return clause.id;
}

/** Merges the literal with its leader, or fixes it, if the open window shows them equal. */
function prove(literal: Literal, leader: Literal): Outcome {
  if (leader == FALSE) return searchWindow(literal, literal, MAX_CONFLICTS);
  let outcome = searchWindow(literal, leader ^ 1, MAX_CONFLICTS);
  if (outcome != Outcome.Implied) return outcome;
  const forward = learnImplication(leader);
  outcome = searchWindow(literal ^ 1, leader, MAX_CONFLICTS);
  if (outcome != Outcome.Implied) return outcome;
  represent(literal ^ 1, leader ^ 1, learnImplication(leader ^ 1));
  represent(literal, leader, forward);
  sweep.hasMerged = true;
  return outcome;
}

function compare(literal: Literal, leader: Literal): void {
  const start = ticks();
  const index = literal >> 1;
  for (let size = FIRST_WINDOW, done = false; !done; size *= WINDOW_GROWTH) {
    const isWhole = openWindow(index, leader == FALSE ? index : leader >> 1, size);
    done = prove(literal, leader) != Outcome.Possible;
    if (!done && (isWhole || size == LAST_WINDOW)) {
      if (sweep.lanes == 0) sweep.firstRefuted = index;
      notePattern(window, sweep.lanes++);
      sweep.wasted += ticks() - start;
      done = true;
    }
    closeWindow();
  }
  if (!takesPart(index)) count(Counter.Swept);
}

/** New units have been propagated only within their windows. */
function revealAndPropagate(): void {
  revealAll();
  solver.propagated = sweep.propagated;
  propagateRoot();
}

function restartAfter(cursor: i32): void {
  sweep.cursor = cursor;
  sweep.lanes = 0;
  sweep.wasted = 0;
  sweep.propagated = solver.propagated;
  hideAll();
  slots.zero(2 * solver.activeCount + 1);
  for (let index = 1; index <= cursor; index++) if (takesPart(index)) leaderOf(index);
  count(Counter.Ticks, cursor >> 1);
}

export function beginSweep(): void {
  groupClauses();
  beginSubstitution();
  simulateAtRandom();
  sweep.hasMerged = false;
  restartAfter(0);
}

/** Gives one variable its turn, or refines the simulation. Tells whether there is more to do. */
export function sweepNext(): bool {
  const isLast = sweep.cursor == solver.variableCount;
  if (
    sweep.lanes > 0 &&
    (isLast || sweep.lanes == LANES / 2 || 2 * sweep.wasted > simulationCost())
  ) {
    revealAndPropagate();
    simulate();
    restartAfter(sweep.firstRefuted - 1);
    return true;
  }
  if (isLast) return false;
  const index = ++sweep.cursor;
  if (!takesPart(index)) return true;
  count(Counter.Ticks);
  const record = simulated(index);
  const leader = leaderOf(index);
  if (leader == record.literal || leader == record.compared) return true;
  record.compared = leader;
  compare(record.literal, leader);
  return true;
}

export function endSweep(): void {
  revealAndPropagate();
  if (sweep.hasMerged && solver.refutation == 0) endSubstitution();
}
