// Moves the variables of a conflict forward in the decision order, and with them those in the
// reasons of the learned clause (Liang et al., "Learning Rate Based Branching Heuristic", 2016).
import { bumpScore, decayScores } from "../data/heap";
import { Stack, STACK_BYTES } from "../data/memory";
import { moveToFront } from "../data/queue";
import { averages } from "./restart";
import { rank, ranked, rankedItem, sortRanked } from "../data/sort";
import { derived, Mark, mark, solver, variable, variableOf } from "../data/state";

/** With more decisions for each conflict than this, reasons are left alone. */
const MAX_DECISION_RATE = 10;
const MAX_REASON_GROWTH = 10;

@unmanaged
class Delay {
  left: i32;
  length: i32;
}

const delay = changetype<Delay>(memory.data(offsetof<Delay>()));
/** The variables to bump. */
export const analyzed = changetype<Stack<i32>>(memory.data(STACK_BYTES));

function addReasonSide(): void {
  if (averages().decisionRate >= MAX_DECISION_RATE) return;
  if (delay.left > 0) {
    delay.left--;
    return;
  }
  const size = analyzed.size;
  const limit = size * MAX_REASON_GROWTH;
  for (let i = 1; i < derived.size && analyzed.size <= limit; i++) {
    const reason = variableOf(derived.at(i)).reason;
    if (!reason) continue;
    for (let j = 0; j < reason.size; j++) {
      const index = reason.at(j) >> 1;
      if (variable(index).marks & Mark.Seen || variable(index).level == 0) continue;
      mark(index, Mark.Seen);
      analyzed.push(index);
    }
  }
  if (analyzed.size > limit) {
    analyzed.size = size;
    delay.length++;
  } else delay.length >>= 1;
  delay.left = delay.length;
}

export function bump(): void {
  addReasonSide();
  if (solver.stable) {
    for (let i = 0; i < analyzed.size; i++) bumpScore(analyzed.at(i));
    decayScores();
  } else {
    ranked.size = 0;
    for (let i = 0; i < analyzed.size; i++) rank(variable(analyzed.at(i)).stamp, analyzed.at(i));
    sortRanked();
    for (let i = 0; i < ranked.size; i++) moveToFront(rankedItem(i));
  }
  analyzed.size = 0;
}
