// Clauses lie side by side in two arenas, so that dropping learned clauses costs nothing for each
// of the given ones, of which there may be millions.
import { Region, Stack, STACK_BYTES } from "./memory";
import { ClauseId, Flag, Literal, setFlag, variableOf } from "./state";

/** Bits of `Clause.flags`. */
export enum Trait {
  Redundant = 1,
  /** Dropped at the next collection. It is still implied, so it may propagate until then. */
  Garbage = 2,
  Vivified = 4,
  /** Part of the definition of the variable being eliminated. */
  Gate = 8,
  /** Four bits: the number of reductions since it was last used, as far as they can count. */
  Age = 16,
  Oldest = 240,
}

/** Learned clauses up to this glue are as good as given ones. */
export const CORE_GLUE = 2;
export const CLAUSE_HEADER: usize = 12;

/** The literals follow the header. The first two are watched. */
@unmanaged
export class Clause {
  id: ClauseId;
  size: i32;
  flags: u8;
  glue: u8;
  /**
   * How far past the watches the last search for a new one ended (Gent, 2013). A very long clause
   * counts in steps of a power of two, so that the number fits.
   */
  searched: u16;

  @inline at(index: i32): Literal {
    return load<Literal>(changetype<usize>(this) + ((<usize>index) << 2), CLAUSE_HEADER);
  }

  @inline set(index: i32, literal: Literal): void {
    store<Literal>(changetype<usize>(this) + ((<usize>index) << 2), literal, CLAUSE_HEADER);
  }

  @inline is(traits: Trait): bool {
    return (this.flags & traits) != 0;
  }

  @inline add(traits: Trait): void {
    this.flags |= <u8>traits;
  }

  @inline remove(traits: Trait): void {
    this.flags &= <u8>~traits;
  }

  @inline swap(i: i32, j: i32): void {
    const literal = this.at(i);
    this.set(i, this.at(j));
    this.set(j, literal);
  }
}

/** Each list is in the order of its arena. */
export const irredundant = changetype<Stack<Clause>>(memory.data(STACK_BYTES));
export const redundant = changetype<Stack<Clause>>(memory.data(STACK_BYTES));
const irredundantArena = changetype<Region>(memory.data(offsetof<Region>()));
const redundantArena = changetype<Region>(memory.data(offsetof<Region>()));

export function arenaOf(clauses: Stack<Clause>): Region {
  return clauses == redundant ? redundantArena : irredundantArena;
}

export function clauseBytes(size: i32): usize {
  return CLAUSE_HEADER + ((<usize>size) << 2);
}

/** A clause whose literals the caller fills in. */
export function allocateClause(clauses: Stack<Clause>, id: ClauseId, size: i32): Clause {
  const clause = changetype<Clause>(arenaOf(clauses).take(clauseBytes(size)));
  clause.id = id;
  clause.size = size;
  clause.flags = clauses == redundant ? <u8>Trait.Redundant : 0;
  clause.glue = 0;
  clause.searched = 0;
  clauses.push(clause);
  return clause;
}

export function newClause(clauses: Stack<Clause>, id: ClauseId, literals: Stack<Literal>): Clause {
  const clause = allocateClause(clauses, id, literals.size);
  for (let i = 0; i < literals.size; i++) clause.set(i, literals.at(i));
  return clause;
}

export function flagVariables(clause: Clause, flag: Flag): void {
  for (let i = 0; i < clause.size; i++) setFlag(variableOf(clause.at(i)), flag);
}

export function discard(clause: Clause): void {
  if (!clause.is(Trait.Redundant)) flagVariables(clause, Flag.Shrunk);
  clause.add(Trait.Garbage);
}

/** Overwrites an unwatched clause with one that is no longer and takes over its role. */
export function rewrite(clause: Clause, id: ClauseId, literals: Stack<Literal>): void {
  if (!clause.is(Trait.Redundant)) flagVariables(clause, Flag.Shrunk);
  clause.id = id;
  clause.size = literals.size;
  clause.searched = 0;
  clause.glue = <u8>min<i32>(clause.glue, literals.size - 1);
  for (let i = 0; i < literals.size; i++) clause.set(i, literals.at(i));
  flagVariables(clause, Flag.Grown);
}
