// What a term evaluates to. A bit-vector is its unsigned value, an integer is itself, and a value of
// a declared sort is its position. Only values of one sort are ever compared. An array may have 2^64
// elements, so it is never a table: it is a `lambda`, which gives every element, with writes on top.
// `arrays.ts` explains probes, with which such arrays are compared.
import type { Term } from "./terms";
import type { Writes } from "./writes";

export type Value = bigint | ArrayValue | Probe;

/** The outcome of a computation whose result would depend on which index a probe stands for. */
export const UNDECIDED = Symbol("undecided");

export type Outcome = Value | typeof UNDECIDED;

/** An index that stands for all indices but its exceptions. */
export class Probe {
  /** The keys of the indices that the probe has been taken to differ from. It only grows. */
  readonly exceptions = new Set<number>();
  readonly hasProbe = true;
}

export interface ArrayValue {
  readonly base: Closure;
  readonly writes: Writes<Value> | undefined;
  readonly hasProbe: boolean;
}

/** A `lambda`, with the values of the variables that are bound around it. */
export interface Closure {
  readonly lambda: Term;
  readonly environment: Environment | undefined;
  /** The elements computed so far, by index, so that nested macros are run only once. */
  readonly elements: Map<string | Value, Outcome>;
}

/** The values of the bound variables, innermost first. */
export interface Environment {
  readonly value: Value;
  readonly outer: Environment | undefined;
  /** The terms with loose variables that have been evaluated in this environment. */
  readonly known: Map<Term, Outcome>;
  readonly hasProbe: boolean;
}

/** Whether it is a probe, or holds one at any depth. */
export function hasProbe(value: Value | Environment | undefined): boolean {
  return typeof value === "object" && value.hasProbe;
}

export function truth(holds: boolean): bigint {
  return holds ? 1n : 0n;
}
