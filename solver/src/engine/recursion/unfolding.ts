/**
 * Decides assertions that call recursive functions. A definition is a quantified equation, but
 * hardly any of its instances matter, so the search starts without it. Each model shows which calls
 * the assertions reach, and the equation is instantiated at those. A refutation from such instances
 * is a refutation of the problem.
 *
 * A model that reaches only unfolded calls is not yet an answer, since the equation must hold
 * everywhere. closed-forms.ts looks for functions that satisfy it. Failing that, the equations go
 * to the procedure for quantifiers as they are.
 */
import { Stopped } from "../../procedures/limits";
import type { Model, Verdict } from "../../procedures/procedure";
import { Prover } from "../../procedures/quantifiers/prover";
import type { Goal } from "../../proof/facts";
import { Blocks } from "../../simplify/quantifiers/blocks";
import type { Term, Terms } from "../../term/terms";
import type { Check } from "../check";
import { applied, bodyAt, type Call, CallFinder, type Definitions, definitionsOf } from "./calls";
import { ClosedForms } from "./closed-forms";

/** The calls that the first model may unfold. Later ones may double the number unfolded so far. */
const FIRST_QUOTA = 8;
/** With this many calls unfolded, the recursion is taken to have no bound. */
const MAX_CALLS = 1 << 16;
/** The candidates that the procedure for quantifiers may try when no closed form was found. */
const LAST_ATTEMPTS = 24;

/** Decides what the scopes of a check hold, their definitions included. A model of it lasts. */
export function solveWithDefinitions(check: Check): Generator<void, Verdict> {
  const equations = check.scopes.definitions();
  if (equations.length === 0) return check.solveAndKeep();
  return check.assuming([], () => new Unfolding(check, equations).solve());
}

class Unfolding {
  private readonly terms: Terms;
  private readonly blocks: Blocks;
  private readonly definitions: Definitions;
  /** The assertions that are not definitions. */
  private readonly roots: readonly Term[];
  /** The body of each call that has been unfolded. */
  private readonly bodies = new Map<Term, Term>();
  private missedCalls = false;

  constructor(
    private readonly check: Check,
    equations: readonly Goal[],
  ) {
    this.terms = check.context.rewriter.terms;
    this.blocks = Blocks.of(check.context.rewriter);
    this.definitions = definitionsOf(this.blocks, equations);
    const formulas = new Set(equations.map(({ formula }) => formula));
    this.roots = check.scopes.assertions().filter((formula) => !formulas.has(formula));
  }

  *solve(): Generator<void, Verdict> {
    const { check } = this;
    let frontier: Call[] = [];
    while (this.bodies.size < MAX_CALLS) {
      let verdict = frontier.length > 0 ? yield* this.solveShortOf(frontier) : undefined;
      if (verdict?.status !== "sat") verdict = yield* check.solveAndKeep();
      if (verdict.status === "unsat") return verdict;
      const before = this.bodies.size;
      const { model } = verdict;
      frontier = this.unfoldReached(model);
      if (this.bodies.size > before) continue;
      const whole = yield* this.completed(model);
      return whole ? { status: "sat", model: whole } : yield* this.solveQuantified();
    }
    throw new Stopped("incomplete");
  }

  /** Looks for a model that avoids some calls. Left alone, the search might go ever deeper. */
  private solveShortOf(calls: readonly Call[]): Generator<void, Verdict> {
    const { check, terms } = this;
    const { proof } = check.context.rewriter;
    const formulas = calls.map(({ guard }) => terms.not(guard));
    const goals = formulas.map((formula) => ({ formula, fact: proof.suppose(formula) }));
    return check.assuming(goals, () => check.solveAndKeep());
  }

  /** Unfolds the calls that a model reaches, shallowest first. Returns those beyond the quota. */
  private unfoldReached(model: Model): Call[] {
    const { terms, bodies } = this;
    const { context } = this.check;
    const finder = new CallFinder(terms, this.definitions, Prover.of(context).evaluator(model));
    const quota = Math.max(FIRST_QUOTA, 2 * bodies.size);
    const frontier: Call[] = [];
    const queue = this.roots.flatMap((root) => [...finder.calls(root)]);
    for (const { definition, args: written, guard } of queue) {
      context.limits.poll();
      // Rewriting makes one call of those that differ only in how their arguments are written.
      const args = written.map((arg) => context.rewriter.apply(arg));
      const call = applied(terms, definition.symbol, args);
      if (!bodies.has(call) && bodies.size < quota) this.unfold({ definition, args, guard }, call);
      const body = bodies.get(call);
      if (body === undefined) frontier.push({ definition, args, guard });
      else for (const inner of finder.calls(body, guard)) queue.push(inner);
    }
    this.missedCalls = finder.missedSome;
    return frontier;
  }

  private unfold({ definition, args }: Call, call: Term): void {
    const { context, scopes } = this.check;
    const { conclusion, fact } = this.blocks.instance(definition.block, args);
    const proved = context.rewriter.proof.cut(conclusion, fact, [definition.equation.fact]);
    scopes.assert({ formula: conclusion, fact: proved }, false);
    this.bodies.set(call, bodyAt(this.terms, definition, args));
    context.count("calls unfolded");
  }

  /** The model with closed forms for the functions, if they exist and the assertions still hold. */
  private *completed(model: Model): Generator<void, Model | undefined> {
    const { context } = this.check;
    const whole = yield* new ClosedForms(context, this.definitions, model).find();
    if (whole === undefined) return undefined;
    const evaluator = Prover.of(context).evaluator(whole);
    return this.roots.every((root) => evaluator.bits(root) === 1n) ? whole : undefined;
  }

  /**
   * Asserts the equations in full. Where a call stands under a quantifier, that is the only way on.
   * Otherwise there is little left to hope for, so the effort is bounded.
   */
  private *solveQuantified(): Generator<void, Verdict> {
    const { check } = this;
    for (const { equation } of this.definitions.values()) check.scopes.assert(equation, false);
    const budget = this.missedCalls ? Infinity : check.refinements() + LAST_ATTEMPTS;
    const work: Generator<void, Verdict | undefined> = check.solveAndKeep();
    try {
      while (check.refinements() < budget) {
        const step = work.next();
        if (step.done) return step.value!;
        yield;
      }
    } finally {
      work.return(undefined);
    }
    throw new Stopped("incomplete");
  }
}
