// The check of a `sat`: each assertion must be true in the certificate's model. Most are simply
// evaluated. A quantified one would take a search, so the certificate may prove it instead, with the
// model's values in place of the symbols. That proof must rest on nothing, least of all an assertion.
import { spend } from "../support/limits";
import { fail } from "../support/mismatch";
import { VALID } from "../support/scopes";
import { Evaluator } from "../term/evaluator";
import { show } from "../term/show";
import { substitute } from "../term/substitution";
import type { Term, Terms } from "../term/terms";
import type { Fact } from "./rules";

/** An assertion is evaluated, unless a fact concludes it with the model's values put in. */
export function satisfies(
  terms: Terms,
  model: ReadonlyMap<Term, Term>,
  assertions: readonly Term[],
  facts: readonly Fact[],
): void {
  for (const { scope, hypotheses } of facts) {
    if (scope !== VALID) fail("a valid fact", "one that rests on an assertion");
    if (hypotheses.length > 0) fail("no hypothesis", show(hypotheses[0]));
  }
  const proved = new Set(facts.map((fact) => fact.conclusion));
  const evaluator = new Evaluator(terms, model);
  for (const formula of assertions) {
    spend(256);
    if (proved.size > 0 && proved.has(substitute(terms, formula, model))) continue;
    if (evaluator.constant(formula) === terms.true) continue;
    fail(`the model to satisfy ${show(formula)}`, "that it is false");
  }
}
