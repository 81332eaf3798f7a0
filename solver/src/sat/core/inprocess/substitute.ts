// Replaces literals by equivalent ones. Each class is represented by its earliest variable, which
// in a circuit keeps every gate after its inputs.
import { Clause, discard, irredundant, newClause, redundant, rewrite, Trait } from "../data/clause";
import { clean } from "../data/collect";
import { isRemovable, removeVariable, saveClause } from "./extend";
import { Stack, STACK_BYTES } from "../data/memory";
import { derive, hints } from "../data/proof";
import { Counter } from "../protocol";
import {
  ClauseId,
  count,
  derived,
  forgetSign,
  Literal,
  notedSign,
  noteSign,
  solver,
} from "../data/state";

/** By literal: its representative, or 0 if it is its own. */
const representatives = changetype<Stack<Literal>>(memory.data(STACK_BYTES));
/** By literal: the clause by which it implies its representative. */
const implications = changetype<Stack<ClauseId>>(memory.data(STACK_BYTES));

export function beginSubstitution(): void {
  representatives.zero(2 * solver.variableCount + 2);
  implications.reserve(representatives.size);
}

export function implicationOf(literal: Literal): ClauseId {
  return implications.at(literal);
}

export function representativeOf(literal: Literal): Literal {
  return representatives.at(literal);
}

export function isSubstituted(literal: Literal): bool {
  return representatives.at(literal) != 0;
}

/** Must be called for the negations too, before any clause is rewritten. */
export function represent(literal: Literal, representative: Literal, implication: ClauseId): void {
  representatives.set(literal, representative);
  implications.set(literal, implication);
}

function needsSubstitution(clause: Clause): bool {
  for (let i = 0; i < clause.size; i++) if (isSubstituted(clause.at(i))) return true;
  return false;
}

/** Rewrites and cleans an unwatched clause. */
export function substitute(clause: Clause): void {
  if (needsSubstitution(clause)) {
    let tautology = false;
    derived.size = 0;
    for (let i = 0; i < clause.size; i++) {
      let literal = clause.at(i);
      if (isSubstituted(literal)) {
        hints.push(implications.at(literal));
        literal = representatives.at(literal);
      }
      if (notedSign(literal) < 0) tautology = true;
      if (notedSign(literal) != 0) continue;
      noteSign(literal);
      derived.push(literal);
    }
    for (let i = 0; i < derived.size; i++) forgetSign(derived.at(i));
    if (tautology) {
      hints.size = 0;
      return discard(clause);
    }
    hints.push(clause.id);
    rewrite(clause, derive(), derived);
  }
  clean(clause);
}

function substituteAll(clauses: Stack<Clause>): void {
  for (let i = 0; i < clauses.size && solver.refutation == 0; i++) {
    if (!clauses.at(i).is(Trait.Garbage)) substitute(clauses.at(i));
  }
  count(Counter.Ticks, clauses.size);
}

/** Rewrites all clauses. A variable that must stay keeps just the two clauses of its equivalence. */
export function endSubstitution(): void {
  solver.untidy = true;
  substituteAll(irredundant);
  substituteAll(redundant);
  for (let index = 1; index <= solver.variableCount; index++) {
    if (!isSubstituted(index << 1)) continue;
    const leaves = isRemovable(index);
    if (leaves) {
      removeVariable(index);
      count(Counter.Substituted);
    }
    for (let literal = index << 1; literal >> 1 == index; literal++) {
      derived.size = 0;
      derived.push(literal ^ 1);
      derived.push(representatives.at(literal));
      const clause = newClause(irredundant, implications.at(literal), derived);
      if (!leaves) continue;
      saveClause(clause);
      clause.add(Trait.Garbage);
    }
  }
}
