// Bounded variable elimination: replaces the clauses of a variable by their resolvents, if these
// are not many more. Where some of the clauses define the variable, the others need not be resolved
// with each other (Eén and Biere, 2005). The allowed surplus doubles each time that nothing is left
// to eliminate, as in CaDiCaL.
//
// Most variables of a bit-blasted formula name a gate with few users, so many go. Their clauses are
// kept in extend.ts, for models and for later increments.
import {
  Clause,
  discard,
  flagVariables,
  irredundant,
  newClause,
  redundant,
  Trait,
} from "../data/clause";
import { clean } from "../data/collect";
import { isRemovable, removeVariable, saveClause } from "./extend";
import { markGate } from "./gates";
import { Stack, STACK_BYTES } from "../data/memory";
import { connect, connectAll, liveOccurrences, propagateOccurrences } from "../data/occurrences";
import { addWaiting, takeWaiting, waiting } from "../data/priority";
import { derive, hints } from "../data/proof";
import { Counter, Technique } from "../protocol";
import {
  clearFlag,
  count,
  derived,
  Flag,
  forgetSign,
  isEnabled,
  notedSign,
  noteSign,
  setFlag,
  solver,
  variable,
  variableOf,
} from "../data/state";
import { dropSubsumers, scheduleSubsumer, scheduleSubsumers, subsumeNext } from "./subsume";
import { Watches, watches } from "../data/watch";

const MAX_OCCURRENCES = 500;
const MAX_RESOLVENT = 100;
const MAX_SURPLUS = 16;
const MAX_ROUNDS = 4;
const TAUTOLOGY = -1;

@unmanaged
class Elimination {
  surplus: i32;
  round: i32;
}

const elimination = changetype<Elimination>(memory.data(offsetof<Elimination>()));
/** The pairs of clauses to resolve. */
const pairs = changetype<Stack<Clause>>(memory.data(STACK_BYTES));

/** How many literals the clause adds to the noted ones in their resolvent. */
function addedLiterals(clause: Clause, pivot: i32): i32 {
  let added = 0;
  for (let i = 0; i < clause.size; i++) {
    const sign = notedSign(clause.at(i));
    if (sign == 0) added++;
    else if (sign < 0 && clause.at(i) >> 1 != pivot) return TAUTOLOGY;
  }
  return added;
}

function gatherPairs(pivot: i32, positive: Watches, negative: Watches, hasGate: bool): bool {
  const limit = 2 * (positive.size + negative.size + elimination.surplus);
  let fits = true;
  pairs.size = 0;
  for (let i = 0; i < positive.size && fits; i++) {
    const first = positive.at(i).clause;
    const needsGate = hasGate && !first.is(Trait.Gate);
    for (let k = 0; k < first.size; k++) noteSign(first.at(k));
    for (let j = 0; j < negative.size && fits; j++) {
      const second = negative.at(j).clause;
      if (needsGate && !second.is(Trait.Gate)) continue;
      const added = addedLiterals(second, pivot);
      if (added == TAUTOLOGY) continue;
      pairs.push(first);
      pairs.push(second);
      fits = pairs.size <= limit && first.size - 1 + added <= MAX_RESOLVENT;
    }
    for (let k = 0; k < first.size; k++) forgetSign(first.at(k));
    count(Counter.Ticks, 1 + (negative.size >> 1));
  }
  return fits;
}

function takeLiterals(clause: Clause, pivot: i32): void {
  hints.push(clause.id);
  for (let i = 0; i < clause.size; i++) {
    const literal = clause.at(i);
    if (literal >> 1 == pivot || notedSign(literal) != 0) continue;
    noteSign(literal);
    derived.push(literal);
  }
}

function addResolvent(first: Clause, second: Clause, pivot: i32): void {
  derived.size = 0;
  takeLiterals(first, pivot);
  takeLiterals(second, pivot);
  for (let i = 0; i < derived.size; i++) forgetSign(derived.at(i));
  const resolvent = newClause(irredundant, derive(), derived);
  clean(resolvent);
  if (resolvent.is(Trait.Garbage)) return;
  flagVariables(resolvent, Flag.Grown);
  connect(resolvent);
  if (isEnabled(Technique.Subsume)) scheduleSubsumer(resolvent);
}

function retire(list: Watches): void {
  for (let i = 0; i < list.size; i++) {
    saveClause(list.at(i).clause);
    discard(list.at(i).clause);
  }
}

function unmarkGate(list: Watches): void {
  for (let i = 0; i < list.size; i++) list.at(i).clause.remove(Trait.Gate);
}

/** The lists of the pivot must be free of garbage. */
function tryToEliminate(pivot: i32): void {
  clearFlag(variable(pivot), Flag.Shrunk);
  const positive = watches(pivot << 1);
  const negative = watches((pivot << 1) | 1);
  const isPure = positive.size == 0 || negative.size == 0;
  if (!isPure && positive.size + negative.size > MAX_OCCURRENCES) return;
  if (!gatherPairs(pivot, positive, negative, !isPure && markGate(pivot))) {
    unmarkGate(positive);
    return unmarkGate(negative);
  }
  for (let i = 0; i < pairs.size && solver.refutation == 0; i += 2) {
    addResolvent(pairs.at(i), pairs.at(i + 1), pivot);
  }
  count(Counter.Eliminated);
  removeVariable(pivot);
  retire(positive);
  retire(negative);
  propagateOccurrences();
}

/** Variables with the fewest possible resolvents go first. */
function costOf(index: i32): u32 {
  const positive = min(liveOccurrences(index << 1).size, 0x7fff);
  const negative = min(liveOccurrences((index << 1) | 1).size, 0x7fff);
  return positive * negative + positive + negative;
}

function scheduleCandidates(): void {
  for (let index = 1; index <= solver.variableCount; index++) {
    if (variable(index).flags & Flag.Shrunk && isRemovable(index)) addWaiting(costOf(index), index);
  }
}

/** A candidate whose cost has risen waits again. Otherwise a chain of gates takes quadratic time. */
function tryNextCandidate(): void {
  const entry = takeWaiting();
  const index = <i32>entry;
  if (!isRemovable(index)) return;
  const cost = costOf(index);
  if (cost > <u32>(entry >> 32)) addWaiting(cost, index);
  else tryToEliminate(index);
}

function raiseSurplus(): void {
  if (elimination.surplus == MAX_SURPLUS) return;
  elimination.surplus = max(1, 2 * elimination.surplus);
  for (let index = 1; index <= solver.variableCount; index++) setFlag(variable(index), Flag.Shrunk);
}

export function beginElimination(): void {
  connectAll();
  elimination.round = 0;
  waiting.size = 0;
}

/** Rounds of subsumption and of elimination take turns. Tells whether there is more to do. */
export function eliminateNext(): bool {
  if (subsumeNext()) return true;
  if (waiting.size > 0) {
    tryNextCandidate();
    return true;
  }
  const round = elimination.round++;
  if ((round & 1) == 0) {
    if (isEnabled(Technique.Subsume)) scheduleSubsumers();
    return true;
  }
  if (!isEnabled(Technique.Eliminate)) return false;
  scheduleCandidates();
  if (waiting.size > 0 && round < 2 * MAX_ROUNDS) return true;
  raiseSurplus();
  return false;
}

/** Drops the learned clauses that name an eliminated variable. */
export function endElimination(): void {
  dropSubsumers();
  for (let i = 0; i < redundant.size; i++) {
    const clause = redundant.at(i);
    for (let j = 0; j < clause.size; j++) {
      if (variableOf(clause.at(j)).flags & Flag.Removed) clause.add(Trait.Garbage);
    }
  }
}
