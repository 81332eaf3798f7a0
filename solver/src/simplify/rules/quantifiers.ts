/**
 * Drops a quantifier whose variable does not occur. The rest is done by a pass: see
 * simplify/quantifiers.
 */
import type { Lemmas } from "../../bitblast/lemmas";
import type { Fact } from "../../proof/facts";
import { Op } from "../../term/operators";
import type { Term } from "../../term/terms";
import { procedural, type Rule } from "../rule";

/** Proves that a `forall` equals its body, which is closed. This builds terms. */
export function proveVacuous(lemmas: Lemmas, formula: Term): Fact {
  const { terms, proof } = lemmas;
  const predicate = terms.operand(formula, 0);
  const body = terms.operand(predicate, 0);
  const witness = terms.make(Op.Witness, predicate);
  const application = terms.make(Op.Select, predicate, witness);
  const beta = proof.beta(application, body, 1);
  const forward = proof.convert(body, proof.axiom("forall-elim", predicate, witness).fact, beta);
  const applied = proof.convert(application, proof.suppose(body), beta);
  const backward = proof.applyAxiom("forall-intro", [predicate], [applied]);
  return lemmas.equivalence(formula, body, forward, backward);
}

export const quantifierRules: readonly Rule[] = [
  procedural(
    "forall-vacuous",
    "(forall (lambda body))",
    ({ body }, { terms }) => (terms.loose(body) === 0 ? body : undefined),
    ({ term }, _, { lemmas }) => proveVacuous(lemmas, term),
  ),
];
