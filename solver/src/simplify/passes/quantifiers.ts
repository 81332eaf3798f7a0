/**
 * Moves quantifiers inwards (simplify/quantifiers), and then Skolemises the assertions that are
 * existential. What comes out without a quantifier is open to the other passes, and never reaches
 * the procedure for quantifiers.
 */
import type { Goal } from "../../proof/facts";
import { PAUSE, type Work } from "../../term/meter";
import { Op } from "../../term/operators";
import type { Batch, Pass } from "../pass";
import { Blocks } from "../quantifiers/blocks";
import { Simplifier } from "../quantifiers/simplifier";
import { byConnectives } from "../quantifiers/steps";
import { flatten } from "./flatten";

function skolemised(goal: Goal, blocks: Blocks): Goal | undefined {
  const { rewriter } = blocks;
  const { terms, proof, lemmas } = rewriter;
  const universal = terms.operand(goal.formula, 0);
  if (terms.op(goal.formula) !== Op.Not || !blocks.isBlock(universal)) return undefined;
  const { body, fact } = blocks.skolemise(universal);
  const formula = terms.not(body);
  const contrary = byConnectives(lemmas, { hypotheses: [goal.formula], conclusion: formula }, [
    { hypotheses: [body], conclusion: universal, fact },
  ]);
  return rewriter.goal({ formula, fact: proof.cut(formula, contrary, [goal.fact]) });
}

function* run(goals: readonly Goal[], { rewriter, poll }: Batch): Work<Goal[] | undefined> {
  const blocks = Blocks.of(rewriter);
  if (!goals.some((goal) => blocks.isQuantified(goal.formula))) return undefined;
  const simplifier = Simplifier.of(rewriter, poll);
  const results: Goal[] = [];
  const pending = [...goals];
  for (const goal of pending) {
    yield* simplifier.prepare(goal.formula);
    for (const part of yield* flatten([simplifier.goal(goal)], rewriter)) {
      if (rewriter.terms.meter.isDue()) yield PAUSE;
      const next = skolemised(part, blocks);
      if (next) pending.push(next);
      else results.push(part);
    }
  }
  const same = results.length === goals.length && results.every((goal, i) => goal === goals[i]);
  return same ? undefined : results;
}

export const quantifiers: Pass = {
  name: "quantifiers",
  enabled: (settings) => settings.rewriteLevel >= 2 && settings.narrowQuantifiers,
  run,
};
