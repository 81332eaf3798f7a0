// Drops most of the learned clauses that have not been used lately, those of high glue first.
// The lower a clause's tier, the longer ago its last use may be.
//
// Every clause that is kept slows propagation down, and most learned clauses are never needed
// again. Binary clauses, and those that are the reason of an assignment, always stay.
import { Clause, redundant, Trait } from "../data/clause";
import { collectRedundant, impliedBy } from "../data/collect";
import { Counter } from "../protocol";
import { rank, ranked, rankedItem, sortRanked } from "../data/sort";
import { conflicts, count, counted, stretch } from "../data/state";
import { FIRST_TIER, glueBound, SECOND_TIER } from "./tiers";

const INTERVAL = 1000;
/** The share of the candidates that is dropped rises from the one to the other. */
const FIRST_SHARE = 0.5;
const LAST_SHARE = 0.9;

@unmanaged
class Schedule {
  next: i64;
}

const schedule = changetype<Schedule>(memory.data(offsetof<Schedule>()));

export function scheduleReduction(): void {
  schedule.next = conflicts() + <i64>(INTERVAL * sqrt(<f64>(counted(Counter.Reductions) + 1)));
}

export function isReductionDue(): bool {
  return conflicts() >= schedule.next;
}

export function reduce(): void {
  count(Counter.Reductions);
  const firstTier = glueBound(FIRST_TIER);
  const secondTier = glueBound(SECOND_TIER);
  ranked.size = 0;
  for (let i = 0; i < redundant.size; i++) {
    const clause = redundant.at(i);
    if (clause.size == 2 || clause.is(Trait.Garbage)) continue;
    const glue = <i32>clause.glue;
    const age = clause.flags & Trait.Oldest;
    if (age != Trait.Oldest) clause.flags += <u8>Trait.Age;
    const spared = glue <= firstTier ? Trait.Oldest : glue <= secondTier ? 2 * Trait.Age : 0;
    if (age < spared || impliedBy(clause)) continue;
    rank(~((glue << 16) | min(clause.size, 0xffff)), changetype<u32>(clause));
  }
  sortRanked();
  const share = LAST_SHARE - (LAST_SHARE - FIRST_SHARE) / stretch(counted(Counter.Reductions));
  const dropped = <i32>(<f64>ranked.size * share);
  for (let i = 0; i < dropped; i++) changetype<Clause>(rankedItem(i)).add(Trait.Garbage);
  collectRedundant();
  scheduleReduction();
}
