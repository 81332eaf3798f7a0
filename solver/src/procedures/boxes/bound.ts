/**
 * Proved bounds on integer terms. Whatever is derived here also remembers the tracked goals on which
 * it rests, so that an unsat core names the assertions that gave a variable its width.
 */
import type { Fact, Goal } from "../../proof/facts";
import type { Term } from "../../term/terms";
import { LOW, type Side, type Steps } from "./steps";

/** Some tracked goals, as a graph with the goals at its leaves, so that a union costs little. */
export type Needs = Goal | readonly Needs[] | undefined;

export interface Proved {
  readonly fact: Fact;
  readonly needs: Needs;
}

/** A formula that follows from the goals. */
export interface Consequence extends Goal, Proved {}

/** The fact is `value <= term` on the low side, and `term <= value` on the high side. */
export interface Bound extends Proved {
  readonly term: Term;
  readonly side: Side;
  readonly value: bigint;
}

/** What is known of a term's values. A missing bound is infinite. */
export interface Interval {
  readonly low?: Bound;
  readonly high?: Bound;
}

export type Range = Required<Interval>;

export function isRange(interval: Interval): interval is Range {
  return interval.low !== undefined && interval.high !== undefined;
}

export function end(interval: Range, side: Side): Bound;
export function end(interval: Interval, side: Side): Bound | undefined;
export function end(interval: Interval, side: Side): Bound | undefined {
  return side === LOW ? interval.low : interval.high;
}

export function isTighter(side: Side, value: bigint, than: bigint): boolean {
  return side === LOW ? value > than : value < than;
}

export function needsOf(parts: readonly { readonly needs: Needs }[]): Needs {
  if (parts.every(({ needs }) => needs === undefined)) return undefined;
  const all = new Set(parts.map(({ needs }) => needs));
  all.delete(undefined);
  return all.size === 1 ? [...all][0] : [...all];
}

export function goalsIn(needs: Needs): Goal[] {
  const reached = new Set<Needs>([needs]);
  const goals: Goal[] = [];
  for (const part of reached) {
    if (part === undefined) continue;
    if ("formula" in part) goals.push(part);
    else for (const inner of part) reached.add(inner);
  }
  return goals;
}

/** A bound that `prove` derives from the premises, if a certificate asks. It is given the formula. */
export function derive(
  steps: Steps,
  [term, side, value]: readonly [Term, Side, bigint],
  premises: readonly Proved[],
  prove: (formula: Term) => Fact,
): Bound {
  const fact = steps.proof.later(() => prove(steps.bounded(term, side, value)));
  return { term, side, value, fact, needs: needsOf(premises) };
}

/** A bound that is the sum of others, as a statement about polynomials in the `operands`. */
export function addUp(
  steps: Steps,
  claim: readonly [Term, Side, bigint],
  premises: readonly Proved[],
  operands: readonly Term[],
): Bound {
  return derive(steps, claim, premises, (formula) =>
    steps.combine(
      formula,
      premises.map(({ fact }) => [1n, fact]),
      operands,
    ),
  );
}

/** The same bound with a value that says no more. */
export function weakened(steps: Steps, bound: Bound, value: bigint): Bound {
  const { term, side } = bound;
  return value === bound.value ? bound : addUp(steps, [term, side, value], [bound], [term]);
}
