// The live clauses, and the check of a resolution step by unit propagation along its hints.
//
// The invariant is that every stored clause is true whenever the assertions of its scope are.
// Checking a large proof is mostly `propagate`, so clauses lie end to end in one array of integers,
// the arena, and not in an object each. `literal ^ 1` is the negation of a literal.
import { enlarged, IntList } from "../support/int-list";
import { keepTable, spend } from "../support/limits";
import { fail } from "../support/mismatch";
import { innerOf, type Scope, type Scopes, VALID } from "../support/scopes";
import { FALSE, type Graph, type Literal } from "./graph";

/** A clause is stored as its length, its scope, its number, and then its literals. */
const LENGTH = 0;
const SCOPE = 1;
const NUMBER = 2;
const HEADER = 3;

const DELETED = -1;
const NO_LITERAL = -1;

/** Reading a hint's number pays for going through a clause of up to this length. */
const SHORT = 32;

export class Clauses {
  private arena = new Int32Array(1 << 12);
  private used = 0;
  /** Where in the arena each clause starts, by number. */
  private readonly starts = new IntList();
  /** During `resolve`: 1 for each false literal, and the list of them. */
  private isFalse = new Uint8Array(0);
  private readonly trail = new IntList();

  constructor(
    private readonly graph: Graph,
    private readonly scopes: Scopes,
  ) {
    // Clauses are numbered from 1.
    this.starts.push(DELETED);
  }

  /** The caller has checked that the clause follows from the assertions of the scope. */
  add(id: number, { items, length }: IntList, scope: Scope): void {
    const { starts } = this;
    if (id === starts.length) starts.push(DELETED);
    if (id < 1 || id >= starts.length || starts.items[id] !== DELETED) {
      fail(`an unused clause number up to ${starts.length}`, id);
    }
    if (this.used + HEADER + length > this.arena.length) this.makeRoom(HEADER + length);
    const { arena, used } = this;
    starts.items[id] = used;
    arena[used + LENGTH] = length;
    arena[used + SCOPE] = scope;
    arena[used + NUMBER] = id;
    for (let i = 0; i < length; i++) arena[used + HEADER + i] = items[i];
    this.used += HEADER + length;
  }

  delete(id: number): void {
    this.start(id); // Fails unless the clause is live.
    this.starts.items[id] = DELETED;
  }

  /** Checks that each literal of the clause is false or among these, and gives its scope. */
  within(id: number, literals: Literal[]): Scope {
    const { arena } = this;
    const start = this.start(id);
    const length = arena[start + LENGTH];
    const allowed = new Set(literals).add(FALSE);
    spend(16 * length);
    for (let i = 0; i < length; i++) {
      if (allowed.has(arena[start + HEADER + i])) continue;
      fail(`only the step's literals in clause ${id}`, `another in position ${i + 1}`);
    }
    this.scopes.requireOpen(arena[start + SCOPE]);
    return arena[start + SCOPE];
  }

  /** Adds a clause whose negation leads, hint by hint, to a conflict. */
  resolve(id: number, clause: IntList, hints: IntList): void {
    const isConsistent = this.assumeFalse(clause);
    // A clause that cannot be false needs no hints.
    const scope = isConsistent ? this.propagate(hints) : VALID;
    const { isFalse, trail } = this;
    while (trail.length > 0) isFalse[trail.items[--trail.length]] = 0;
    this.add(id, clause, scope);
  }

  /** Makes every literal false, and tells whether that is free of contradiction. */
  private assumeFalse({ items, length }: IntList): boolean {
    if (this.isFalse.length < this.graph.literals) {
      keepTable(2 * this.graph.literals);
      this.isFalse = new Uint8Array(2 * this.graph.literals);
    }
    const { isFalse } = this;
    isFalse[FALSE] = 1;
    let isConsistent = true;
    for (let i = 0; i < length; i++) {
      if (isFalse[items[i] ^ 1] === 1) isConsistent = false;
      isFalse[items[i]] = 1;
      this.trail.push(items[i]);
    }
    return isConsistent;
  }

  /**
   * Each hint has one literal that is not false, which becomes true, until a hint has none. Gives
   * the innermost scope of the hints that were used.
   */
  private propagate({ items: hints, length: count }: IntList): Scope {
    const { arena, isFalse, trail } = this;
    let scope = VALID;
    for (let h = 0; h < count; h++) {
      const start = this.start(hints[h]);
      const length = arena[start + LENGTH];
      const hintScope = arena[start + SCOPE];
      if (length > SHORT) spend(4 * length);
      if (hintScope !== VALID && hintScope !== scope) {
        this.scopes.requireOpen(hintScope);
        scope = innerOf(scope, hintScope);
      }
      let unit = NO_LITERAL;
      for (let i = start + HEADER, end = i + length; i < end; i++) {
        const literal = arena[i];
        if (isFalse[literal] === 1 || literal === unit) continue;
        if (unit !== NO_LITERAL) {
          fail(`hint ${hints[h]} to be unit or false`, "two literals not false");
        }
        unit = literal;
      }
      if (unit === NO_LITERAL) return scope;
      isFalse[unit ^ 1] = 1;
      trail.push(unit ^ 1);
    }
    return fail("a conflict", "the end of the hints");
  }

  private start(id: number): number {
    const start = id > 0 && id < this.starts.length ? this.starts.items[id] : DELETED;
    return start === DELETED ? fail("a live clause", id) : start;
  }

  /** Slides the live clauses down over the deleted ones. */
  private compact(): void {
    const { arena, used } = this;
    const starts = this.starts.items;
    let from = 0;
    let to = 0;
    while (from < used) {
      const end = from + HEADER + arena[from + LENGTH];
      const id = arena[from + NUMBER];
      spend(4 * (end - from));
      if (starts[id] === from) {
        starts[id] = to;
        for (let i = from; i < end; i++) arena[to++] = arena[i];
      }
      from = end;
    }
    this.used = to;
  }

  /** Leaves at least a third of the arena free, so that compacting stays rare. */
  private makeRoom(more: number): void {
    this.compact();
    const needed = this.used + more;
    if (3 * needed <= 2 * this.arena.length) return;
    if (needed >= 2 ** 29) throw new RangeError("the clause table is full");
    this.arena = enlarged(this.arena, this.used, 3 * needed);
  }
}
