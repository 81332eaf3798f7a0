/**
 * Synthesises terms for a block's variables that serve for its last few counterexamples at once. In
 * a dual solver these terms are the Skolem functions of the problem's existentials.
 */
import { type Block, type Blocks, openTerms } from "../../../simplify/quantifiers/blocks";
import type { Term } from "../../../term/terms";
import { valueTerm } from "../../../term/values";
import { subterms } from "../../../term/walk";
import { evaluatorAt, type Point } from "../point";
import { Budget, enumerate, type Expression, smallNumbers, termOf } from "./enumerator";

const MAX_POINTS = 8;
const MAX_INPUTS = 40;
/** Evaluating this many terms counts as one step. */
const TERMS_A_STEP = 12;

export function synthesiseInstance(
  blocks: Blocks,
  block: Block,
  allPoints: readonly Point[],
  steps: number,
  poll: () => void,
): Map<Term, Term> | undefined {
  const { terms } = blocks.rewriter;
  const { body, variables } = block;
  const points = allPoints.slice(-MAX_POINTS).reverse();
  const parts = subterms(terms, [body]);
  const open = openTerms(terms, block);
  const isInput = (term: Term): boolean =>
    !open.has(term) &&
    terms.loose(term) === 0 &&
    !terms.isArray(term) &&
    !blocks.isQuantified(term);
  const given = parts.filter(isInput).sort((a, b) => terms.arity(a) - terms.arity(b));
  const evaluators = points.map((point) => evaluatorAt(terms, point));
  const words = variables.filter((x) => terms.isVector(x) || terms.isInteger(x));
  const chosen = new Map<Term, Term>();
  // At each point, the values that the chosen terms have there.
  const moved = points.map(() => new Map<Term, Term>());

  for (const variable of words) {
    const budget = new Budget(Math.ceil(steps / words.length), poll);
    const sort = terms.sort(variable);
    const known = points.map((point) => new Map([[terms.value(point.get(variable)!), true]]));
    const falsifies = (value: bigint, i: number): boolean => {
      if (!known[i].has(value) && !blocks.isQuantified(body)) {
        budget.spend(Math.ceil(parts.length / TERMS_A_STEP));
        const trial = new Map(moved[i]).set(variable, valueTerm(terms, sort, value));
        known[i].set(value, evaluatorAt(terms, points[i], trial).bits(body) === 0n);
      }
      return known[i].get(value) ?? false;
    };
    const constants = smallNumbers(terms, sort);
    const inputs = [...constants, ...given.slice(0, MAX_INPUTS)].map((shape): Expression => ({
      shape,
      values: evaluators.map((at) => at.bits(shape)),
    }));
    for (const expression of enumerate(terms, inputs, parts, sort, budget)) {
      if (!expression.values.every(falsifies)) continue;
      chosen.set(variable, termOf(terms, expression));
      expression.values.forEach((value, i) =>
        moved[i].set(variable, valueTerm(terms, sort, value)),
      );
      break;
    }
  }
  return chosen.size > 0 ? chosen : undefined;
}
