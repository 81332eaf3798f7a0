/**
 * Decides which matches become instances. A verification condition has hundreds of axioms, of which
 * few matter, and matching them all for ever would bury those few. So each round takes:
 *
 * - the conflicts, which the candidate makes false with the terms that it has;
 * - if there are none, and in every other round anyway, the matches of the lowest generations that
 *   bring new terms;
 * - never a match that the candidate satisfies already.
 */
import type { Sequent } from "../../../proof/facts";
import { type Block, Blocks } from "../../../simplify/quantifiers/blocks";
import { PAUSE, type Work } from "../../../term/meter";
import { type Term, TRUE } from "../../../term/terms";
import type { Context } from "../../procedure";
import { Forecast } from "./forecast";
import { type Generations, MAX_GENERATION } from "./generations";
import type { Graph } from "./graph";
import { Matcher } from "./matcher";
import { type Trigger, triggersOf } from "./triggers";

/** The instances of one round: at first, and how many more each later round may have. */
const QUOTA = { first: 300, more: 20 };
/** The steps of one trigger in a round. One that runs out has twice as many the next time. */
const STEPS = { first: 20_000, most: 2_000_000 };
/** The effort of a step of matching, of a term of the graph, and of building a term of an instance. */
const TICKS_A_STEP = 3;
const TICKS_A_TERM = 100;
const TICKS_A_NEW_TERM = 200;

/** A true quantified formula, as matching sees it. */
interface Subject {
  readonly block: Block;
  readonly triggers: readonly Trigger[];
  readonly forecast: Forecast;
  /** The lists of arguments that have been used, as text. */
  readonly done: Set<string>;
  steps: number;
}

interface Match {
  readonly subject: Subject;
  readonly args: readonly Term[];
  readonly generation: number;
  readonly isConflict: boolean;
}

export class Rounds {
  private readonly blocks: Blocks;
  private readonly subjects = new Map<Term, Subject>();
  private round = 0;

  /** `isKnown` tells whether an instance has been learnt before. */
  constructor(
    private readonly context: Context,
    private readonly generations: Generations,
    private readonly isKnown: (instance: Sequent) => boolean,
  ) {
    this.blocks = Blocks.of(context.rewriter);
  }

  /** New instances of the formulas, which the caller must learn. */
  *instances(formulas: Iterable<Term>, graph: Graph, onlyConflicts: boolean): Work<Sequent[]> {
    const { effort, rewriter } = this.context;
    const round = ++this.round;
    effort.spend(TICKS_A_TERM * graph.size);
    const matches: Match[] = [];
    for (const formula of formulas) {
      this.collect(this.subjectOf(formula), graph, matches);
      if (rewriter.terms.meter.isDue()) yield PAUSE;
    }
    matches.sort((a, b) => a.generation - b.generation);
    const quota = QUOTA.first + QUOTA.more * round;
    const conflicts = matches.filter((match) => match.isConflict);
    const lemmas = yield* this.take(conflicts, quota, Infinity, "conflicts");
    if (onlyConflicts || (lemmas.length > 0 && round % 2 === 1)) return lemmas;
    // New matches of a low generation turn up as the candidates change, and must not hold back the next.
    const eager = Math.floor(Math.log2(round));
    const others = matches.filter((match) => !match.isConflict);
    return lemmas.concat(yield* this.take(others, quota, eager, "triggers"));
  }

  /** Instantiates the earliest generation that has something new, and all up to the `eager` one. */
  private *take(
    matches: readonly Match[],
    quota: number,
    eager: number,
    source: string,
  ): Work<Sequent[]> {
    const { context, blocks } = this;
    const lemmas: Sequent[] = [];
    let last = Infinity;
    for (const { subject, args, generation } of matches) {
      if (generation > last || lemmas.length === quota) break;
      if (context.rewriter.terms.meter.isDue()) yield PAUSE;
      const lemma = blocks.instance(subject.block, args);
      context.effort.spend(TICKS_A_NEW_TERM * subject.forecast.cost);
      if (lemma.conclusion === TRUE || this.isKnown(lemma)) {
        subject.done.add(args.join());
        continue;
      }
      last = Math.max(generation, eager);
      this.generations.enter([lemma.conclusion], generation);
      context.count(`instances by ${source}`);
      lemmas.push(lemma);
    }
    return lemmas;
  }

  private collect(subject: Subject, graph: Graph, matches: Match[]): void {
    const { context, generations } = this;
    const { block, forecast, done, steps } = subject;
    const seen = new Set<string>();
    for (const trigger of subject.triggers) {
      const matcher = new Matcher(context.rewriter, graph, trigger);
      matcher.steps = steps;
      matcher.run((binding, used) => {
        const args = block.variables.map((variable) => binding.get(variable)!);
        const key = args.join();
        if (done.has(key) || seen.has(key)) return;
        const latest = Math.max(generations.of(block.formula), generations.latest(used));
        const generation = latest + trigger.weight;
        if (generation > MAX_GENERATION) return;
        seen.add(key);
        matcher.steps -= forecast.cost >> 2;
        const truth = forecast.of(graph, args);
        if (!truth) matches.push({ subject, args, generation, isConflict: truth === false });
      });
      if (matcher.steps < 0) subject.steps = Math.min(2 * steps, STEPS.most);
      context.effort.spend(TICKS_A_STEP * (steps - Math.max(0, matcher.steps)));
    }
  }

  private subjectOf(formula: Term): Subject {
    let subject = this.subjects.get(formula);
    if (!subject) {
      const block = this.blocks.open(formula);
      const triggers = triggersOf(this.blocks, block);
      const forecast = new Forecast(this.context.rewriter.terms, block);
      subject = { block, triggers, forecast, done: new Set(), steps: STEPS.first };
      this.subjects.set(formula, subject);
    }
    return subject;
  }
}
