// Congruence closure: gates with the same function of the same inputs are equal (Biere, Fazekas,
// Fleury and Froleyks, "Clausal Congruence Closure", 2024). This variant needs one pass, because it
// meets gates in topological order and rewrites each with the equalities found before it.
//
// Two copies of one circuit are hard for clause learning to match up, but this merges them gate by
// gate, without any search.
import { deriveByCases, premises } from "./cases";
import { Clause, discard, Trait } from "../data/clause";
import { settle } from "../data/collect";
import {
  definition,
  findDefinition,
  groupClauses,
  grouped,
  groupEnd,
  groupStart,
} from "./definitions";
import { Stack, STACK_BYTES } from "../data/memory";
import { Counter } from "../protocol";
import { rank, ranked, rankedKey, sortRanked } from "../data/sort";
import { count, counted, derived, isOpen, Literal, solver, trail } from "../data/state";
import { beginSubstitution, endSubstitution, represent, substitute } from "./substitute";
import { column, support } from "../data/table";

/** Each gate as the end of its clauses in `grouped`, its output, and its key with its length. */
const gates = changetype<Stack<i32>>(memory.data(STACK_BYTES));
/** Open addressing; a slot holds the place of a key's length in `gates`, or 0. */
const slots = changetype<Stack<i32>>(memory.data(STACK_BYTES));

function addPremises(index: i32, end: i32): void {
  for (let i = groupStart(index); i < end; i++) {
    if (!grouped.at(i).is(Trait.Garbage)) premises.push(grouped.at(i));
  }
}

function deriveImplication(from: Literal, to: Literal): void {
  derived.size = 0;
  derived.push(from ^ 1);
  derived.push(to);
  represent(from, to, deriveByCases());
}

/** The definition of `output` says nothing more once it is replaced, and so it goes. */
function merge(output: Literal, equal: Literal): void {
  count(Counter.Congruent);
  addPremises(output >> 1, definition.end);
  deriveImplication(output, equal);
  deriveImplication(output ^ 1, equal ^ 1);
  for (let i = groupStart(output >> 1); i < definition.end; i++) discard(grouped.at(i));
}

function sameKey(first: i32, second: i32): bool {
  for (let i = 0; i <= gates.at(first); i++) {
    if (gates.at(first + i) != gates.at(second + i)) return false;
  }
  return true;
}

/** Enters the gate at the end of `gates`, or merges it with the one that has its key. */
function lookUp(key: i32): void {
  let hash: u32 = 0;
  for (let i = key; i < gates.size; i++) hash = (rotl(hash, 5) ^ gates.at(i)) * 0x9e3779b1;
  let slot = <i32>((<u64>hash * <u64>slots.size) >> 32);
  for (; slots.at(slot) != 0; slot = slot == 0 ? slots.size - 1 : slot - 1) {
    const other = slots.at(slot);
    const equal = gates.at(other - 1);
    if (!sameKey(key, other) || !isOpen(equal >> 1)) continue;
    addPremises(equal >> 1, gates.at(other - 2));
    merge(gates.at(key - 1), equal);
    gates.size = key - 2;
    return;
  }
  slots.set(slot, key);
}

function beginGate(output: Literal, keyLength: i32): i32 {
  gates.push(definition.end);
  gates.push(output);
  gates.push(keyLength);
  return gates.size - 1;
}

function enterWideAnd(long: Clause): void {
  ranked.size = 0;
  for (let i = 0; i < long.size; i++) if (long.at(i) != definition.output) rank(long.at(i), 0);
  sortRanked();
  // Literals are stored negative, so that no such key is that of a table.
  const key = beginGate(definition.output, ranked.size);
  for (let i = 0; i < ranked.size; i++) gates.push(-(<i32>rankedKey(i)));
  lookUp(key);
}

/** A table is normalised to be false in its first row. */
function enterTable(index: i32): void {
  const inverted = (<i32>definition.table) & 1;
  const table = inverted ? ~definition.table : definition.table;
  const output = (index << 1) | inverted;
  if (table == 0) {
    addPremises(index, definition.end);
    derived.size = 0;
    derived.push(output ^ 1);
    return settle(deriveByCases());
  }
  for (let place = 0; place < support.size; place++) {
    if (table == column(place)) return merge(output, support.at(place) << 1);
  }
  const key = beginGate(output, support.size + 2);
  for (let place = 0; place < support.size; place++) gates.push(support.at(place));
  gates.push(<i32>table);
  gates.push(<i32>(table >> 32));
  lookUp(key);
}

/** Rewrites the group, and tells whether its clauses are left without assigned literals. */
function rewriteGroup(index: i32): bool {
  const fixed = trail.size;
  for (let i = groupStart(index); i < groupEnd(index) && solver.refutation == 0; i++) {
    if (!grouped.at(i).is(Trait.Garbage)) substitute(grouped.at(i));
  }
  return trail.size == fixed && solver.refutation == 0;
}

export function mergeCongruentGates(): void {
  const before = counted(Counter.Congruent) + counted(Counter.Fixed);
  groupClauses();
  beginSubstitution();
  slots.zero(2 * solver.activeCount + 1);
  gates.size = 0;
  for (let index = 1; index <= solver.variableCount && solver.refutation == 0; index++) {
    if (!rewriteGroup(index) || !isOpen(index) || !findDefinition(index)) continue;
    premises.size = 0;
    const long = definition.long;
    if (long) enterWideAnd(long);
    else enterTable(index);
  }
  if (counted(Counter.Congruent) + counted(Counter.Fixed) > before) endSubstitution();
}
