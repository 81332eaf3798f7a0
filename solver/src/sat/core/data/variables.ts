// Makes variables, and keeps the arrays that they index large enough.
import { insertInHeap } from "./heap";
import { reallocate } from "./memory";
import { Counter } from "../protocol";
import { enqueue } from "./queue";
import { count, Flag, Frame, frame, random, solver, trail, Variable, variable } from "./state";
import { Watches, watches } from "./watch";

@unmanaged
class Capacity {
  variables: i32;
  frames: i32;
}

const capacity = changetype<Capacity>(memory.data(offsetof<Capacity>()));

function enlarge(array: usize, from: i32, to: i32, itemBytes: usize): usize {
  return reallocate(array, <usize>from * itemBytes, <u64>to * itemBytes);
}

export function reserveVariables(size: i32): void {
  const held = capacity.variables;
  if (size <= held) return;
  const wanted = max(size + (size >> 2) + 64, held * 2);
  solver.variables = enlarge(solver.variables, held, wanted, offsetof<Variable>());
  solver.watches = enlarge(solver.watches, held, wanted, 2 * offsetof<Watches>());
  solver.values = enlarge(solver.values, held, wanted, 2);
  solver.signs = enlarge(solver.signs, held, wanted, 1);
  trail.reserve(wanted);
  capacity.variables = wanted;
}

/** Clears the entries of a range of variables, or of the unused index 0. */
export function initVariables(first: i32, amount: i32): void {
  reserveVariables(first + amount);
  const size = <usize>amount;
  memory.fill(changetype<usize>(variable(first)), 0, size * offsetof<Variable>());
  memory.fill(changetype<usize>(watches(first << 1)), 0, size * 2 * offsetof<Watches>());
  memory.fill(solver.values + ((<usize>first) << 1), 0, size * 2);
  memory.fill(solver.signs + <usize>first, 0, size);
}

/** Makes a new or restored variable available for decisions. */
export function activate(index: i32): void {
  solver.activeCount++;
  enqueue(index);
  if (solver.stable) insertInHeap(index);
}

export function addVariables(amount: i32): void {
  const first = solver.variableCount + 1;
  initVariables(first, amount);
  solver.variableCount += amount;
  count(Counter.Variables, amount);
  for (let index = first; index <= solver.variableCount; index++) {
    const record = variable(index);
    record.firstPhase = record.savedPhase = solver.seeded && random() & 1 ? 1 : -1;
    record.flags = <u8>(Flag.Shrunk | Flag.Grown | Flag.Fresh);
    // Until scores are bumped, later variables come first, as they do in the queue.
    record.score = 1 - 1 / <f64>index;
    activate(index);
  }
}

export function reserveFrame(level: i32): void {
  const held = capacity.frames;
  if (level < held) return;
  const wanted = max(64, held * 2);
  solver.frames = enlarge(solver.frames, held, wanted, offsetof<Frame>());
  const added = <usize>(wanted - held) * offsetof<Frame>();
  memory.fill(changetype<usize>(frame(held)), 0, added);
  capacity.frames = wanted;
}
