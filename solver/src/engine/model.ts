import { Evaluator } from "../term/evaluator";
import type { Terms } from "../term/terms";
import { valueTerm, zeroOf } from "../term/values";
import type { Model } from "./procedure";

/** Evaluates in a model; a symbol that it leaves open is zero. */
export function evaluatorOf(terms: Terms, model: Model): Evaluator {
  return new Evaluator(terms, (symbol) => {
    const sort = terms.sort(symbol);
    return model(symbol) ?? valueTerm(terms, sort, zeroOf(terms, sort));
  });
}
