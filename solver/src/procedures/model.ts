/** A model need not give every symbol a value. These functions complete it with zeros. */
import { Evaluator } from "../term/evaluator";
import type { Term, Terms } from "../term/terms";
import { valueTerm, zeroOf } from "../term/values";
import type { Model } from "./procedure";

/** Evaluates in a model; a symbol that it leaves open is zero. */
export function evaluatorOf(
  terms: Terms,
  model: Model,
  decide?: (formula: Term) => boolean,
): Evaluator {
  return new Evaluator(terms, (symbol) => model(symbol) ?? zeroFor(terms, symbol), decide);
}

export function zeroFor(terms: Terms, symbol: Term): Term {
  const sort = terms.sort(symbol);
  return valueTerm(terms, sort, zeroOf(terms, sort));
}
