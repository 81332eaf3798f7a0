/**
 * Runs the passes on each batch of new assertions, in rounds, until none changes anything or the
 * rounds run out.
 *
 * Solving is incremental, so the results of earlier batches may be in the SAT core already. Their
 * terms are therefore frozen: no pass changes them or eliminates their symbols. What is frozen and
 * what is eliminated is logged on a trail, which a pop undoes.
 */
import type { Goal } from "../proof/facts";
import type { Work } from "../term/meter";
import { Op } from "../term/operators";
import { IntTable } from "../term/tables";
import { FALSE, type Term } from "../term/terms";
import { collectSubterms } from "../term/walk";
import { type Batch, type Pass, type Replacement, Replacer } from "./pass";
import { PASSES } from "./passes";
import { flatten } from "./passes/flatten";
import type { Rewriter } from "./rewriter";

const MAX_ROUNDS = 12;

export class Preprocessor implements Batch {
  /** How often each pass has changed something. */
  readonly uses = new Map<string, number>();
  private readonly eliminated = new Map<Term, Replacement>();
  private readonly frozen = new IntTable();
  /** Frozen terms, and eliminated symbols negated, in order. */
  private readonly trail: number[] = [];
  /** How much of the trail has replacements that are free of eliminated symbols. */
  private settled = 0;
  /** The last walk of this batch. Most passes change nothing, and the next asks for the same one. */
  private walked: { goals: readonly Goal[]; terms: readonly Term[] } | undefined;

  constructor(
    readonly rewriter: Rewriter,
    readonly poll: () => void,
    private readonly passes: readonly Pass[] = PASSES,
  ) {}

  /** A point to which `undo` can return. */
  *mark(): Work<number> {
    yield* this.settle();
    return this.trail.length;
  }

  undo(mark: number): void {
    this.walked = undefined;
    this.settled = Math.min(this.settled, mark);
    for (const entry of this.trail.splice(mark)) {
      if (entry > 0) this.frozen.set(entry, 0);
      else this.eliminated.delete(-entry as Term);
    }
  }

  /** The term whose value an eliminated symbol has. */
  replacement(symbol: Term): Term | undefined {
    return this.eliminated.get(symbol)?.to;
  }

  /** Simplifies assertions together. If it is stopped, it has had no effect. */
  *simplify(assertions: readonly Goal[]): Generator<void, readonly Goal[]> {
    const mark = yield* this.mark();
    let isDone = false;
    try {
      const goals = yield* this.runPasses(yield* this.enter(assertions));
      yield* this.freeze(goals);
      isDone = true;
      return goals;
    } finally {
      if (!isDone) this.undo(mark);
    }
  }

  /** Simplifies each assertion by itself, so that an unsat core can name it. */
  *simplifyApart(assertions: readonly Goal[]): Work<readonly Goal[]> {
    const goals = yield* this.enter(assertions);
    yield* this.freeze(goals);
    return goals;
  }

  isFrozen(term: Term): boolean {
    return this.frozen.get(term) !== 0;
  }

  *subterms(goals: readonly Goal[]): Work<readonly Term[]> {
    if (this.walked?.goals === goals) return this.walked.terms;
    const formulas = goals.map((goal) => goal.formula);
    const terms = yield* collectSubterms(this.rewriter.terms, formulas, (it) => this.isFrozen(it));
    this.walked = { goals, terms };
    return terms;
  }

  *eliminate(goals: readonly Goal[], replacements: ReadonlyMap<Term, Replacement>): Work<Goal[]> {
    yield* this.rewriter.terms.meter.each(replacements, ([symbol, replacement]) => {
      this.eliminated.set(symbol, replacement);
      this.trail.push(-symbol);
    });
    return yield* this.replacer().goals(goals);
  }

  private *enter(assertions: readonly Goal[]): Work<Goal[]> {
    const goals = yield* this.rewriter.goals(assertions);
    return this.eliminated.size > 0 ? yield* this.replacer().goals(goals) : goals;
  }

  /**
   * The replacement of a symbol may hold symbols that were eliminated later. This resolves such
   * chains once, so that later batches need not each follow them.
   */
  private *settle(): Work {
    const symbols = this.trail
      .slice(this.settled)
      .flatMap((entry) => (entry < 0 ? (-entry as Term) : []));
    if (symbols.length > 1) {
      const replacer = this.replacer();
      for (const symbol of symbols) {
        yield* replacer.prepare(symbol);
        const to = replacer.apply(symbol);
        this.eliminated.set(symbol, { to, fact: replacer.equation(symbol)! });
      }
    }
    this.settled = this.trail.length;
  }

  private replacer(): Replacer {
    const { terms } = this.rewriter;
    return new Replacer(this, (term) =>
      terms.op(term) === Op.Symbol ? this.eliminated.get(term) : undefined,
    );
  }

  private *runPasses(start: readonly Goal[]): Generator<void, readonly Goal[]> {
    const { settings } = this.rewriter;
    const passes = this.passes.filter((pass) => pass.enabled(settings));
    const late = passes.filter((pass) => pass.once);
    let goals = yield* flatten(start, this.rewriter);
    for (let round = 1, more = true; more; round++) {
      more = false;
      const early = round <= MAX_ROUNDS ? passes.filter((pass) => !pass.once) : [];
      for (let pass; (pass = early.shift() ?? (more ? undefined : late.shift()));) {
        if (goals.length === 0 || goals[0].formula === FALSE) return goals;
        this.poll();
        const result = yield* pass.run(goals, this);
        if (!result) continue;
        this.uses.set(pass.name, (this.uses.get(pass.name) ?? 0) + 1);
        goals = yield* flatten(result, this.rewriter);
        more = true;
        yield;
      }
    }
    return goals;
  }

  private *freeze(goals: readonly Goal[]): Work {
    for (const term of yield* this.subterms(goals)) {
      this.frozen.set(term, 1);
      this.trail.push(term);
    }
    this.walked = undefined;
  }
}
