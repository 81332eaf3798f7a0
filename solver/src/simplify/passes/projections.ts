/**
 * Projections: a getter or the tag of a constructor's application is replaced by the argument or the
 * constant that it gives. Verification conditions build records only to take them apart again, and the
 * other passes can then work on the fields.
 *
 * This is a pass and no rewrite, because it rests on a datatype's law. To Coq a law is a hypothesis, and
 * the proofs of rewrites must need none.
 */
import type { Goal } from "../../proof/facts";
import { callIn, CONSTRUCTOR, TAG } from "../../term/datatypes";
import type { Work } from "../../term/meter";
import type { Term } from "../../term/terms";
import { lawsOf } from "../laws";
import { type Batch, type Pass, type Replacement, Replacer } from "../pass";
import { byConnectives } from "../quantifiers/steps";
import type { Rewriter } from "../rewriter";

function projected({ terms, proof, lemmas }: Rewriter, term: Term): Replacement | undefined {
  const call = terms.loose(term) === 0 ? callIn(terms, term) : undefined;
  if (call === undefined || call.field === CONSTRUCTOR) return undefined;
  const made = callIn(terms, call.args[0]);
  if (made?.field !== CONSTRUCTOR) return undefined;
  if (call.field !== TAG && call.variant !== made.variant) return undefined;
  const laws = lawsOf(lemmas, call.datatype);
  const to = call.field === TAG ? laws.datatype.position(made.variant) : made.args[call.field];
  const fact = proof.later(() => {
    const law = laws.projection(made.variant, made.args);
    const given = { hypotheses: [], conclusion: law.formula, fact: law.fact };
    return byConnectives(lemmas, { hypotheses: [], conclusion: terms.equal(term, to) }, [given]);
  });
  return { to, fact };
}

function* run(goals: readonly Goal[], batch: Batch): Work<Goal[] | undefined> {
  const { rewriter } = batch;
  if (!rewriter.terms.sorts.hasDatatypes) return undefined;
  return yield* new Replacer(batch, undefined, (term) => projected(rewriter, term)).all(goals);
}

export const projections: Pass = {
  name: "projections",
  enabled: (settings) => settings.rewriteLevel >= 1,
  run,
};
