// The decision order of focused mode: variables move to the front when bumped (Biere and Fröhlich,
// "Evaluating CDCL Variable Scoring Schemes", 2015). Stamps rise towards the front.
import { Counter } from "../protocol";
import { count, solver, value, variable } from "./state";

@unmanaged
class Queue {
  front: i32;
  /** No variable nearer to the front than this one is unassigned. */
  cursor: i32;
  cursorStamp: u32;
  stamp: u32;
}

const queue = changetype<Queue>(memory.data(offsetof<Queue>()));

function pointAt(index: i32): void {
  queue.cursor = index;
  queue.cursorStamp = variable(index).stamp;
}

export function rewindQueue(): void {
  pointAt(queue.front);
}

function restamp(): void {
  let stamp = <u32>solver.variableCount;
  queue.stamp = stamp;
  for (let index = queue.front; index != 0; index = variable(index).previous) {
    variable(index).stamp = stamp--;
  }
  rewindQueue();
}

/** Variable 0 does not exist; its record takes the writes at the queue's ends. */
export function enqueue(index: i32): void {
  if (queue.stamp == u32.MAX_VALUE) restamp();
  const record = variable(index);
  record.previous = queue.front;
  record.next = 0;
  record.stamp = ++queue.stamp;
  variable(queue.front).next = index;
  queue.front = index;
  if (value(index << 1) == 0) pointAt(index);
}

export function dequeue(index: i32): void {
  const record = variable(index);
  variable(record.previous).next = record.next;
  variable(record.next).previous = record.previous;
  if (queue.front == index) queue.front = record.previous;
  if (queue.cursor == index) pointAt(record.previous);
}

export function moveToFront(index: i32): void {
  dequeue(index);
  enqueue(index);
}

export function unassignedInQueue(index: i32): void {
  if (variable(index).stamp > queue.cursorStamp) pointAt(index);
}

/** There must be an open variable. */
export function nextInQueue(): i32 {
  let index = queue.cursor;
  let steps = 0;
  for (; value(index << 1) != 0; steps++) index = variable(index).previous;
  count(Counter.Ticks, steps >> 2);
  pointAt(index);
  return index;
}
