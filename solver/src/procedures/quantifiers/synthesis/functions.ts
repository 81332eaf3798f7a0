/**
 * Counterexample-guided model synthesis for the problem's functions and arrays (Preiner, Niemetz and
 * Biere, 2017). A candidate gives each a finite table. In its place goes a term that satisfies every
 * instance so far, and that yields to the table only where the assertions themselves read it.
 */
import { Blocks } from "../../../simplify/quantifiers/blocks";
import { abstract } from "../../../term/binders";
import type { Evaluator } from "../../../term/evaluator";
import { Op } from "../../../term/operators";
import { isArray } from "../../../term/sorts";
import type { Term, Terms } from "../../../term/terms";
import { replace, subterms, symbolsOf } from "../../../term/walk";
import { evaluatorOf } from "../../model";
import type { Context } from "../../procedure";
import { arrayEquations, readsOf } from "../matching";
import { attempt, type Situation } from "../situation";
import { type Cell, cellsOf, staircase, withCells } from "./cells";
import { Budget, enumerate, type Expression, smallNumbers, termOf } from "./enumerator";

const MAX_INPUTS = 40;
const MAX_SAMPLES = 16;
/** Testing a term against the instances counts as this many steps. */
const STEPS_A_TEST = 8;

export class FunctionSynthesis {
  private readonly terms: Terms;
  private readonly blocks: Blocks;
  /** They may mention other symbols, but in no cycle. */
  private readonly guesses = new Map<Term, Term>();
  /** What has to stay true, with the formula that was last found false in front. */
  private tests: Term[] = [];

  /** With `inSteps`, a table's staircase is tried before any other term. */
  constructor(
    private readonly context: Context,
    private readonly situation: Situation,
    private readonly inSteps: boolean,
  ) {
    this.terms = context.rewriter.terms;
    this.blocks = Blocks.of(context.rewriter);
  }

  /** New values for the array symbols that stand in true quantified formulas. */
  run(steps: number): Map<Term, Term> | undefined {
    const { terms, guesses } = this;
    const { universals, roots, consequences } = this.situation;
    if (!symbolsOf(terms, universals).some((symbol) => terms.isArray(symbol))) return undefined;
    this.followEquations();
    const functions = [...this.support(universals)].filter(
      (symbol) => terms.isArray(symbol) && !guesses.has(symbol),
    );
    const tied = guesses.size;
    const evaluator = this.evaluator();
    // A `diff` moves with the arrays, so a formula about one is no fixed test of them.
    const held = consequences.filter((test) =>
      subterms(terms, [test]).every((term) => terms.op(term) !== Op.Diff),
    );
    this.tests = [...held.toReversed(), ...roots];
    const [fixed, others] = [roots, held].map((all) => cellsOf(terms, all, evaluator, guesses));
    for (const symbol of functions) {
      const kept = fixed.get(symbol) ?? new Map<string, Cell>();
      const free = [...(others.get(symbol) ?? [])].filter(([key]) => !kept.has(key));
      const budget = new Budget(Math.ceil(steps / functions.length), this.context.limits.poll);
      const samples = free.map(([, cell]) => cell).reverse();
      const cells = [...kept.values()];
      if (this.inSteps && [cells, cells.concat(samples)].some((all) => this.climb(symbol, all))) {
        continue;
      }
      if (samples.length > 0) this.synthesise(symbol, cells, samples, budget);
    }
    return guesses.size > tied ? guesses : undefined;
  }

  /** Defines array symbols by the equations that hold, so that those go on holding. */
  private followEquations(): void {
    const { terms, guesses } = this;
    const evaluator = this.evaluator();
    for (const equation of arrayEquations(terms, this.situation.roots)) {
      if (this.blocks.isQuantified(equation) || evaluator.bits(equation) === 0n) continue;
      const sides = terms.operands(equation);
      const side = sides.findIndex(
        (term, i) =>
          terms.op(term) === Op.Symbol &&
          !guesses.has(term) &&
          !this.support([sides[1 - i]]).has(term),
      );
      if (side >= 0) guesses.set(sides[side], sides[1 - side]);
    }
  }

  /** Adopts the staircase through the cells, if there is one and it passes. */
  private climb(symbol: Term, cells: readonly Cell[]): boolean {
    const { terms } = this;
    if (cells.length < 2 || cells[0].indices.length > 1) return false;
    const [place] = cells[0].indices;
    if (!terms.isVector(place) && !terms.isInteger(place)) return false;
    const index = terms.symbol(terms.sort(place));
    return this.adopt(symbol, abstract(terms, [index], staircase(terms, index, cells)));
  }

  private synthesise(symbol: Term, kept: Cell[], cells: Cell[], budget: Budget): void {
    const { terms } = this;
    const sorts = cells[0].indices.map((index) => terms.sort(index));
    if (sorts.some(isArray)) return;
    const parameters = sorts.map((sort) => terms.symbol(sort));
    const sort = terms.sort(cells[0].value);
    const samples = cells.slice(0, MAX_SAMPLES).map(({ indices }) => {
      return this.evaluator(new Map(parameters.map((parameter, i) => [parameter, indices[i]])));
    });
    const bodies = [...this.situation.universals].map((formula) => this.blocks.open(formula).body);
    const parts = subterms(terms, bodies);
    const constants = parts.filter((term) => terms.isConstant(term) || terms.isNumeral(term));
    const common = commonest(cells);
    const shapes = new Set([
      ...this.definitions(symbol, parameters).slice(-MAX_INPUTS).reverse(),
      common,
      ...parameters,
      ...smallNumbers(terms, sort),
      ...constants.slice(0, MAX_INPUTS),
    ]);
    const inputs = [...shapes].map((shape): Expression => ({
      shape,
      values: samples.map((at) => at.bits(shape)),
    }));
    for (const expression of enumerate(terms, inputs, parts, sort, budget)) {
      const guess = abstract(terms, parameters, termOf(terms, expression));
      if (this.adopt(symbol, withCells(terms, guess, kept))) return;
      budget.spend(STEPS_A_TEST);
    }
    const exceptions = [...kept, ...cells].filter(({ value }) => value !== common);
    this.adopt(symbol, withCells(terms, abstract(terms, parameters, common), exceptions));
  }

  /**
   * Where a body applies the symbol to variables: its other terms over those variables, as terms
   * over the parameters. If the body defines the function, one of them is the definition.
   */
  private definitions(symbol: Term, parameters: readonly Term[]): Term[] {
    const { terms, blocks } = this;
    const found: Term[] = [];
    for (const formula of this.situation.universals) {
      const { body, variables } = blocks.open(formula);
      for (const read of readsOf(terms, [body])) {
        const renaming = new Map<Term, Term>();
        let head = read;
        for (let i = parameters.length - 1; i >= 0 && terms.op(head) === Op.Select; i--) {
          const index = terms.operand(head, 1);
          if (variables.includes(index)) renaming.set(index, parameters[i]);
          head = terms.operand(head, 0);
        }
        if (terms.sort(head) !== terms.sort(symbol) || !this.support([head]).has(symbol)) continue;
        const barred = new Set(variables);
        for (const term of subterms(terms, [replace(terms, body, renaming)])) {
          const isBarred = terms.op(term) === Op.Symbol && this.support([term]).has(symbol);
          if (isBarred || terms.operands(term).some((x) => barred.has(x))) barred.add(term);
          if (barred.has(term) || terms.isArray(term) || terms.loose(term) > 0) continue;
          if (!terms.isConstant(term) && !blocks.isQuantified(term)) found.push(term);
        }
      }
    }
    return found;
  }

  /** The symbols on which the terms' values rest. */
  private support(roots: Iterable<Term>): Set<Term> {
    const reached = new Set(symbolsOf(this.terms, roots));
    for (const symbol of reached) {
      const guess = this.guesses.get(symbol);
      if (guess) for (const next of symbolsOf(this.terms, [guess])) reached.add(next);
    }
    return reached;
  }

  private adopt(symbol: Term, value: Term): boolean {
    const { tests, guesses } = this;
    guesses.set(symbol, value);
    const evaluator = this.evaluator();
    const failed = tests.findIndex((test) => attempt(() => evaluator.bits(test)) !== 1n);
    if (failed < 0) return true;
    tests.unshift(...tests.splice(failed, 1));
    guesses.delete(symbol);
    return false;
  }

  /** Evaluates under the guesses so far. Quantified formulas keep their values in the candidate. */
  private evaluator(parameters?: ReadonlyMap<Term, Term>): Evaluator {
    const { model, universals } = this.situation;
    return evaluatorOf(
      this.terms,
      (symbol) => parameters?.get(symbol) ?? this.guesses.get(symbol) ?? model(symbol),
      (formula) => universals.has(formula),
    );
  }
}

function commonest(cells: readonly Cell[]): Term {
  const counts = new Map<Term, number>();
  for (const { value } of cells) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].reduce((best, next) => (next[1] > best[1] ? next : best))[0];
}
