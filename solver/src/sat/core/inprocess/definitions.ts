// Reads the formula as a circuit. An encoder numbers a gate after its inputs, so a variable's
// definition is sought among the clauses in which it is the last variable: its group. Going through
// the variables in order then meets every gate after its inputs, and each clause once.
import { Clause, irredundant, Trait } from "../data/clause";
import { Stack, STACK_BYTES } from "../data/memory";
import { Counter } from "../protocol";
import { count, forgetSign, Literal, notedSign, noteSign, solver } from "../data/state";
import { ALL_ROWS, forcingRows, MAX_SUPPORT, support, widenSupport } from "../data/table";

/** All irredundant clauses, group by group. */
export const grouped = changetype<Stack<Clause>>(memory.data(STACK_BYTES));
/** By variable: where its group ends. */
const groupEnds = changetype<Stack<i32>>(memory.data(STACK_BYTES));

@unmanaged
class Definition {
  /** The clauses of the definition are the first of the group, up to this place in `grouped`. */
  end: i32;
  /** For a wide and gate, its output and its long clause. */
  output: Literal;
  long: Clause | null;
  /** For any other gate, the rows of the support in which the variable is true. */
  table: u64;
}

/** What `findDefinition` found last. */
export const definition = changetype<Definition>(memory.data(offsetof<Definition>()));

function lastVariable(clause: Clause): i32 {
  let last = 0;
  for (let i = 0; i < clause.size; i++) last = max(last, clause.at(i));
  return last >> 1;
}

export function groupStart(index: i32): i32 {
  return groupEnds.at(index - 1);
}

export function groupEnd(index: i32): i32 {
  return groupEnds.at(index);
}

/** A counting sort, which keeps each group in the order in which it was added. */
export function groupClauses(): void {
  groupEnds.zero(solver.variableCount + 2);
  grouped.reserve(irredundant.size);
  for (let i = 0; i < irredundant.size; i++) {
    const next = lastVariable(irredundant.at(i)) + 1;
    groupEnds.set(next, groupEnds.at(next) + 1);
  }
  for (let i = 1; i < groupEnds.size; i++) groupEnds.set(i, groupEnds.at(i) + groupEnds.at(i - 1));
  for (let i = 0; i < irredundant.size; i++) {
    const index = lastVariable(irredundant.at(i));
    grouped.set(groupEnds.at(index), irredundant.at(i));
    groupEnds.set(index, groupEnds.at(index) + 1);
  }
  count(Counter.Ticks, 2 * irredundant.size);
}

/** The variable's literal in a clause, or 0 if the clause is garbage. */
export function ownLiteral(clause: Clause, index: i32): Literal {
  if (clause.is(Trait.Garbage)) return 0;
  for (let i = 0; i < clause.size; i++) if (clause.at(i) >> 1 == index) return clause.at(i);
  return 0;
}

/** The shortest prefix of the group that forces the variable one way in each row. */
function findTable(index: i32): bool {
  const start = groupStart(index);
  let ones: u64 = 0;
  let zeros: u64 = 0;
  support.size = 0;
  for (let end = start; end < groupEnd(index); end++) {
    if (ownLiteral(grouped.at(end), index) == 0) continue;
    const size = support.size;
    if (!widenSupport(grouped.at(end), index)) return false;
    if (support.size > size) ones = zeros = 0;
    for (let i = support.size > size ? start : end; i <= end; i++) {
      const own = ownLiteral(grouped.at(i), index);
      if (own & 1) zeros |= forcingRows(grouped.at(i), index);
      else if (own != 0) ones |= forcingRows(grouped.at(i), index);
    }
    if ((ones | zeros) != ALL_ROWS) continue;
    definition.end = end + 1;
    definition.table = ones;
    return (ones & zeros) == 0;
  }
  return false;
}

/** A prefix of binary clauses, one for each input, and then the long clause. */
function findWideAnd(index: i32): bool {
  const start = groupStart(index);
  let end = start;
  while (end < groupEnd(index) && (grouped.at(end).size == 2 || grouped.at(end).is(Trait.Garbage)))
    end++;
  if (end == groupEnd(index)) return false;
  const long = grouped.at(end);
  const output = ownLiteral(long, index);
  if (output == 0 || long.size <= MAX_SUPPORT + 1) return false;
  for (let i = 0; i < long.size; i++) noteSign(long.at(i));
  let fits = true;
  for (let i = start; i < end && fits; i++) {
    const binary = grouped.at(i);
    if (binary.is(Trait.Garbage)) continue;
    fits = ownLiteral(binary, index) == (output ^ 1);
    fits = fits && notedSign(binary.at(0)) < 0 && notedSign(binary.at(1)) < 0;
  }
  for (let i = start; i < end && fits; i++) {
    const binary = grouped.at(i);
    if (!binary.is(Trait.Garbage)) forgetSign(binary.at(0) ^ binary.at(1) ^ output ^ 1);
  }
  for (let i = 0; i < long.size; i++) {
    if (long.at(i) != output && notedSign(long.at(i)) != 0) fits = false;
    forgetSign(long.at(i));
  }
  if (!fits) return false;
  definition.end = end + 1;
  definition.output = output;
  definition.long = long;
  return true;
}

/** Fills in `definition`, and for a table `support`. The variable must be open. */
export function findDefinition(index: i32): bool {
  count(Counter.Ticks, 2 * (groupEnd(index) - groupStart(index)));
  definition.long = null;
  return findTable(index) || findWideAnd(index);
}
