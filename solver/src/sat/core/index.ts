// What the WebAssembly module exports. Literals are DIMACS integers here, and lists pass through
// memory. The binding checks every argument.
import { admission } from "./search/admit";
import { assume, failed } from "./search/assume";
import { allocateClause, irredundant } from "./data/clause";
import { forgetModel, modelValue } from "./inprocess/extend";
import { initHeap } from "./data/heap";
import { refuseIfExhausted, resetMemory, Stack, STACK_BYTES } from "./data/memory";
import { forgetPhaseRecords } from "./search/phases";
import { newId, proof, records } from "./data/proof";
import { Counter, Status } from "./protocol";
import { scheduleReduction } from "./search/reduce";
import { enterFocusedMode } from "./search/restart";
import { abandonSlice, search } from "./search/search";
import { interruptSimplification } from "./inprocess/simplify";
import { ClauseId, conflicts, count, counted, fromDimacs, solver } from "./data/state";
import { addVariables, initVariables, reserveFrame, reserveVariables } from "./data/variables";

export { bytesUsed } from "./data/memory";

const inbox = changetype<Stack<i32>>(memory.data(STACK_BYTES));

export function reset(seed: u32, techniques: i32, interval: i32, recording: bool): void {
  resetMemory();
  solver.random = seed;
  solver.techniques = techniques;
  solver.interval = interval;
  solver.seeded = seed != 0;
  proof.recording = recording;
  initVariables(0, 1);
  reserveFrame(0);
  initHeap();
  enterFocusedMode();
  scheduleReduction();
}

/** The address at which the caller may write a list of this many literals. */
export function reserveInbox(size: i32): usize {
  inbox.reserve(size);
  return inbox.data;
}

function prepareForChange(): void {
  refuseIfExhausted();
  if (solver.paused) abandonSlice();
  interruptSimplification();
}

/** `total` is how many there will be once the caller has added all that it has. */
export function newVariables(amount: i32, total: i32): void {
  prepareForChange();
  reserveVariables(total + 1);
  addVariables(amount);
}

export function addClause(size: i32): ClauseId {
  prepareForChange();
  const clause = allocateClause(irredundant, newId(), size);
  for (let i = 0; i < size; i++) clause.set(i, fromDimacs(inbox.at(i)));
  admission.waiting++;
  return clause.id;
}

export function start(assumptionCount: i32): void {
  prepareForChange();
  count(Counter.Searches);
  inbox.size = assumptionCount;
  assume(inbox);
  forgetModel();
  forgetPhaseRecords();
  solver.status = Status.Running;
  solver.finalClause = 0;
}

export function step(conflictBudget: i32): Status {
  refuseIfExhausted();
  if (solver.status == Status.Running) search(conflicts() + conflictBudget);
  return solver.paused ? Status.Paused : solver.status;
}

export function isTrue(literal: i32): bool {
  return modelValue(fromDimacs(literal)) > 0;
}

export function finalClause(): ClauseId {
  return solver.finalClause;
}

export function failedCount(): i32 {
  return failed.size;
}

export function failedAt(index: i32): i32 {
  return failed.at(index);
}

/** Hands over the proof records made so far: their length in words. */
export function takeRecords(): i32 {
  const size = records.size;
  records.size = 0;
  return size;
}

export function recordsAddress(): usize {
  return records.data;
}

export function counter(which: Counter): f64 {
  return <f64>counted(which);
}
