/**
 * The procedure for arrays checks a candidate by moving values around. A place is a term read at
 * some indices, such as `a` at `i`, and a move leads to another place that must hold the same value
 * in this candidate. Each place remembers the one before it, so that when two values collide, the
 * way back gives the lemma.
 */
import type { Term } from "../../term/terms";
import type { Indices } from "./keys";

/** Why two places hold the same value. */
export enum Move {
  /** `(select a i)` is `a` at `i`. */
  Select,
  /** A store, at its own index, is its element. */
  Hit,
  /** A store, at another index, is the array under it. */
  Miss,
  /** An `ite` is the branch that its condition picks. */
  Branch,
  /** Any number of `Miss` and `Branch` moves downwards. */
  Skip,
  /** A lambda is its body, with the index put in. */
  Beta,
  /** The sides of a true equation. */
  Across,
  /** The same term, at other index terms with the same values. */
  Rename,
}

/** A term read at indices, and the way by which a bit-vector term's value got there. */
export interface Place {
  readonly term: Term;
  /** None if the term is a bit-vector. */
  readonly indices: Indices | undefined;
  readonly from: Place | undefined;
  readonly move: Move;
  /** The select, store, `ite`, lambda or equation that the move went through. */
  readonly through: Term;
  readonly origin: Term;
  readonly value: bigint;
}

/** The values that have come to one array, by the `id` of their indices. */
export type Cells = Map<number, Place>;

export function origin(term: Term, value: bigint): Place {
  const move = Move.Rename;
  return { term, indices: undefined, from: undefined, move, through: term, origin: term, value };
}

export function moved(
  from: Place,
  move: Move,
  through: Term,
  term: Term,
  indices: Indices | undefined,
): Place {
  return { term, indices, from, move, through, origin: from.origin, value: from.value };
}
