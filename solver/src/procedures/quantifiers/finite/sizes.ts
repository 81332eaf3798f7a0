/**
 * Finite models of growing size, as a second search (after Claessen and Sörensson, 2003). The main
 * search lets a sort grow with each instance, so it may never reach even a small model. This one
 * assumes that each sort has at most so many values, and raises a bound when a refutation needs it.
 *
 * A bound is a domain over new constants, which is an ordinary quantified formula. It is never
 * proved: a refutation counts only if it has used none.
 */
import type { Goal } from "../../../proof/facts";
import type { Work } from "../../../term/meter";
import { Op } from "../../../term/operators";
import type { Sort } from "../../../term/sorts";
import type { Term } from "../../../term/terms";
import { closureOver, declaredSortsOf } from "../../../term/universe";
import { subterms } from "../../../term/walk";
import type { Context, Model, Problem, Rival, Verdict } from "../../procedure";
import { Prover } from "../prover";

/** No larger model is looked for. */
const MAX_SIZE = 100;

/** The assumption that a sort has at most as many values as there are `constants`. */
class Bound {
  readonly constants: Term[] = [];
  goal: Goal;

  /** @param named The problem's own constants of the sort. */
  constructor(
    private readonly context: Context,
    private readonly sort: Sort,
    private readonly named: readonly Term[],
  ) {
    this.goal = this.raise();
  }

  raise(): Goal {
    const { rewriter } = this.context;
    const { terms, build, proof } = rewriter;
    const { constants } = this;
    constants.push(terms.symbol(this.sort));
    let formula = closureOver(terms, constants);
    // The new constants are interchangeable, so the nth of the problem's may be one of the first n.
    this.named.slice(0, constants.length).forEach((symbol, i) => {
      const choices = constants.slice(0, i + 1).map((constant) => terms.equal(symbol, constant));
      formula = build.and(formula, choices.reduce(build.or.bind(build)));
    });
    return (this.goal = rewriter.goal({ formula, fact: proof.suppose(formula) }));
  }
}

function* search(
  context: Context,
  problem: Problem,
  parts: readonly Term[],
): Work<Verdict | undefined> {
  const { terms } = context.rewriter;
  const symbols = parts.filter((term) => terms.op(term) === Op.Symbol);
  const sorts = declaredSortsOf(terms, parts);
  const bounds = sorts.map((sort) => {
    const named = symbols.filter((symbol) => terms.sort(symbol) === sort);
    return new Bound(context, sort, named);
  });
  const untracked = problem.untracked();
  const solver = context.solver({ finiteModels: false, ematching: false });
  try {
    for (;;) {
      const assumed = bounds.map(({ goal }) => goal).concat(problem.tracked);
      const verdict = yield* solver.run(untracked, [], assumed);
      if (verdict.status === "sat") {
        const sizes = sorts.map((sort) => terms.sizeSymbol(sort));
        return { status: "sat", model: kept(context, verdict.model, symbols.concat(sizes)) };
      }
      const used = bounds.filter(({ goal }) => verdict.used.includes(goal));
      if (used.length === 0) return verdict;
      const tightest = used.reduce((a, b) => (b.constants.length < a.constants.length ? b : a));
      if (tightest.constants.length === MAX_SIZE) return undefined;
      context.count("larger universes");
      tightest.raise();
      yield;
    }
  } finally {
    solver.release();
  }
}

/** A copy of a model that outlasts its solver. */
function kept(context: Context, model: Model, symbols: readonly Term[]): Model {
  const evaluator = Prover.of(context).evaluator(model);
  const values = new Map(symbols.map((symbol) => [symbol, evaluator.valueTerm(symbol)]));
  return (symbol) => values.get(symbol);
}

export const finiteModels: Rival = {
  name: "finite models",
  after: 50_000,
  start(context, problem) {
    const { terms } = context.rewriter;
    if (!context.options.finiteModels || !terms.sorts.hasDeclared) return undefined;
    const goals = problem.untracked().concat(problem.tracked);
    const parts = subterms(
      terms,
      goals.map((goal) => goal.formula),
    );
    // A question about a model has elements, and its universe is given.
    if (parts.some((term) => terms.op(term) === Op.Element)) return undefined;
    const open = parts.filter((term) => terms.loose(term) > 0);
    if (declaredSortsOf(terms, open).length === 0) return undefined;
    return { share: 1, patience: 30_000_000, search: search(context, problem, parts) };
  },
};
