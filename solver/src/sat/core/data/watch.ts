// Watch lists. A watch is a blocking literal and a tagged clause address; for a binary clause the
// blocking literal is the other one, so propagation never reads the clause (Chu et al., 2009).
// While elimination runs, the same lists hold every occurrence instead.
import { Clause, irredundant, redundant, Trait } from "./clause";
import { Region, Stack } from "./memory";
import { Counter } from "../protocol";
import { count, Literal, solver } from "./state";

export const WATCH_BYTES: usize = 8;
export const BINARY_TAG: usize = 1;
export const REDUNDANT_TAG: usize = 2;

@unmanaged
export class Watch {
  blocker: Literal;
  tagged: usize;

  @inline get clause(): Clause {
    return changetype<Clause>(this.tagged & ~3);
  }

  @inline get isBinary(): bool {
    return (this.tagged & BINARY_TAG) != 0;
  }
}

const region = changetype<Region>(memory.data(offsetof<Region>()));

@unmanaged
export class Watches {
  start: usize;
  end: usize;
  limit: usize;

  @inline get size(): i32 {
    return <i32>((this.end - this.start) >> 3);
  }

  @inline at(index: i32): Watch {
    return changetype<Watch>(this.start + ((<usize>index) << 3));
  }

  @inline push(blocker: Literal, tagged: usize): void {
    if (this.end == this.limit) this.grow();
    const end = this.end;
    changetype<Watch>(end).blocker = blocker;
    changetype<Watch>(end).tagged = tagged;
    this.end = end + WATCH_BYTES;
  }

  @inline move(from: i32, to: i32): void {
    store<u64>(changetype<usize>(this.at(to)), load<u64>(changetype<usize>(this.at(from))));
  }

  @inline truncate(size: i32): void {
    this.end = changetype<usize>(this.at(size));
  }

  remove(clause: Clause): void {
    const last = this.size - 1;
    let index = 0;
    while (this.at(index).clause != clause) index++;
    for (; index < last; index++) this.move(index + 1, index);
    this.truncate(last);
    count(Counter.Ticks, 1 + (last >> 3));
  }

  grow(): void {
    const used = this.end - this.start;
    const bytes = max((this.limit - this.start) * 2, 2 * WATCH_BYTES);
    const start = region.take(bytes);
    for (let i: usize = 0; i < used; i += 8) store<u64>(start + i, load<u64>(this.start + i));
    this.start = start;
    this.end = start + used;
    this.limit = start + bytes;
  }
}

/** The clauses to visit when the literal becomes false. */
export function watches(literal: Literal): Watches {
  return changetype<Watches>(solver.watches + <usize>literal * offsetof<Watches>());
}

export function tag(clause: Clause): usize {
  const binary = clause.size == 2 ? BINARY_TAG : 0;
  return changetype<usize>(clause) | binary | (clause.is(Trait.Redundant) ? REDUNDANT_TAG : 0);
}

export function watch(clause: Clause): void {
  const tagged = tag(clause);
  watches(clause.at(0)).push(clause.at(1), tagged);
  watches(clause.at(1)).push(clause.at(0), tagged);
}

export function unwatch(clause: Clause): void {
  watches(clause.at(0)).remove(clause);
  watches(clause.at(1)).remove(clause);
}

/** Empties all lists. Until `layOutLists`, `limit` adds up the room that each will need. */
export function clearLists(): void {
  region.rewind();
  memory.fill(solver.watches, 0, <usize>(solver.variableCount + 1) * 2 * offsetof<Watches>());
}

/** Asks for room under the first `width` literals of each clause. */
export function reserveRoom(clauses: Stack<Clause>, width: i32): void {
  reserveRange(clauses, 0, clauses.size, width);
}

export function reserveRange(clauses: Stack<Clause>, first: i32, end: i32, width: i32): void {
  for (let i = first; i < end; i++) {
    const clause = clauses.at(i);
    for (let j = min(width, clause.size) - 1; j >= 0; j--) {
      watches(clause.at(j)).limit += WATCH_BYTES;
    }
  }
  count(Counter.Ticks, end - first);
}

export function layOutLists(): void {
  for (let literal = 2; literal < 2 * solver.variableCount + 2; literal++) {
    const list = watches(literal);
    if (list.limit == 0) continue;
    const bytes = list.limit + WATCH_BYTES;
    list.start = list.end = region.take(bytes);
    list.limit = list.start + bytes;
  }
  count(Counter.Ticks, solver.variableCount >> 1);
}

export function watchEach(clauses: Stack<Clause>, binary: bool): void {
  watchRange(clauses, 0, clauses.size, binary);
}

/** Watches either the binary clauses of a range, or the others. */
export function watchRange(clauses: Stack<Clause>, first: i32, end: i32, binary: bool): void {
  for (let i = first; i < end; i++) {
    const clause = clauses.at(i);
    if ((clause.size == 2) == binary) watch(clause);
  }
}

/** Builds all lists anew, in the order of their literals and with binary clauses first. */
export function watchAll(): void {
  clearLists();
  reserveRoom(irredundant, 2);
  reserveRoom(redundant, 2);
  layOutLists();
  watchEach(irredundant, true);
  watchEach(redundant, true);
  watchEach(irredundant, false);
  watchEach(redundant, false);
}
