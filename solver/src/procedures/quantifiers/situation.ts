/**
 * What the techniques for quantifiers are told about a candidate: its model, the formulas that it
 * rests on, and the terms from which instances may be made.
 */
import { type Evaluator, Unevaluable } from "../../term/evaluator";
import type { Sort } from "../../term/sorts";
import type { Term } from "../../term/terms";
import type { Model } from "../procedure";

/** What a candidate rests on, when all but its true quantified formulas have been checked. */
export interface Situation {
  readonly model: Model;
  /** The formulas being decided. */
  readonly roots: readonly Term[];
  /** The instances of true quantified formulas and the Skolemised false ones, as they hold. */
  readonly consequences: readonly Term[];
  /** The quantified formulas that are taken for true. */
  readonly universals: ReadonlySet<Term>;
  /** For each value of a declared sort, a term that has it. */
  readonly termsOf: (sort: Sort) => readonly Term[];
}

/** A model that is being verified, with the terms of the problem. Those are listed when asked for. */
export interface Ground {
  readonly model: Model;
  readonly evaluator: Evaluator;
  /** The closed terms without quantifiers, and the reads among them. */
  readonly terms: () => readonly Term[];
  readonly reads: () => readonly Term[];
  readonly termsOf: Situation["termsOf"];
}

/** Runs a heuristic, which has no result if it meets a term that cannot be evaluated. */
export function attempt<Result>(heuristic: () => Result | undefined): Result | undefined {
  try {
    return heuristic();
  } catch (error) {
    if (error instanceof Unevaluable) return undefined;
    throw error;
  }
}
