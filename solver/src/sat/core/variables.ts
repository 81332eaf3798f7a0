// Makes variables, and keeps the arrays that they index large enough.
import { insertInHeap } from "./heap";
import { reallocate } from "./memory";
import { Counter } from "./protocol";
import { enqueue } from "./queue";
import { count, Flag, Frame, frame, solver, trail, Variable, variable } from "./state";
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

/** Clears the entries of a variable, or of the unused index 0. */
export function initVariable(index: i32): void {
  const held = capacity.variables;
  if (index == held) {
    const wanted = max(64, held * 2);
    solver.variables = enlarge(solver.variables, held, wanted, offsetof<Variable>());
    solver.watches = enlarge(solver.watches, held, wanted, 2 * offsetof<Watches>());
    solver.values = enlarge(solver.values, held, wanted, 2);
    trail.reserve(wanted);
    capacity.variables = wanted;
  }
  for (let offset: usize = 0; offset < offsetof<Variable>(); offset += 8) {
    store<u64>(changetype<usize>(variable(index)) + offset, 0);
  }
  for (let offset: usize = 0; offset < 2 * offsetof<Watches>(); offset += 8) {
    store<u64>(changetype<usize>(watches(index << 1)) + offset, 0);
  }
  store<u16>(solver.values + ((<usize>index) << 1), 0);
}

/** Makes a new or restored variable available for decisions. */
export function activate(index: i32): void {
  solver.activeCount++;
  enqueue(index);
  if (solver.stable) insertInHeap(index);
}

export function addVariable(): i32 {
  const index = solver.variableCount + 1;
  initVariable(index);
  solver.variableCount = index;
  count(Counter.Variables);
  const record = variable(index);
  record.savedPhase = 1;
  record.flags = <u8>(Flag.Shrunk | Flag.Grown);
  // Until scores are bumped, later variables come first, as they do in the queue.
  record.score = 1 - 1 / <f64>index;
  activate(index);
  return index;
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
