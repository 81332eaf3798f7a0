/**
 * Embedded constraints: uses each assertion inside the others. An asserted formula is replaced by
 * true wherever else it occurs, and an asserted `t = c`, for a constant c, replaces t by c. The
 * assertion itself must keep its term, or it would become true and what it says would be lost.
 */
import type { Equation, Goal } from "../../proof/facts";
import type { Work } from "../../term/meter";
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

function* run(goals: readonly Goal[], batch: Batch): Work<Goal[] | undefined> {
  const { rewriter } = batch;
  const { terms, proof } = rewriter;
  const values = new Map<Term, Replacement>();
  // The term that each goal is the first to fix. The goal has to keep it.
  const kept = yield* terms.meter.map(goals, (goal) => {
    const [term, replacement] = fixed(goal, batch);
    if (values.has(term)) return undefined;
    values.set(term, replacement);
    return term;
  });
  const replacer = new Replacer(batch, (term) => values.get(term));

  /** Replaces inside `keep`, which is the formula or its first operand, but not `keep` itself. */
  function* inside(term: Term, keep: Term): Work<[Term, Equation]> {
    if (terms.arity(term) === 0) return [term, undefined];
    const parts: [Term, Equation][] = [];
    for (const operand of terms.operands(term)) {
      if (operand === keep) {
        parts.push(yield* inside(operand, keep));
      } else {
        yield* replacer.prepare(operand);
        parts.push([replacer.apply(operand), replacer.equation(operand)]);
      }
    }
    const [a, b, c] = parts.map(([part]) => part);
    const result = terms.rebuild(term, a, b, c);
    const equations = parts.map(([, equation]) => equation);
    return [result, result === term ? undefined : proof.cong(term, result, equations)];
  }
  const results: Goal[] = [];
  for (let i = 0; i < goals.length; i++) {
    const goal = goals[i];
    const keep = kept[i];
    if (keep === undefined) {
      yield* replacer.prepare(goal.formula);
      results.push(replacer.goal(goal));
      continue;
    }
    const [formula, equation] = yield* inside(goal.formula, keep);
    results.push(
      equation
        ? rewriter.goal({ formula, fact: proof.convert(formula, goal.fact, equation) })
        : goal,
    );
  }
  return results.some((goal, i) => goal !== goals[i]) ? results : undefined;
}

export const embeddedConstraints: Pass = {
  name: "embedded-constraints",
  enabled: (settings) => settings.rewriteLevel >= 2 && settings.embeddedConstraints,
  run,
};
