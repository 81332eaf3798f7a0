/**
 * Lambda merging (Preiner, Niemetz and Biere, 2015). Writes of one element at any indices become
 * lambdas; the rewriter then puts each into the one above and joins their conditions.
 */
import type { Goal } from "../../proof/facts";
import { PAUSE, type Work } from "../../term/meter";
import type { Term } from "../../term/terms";
import { asLambda } from "../arrays/choices";
import { Need, Usage } from "../arrays/usage";
import { type Batch, type Pass, Replacer } from "../pass";

const FEWEST_WRITES = 4;

function* run(goals: readonly Goal[], batch: Batch): Work<Goal[] | undefined> {
  const { terms, lemmas } = batch.rewriter;
  const usage = yield* Usage.of(goals, batch);
  const merged = new Set<Term>();
  for (const top of usage.stores) {
    if (terms.meter.isDue()) yield PAUSE;
    if (merged.has(top) || usage.need(top) === Need.Whole) continue;
    const element = terms.operand(top, 2);
    const stores = usage.chain(top, (store) => terms.operand(store, 2) === element);
    if (stores.length >= FEWEST_WRITES) for (const store of stores) merged.add(store);
  }
  if (merged.size === 0) return undefined;
  return yield* new Replacer(batch, (term) =>
    merged.has(term) ? asLambda(lemmas, term) : undefined,
  ).all(goals);
}

export const mergeLambdas: Pass = {
  name: "merge-lambdas",
  enabled: (settings) => settings.rewriteLevel >= 2 && settings.mergeLambdas,
  once: true,
  run,
};
