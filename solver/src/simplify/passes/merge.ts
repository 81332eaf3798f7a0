/**
 * Lambda merging (Preiner, Niemetz and Biere, 2015). Writes of one element at any indices become
 * lambdas; the rewriter then puts each into the one above and joins their conditions.
 */
import type { Schema } from "../../bitblast/lemmas";
import type { Goal } from "../../proof/facts";
import { Op } from "../../term/operators";
import type { Term } from "../../term/terms";
import { pointwise, select } from "../arrays/pointwise";
import { Need, Usage } from "../arrays/usage";
import { type Batch, type Pass, Replacer } from "../pass";

const FEWEST_WRITES = 4;

const STORE_AS_LAMBDA: Schema = {
  state(terms, [a, i, v]) {
    const x = terms.bound(0, terms.sort(i));
    const body = terms.make(Op.Ite, terms.equal(x, i), v, select(terms, a, x));
    const store = terms.make(Op.Store, a, i, v);
    return { hypotheses: [], conclusion: terms.equal(store, terms.lambda(terms.sort(i), body)) };
  },
  prove: (lemmas, claim) => pointwise(lemmas, claim),
};

function run(goals: readonly Goal[], batch: Batch): Goal[] | undefined {
  const { terms, lemmas } = batch.rewriter;
  const usage = new Usage(goals, batch);
  const merged = new Set<Term>();
  for (const top of usage.stores) {
    if (merged.has(top) || usage.need(top) === Need.Whole) continue;
    const element = terms.operand(top, 2);
    const stores = usage.chain(top, (store) => terms.operand(store, 2) === element);
    if (stores.length >= FEWEST_WRITES) for (const store of stores) merged.add(store);
  }
  if (merged.size === 0) return undefined;
  return new Replacer(batch, (term) => {
    if (!merged.has(term)) return undefined;
    const { conclusion, fact } = lemmas.sequent(STORE_AS_LAMBDA, terms.operands(term));
    return { to: terms.operand(conclusion, 1), fact };
  }).all(goals);
}

export const mergeLambdas: Pass = {
  name: "merge-lambdas",
  enabled: (settings) => settings.rewriteLevel >= 2 && settings.mergeLambdas,
  once: true,
  run,
};
