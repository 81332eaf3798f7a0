import { IntList } from "../support/int-list";
import { fail } from "../support/mismatch";
import { type Scope, type Scopes, VALID } from "../support/scopes";
import { FALSE, type Graph, type Literal, TRUE } from "./graph";

/** A clause is stored as its length, its scope, and then its literals. */
const HEADER = 2;
const DELETED = -1;

/** The live clauses, and unit propagation over them. */
export class Clauses {
  private arena = new Int32Array(1 << 12);
  private used = 0;
  private live = 0;
  /** Where in the arena each clause starts, by number. */
  private readonly starts = new IntList();
  /** During `resolve`: which literals are false, and a list of them. */
  private isFalse = new Uint8Array(0);
  private readonly trail = new IntList();

  constructor(
    private readonly graph: Graph,
    private readonly scopes: Scopes,
  ) {
    this.starts.push(DELETED);
  }

  /** The caller has checked that the clause follows from the assertions of the scope. */
  add(id: number, { items, length }: IntList, scope: Scope): void {
    const { starts } = this;
    if (id === starts.length) starts.push(DELETED);
    if (id < 1 || id >= starts.length || starts.items[id] !== DELETED) {
      fail(`an unused clause number up to ${starts.length}`, id);
    }
    if (this.used + HEADER + length > this.arena.length) this.compact(HEADER + length);
    const { arena, used } = this;
    starts.items[id] = used;
    arena[used] = length;
    arena[used + 1] = scope;
    for (let i = 0; i < length; i++) arena[used + HEADER + i] = items[i];
    this.used += HEADER + length;
    this.live += HEADER + length;
  }

  delete(id: number): void {
    this.live -= HEADER + this.arena[this.start(id)];
    this.starts.items[id] = DELETED;
  }

  /** Checks that each literal of the clause is false or among these, and gives its scope. */
  within(id: number, literals: Literal[]): Scope {
    const start = this.start(id);
    const allowed = new Set(literals).add(FALSE);
    for (let i = 0; i < this.arena[start]; i++) {
      if (allowed.has(this.arena[start + HEADER + i])) continue;
      fail(`only the step's literals in clause ${id}`, `another in position ${i + 1}`);
    }
    return this.scopes.join(VALID, this.arena[start + 1]);
  }

  /** Adds a clause whose negation leads, hint by hint, to a conflict. */
  resolve(id: number, clause: IntList, hints: IntList): void {
    const { trail, graph } = this;
    if (this.isFalse.length < graph.literals) this.isFalse = new Uint8Array(2 * graph.literals);
    const { isFalse } = this;
    isFalse[FALSE] = 1;
    let tautology = false;
    for (let i = 0; i < clause.length; i++) {
      tautology ||= isFalse[clause.items[i] ^ 1] === 1;
      isFalse[clause.items[i]] = 1;
    }
    trail.length = 0;
    const scope = tautology ? VALID : this.propagate(hints);
    for (let i = 0; i < clause.length; i++) isFalse[clause.items[i]] = 0;
    for (let i = 0; i < trail.length; i++) isFalse[trail.items[i]] = 0;
    this.add(id, clause, scope);
  }

  private propagate({ items, length }: IntList): Scope {
    const { arena, isFalse, trail } = this;
    let scope = VALID;
    for (let h = 0; h < length; h++) {
      const start = this.start(items[h]);
      const own = arena[start + 1];
      if (own !== VALID && own !== scope) scope = this.scopes.join(scope, own);
      let unit = -1;
      for (let i = start + HEADER, end = i + arena[start]; i < end; i++) {
        const literal = arena[i];
        if (isFalse[literal] === 1 || literal === unit) continue;
        if (unit >= TRUE) fail(`hint ${items[h]} to be unit or false`, "two literals not false");
        unit = literal;
      }
      if (unit < TRUE) return scope;
      isFalse[unit ^ 1] = 1;
      trail.push(unit ^ 1);
    }
    return fail("a conflict", "the end of the hints");
  }

  private start(id: number): number {
    const start = id > 0 && id < this.starts.length ? this.starts.items[id] : DELETED;
    return start === DELETED ? fail("a live clause", id) : start;
  }

  /** Copies the live clauses to a new arena, with room to spare that pays for the copying. */
  private compact(needed: number): void {
    const { arena: old, starts } = this;
    const size = 2 * (this.live + needed) + starts.length + (1 << 16);
    if (size >= 2 ** 31) throw new RangeError("the clause table is full");
    const arena = new Int32Array(size);
    let used = 0;
    for (let id = 1; id < starts.length; id++) {
      const start = starts.items[id];
      if (start === DELETED) continue;
      starts.items[id] = used;
      for (let i = start, end = i + HEADER + old[start]; i < end; i++) arena[used++] = old[i];
    }
    this.arena = arena;
    this.used = used;
  }
}
