// Truth tables over at most six variables, the support. Bit r of a table is the row in which
// variable i of the support has the value of bit i of r.
import { Clause } from "./clause";
import { Stack, STACK_BYTES } from "./memory";

export const MAX_SUPPORT = 6;
export const ALL_ROWS = u64.MAX_VALUE;

/** Variables, in rising order. */
export const support = changetype<Stack<i32>>(memory.data(STACK_BYTES));

/** The rows in which the variable at this place is true. */
export function column(place: i32): u64 {
  if (place < 2) return place == 0 ? 0xaaaaaaaaaaaaaaaa : 0xcccccccccccccccc;
  if (place < 4) return place == 2 ? 0xf0f0f0f0f0f0f0f0 : 0xff00ff00ff00ff00;
  return place == 4 ? 0xffff0000ffff0000 : 0xffffffff00000000;
}

function placeOf(index: i32): i32 {
  let place = support.size - 1;
  while (place >= 0 && support.at(place) != index) place--;
  return place;
}

/** Adds the clause's variables, other than the pivot, unless the support would grow too large. */
export function widenSupport(clause: Clause, pivot: i32): bool {
  if (clause.size > MAX_SUPPORT + 1) return false;
  let size = support.size;
  for (let i = 0; i < clause.size; i++) {
    if (clause.at(i) >> 1 != pivot && placeOf(clause.at(i) >> 1) < 0) size++;
  }
  if (size > MAX_SUPPORT) return false;
  for (let i = 0; support.size < size; i++) {
    const index = clause.at(i) >> 1;
    if (index == pivot || placeOf(index) >= 0) continue;
    let hole = support.size;
    support.push(index);
    for (; hole > 0 && support.at(hole - 1) > index; hole--)
      support.set(hole, support.at(hole - 1));
    support.set(hole, index);
  }
  return true;
}

/** The rows in which the clause forces the pivot: none if it has a variable outside the support. */
export function forcingRows(clause: Clause, pivot: i32): u64 {
  let rows = ALL_ROWS;
  for (let i = 0; i < clause.size; i++) {
    const literal = clause.at(i);
    if (literal >> 1 == pivot) continue;
    const place = placeOf(literal >> 1);
    if (place < 0) return 0;
    rows &= literal & 1 ? column(place) : ~column(place);
  }
  return rows;
}
