// Failed literal probing: a literal whose propagation ends in a conflict is false. Only roots of
// the binary implication graph are tried, since each of them covers all that it implies.
import { analyze } from "../search/analyze";
import { assignDecision, backtrack } from "../search/assign";
import { propagate, propagateRoot } from "../search/propagate";
import { Counter } from "../protocol";
import { count, isOpen, Literal, solver } from "../data/state";
import { watches } from "../data/watch";

@unmanaged
class Probing {
  /** Goes round the variables, so that a pass takes up where the last one ran out of time. */
  cursor: i32;
  left: i32;
}

const probing = changetype<Probing>(memory.data(offsetof<Probing>()));

function occursInBinary(literal: Literal): bool {
  const list = watches(literal);
  for (let i = 0; i < list.size; i++) if (list.at(i).isBinary) return true;
  return false;
}

export function beginProbing(): void {
  probing.left = solver.variableCount;
}

/** Tries one variable, and tells whether there are more. */
export function probeNext(): bool {
  if (probing.left-- == 0) return false;
  const index = (probing.cursor = (probing.cursor % solver.variableCount) + 1);
  if (!isOpen(index)) return true;
  count(Counter.Ticks, 2);
  const positive = occursInBinary(index << 1);
  if (positive == occursInBinary((index << 1) | 1)) return true;
  assignDecision((index << 1) | i32(positive));
  const conflict = propagate();
  if (conflict) {
    count(Counter.FailedLiterals);
    analyze(conflict);
    propagateRoot();
  } else backtrack(0);
  return true;
}
