import type { Probe, Writes } from "./arrays";
import type { Term } from "./terms";

export type Value = bigint | ArrayValue | Probe;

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
