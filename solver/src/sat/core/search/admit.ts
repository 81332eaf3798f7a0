// Takes in what the caller has added. New clauses wait, unread, at the end of the arena until the
// search goes on: that makes adding cheap, and leaves the last model in place.
import { backtrack } from "./assign";
import {
  Clause,
  discard,
  flagVariables,
  irredundant,
  redundant,
  rewrite,
  Trait,
} from "../data/clause";
import { clean, collectAll } from "../data/collect";
import { restore } from "../inprocess/extend";
import { inferPhase } from "./phases";
import { derive, hints } from "../data/proof";
import { Counter } from "../protocol";
import {
  assumptions,
  count,
  derived,
  Flag,
  forgetSign,
  Literal,
  notedSign,
  noteSign,
  solver,
  variableOf,
} from "../data/state";
import { watch } from "../data/watch";

@unmanaged
class Admission {
  /** How many clauses at the end of `irredundant` are waiting. */
  waiting: i32;
}

export const admission = changetype<Admission>(memory.data(offsetof<Admission>()));

function restoreIfRemoved(literal: Literal): void {
  if (!(variableOf(literal).flags & Flag.Removed)) return;
  backtrack(0);
  restore(literal >> 1);
}

/** Deals with repeated literals, tautologies, and clauses of fewer than two literals. */
function normalize(clause: Clause): void {
  let tautology = false;
  derived.size = 0;
  for (let i = 0; i < clause.size; i++) {
    const literal = clause.at(i);
    if (notedSign(literal) < 0) tautology = true;
    if (notedSign(literal) != 0) continue;
    noteSign(literal);
    derived.push(literal);
  }
  for (let i = 0; i < derived.size; i++) forgetSign(derived.at(i));
  if (tautology) return discard(clause);
  if (derived.size < clause.size) {
    hints.push(clause.id);
    rewrite(clause, derive(), derived);
  }
  clean(clause);
}

export function admit(): void {
  const first = irredundant.size - admission.waiting;
  admission.waiting = 0;
  for (let i = 0; i < assumptions.size; i++) restoreIfRemoved(assumptions.at(i));
  if (first == irredundant.size) return;
  for (let i = first; i < irredundant.size; i++) inferPhase(irredundant.at(i));
  backtrack(0);
  for (let i = first; i < irredundant.size && solver.refutation == 0; i++) {
    const clause = irredundant.at(i);
    for (let j = 0; j < clause.size; j++) restoreIfRemoved(clause.at(j));
    flagVariables(clause, Flag.Grown);
    normalize(clause);
  }
  count(Counter.Ticks, irredundant.size - first);
  if (solver.refutation != 0) return;
  if (irredundant.size - first > first + redundant.size) return collectAll();
  for (let i = first; i < irredundant.size; i++) {
    if (!irredundant.at(i).is(Trait.Garbage)) watch(irredundant.at(i));
  }
}
