/**
 * Makes instances of one quantified formula from its counterexamples. The counterexample's values
 * always give an instance, but one that rules out little. So terms are tried first: those of the
 * problem, by matching or selection, and then solutions of the body's literals. Now and then the
 * costly techniques add one that serves for many counterexamples at once.
 */
import { isNonlinear } from "../../bitblast/blaster";
import type { Sequent } from "../../proof/facts";
import { type Block, Blocks, openTerms } from "../../simplify/quantifiers/blocks";
import type { Term } from "../../term/terms";
import { replace, subterms, symbolsOf } from "../../term/walk";
import type { Context } from "../procedure";
import { instanceByDiagrams } from "./bdd/readings";
import { withoutElements } from "./finite/elements";
import { Inversion } from "./inversion";
import { Matching } from "./matching";
import type { Point } from "./point";
import { Prover } from "./prover";
import { isEnabled, Schedule } from "./schedule";
import { Selection } from "./selection";
import { attempt, type Ground } from "./situation";
import { synthesiseInstance } from "./synthesis/instances";

/** Terms for some variables of a block. They may mention other variables, but in no cycle. */
type Choice = ReadonlyMap<Term, Term>;

/** From this many counterexamples on, every other one is also an instance as it is. */
const FIRST_VALUE = 4;
/**
 * A value folds the products and quotients that a term would make larger, often beyond what the SAT
 * core can do. So a body that has them is given values alone until this counterexample.
 */
const FIRST_NONLINEAR = 10;
/**
 * Values can never exhaust the integers, so in each check a formula over them is given up after this
 * many counterexamples. One counts for more if it has led to nothing but its values, and also if the
 * formula has functions, whose tables grow with each instance and make the next one dearer.
 */
const PATIENCE = { counterexamples: 400, costOfWeakOne: 10 };

/** A quantified formula that a solver has taken for true: its counterexamples and its instances. */
export class Universal {
  readonly block: Block;
  /** The free symbols. */
  readonly symbols: readonly Term[];
  /** The instances that have been learnt. */
  readonly instances = new Set<Term>();
  /** Whether the body has integers or declared sorts, so that instances may never come to an end. */
  readonly isUnbounded: boolean;
  /** Whether the user has given it a pattern. */
  readonly isAdvised: boolean;
  private readonly hasIntegerVariable: boolean;
  private patience = PATIENCE.counterexamples;
  private readonly blocks: Blocks;
  private readonly points: Point[] = [];
  private readonly inversion: Inversion;
  private readonly firstInversion: number;
  private readonly matching: Matching;
  private readonly selection: Selection;
  /** Selection costs a search, so after a failure it waits until the rounds have doubled. */
  private nextSelection = 1;
  private readonly synthesis: Schedule;
  private readonly diagrams: Schedule;

  constructor(
    private readonly context: Context,
    formula: Term,
  ) {
    this.blocks = Blocks.of(context.rewriter);
    this.block = this.blocks.open(formula);
    this.symbols = symbolsOf(context.rewriter.terms, [formula]);
    this.inversion = new Inversion(this.blocks, this.block);
    const { terms } = context.rewriter;
    const { variables, body } = this.block;
    const isEndless = (term: Term): boolean => terms.isInteger(term) || terms.isDeclared(term);
    this.isUnbounded = subterms(terms, [body]).some(isEndless);
    this.isAdvised = variables.some((x) => !!terms.origins.get(x)?.advice.patterns.length);
    this.hasIntegerVariable = variables.some((x) => terms.isInteger(x));
    const open = openTerms(terms, this.block);
    this.firstInversion = [...open].some((term) => isNonlinear(terms, term)) ? FIRST_NONLINEAR : 1;
    this.matching = new Matching(this.blocks, this.block);
    this.selection = new Selection(Prover.of(context), this.block);
    this.synthesis = new Schedule(context.options, "synthesis");
    this.diagrams = new Schedule(context.options, "bdd");
  }

  /** Tells that other goals are now being decided, for which it may be worth trying again. */
  renew(): void {
    this.patience = PATIENCE.counterexamples;
  }

  /**
   * New instances, of which at least one rules out a counterexample to a model. `labour` is the
   * SAT core's conflicts so far, in the units of schedule.ts.
   */
  *refute(point: Point, ground: Ground, labour: number): Generator<void, Sequent[]> {
    const { blocks, block, points, context } = this;
    const { options, limits } = context;
    if (this.hasIntegerVariable && this.patience <= 0) return [];
    const round = points.push(point);
    const lemmas: Sequent[] = [];
    const add = (technique: string, choose: () => Choice | undefined): void => {
      const chosen = attempt(choose);
      const args = chosen && this.resolve(chosen, point);
      const lemma = args && blocks.instance(block, withoutElements(blocks, args, ground));
      if (!lemma || this.instances.has(lemma.conclusion)) return;
      if (lemmas.some(({ conclusion }) => conclusion === lemma.conclusion)) return;
      context.count(`instances by ${technique}`);
      lemmas.push(lemma);
    };
    // Without free symbols the formula is simply false, and the values show that.
    const isOpen = this.symbols.length > 0;
    const inverts = isOpen && isEnabled(options, "inversion");
    const match = inverts ? attempt(() => this.matching.solve(point, ground)) : undefined;
    const isWhole = match?.size === block.variables.length;
    if (isWhole) add("matching", () => match);
    let isSelected = false;
    if (inverts && lemmas.length === 0 && round >= this.nextSelection) {
      const chosen = yield* this.selection.solve(ground);
      add("selection", () => chosen);
      isSelected = lemmas.length > 0;
      if (!isSelected) this.nextSelection = 2 * round;
    }
    if (lemmas.length === 0) add("matching", () => match);
    // A match brings no new index, so a model of the old ones is near. Other instances put it off.
    const isMatched = lemmas.length > 0 && !isSelected;
    if (inverts && !isMatched && round >= this.firstInversion) {
      add("inversion", () => {
        const chosen = this.inversion.solve(point);
        return chosen.size > 0 || !this.hasIntegerVariable ? chosen : undefined;
      });
    }
    const isWeak =
      lemmas.length === 0 || this.symbols.some((x) => context.rewriter.terms.isArray(x));
    this.patience -= isWeak ? PATIENCE.costOfWeakOne : 1;
    const isDue = isMatched ? (round & (round - 1)) === 0 : round % 2 === 0;
    if (lemmas.length === 0 || (isDue && round >= FIRST_VALUE)) add("value", () => new Map());
    const [terms, nodes] = [this.synthesis, this.diagrams].map((turns) =>
      isOpen ? turns.take(round + labour) : 0,
    );
    if (terms)
      add("synthesis", () => synthesiseInstance(blocks, block, points, terms, limits.poll));
    if (nodes) add("diagrams", () => instanceByDiagrams(blocks, block, nodes, limits.poll));
    return lemmas;
  }

  /** A closed term for each variable. One without a chosen term takes its value at the point. */
  private resolve(chosen: Choice, point: Point): Term[] {
    const { terms } = this.context.rewriter;
    const { variables } = this.block;
    const resolved = new Map<Term, Term>();
    for (const x of variables) if (!chosen.has(x)) resolved.set(x, point.get(x)!);
    const pending = [...chosen].map(([x, term]) => ({ x, term, needs: symbolsOf(terms, [term]) }));
    for (const entry of pending) {
      if (entry.needs.some((y) => chosen.has(y) && !resolved.has(y))) pending.push(entry);
      else resolved.set(entry.x, replace(terms, entry.term, resolved));
    }
    return variables.map((x) => resolved.get(x)!);
  }
}
