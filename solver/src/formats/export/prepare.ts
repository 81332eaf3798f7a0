/**
 * Prepares terms for a format that has fewer constructs than ours, by unfolding the operators that
 * it lacks and expanding calls. What still cannot be written is an `Unrepresentable` error.
 */
import { betaReduce } from "../../term/binders";
import { Op } from "../../term/operators";
import { definitionOf } from "../../term/signature";
import { type Term, type Terms, TRUE } from "../../term/terms";
import { postOrder } from "../../term/walk";

/** The format that was asked for cannot hold the problem. The message says why. */
export class Unrepresentable extends Error {}

export function conjunction(terms: Terms, formulas: readonly Term[]): Term {
  return formulas.length === 0 ? TRUE : formulas.reduce((a, b) => terms.make(Op.And, a, b));
}

/** Rebuilds terms from the leaves up, putting each through `change`. */
function rebuilt(
  terms: Terms,
  roots: readonly Term[],
  change: (term: Term) => Term,
  results = new Map<Term, Term>(),
): Term[] {
  const visit = (term: Term): void => {
    const [a, b, c] = terms.operands(term).map((operand) => results.get(operand)!);
    results.set(term, a === undefined ? term : change(terms.rebuild(term, a, b, c)));
  };
  for (const root of roots) postOrder(terms, root, (term) => results.has(term), visit);
  return roots.map((root) => results.get(root)!);
}

/** Replaces the operators that a format lacks by their definitions. */
export function unfolded(terms: Terms, roots: readonly Term[], lacking: readonly Op[]): Term[] {
  const results = new Map<Term, Term>();
  const unfold = (term: Term): Term => {
    if (!lacking.includes(terms.op(term))) return term;
    for (const operand of terms.operands(term)) results.set(operand, operand);
    return rebuilt(terms, [definitionOf(terms, term)], unfold, results)[0];
  };
  return rebuilt(terms, roots, unfold, results);
}

/** Replaces each application of a lambda by its body. */
export function expanded(terms: Terms, roots: readonly Term[]): Term[] {
  return rebuilt(terms, roots, (term) => {
    if (terms.op(term) !== Op.Select) return term;
    const [target, index] = terms.operands(term);
    return terms.op(target) === Op.Lambda ? betaReduce(terms, target, [index]) : term;
  });
}

/** The roots and all that `parts` leads to from them, once each, parts first. */
export function inOrder(roots: readonly Term[], parts: (term: Term) => readonly Term[]): Term[] {
  const order: Term[] = [];
  const entered = new Set<Term>();
  // A negated term has had its parts put on the stack.
  const stack: number[] = roots.toReversed();
  while (stack.length > 0) {
    const term = stack.pop() as Term;
    if (term < 0) {
      order.push(Math.abs(term) as Term);
    } else if (!entered.has(term)) {
      entered.add(term);
      stack.push(0 - term, ...parts(term).toReversed());
    }
  }
  return order;
}

/** The lambdas that stand directly inside one another, from this term down. */
export function nestedLambdas(terms: Terms, term: Term): Term[] {
  const lambdas: Term[] = [];
  for (let inner = term; terms.op(inner) === Op.Lambda; inner = terms.operand(inner, 0)) {
    lambdas.push(inner);
  }
  return lambdas;
}
