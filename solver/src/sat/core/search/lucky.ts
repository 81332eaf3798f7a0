// Before the first decision, tries to satisfy the formula by giving all variables one value, in
// rising or falling order and with propagation, as CaDiCaL does. A variable for which that fails
// gets the other value. For a circuit, rising order simulates it on nearly constant inputs.
import { assignDecision, backtrack } from "./assign";
import { isPropagated, propagatePortion } from "./propagate";
import { Technique } from "../protocol";
import { disable, isEnabled, isOpen, solver } from "../data/state";

const WAYS = 4;

@unmanaged
class Attempt {
  isRunning: bool;
  /** Ways 0 and 1 rise, and the even ones try false first. */
  way: i32;
  /** The level at which the attempts began. */
  level: i32;
  /** How many variables this way has come to, and how many values the last of them has been given. */
  reached: i32;
  values: i32;
}

const attempt = changetype<Attempt>(memory.data(offsetof<Attempt>()));

export function isLuckDue(): bool {
  return isEnabled(Technique.Lucky);
}

export function isTryingLuck(): bool {
  return attempt.isRunning;
}

export function beginLuckyPhases(): void {
  disable(Technique.Lucky);
  solver.probing = true;
  attempt.isRunning = true;
  attempt.level = solver.level;
}

function end(): void {
  attempt.isRunning = solver.probing = false;
}

export function abandonLuckyPhases(): void {
  if (!attempt.isRunning) return;
  backtrack(attempt.level);
  end();
}

function currentVariable(): i32 {
  return attempt.way < 2 ? attempt.reached : solver.variableCount + 1 - attempt.reached;
}

function tryValue(): void {
  const negative = ((attempt.way + attempt.values++) & 1) == 0;
  assignDecision((currentVariable() << 1) | i32(negative));
}

/** Takes one small step. The last leaves either a model or the trail as it was. */
export function continueLuckyPhases(): void {
  if (attempt.values == 0) {
    if (++attempt.reached > solver.variableCount) end();
    else if (isOpen(currentVariable())) tryValue();
  } else if (!propagatePortion()) {
    if (isPropagated()) attempt.values = 0;
  } else if (attempt.values == 1) {
    backtrack(solver.level - 1);
    tryValue();
  } else {
    backtrack(attempt.level);
    attempt.reached = attempt.values = 0;
    if (++attempt.way == WAYS) end();
  }
}
