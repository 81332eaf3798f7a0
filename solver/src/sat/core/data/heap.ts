// The decision order of stable mode: a binary heap of exponentially decaying scores (Eén and
// Sörensson, "An Extensible SAT-solver", 2003). Its root has index 1.
import { Stack, STACK_BYTES } from "./memory";
import { Counter } from "../protocol";
import { count, isOpen, solver, variable } from "./state";

const DECAY = 0.95;
const MAX_SCORE = 1e150;

@unmanaged
class Scores {
  increment: f64;
}

const scores = changetype<Scores>(memory.data(offsetof<Scores>()));
const heap = changetype<Stack<i32>>(memory.data(STACK_BYTES));

export function initHeap(): void {
  scores.increment = 1;
  heap.push(0);
}

function place(index: i32, position: i32): void {
  heap.set(position, index);
  variable(index).heapIndex = position;
}

function siftUp(index: i32, position: i32): void {
  const score = variable(index).score;
  for (; position > 1; position >>= 1) {
    const parent = heap.at(position >> 1);
    if (variable(parent).score >= score) break;
    place(parent, position);
  }
  place(index, position);
}

function popHeap(): void {
  variable(heap.at(1)).heapIndex = 0;
  const index = heap.pop();
  const size = heap.size;
  if (size == 1) return;
  const score = variable(index).score;
  let position = 1;
  for (let child = 2; child < size; child = position << 1) {
    if (child + 1 < size) {
      child += i32(variable(heap.at(child + 1)).score > variable(heap.at(child)).score);
    }
    if (variable(heap.at(child)).score <= score) break;
    place(heap.at(child), position);
    position = child;
  }
  place(index, position);
}

export function insertInHeap(index: i32): void {
  if (variable(index).heapIndex != 0) return;
  heap.push(index);
  siftUp(index, heap.size - 1);
}

export function fillHeap(): void {
  for (let index = solver.variableCount; index > 0; index--) if (isOpen(index)) insertInHeap(index);
}

export function bumpScore(index: i32): void {
  const record = variable(index);
  record.score += scores.increment;
  if (record.heapIndex != 0) siftUp(index, record.heapIndex);
}

export function decayScores(): void {
  scores.increment *= 1 / DECAY;
  if (scores.increment < MAX_SCORE) return;
  scores.increment /= MAX_SCORE;
  for (let index = 1; index <= solver.variableCount; index++) variable(index).score /= MAX_SCORE;
}

/** There must be an open variable. */
export function nextInHeap(): i32 {
  while (!isOpen(heap.at(1))) {
    popHeap();
    count(Counter.Ticks, 2);
  }
  return heap.at(1);
}
