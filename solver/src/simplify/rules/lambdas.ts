import { betaReduce } from "../../term/binders";
import { procedural, type Rule } from "../rule";

export const lambdaRules: readonly Rule[] = [
  procedural(
    "beta",
    "(select (lambda body) i)",
    ({ term, i }, { terms }) => betaReduce(terms, terms.operand(term, 0), [i]),
    ({ term }, result, { lemmas }) => lemmas.proof.beta(term, result, 1),
  ),
];
