/**
 * Bound variables are de Bruijn indices: a variable is the number of lambdas between it and its
 * own. Terms that differ only in the names of their variables are then one hash-consed term, and
 * substitution cannot capture. A quantifier binds nothing itself; it is applied to a lambda.
 *
 * An index is loose in a term if its lambda lies outside that term. The store knows each term's
 * greatest loose index, so shifting and beta reduction skip the subterms that cannot change.
 */
import { Op } from "./operators";
import type { Term, Terms } from "./terms";

/**
 * Rebuilds a term, asking `change` about each subterm and the number of lambdas above it.
 * Where it has no answer, the operands are rebuilt.
 */
export function rebuildByDepth(
  terms: Terms,
  root: Term,
  change: (term: Term, depth: number) => Term | undefined,
): Term {
  const results: Map<Term, Term>[] = [];
  const result = (term: Term, depth: number): Term | undefined =>
    results[depth]?.get(term) ?? change(term, depth);
  const stack: [Term, number][] = [[root, 0]];
  while (stack.length > 0) {
    const height = stack.length;
    const [term, depth] = stack[height - 1];
    if (result(term, depth) === undefined) {
      const inner = terms.op(term) === Op.Lambda ? depth + 1 : depth;
      const [a, b, c] = terms.operands(term).map((operand) => {
        const rebuilt = result(operand, inner);
        if (rebuilt === undefined) stack.push([operand, inner]);
        return rebuilt;
      });
      if (stack.length > height) continue;
      (results[depth] ??= new Map()).set(
        term,
        a === undefined ? term : terms.rebuild(term, a, b, c),
      );
    }
    stack.pop();
  }
  return result(root, 0)!;
}

/** Adds `amount` to every loose index, for a term that moves under that many lambdas. */
export function shift(terms: Terms, root: Term, amount: number): Term {
  if (amount === 0 || terms.loose(root) === 0) return root;
  return rebuildByDepth(terms, root, (term, depth) => {
    if (terms.loose(term) <= depth) return term;
    if (terms.op(term) !== Op.Bound) return undefined;
    return terms.bound(terms.loose(term) - 1 + amount, terms.sort(term));
  });
}

/**
 * Turns the symbols of a closed body into loose variables: the last is index 0. The caller puts
 * one lambda around the result for each symbol.
 */
export function loosen(terms: Terms, symbols: readonly Term[], body: Term): Term {
  const indices = new Map(symbols.map((symbol, i) => [symbol, symbols.length - 1 - i]));
  const oldest = symbols.reduce((a, b) => (a < b ? a : b), Infinity as Term);
  return rebuildByDepth(terms, body, (term, depth) => {
    if (term < oldest) return term;
    const index = indices.get(term);
    return index === undefined ? undefined : terms.bound(index + depth, terms.sort(term));
  });
}

/** The curried function of the symbols that a closed body describes. */
export function abstract(terms: Terms, symbols: readonly Term[], body: Term): Term {
  return symbols.reduceRight(
    (inner, symbol) => terms.lambda(terms.sort(symbol), inner),
    loosen(terms, symbols, body),
  );
}

/** The universal closure of a closed formula over the symbols. */
export function forall(terms: Terms, symbols: readonly Term[], body: Term): Term {
  return symbols.reduceRight(
    (inner, symbol) =>
      terms.origins.pass(symbol, terms.make(Op.Forall, terms.lambda(terms.sort(symbol), inner))),
    loosen(terms, symbols, body),
  );
}

/** A closed equation between arrays, as the statement that they agree at every index. */
export function atEveryIndex(terms: Terms, equation: Term): Term {
  const sides = terms.operands(equation);
  const sort = terms.sorts.index(terms.sort(sides[0]));
  const [a, b] = sides.map((array) => terms.make(Op.Select, array, terms.bound(0, sort)));
  return terms.make(Op.Forall, terms.lambda(sort, terms.equal(a, b)));
}

/** The body of as many nested lambdas as there are arguments, with the arguments put in. */
export function betaReduce(terms: Terms, lambda: Term, args: readonly Term[]): Term {
  const body = args.reduce((inner) => terms.operand(inner, 0), lambda);
  return rebuildByDepth(terms, body, (term, depth) => {
    if (terms.loose(term) <= depth) return term;
    if (terms.op(term) !== Op.Bound) return undefined;
    const index = terms.loose(term) - 1;
    if (index - depth >= args.length) return terms.bound(index - args.length, terms.sort(term));
    return shift(terms, args[args.length - 1 - (index - depth)], depth);
  });
}
