/** Uses each assertion inside the others: an asserted formula is true there, and `t = c` makes t c. */
import type { Goal } from "../../proof/facts";
import { Op } from "../../term/operators";
import type { Term } from "../../term/terms";
import { type Batch, type Pass, type Replacement, Replacer } from "../pass";
import { fixedBy } from "./substitute";

function fixed(goal: Goal, batch: Batch): [Term, Replacement] {
  const { terms } = batch.rewriter;
  const [term, value] = terms.operands(goal.formula);
  const pins = terms.op(goal.formula) === Op.Equal && terms.isConstant(value);
  return pins ? [term, { to: value, fact: goal.fact }] : fixedBy(goal, batch);
}

function run(goals: readonly Goal[], batch: Batch): Goal[] | undefined {
  const { rewriter } = batch;
  const { terms, proof } = rewriter;
  const values = new Map<Term, Replacement>();
  // The term that each goal is the first to fix. The goal has to keep it.
  const kept = goals.map((goal) => {
    const [term, replacement] = fixed(goal, batch);
    if (values.has(term)) return undefined;
    values.set(term, replacement);
    return term;
  });
  const replacer = new Replacer(batch, (term) => values.get(term));

  /** Replaces inside `keep`, which is the formula or its first operand, but not `keep` itself. */
  const inside = (term: Term, keep: Term): [Term, Goal["fact"] | undefined] => {
    if (terms.arity(term) === 0) return [term, undefined];
    const parts = terms
      .operands(term)
      .map((operand) =>
        operand === keep
          ? inside(operand, keep)
          : ([replacer.apply(operand), replacer.equation(operand)] as const),
      );
    const [a, b, c] = parts.map(([part]) => part);
    const result = terms.rebuild(term, a, b, c);
    return [
      result,
      result === term
        ? undefined
        : proof.cong(
            term,
            result,
            parts.map(([, fact]) => fact),
          ),
    ];
  };
  const results = goals.map((goal, i) => {
    const keep = kept[i];
    if (keep === undefined) return replacer.goal(goal);
    const [formula, equation] = inside(goal.formula, keep);
    return equation
      ? rewriter.goal({ formula, fact: proof.convert(formula, goal.fact, equation) })
      : goal;
  });
  return results.some((goal, i) => goal !== goals[i]) ? results : undefined;
}

export const embeddedConstraints: Pass = {
  name: "embedded-constraints",
  enabled: (settings) => settings.rewriteLevel >= 2 && settings.embeddedConstraints,
  run,
};
