/**
 * What one check works with. Most checks solve once, but optimising and unfolding recursive
 * definitions solve many times, with formulas of their own. Those formulas stand in scopes that are
 * gone when the check ends, and that the certificate never mentions.
 */
import type { Context, Model, Verdict } from "../procedures/procedure";
import { Prover } from "../procedures/quantifiers/prover";
import type { Goal } from "../proof/facts";
import type { Preprocessor } from "../simplify/preprocessor";
import type { Term } from "../term/terms";
import { declaredSortsOf } from "../term/universe";
import { symbolsOf } from "../term/walk";
import type { Scopes } from "./scopes";
import type { Search } from "./search";

/** The parts of an engine that read the options, and so are made at its first check. */
export interface Parts {
  readonly context: Context;
  readonly preprocessor: Preprocessor;
  readonly search: Search;
}

export class Check {
  readonly context: Context;

  /** @param refinements Tells how many candidate models have been rejected so far. */
  constructor(
    readonly scopes: Scopes,
    private readonly parts: Parts,
    readonly refinements: () => number,
  ) {
    this.context = parts.context;
  }

  /** Decides what the scopes hold, definitions aside. A model lasts until the next `solve`. */
  *solve(): Generator<void, Verdict> {
    const { scopes } = this;
    const { preprocessor, search } = this.parts;
    yield* scopes.simplify(preprocessor);
    const verdict = yield* search.run(scopes.permanent(), scopes.scoped(), scopes.trackedGoals());
    if (verdict.status === "unsat") return verdict;
    const model: Model = (symbol) => preprocessor.replacement(symbol) ?? verdict.model(symbol);
    return { status: "sat", model };
  }

  /** Does some work in a scope of its own, in which the goals are assumed. */
  *assuming<Result>(
    goals: readonly Goal[],
    work: () => Generator<void, Result>,
  ): Generator<void, Result> {
    this.scopes.push();
    try {
      for (const goal of goals) this.scopes.assert(goal, true);
      return yield* work();
    } finally {
      const { mark } = this.scopes.pop();
      if (mark !== undefined) this.parts.preprocessor.undo(mark);
    }
  }

  /** Like `solve`, with a model that lasts. */
  *solveAndKeep(): Generator<void, Verdict> {
    const verdict = yield* this.solve();
    return verdict.status === "sat" ? { status: "sat", model: this.keep(verdict.model) } : verdict;
  }

  /** A copy of a model, for the symbols of the assertions and objectives. */
  private keep(model: Model): Model {
    const { scopes, context } = this;
    const roots = scopes.assertions().concat(scopes.objectives().map(({ term }) => term));
    const evaluator = Prover.of(context).evaluator(model);
    const values = new Map<Term, Term>();
    const { terms } = context.rewriter;
    const sizes = declaredSortsOf(terms, roots).map((sort) => terms.sizeSymbol(sort));
    for (const symbol of symbolsOf(terms, roots).concat(sizes)) {
      values.set(symbol, evaluator.valueTerm(symbol));
    }
    return (symbol) => values.get(symbol);
  }
}
