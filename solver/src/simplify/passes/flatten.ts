/**
 * Splits each asserted conjunction into its conjuncts, so that the passes see every equation as a
 * goal of its own. It runs before the first pass, and after each that changes something.
 */
import { schema } from "../../bitblast/lemmas";
import type { Goal } from "../../proof/facts";
import { PAUSE, type Work } from "../../term/meter";
import { Op } from "../../term/operators";
import { FALSE, type Term, TRUE } from "../../term/terms";
import type { Tools } from "../rule";

const CONJUNCTS = ["x", "y"].map((conjunct) => schema("x y", ["(and x y)"], conjunct));

/** Splits conjunctions and drops what is true or repeated. A false goal comes out alone. */
export function* flatten(goals: readonly Goal[], { terms, lemmas }: Tools): Work<Goal[]> {
  const seen = new Set<Term>([TRUE]);
  const result: Goal[] = [];
  const stack = goals.toReversed();
  for (let goal; (goal = stack.pop());) {
    if (terms.meter.isDue()) yield PAUSE;
    const { formula, fact } = goal;
    if (formula === FALSE) return [goal];
    if (seen.has(formula)) continue;
    seen.add(formula);
    if (terms.op(formula) !== Op.And) result.push(goal);
    else {
      const both = terms.operands(formula);
      for (const i of [1, 0]) {
        stack.push({ formula: both[i], fact: lemmas.apply(CONJUNCTS[i], both, [fact]) });
      }
    }
  }
  return result;
}
