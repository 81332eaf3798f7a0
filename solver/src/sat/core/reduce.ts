// Drops most of the learned clauses that have not been used lately, those of high glue first.
// Clauses fall into three tiers by glue (Oh, 2015).
import { Clause, CORE_GLUE, redundant, Trait } from "./clause";
import { collectRedundant, impliedBy } from "./collect";
import { Counter } from "./protocol";
import { rank, ranked, rankedItem, sortRanked } from "./sort";
import { conflicts, count, counted } from "./state";

const INTERVAL = 1000;
const DROPPED_SHARE = 0.75;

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
  ranked.size = 0;
  for (let i = 0; i < redundant.size; i++) {
    const clause = redundant.at(i);
    if (clause.glue <= <u8>CORE_GLUE || clause.is(Trait.Garbage)) continue;
    if (clause.is(Trait.Lives)) clause.flags -= <u8>Trait.Life;
    else if (!impliedBy(clause)) {
      rank(~(((<u32>clause.glue) << 16) | min(clause.size, 0xffff)), changetype<u32>(clause));
    }
  }
  sortRanked();
  const dropped = <i32>(<f64>ranked.size * DROPPED_SHARE);
  for (let i = 0; i < dropped; i++) changetype<Clause>(rankedItem(i)).add(Trait.Garbage);
  collectRedundant();
  scheduleReduction();
}
