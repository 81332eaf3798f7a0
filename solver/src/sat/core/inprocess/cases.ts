// Proves a clause from a few premises by unit propagation and, where that is not enough, by cases.
// It serves techniques that know a clause to be implied but have no chain of reasons for it.
import { Clause } from "../data/clause";
import { Stack, STACK_BYTES } from "../data/memory";
import { derive, hints, newId, proof } from "../data/proof";
import { ClauseId, derived, Literal, signOf, variableOf } from "../data/state";

export const premises = changetype<Stack<Clause>>(memory.data(STACK_BYTES));
const supposed = changetype<Stack<Literal>>(memory.data(STACK_BYTES));

function suppose(literal: Literal): void {
  variableOf(literal).supposed = signOf(literal);
  supposed.push(literal);
}

/** Propagates into `hints`. Returns 0 after a conflict, else a literal to split on. */
function propagatePremises(): Literal {
  let split = 0;
  for (let before = -1; before < supposed.size;) {
    before = supposed.size;
    for (let i = 0; i < premises.size; i++) {
      const clause = premises.at(i);
      let open = 0;
      let last = 0;
      for (let j = 0; j < clause.size && open >= 0; j++) {
        const value = <i32>variableOf(clause.at(j)).supposed * signOf(clause.at(j));
        if (value > 0) open = -1;
        else if (value == 0) {
          open++;
          last = clause.at(j);
        }
      }
      if (open < 0) continue;
      if (open < 2) hints.push(clause.id);
      if (open == 0) return 0;
      if (open == 1) suppose(last);
      else split = last;
    }
  }
  return split;
}

/** Assumes `derived` false, and `known` true unless it is 0, and propagates. */
function attempt(known: Literal): Literal {
  for (let i = 0; i < derived.size; i++) suppose(derived.at(i) ^ 1);
  if (known != 0) suppose(known);
  const split = propagatePremises();
  while (supposed.size > 0) variableOf(supposed.pop()).supposed = 0;
  return split;
}

function proveWith(literal: Literal): ClauseId {
  derived.push(literal);
  const id = prove();
  derived.pop();
  return id;
}

function prove(): ClauseId {
  const split = attempt(0);
  if (split == 0) return derive();
  hints.size = 0;
  const first = proveWith(split);
  hints.push(first);
  if (attempt(split) != 0) {
    hints.size = 0;
    const second = proveWith(split ^ 1);
    hints.push(first);
    hints.push(second);
  }
  return derive();
}

/** Derives the clause in `derived`, which the premises must imply without help from level 0. */
export function deriveByCases(): ClauseId {
  return proof.recording ? prove() : newId();
}
