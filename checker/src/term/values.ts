import { Mismatch } from "../support/mismatch";
import type { Term } from "./terms";

export type Value = bigint | ArrayValue | Probe;

/**
 * Stands for every index but those in `compared`. It may only be tested for equality, which says
 * "no" and notes the other side, so whatever is computed from it holds at all the other indices.
 */
export class Probe {
  readonly compared = new Set<number>();
  readonly generic = true;
}

/** Thrown where a result would depend on which index a probe stands for. */
export class Undecided extends Mismatch {
  constructor() {
    super("arrays that can be compared at finitely many points", "a lambda over too many indices");
  }
}

/** The values of the bound variables, innermost first, and of the open terms computed from them. */
export interface Frame {
  readonly value: Value;
  readonly outer: Frame | undefined;
  readonly known: Map<Term, Value>;
  /** Whether a probe is among the values. */
  readonly generic: boolean;
}

/** A `lambda` with the results of its applications, so that nested macros are run only once. */
export interface Closure {
  readonly lambda: Term;
  readonly frame: Frame | undefined;
  readonly results: Map<string | Value, Value>;
}

export interface ArrayValue {
  readonly base: Closure;
  readonly writes: Writes | undefined;
  readonly generic: boolean;
}

export function isGeneric(value: Value | Frame | undefined): boolean {
  return typeof value === "object" && value.generic;
}

/** A persistent search tree that branches on the bits of its keys, so at most 32 deep. */
export interface Writes {
  readonly key: number;
  readonly value: Value;
  readonly even: Writes | undefined;
  readonly odd: Writes | undefined;
}

export function write(node: Writes | undefined, key: number, value: Value, path = key): Writes {
  if (!node || node.key === key) return { key, value, even: node?.even, odd: node?.odd };
  const even = path & 1 ? node.even : write(node.even, key, value, path >> 1);
  const odd = path & 1 ? write(node.odd, key, value, path >> 1) : node.odd;
  return { key: node.key, value: node.value, even, odd };
}

export function written(node: Writes | undefined, key: number): Value | undefined {
  for (let path = key; node && node.key !== key; path >>= 1) node = path & 1 ? node.odd : node.even;
  return node?.value;
}

export function addKeys(node: Writes | undefined, keys: Set<number>): void {
  if (!node) return;
  keys.add(node.key);
  addKeys(node.even, keys);
  addKeys(node.odd, keys);
}
