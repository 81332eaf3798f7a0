// Searches within a window: the variables nearest to two gates, towards the inputs. All others are
// hidden by making both their literals true, so that propagation passes over their clauses at no
// extra cost. What is learned in a window follows from the formula, with the usual hints.
import { analyze } from "../search/analyze";
import { assignDecision, backtrack, openLevel } from "../search/assign";
import { grouped, groupEnd, groupStart } from "./definitions";
import { Stack, STACK_BYTES } from "../data/memory";
import { propagate } from "../search/propagate";
import { Counter } from "../protocol";
import { simulated } from "./simulate";
import { count, Literal, solver, value, variableOf } from "../data/state";
import { isSubstituted, representativeOf } from "./substitute";

const HIDDEN: u16 = 0x0101;

export enum Outcome {
  /** The second literal is false, with the first as the only decision. */
  Implied,
  /** The window has a model, which is on the trail. */
  Possible,
  /** The search was too long, or has fixed one of the literals. */
  Unknown,
}

/** Its variables, the nearest first. */
export const window = changetype<Stack<i32>>(memory.data(STACK_BYTES));

function replaceValues(index: i32, from: u16, to: u16): void {
  const place = solver.values + ((<usize>index) << 1);
  if (load<u16>(place) == from) store<u16>(place, to);
}

export function isHidden(index: i32): bool {
  return load<u16>(solver.values + ((<usize>index) << 1)) == HIDDEN;
}

export function hideAll(): void {
  for (let index = 1; index <= solver.variableCount; index++) replaceValues(index, 0, HIDDEN);
}

export function revealAll(): void {
  for (let index = 1; index <= solver.variableCount; index++) replaceValues(index, HIDDEN, 0);
}

function include(index: i32): void {
  if (!isHidden(index)) return;
  replaceValues(index, HIDDEN, 0);
  window.push(index);
}

/** Tells whether the window reaches all inputs of the two variables. */
export function openWindow(first: i32, second: i32, size: i32): bool {
  include(first);
  include(second);
  let next = 0;
  for (; next < window.size && window.size < size; next++) {
    const index = window.at(next);
    if (isSubstituted(index << 1)) {
      include(representativeOf(index << 1) >> 1);
      continue;
    }
    for (let i = groupStart(index); i < groupEnd(index); i++) {
      const clause = grouped.at(i);
      for (let j = 0; j < clause.size; j++) include(clause.at(j) >> 1);
    }
    count(Counter.Ticks, 1 + ((groupEnd(index) - groupStart(index)) >> 1));
  }
  const isWhole = next == window.size;
  for (; next < window.size; next++) {
    const literal = window.at(next) << 1;
    if (isSubstituted(literal)) include(representativeOf(literal) >> 1);
  }
  return isWhole;
}

export function closeWindow(): void {
  backtrack(0);
  while (window.size > 0) replaceValues(window.pop(), 0, HIDDEN);
}

/** Looks for a model of the window in which both literals hold. They may be the same. */
export function searchWindow(first: Literal, second: Literal, conflicts: i32): Outcome {
  backtrack(0);
  for (let next = 0; conflicts >= 0 && solver.refutation == 0;) {
    const conflict = propagate();
    if (conflict) {
      analyze(conflict);
      conflicts--;
      next = 0;
    } else if (solver.level == 0) {
      if (value(first) != 0 || value(second) != 0) break;
      assignDecision(first);
    } else if (solver.level == 1) {
      if (value(second) < 0)
        return variableOf(second).level == 0 ? Outcome.Unknown : Outcome.Implied;
      if (value(second) > 0) openLevel();
      else assignDecision(second);
    } else {
      while (next < window.size && value(window.at(next) << 1) != 0) next++;
      if (next == window.size) return Outcome.Possible;
      const index = window.at(next);
      assignDecision((index << 1) | (~(<i32>simulated(index).pattern) & 1));
    }
  }
  return Outcome.Unknown;
}
