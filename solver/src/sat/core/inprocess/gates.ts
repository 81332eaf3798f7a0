// Finds, among the occurrences of a variable, clauses that define it. An and gate of any width is
// found by its shape. Xor, if-then-else and majority gates are found by their truth tables.
import { Clause, Trait } from "../data/clause";
import { signatureBit } from "../data/occurrences";
import { Counter } from "../protocol";
import { count, forgetSign, Literal, notedSign, noteSign } from "../data/state";
import { ALL_ROWS, forcingRows, support, widenSupport } from "../data/table";
import { Watches, watches } from "../data/watch";

/** Supports are drawn from this many clauses at most. */
const MAX_SEEDS = 10;

function otherLiteral(binary: Clause, literal: Literal): Literal {
  return binary.at(0) ^ binary.at(1) ^ literal;
}

function negatesNoted(clause: Clause, output: Literal): bool {
  for (let i = 0; i < clause.size; i++) {
    if (clause.at(i) != output && notedSign(clause.at(i)) >= 0) return false;
  }
  return true;
}

/** With one input, this is an equivalence. */
function markAnd(output: Literal): bool {
  const binaries = watches(output ^ 1);
  const longs = watches(output);
  let inputs = 0;
  for (let i = 0; i < binaries.size; i++) {
    const clause = binaries.at(i).clause;
    if (clause.size != 2) continue;
    noteSign(otherLiteral(clause, output ^ 1));
    inputs++;
  }
  if (inputs == 0) return false;
  let long: Clause | null = null;
  for (let i = 0; i < longs.size && !long; i++) {
    if (negatesNoted(longs.at(i).clause, output)) long = longs.at(i).clause;
  }
  if (long) {
    long.add(Trait.Gate);
    for (let i = 0; i < long.size; i++) forgetSign(long.at(i));
  }
  for (let i = 0; i < binaries.size; i++) {
    const clause = binaries.at(i).clause;
    if (clause.size == 2 && notedSign(otherLiteral(clause, output ^ 1)) == 0)
      clause.add(Trait.Gate);
  }
  for (let i = 0; i < binaries.size; i++) {
    const clause = binaries.at(i).clause;
    if (clause.size == 2) forgetSign(otherLiteral(clause, output ^ 1));
  }
  return long != null;
}

function cover(list: Watches, pivot: i32, signature: i32, marks: bool): u64 {
  let covered: u64 = 0;
  for (let i = 0; i < list.size; i++) {
    if (list.at(i).blocker & ~signature) continue;
    const rows = forcingRows(list.at(i).clause, pivot);
    if (marks && rows & ~covered) list.at(i).clause.add(Trait.Gate);
    covered |= rows;
  }
  count(Counter.Ticks, 1 + (list.size >> 2));
  return covered;
}

/** The clauses within the support define the pivot if they force it in every row. */
function markWithinSupport(pivot: i32): bool {
  let signature = signatureBit(pivot);
  for (let i = 0; i < support.size; i++) signature |= signatureBit(support.at(i));
  const positive = watches(pivot << 1);
  const negative = watches((pivot << 1) | 1);
  const zeros = cover(negative, pivot, signature, false);
  if (zeros == 0 || (zeros | cover(positive, pivot, signature, false)) != ALL_ROWS) return false;
  cover(positive, pivot, signature, true);
  cover(negative, pivot, signature, true);
  return true;
}

function markByTable(pivot: i32): bool {
  const list = watches(pivot << 1);
  const seeds = min(list.size, MAX_SEEDS);
  for (let i = 0; i < seeds; i++) {
    const first = list.at(i);
    for (let j = i + 1; j < seeds; j++) {
      // Two clauses of such a gate share an input, and have at most one more variable between them.
      const second = list.at(j);
      const together = popcnt(first.blocker | second.blocker);
      if (popcnt(first.blocker & second.blocker) < 2) continue;
      if (together > max(popcnt(first.blocker), popcnt(second.blocker)) + 1) continue;
      support.size = 0;
      if (!widenSupport(first.clause, pivot) || !widenSupport(second.clause, pivot)) continue;
      if (markWithinSupport(pivot)) return true;
    }
  }
  return false;
}

/** Gives the trait `Gate` to the clauses of one definition. The lists must be free of garbage. */
export function markGate(pivot: i32): bool {
  return markAnd(pivot << 1) || markAnd((pivot << 1) | 1) || markByTable(pivot);
}
