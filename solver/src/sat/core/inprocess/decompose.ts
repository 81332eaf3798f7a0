// Finds equivalent literals as the strongly connected components of the binary implication graph
// (Aspvall, Plass and Tarjan, 1979), by Tarjan's algorithm with a stack of its own.
//
// A binary clause is two implications, and literals on a cycle of implications all have the same
// value. substitute.ts then replaces each such class by one of its literals.
import { fix } from "../search/assign";
import { Stack, STACK_BYTES } from "../data/memory";
import { derive, hints } from "../data/proof";
import { Counter } from "../protocol";
import { count, derived, isOpen, Literal, solver, value } from "../data/state";
import {
  beginSubstitution,
  endSubstitution,
  implicationOf,
  isSubstituted,
  represent,
} from "./substitute";
import { watches } from "../data/watch";

const FINISHED = i32.MAX_VALUE;
const IN_COMPONENT = FINISHED - 1;

/** By literal: 0 before its visit, then the lowest place on `unfinished`, from 1, that it reaches. */
const lowest = changetype<Stack<i32>>(memory.data(STACK_BYTES));
const unfinished = changetype<Stack<Literal>>(memory.data(STACK_BYTES));
/** The search path, as pairs of a place on `unfinished` and the next watch to follow. */
const path = changetype<Stack<i32>>(memory.data(STACK_BYTES));
const reached = changetype<Stack<Literal>>(memory.data(STACK_BYTES));

enum Outcome {
  Nothing,
  Equivalences,
  /** A literal is equivalent to its negation. It has been fixed, and propagation will refute it. */
  Contradiction,
}

/** Derives that the root implies each other literal of its component, breadth first. */
function proveComponent(root: Literal): Outcome {
  reached.size = 0;
  reached.push(root);
  for (let next = 0; next < reached.size; next++) {
    const parent = reached.at(next);
    const list = watches(parent ^ 1);
    for (let i = 0; i < list.size; i++) {
      const child = list.at(i).blocker;
      if (!list.at(i).isBinary || lowest.at(child) != IN_COMPONENT) continue;
      if (child == root || isSubstituted(child ^ 1)) continue;
      derived.size = 0;
      derived.push(root ^ 1);
      if (parent != root) hints.push(implicationOf(parent ^ 1));
      hints.push(list.at(i).clause.id);
      if (child == (root ^ 1)) {
        fix(child, derive());
        return Outcome.Contradiction;
      }
      derived.push(child);
      represent(child ^ 1, root ^ 1, derive());
      reached.push(child);
    }
  }
  return Outcome.Equivalences;
}

function finishComponent(start: i32): Outcome {
  let outcome = Outcome.Nothing;
  if (unfinished.size > start + 1) {
    let root = unfinished.at(start);
    for (let i = start; i < unfinished.size; i++) {
      root = min(root, unfinished.at(i));
      lowest.set(unfinished.at(i), IN_COMPONENT);
    }
    outcome = proveComponent(root);
  }
  while (unfinished.size > start) lowest.set(unfinished.pop(), FINISHED);
  return outcome;
}

function enter(literal: Literal): void {
  path.push(unfinished.size);
  path.push(0);
  unfinished.push(literal);
  lowest.set(literal, unfinished.size);
  count(Counter.Ticks, 2 + (watches(literal ^ 1).size >> 3));
}

function visit(start: Literal): Outcome {
  let outcome = Outcome.Nothing;
  enter(start);
  while (path.size > 0 && outcome != Outcome.Contradiction) {
    const place = path.at(path.size - 2);
    const literal = unfinished.at(place);
    const list = watches(literal ^ 1);
    let i = path.at(path.size - 1);
    for (; i < list.size; i++) {
      const child = list.at(i).blocker;
      if (!list.at(i).isBinary || value(child) != 0) continue;
      if (lowest.at(child) == 0) break;
      lowest.set(literal, min(lowest.at(literal), lowest.at(child)));
    }
    if (i < list.size) {
      path.set(path.size - 1, i);
      enter(list.at(i).blocker);
      continue;
    }
    path.size -= 2;
    if (lowest.at(literal) == place + 1) outcome = max(outcome, finishComponent(place));
  }
  return outcome;
}

export function decompose(): void {
  beginSubstitution();
  lowest.zero(2 * solver.variableCount + 2);
  let outcome = Outcome.Nothing;
  for (let literal = 2; literal < lowest.size; literal++) {
    if (lowest.at(literal) == 0 && isOpen(literal >> 1)) outcome = max(outcome, visit(literal));
    if (outcome == Outcome.Contradiction) return;
  }
  if (outcome == Outcome.Equivalences) endSubstitution();
}
