/**
 * Beta reduction of the calls that are too large for the rewriter, outermost first. An expanded
 * call can be simplified together with its arguments, but nested calls may grow exponentially. So
 * `expand-macros` has a budget of new terms. If it runs over, it changes nothing, and the calls are
 * left to lemmas on demand. `full-beta` has no budget.
 */
import type { Goal } from "../../proof/facts";
import { betaReduce } from "../../term/binders";
import type { Work } from "../../term/meter";
import { Op } from "../../term/operators";
import type { Term } from "../../term/terms";
import { partialCallOf } from "../arrays/calls";
import { asChoice } from "../arrays/choices";
import { type Batch, type Pass, type Replacement, Replacer } from "../pass";
import type { Rewriter } from "../rewriter";

/** Expansion blows up if it takes more than this many copies of the goals for each closed call. */
const COPIES = 8;
const MOST_TERMS = 2_000_000;

function reduced(rewriter: Rewriter, term: Term): Replacement | undefined {
  const { terms, proof } = rewriter;
  const call = partialCallOf(terms, term);
  if (!call) return undefined;
  const body = betaReduce(terms, call.lambda, call.args);
  const to = rewriter.apply(body);
  const steps = [proof.beta(term, body, call.args.length), rewriter.equation(body)];
  return { to, fact: proof.trans(term, to, steps) };
}

function* expandWithinBudget(goals: readonly Goal[], batch: Batch): Work<Goal[] | undefined> {
  const { terms } = batch.rewriter;
  const all = yield* batch.subterms(goals);
  const calls = yield* terms.meter.filter(
    all,
    (term) => terms.op(term) === Op.Select && partialCallOf(terms, term) !== undefined,
  );
  if (calls.length === 0) return undefined;
  const closed = calls.filter((term) => terms.loose(term) === 0).length;
  const limit = terms.size + Math.min(MOST_TERMS, COPIES * all.length * (closed + 1));
  const results = yield* new Replacer(batch, (term) =>
    terms.size > limit ? undefined : reduced(batch.rewriter, term),
  ).all(goals);
  return terms.size > limit ? undefined : results;
}

export const expandMacros: Pass = {
  name: "expand-macros",
  enabled: (settings) => settings.rewriteLevel >= 1 && settings.expandMacros,
  once: true,
  run: expandWithinBudget,
};

/** Leaves reads of symbols only, whatever that takes. */
export const fullBeta: Pass = {
  name: "full-beta",
  enabled: (settings) => settings.fullBeta,
  once: true,
  run(goals, batch) {
    const { rewriter } = batch;
    const reduce = (term: Term): Replacement | undefined => reduced(rewriter, term);
    const either = (term: Term): Replacement | undefined =>
      reduce(term) ?? asChoice(rewriter.lemmas, term);
    return new Replacer(batch, reduce, either).all(goals);
  },
};
