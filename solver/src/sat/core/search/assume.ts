// Assumptions are the first decisions, one level each (Eén and Sörensson, 2003).
//
// They hold for one search only, and what is learned under them stays valid for the next. If one
// turns out false, following its reasons back gives the assumptions that are to blame. The clause
// of their negations is the result of that search.
import { assignDecision, backtrack, openLevel } from "./assign";
import { Stack, STACK_BYTES } from "../data/memory";
import { derive, explain } from "../data/proof";
import { Status } from "../protocol";
import {
  assumptions,
  clearFlag,
  clearMarks,
  derived,
  Flag,
  fromDimacs,
  Literal,
  setFlag,
  solver,
  toDimacs,
  value,
  variableOf,
} from "../data/state";

/** The failed assumptions, as DIMACS literals. */
export const failed = changetype<Stack<i32>>(memory.data(STACK_BYTES));

/** Replaces the assumptions, and keeps the levels of those that stay in their places. */
export function assume(literals: Stack<i32>): void {
  const shorter = min(literals.size, assumptions.size);
  let same = 0;
  while (same < shorter && assumptions.at(same) == fromDimacs(literals.at(same))) same++;
  backtrack(same);
  while (assumptions.size > 0) clearFlag(variableOf(assumptions.pop()), Flag.Assumed);
  for (let i = 0; i < literals.size; i++) {
    assumptions.push(fromDimacs(literals.at(i)));
    setFlag(variableOf(assumptions.at(i)), Flag.Assumed);
  }
  failed.size = 0;
}

function fail(assumption: Literal): void {
  const record = variableOf(assumption);
  derived.size = 0;
  derived.push(assumption ^ 1);
  if (record.level == 0) solver.finalClause = record.unit;
  else {
    if (record.reason) explain(assumption >> 1);
    else derived.push(assumption);
    clearMarks();
    solver.finalClause = derive();
  }
  for (let i = 0; i < derived.size; i++) failed.push(toDimacs(derived.at(i) ^ 1));
  solver.status = Status.Unsat;
}

/** Opens the level of the next assumption, or ends the search if that is false. */
export function decideAssumption(): void {
  const assumption = assumptions.at(solver.level);
  if (value(assumption) < 0) fail(assumption);
  else if (value(assumption) > 0) openLevel();
  else assignDecision(assumption);
}
