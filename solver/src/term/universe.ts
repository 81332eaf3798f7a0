/**
 * The finite universe of a model, as a formula.
 *
 * To a proof, an element of a declared sort is a constant of which nothing is known. So a statement
 * about a model's values is proved under a premise: that the elements differ, and that there are no
 * others. The checker then evaluates that premise.
 */
import { Op } from "./operators";
import { isDeclared, type Sort } from "./sorts";
import { type Term, type Terms, TRUE } from "./terms";
import { subterms } from "./walk";

/** How many values a model gives to a declared sort. */
export type SizeOf = (declared: Sort) => number;

/** The sorts of the terms under the roots, and the sorts that those are made of. */
export function sortsOf(terms: Terms, roots: Iterable<Term>): Sort[] {
  const found = new Set(subterms(terms, roots).map((term) => terms.sort(term)));
  for (const sort of found) for (const part of terms.sorts.partsOf(sort)) found.add(part);
  return [...found];
}

export function declaredSortsOf(terms: Terms, roots: Iterable<Term>): Sort[] {
  return terms.sorts.hasDeclared ? sortsOf(terms, roots).filter(isDeclared) : [];
}

/** That each value of the constants' sort is one of them. */
export function closureOver(terms: Terms, constants: readonly Term[]): Term {
  const sort = terms.sort(constants[0]);
  const variable = terms.bound(0, sort);
  const isOther = constants.map((constant) => terms.not(terms.equal(variable, constant)));
  return terms.make(Op.Forall, terms.lambda(sort, terms.not(conjunction(terms, isOther))));
}

/** That the declared sorts of a term have just their elements as values. It is `true` without any. */
export function universeOf(terms: Terms, term: Term, sizeOf: SizeOf): Term {
  const parts: Term[] = [];
  for (const sort of declaredSortsOf(terms, [term])) {
    const elements = Array.from({ length: sizeOf(sort) }, (_, k) => terms.element(sort, BigInt(k)));
    elements.forEach((element, k) => {
      for (let j = 0; j < k; j++) parts.push(terms.not(terms.equal(elements[j], element)));
    });
    parts.push(closureOver(terms, elements));
  }
  return conjunction(terms, parts);
}

/** What is valid if a formula without free constants of a model holds in the model's universe. */
export function within(terms: Terms, universe: Term, formula: Term): Term {
  if (universe === TRUE) return formula;
  return terms.not(terms.make(Op.And, universe, terms.not(formula)));
}

function conjunction(terms: Terms, formulas: readonly Term[]): Term {
  return formulas.length === 0 ? TRUE : formulas.reduce((p, q) => terms.make(Op.And, p, q));
}
