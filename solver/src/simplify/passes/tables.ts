/**
 * An array symbol of which assertions fix many cells becomes stores on a new symbol, so that reads
 * at constants are rewritten away and extraction can make a table of the rest.
 */
import { schema } from "../../bitblast/lemmas";
import type { Goal } from "../../proof/facts";
import { PAUSE, type Work } from "../../term/meter";
import { Op } from "../../term/operators";
import type { Term } from "../../term/terms";
import { pointwise } from "../arrays/pointwise";
import type { Batch, Pass, Replacement } from "../pass";

const FEWEST_CELLS = 16;

const KNOWN_CELL = schema(
  "a b i v",
  ["(= b a)", "(= (select a i) v)"],
  "(= (store b i v) a)",
  (lemmas, implication) => pointwise(lemmas, implication),
);

function* run(goals: readonly Goal[], batch: Batch): Work<Goal[] | undefined> {
  const { terms, lemmas } = batch.rewriter;
  const tables = new Map<Term, Map<Term, Goal>>();
  for (const goal of goals) {
    if (terms.meter.isDue()) yield PAUSE;
    if (terms.op(goal.formula) !== Op.Equal) continue;
    const [read, element] = terms.operands(goal.formula);
    if (terms.op(read) !== Op.Select || !terms.isConstant(element)) continue;
    const [array, index] = terms.operands(read);
    if (terms.op(array) !== Op.Symbol || !terms.isConstant(index) || batch.isFrozen(array))
      continue;
    tables.set(array, (tables.get(array) ?? new Map()).set(index, goal));
  }
  const used = new Set<Goal>();
  const replacements = new Map<Term, Replacement>();
  for (const [array, cells] of tables) {
    if (cells.size < FEWEST_CELLS) continue;
    let { symbol: to, fact } = lemmas.define(array);
    const byIndex = [...cells].sort(([i], [j]) => (terms.value(i) < terms.value(j) ? -1 : 1));
    for (const [index, goal] of byIndex) {
      if (terms.meter.isDue()) yield PAUSE;
      const element = terms.operand(goal.formula, 1);
      fact = lemmas.apply(KNOWN_CELL, [array, to, index, element], [fact, goal.fact]);
      to = terms.make(Op.Store, to, index, element);
      used.add(goal);
    }
    replacements.set(array, { to, fact });
  }
  if (used.size === 0) return undefined;
  const others = goals.filter((goal) => !used.has(goal));
  return yield* batch.eliminate(others, replacements);
}

export const collectTables: Pass = {
  name: "collect-tables",
  enabled: (settings) => settings.rewriteLevel >= 2 && settings.extractLambdas,
  once: true,
  run,
};
