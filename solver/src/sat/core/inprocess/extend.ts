// The clauses of removed variables. They give these variables their values in a model, and they
// come back when the caller uses such a variable again (Fazekas, Biere and Scholl, "Incremental
// Inprocessing in SAT Solving", 2019). All clauses of a variable lie together, so restoring it costs
// only their size.
import { allocateClause, Clause, irredundant } from "../data/clause";
import { Stack, STACK_BYTES } from "../data/memory";
import { Counter } from "../protocol";
import { dequeue } from "../data/queue";
import {
  clearFlag,
  count,
  Flag,
  Literal,
  setFlag,
  signOf,
  solver,
  value,
  variable,
  variableOf,
} from "../data/state";
import { activate } from "../data/variables";

/** For each removed variable: its clauses as id, size and literals; then a 0. */
const extension = changetype<Stack<i32>>(memory.data(STACK_BYTES));
/** Pairs of a variable and its place in `extension`, in order of removal. Some are out of date. */
const removals = changetype<Stack<i32>>(memory.data(STACK_BYTES));

@unmanaged
class Extension {
  /** Whether the removed variables have their values for the current model. */
  done: bool;
  restoredWords: i32;
}

const state = changetype<Extension>(memory.data(offsetof<Extension>()));

function isCurrent(removal: i32): bool {
  const record = variable(removals.at(removal));
  return (record.flags & Flag.Removed) != 0 && record.position == removals.at(removal + 1);
}

function nextClause(at: i32): i32 {
  return at + 2 + extension.at(at + 1);
}

function dropRestored(): void {
  let kept = 0;
  let size = 0;
  for (let i = 0; i < removals.size; i += 2) {
    if (!isCurrent(i)) continue;
    const start = removals.at(i + 1);
    let end = start;
    while (extension.at(end) != 0) end = nextClause(end);
    variable(removals.at(i)).position = size;
    removals.set(kept++, removals.at(i));
    removals.set(kept++, size);
    for (let at = start; at <= end; at++) extension.set(size++, extension.at(at));
  }
  removals.size = kept;
  extension.size = size;
  state.restoredWords = 0;
}

export function isRemovable(index: i32): bool {
  return value(index << 1) == 0 && !(variable(index).flags & (Flag.Removed | Flag.Assumed));
}

/** Takes a variable out of the formula. Each of its clauses must then go to `saveClause`. */
export function removeVariable(index: i32): void {
  if (state.restoredWords > extension.size >> 1) dropRestored();
  const record = variable(index);
  setFlag(record, Flag.Removed);
  record.position = extension.size;
  removals.push(index);
  removals.push(extension.size);
  extension.push(0);
  dequeue(index);
  solver.activeCount--;
}

export function saveClause(clause: Clause): void {
  extension.set(extension.size - 1, clause.id);
  extension.push(clause.size);
  for (let i = 0; i < clause.size; i++) extension.push(clause.at(i));
  extension.push(0);
}

/** Brings a removed variable back. Its clauses join the new ones, and may name more such variables. */
export function restore(index: i32): void {
  const record = variable(index);
  clearFlag(record, Flag.Removed);
  setFlag(record, Flag.Shrunk);
  if (record.extended != 0) record.savedPhase = record.targetPhase = record.extended;
  activate(index);
  count(Counter.Restored);
  let at = record.position;
  for (; extension.at(at) != 0; at = nextClause(at)) {
    const clause = allocateClause(irredundant, extension.at(at), extension.at(at + 1));
    for (let i = 0; i < clause.size; i++) clause.set(i, extension.at(at + 2 + i));
  }
  state.restoredWords += at + 1 - record.position;
}

function currentValue(literal: Literal): i32 {
  const record = variableOf(literal);
  return record.flags & Flag.Removed ? <i32>record.extended * signOf(literal) : value(literal);
}

/** The value that some clause of the variable needs; all that need one agree. */
function neededValue(index: i32): i8 {
  variable(index).extended = 0;
  for (let at = variable(index).position; extension.at(at) != 0; at = nextClause(at)) {
    const end = nextClause(at);
    let own = 0;
    let i = at + 2;
    for (; i < end && currentValue(extension.at(i)) <= 0; i++) {
      if (extension.at(i) >> 1 == index) own = extension.at(i);
    }
    if (i == end) return signOf(own);
  }
  return variable(index).savedPhase;
}

export function forgetModel(): void {
  state.done = false;
}

/** Removed variables get their values when the first of them is asked for. */
export function modelValue(literal: Literal): i32 {
  if (!state.done && variableOf(literal).flags & Flag.Removed) {
    for (let i = removals.size - 2; i >= 0; i -= 2) {
      if (isCurrent(i)) variable(removals.at(i)).extended = neededValue(removals.at(i));
    }
    state.done = true;
  }
  return currentValue(literal);
}
