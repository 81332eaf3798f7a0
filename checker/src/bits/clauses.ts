import { IntList } from "../support/int-list";
import { fail } from "../support/mismatch";
import { type Scope, type Scopes, VALID } from "../support/scopes";
import { FALSE, type Graph, type Literal, TRUE } from "./graph";

/** A clause is stored as its length, its scope, its number, and then its literals. */
const HEADER = 3;
const DELETED = -1;

/** The live clauses, and unit propagation over them. */
export class Clauses {
  private arena = new Int32Array(1 << 12);
  private used = 0;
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
    arena[used + 2] = id;
    for (let i = 0; i < length; i++) arena[used + HEADER + i] = items[i];
    this.used += HEADER + length;
  }

  delete(id: number): void {
    this.start(id);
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

  /** Slides the live clauses down, and grows the arena until its free part pays for the sliding. */
  private compact(needed: number): void {
    const { arena, used } = this;
    const starts = this.starts.items;
    let to = 0;
    for (let from = 0, end; from < used; from = end) {
      end = from + HEADER + arena[from];
      if (starts[arena[from + 2]] !== from) continue;
      starts[arena[from + 2]] = to;
      for (let i = from; i < end; i++) arena[to++] = arena[i];
    }
    this.used = to;
    if (3 * (to + needed) <= 2 * arena.length) return;
    if (to + needed >= 2 ** 29) throw new RangeError("the clause table is full");
    this.arena = new Int32Array(3 * (to + needed));
    this.arena.set(arena.subarray(0, to));
  }
}
