// Sorts learned clauses into three tiers by glue (Oh, 2015). The bounds follow the glue of the
// clauses that conflict analysis has used in the current mode, as in Kissat.
//
// A clause of low glue joins few decision levels, and is likely to be used again. But what counts
// as low differs between formulas, so fixed bounds would keep too much of one and too little of
// another. reduce.ts spares the lower tiers for longer.
import { solver } from "../data/state";

const MAX_COUNTED = 63;
/** The shares of all uses that fall to the first tier, and to the first two. */
export const FIRST_TIER = 0.5;
export const SECOND_TIER = 0.9;

const uses = memory.data(2 * (MAX_COUNTED + 1) * 8);

function usesOf(glue: i32): usize {
  return uses + ((<usize>(2 * glue + i32(solver.stable))) << 3);
}

export function noteUse(glue: i32): void {
  const place = usesOf(min(glue, MAX_COUNTED));
  store<f64>(place, load<f64>(place) + 1);
}

/** The least glue such that the clauses up to it have had this share of the uses. */
export function glueBound(share: f64): i32 {
  let left: f64 = 0;
  for (let glue = 0; glue <= MAX_COUNTED; glue++) left += share * load<f64>(usesOf(glue));
  let bound = -1;
  while (left > 0 && bound < MAX_COUNTED) left -= load<f64>(usesOf(++bound));
  return max(bound, 1);
}
