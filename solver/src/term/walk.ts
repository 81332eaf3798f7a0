/**
 * Walks over the graph of a term. Inputs nest too deeply for the call stack, so each walk keeps a
 * stack of its own. It visits a shared subterm once, and charges its work to the meter.
 */
import { PAUSE, QUANTUM, type Work } from "./meter";
import { Op } from "./operators";
import { IntMap } from "./tables";
import type { Term, Terms } from "./terms";

/**
 * Visits the terms under `root` that are not `done`, operands first, without recursion.
 * `visit` must make its term done.
 */
export function postOrder(
  terms: Terms,
  root: Term,
  done: (term: Term) => boolean,
  visit: (term: Term) => void,
): void {
  const stack = [root];
  while (!advance(terms, stack, done, visit));
}

/** `postOrder` with pauses. */
export function* walkPostOrder(
  terms: Terms,
  roots: Iterable<Term>,
  done: (term: Term) => boolean,
  visit: (term: Term) => void,
): Work {
  const stack: Term[] = [];
  for (const root of roots) {
    stack.push(root);
    do if (terms.meter.isDue()) yield PAUSE;
    while (!advance(terms, stack, done, visit));
  }
}

/** Walks on for at most a quantum, and tells whether the walk is over. */
function advance(
  terms: Terms,
  stack: Term[],
  done: (term: Term) => boolean,
  visit: (term: Term) => void,
): boolean {
  let turns = 0;
  for (; stack.length > 0 && turns < QUANTUM; turns++) {
    const term = stack[stack.length - 1];
    const height = stack.length;
    if (done(term)) {
      stack.pop();
      continue;
    }
    for (let i = terms.arity(term) - 1; i >= 0; i--) {
      const operand = terms.operand(term, i);
      if (!done(operand)) stack.push(operand);
    }
    if (stack.length === height) visit(stack.pop()!);
  }
  terms.meter.spend(turns);
  return stack.length === 0;
}

/** Every term under the roots, once each, operands first. The walk stops short of terms to `skip`. */
export function subterms(
  terms: Terms,
  roots: Iterable<Term>,
  skip?: (term: Term) => boolean,
): Term[] {
  return terms.meter.finish(collectSubterms(terms, roots, skip));
}

/** `subterms` with pauses. */
export function* collectSubterms(
  terms: Terms,
  roots: Iterable<Term>,
  skip: (term: Term) => boolean = () => false,
): Work<Term[]> {
  const seen = new IntMap();
  const found: Term[] = [];
  const done = (term: Term): boolean => seen.get(term) !== 0 || skip(term);
  yield* walkPostOrder(terms, roots, done, (term) => seen.set(term, found.push(term)));
  return found;
}

/** The symbols under the roots. */
export function symbolsOf(terms: Terms, roots: Iterable<Term>): Term[] {
  return subterms(terms, roots).filter((term) => terms.op(term) === Op.Symbol);
}

/**
 * Replaces subterms all at once, outermost first, and simplifies nothing. Under a lambda, only
 * closed terms may be replaced or put in.
 */
export function replace(terms: Terms, root: Term, replacements: ReadonlyMap<Term, Term>): Term {
  const results = new Map<Term, Term>();
  const result = (term: Term): Term => replacements.get(term) ?? results.get(term)!;
  postOrder(
    terms,
    root,
    (term) => result(term) !== undefined,
    (term) => {
      const [a, b, c] = terms.operands(term).map(result);
      results.set(term, a === undefined ? term : terms.rebuild(term, a, b, c));
    },
  );
  return result(root);
}
