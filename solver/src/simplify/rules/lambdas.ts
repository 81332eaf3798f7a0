/**
 * Beta reduction as a rewrite, for small calls only: reducing nested calls can grow a term
 * exponentially.
 */
import { betaReduce } from "../../term/binders";
import { afterCopying, callOf } from "../arrays/calls";
import { procedural, type Rule } from "../rule";

/** A call that would copy more terms is left to the `expand` pass, or to lemmas on demand. */
const MOST_COPIED = 128;

export const lambdaRules: readonly Rule[] = [
  procedural(
    "beta",
    "(select f i)",
    ({ term }, { terms }) => {
      const call = callOf(terms, term);
      if (!call || afterCopying(terms, call.lambda, MOST_COPIED) < 0) return undefined;
      return betaReduce(terms, call.lambda, call.args);
    },
    ({ term }, result, { terms, lemmas }) =>
      lemmas.proof.beta(term, result, callOf(terms, term)!.args.length),
  ),
];
