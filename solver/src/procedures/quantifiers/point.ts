/**
 * A counterexample is kept as a point: a value for every symbol of a block's body. Inversion and
 * synthesis try their terms at points, by evaluation alone, so a point outlives the candidate that
 * it came from.
 */
import type { Evaluator } from "../../term/evaluator";
import type { Term, Terms } from "../../term/terms";
import { evaluatorOf } from "../model";

/** Values of a block's free symbols and of its variables, at which its body is false. */
export type Point = ReadonlyMap<Term, Term>;

/**
 * Evaluates at a point, with terms in the place of some variables. It takes every quantified
 * formula for false, so what it says of a term that has one is only a guess. So is what it says of a
 * selector on the wrong constructor, for which a point has no table.
 */
export function evaluatorAt(
  terms: Terms,
  point: Point,
  chosen?: ReadonlyMap<Term, Term>,
): Evaluator {
  return evaluatorOf(
    terms,
    (symbol) => chosen?.get(symbol) ?? point.get(symbol),
    () => false,
  );
}
