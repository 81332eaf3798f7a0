/**
 * Finds the tuples of values at which a body is false in a finite model, by backtracking over its
 * variables. A clause is mostly decided by a few of its literals, so the connectives are evaluated
 * with three truth values after each variable, and a body that is already true cuts the search.
 *
 * A value is a term here: a constant, an element, or for an array any closed term. So applying a
 * function is a look-up in the term store, and the model is asked once about each cell of a table.
 */
import { type Block, openTerms } from "../../../simplify/quantifiers/blocks";
import type { Evaluator } from "../../../term/evaluator";
import { Op } from "../../../term/operators";
import { FALSE, NONE, type Term, type Terms, TRUE } from "../../../term/terms";
import { replace, subterms } from "../../../term/walk";
import type { Effort } from "../../effort";

/** The effort of evaluating one term at one tuple. */
const TICKS_A_TERM = 2;

/** A term of the body that has a variable. Its operands are given by their slots. */
interface Step {
  readonly term: Term;
  readonly slot: number;
  readonly operands: readonly number[];
}

export class Counterexamples {
  /** The first slots are those of the variables. */
  private readonly slots = new Map<Term, number>();
  /** For each variable, the terms that may get their values once it has one. */
  private readonly steps: Step[][];
  /** The terms without variables that steps use. */
  private readonly constants: Term[] = [];

  constructor(
    private readonly terms: Terms,
    private readonly block: Block,
  ) {
    const { variables, body } = block;
    const { slots } = this;
    const open = openTerms(terms, block);
    variables.forEach((variable, i) => slots.set(variable, i));
    this.steps = variables.map(() => []);
    /** The place of the last variable in each open term. */
    const levels = new Map(slots);
    const slotOf = (term: Term): number => {
      if (!slots.has(term)) slots.set(term, slots.size);
      if (!open.has(term)) this.constants.push(term);
      return slots.get(term)!;
    };
    for (const term of subterms(terms, [body], (it) => !open.has(it))) {
      if (levels.has(term)) continue;
      const last = Math.max(...terms.operands(term).map((operand) => levels.get(operand) ?? 0));
      levels.set(term, last);
      if (terms.loose(term) > 0) continue;
      const operands = terms.op(term) === Op.Lambda ? [] : terms.operands(term).map(slotOf);
      const step = { term, slot: slotOf(term), operands };
      if (this.isConnective(term)) for (const level of this.steps) level.push(step);
      else this.steps[last].push(step);
    }
    slotOf(body);
  }

  /**
   * Gives positions in the `ranges` of the variables. It also gives nothing now and then, so that the
   * caller can pause, or give up.
   */
  *search(
    ranges: readonly (readonly Term[])[],
    evaluator: Evaluator,
    effort: Effort,
  ): Generator<readonly number[] | undefined> {
    const { terms, slots, steps } = this;
    const values = new Int32Array(slots.size);
    for (const term of this.constants) values[slots.get(term)!] = this.valueOf(term, evaluator);
    const body = slots.get(this.block.body)!;
    const positions = ranges.map(() => -1);
    for (let level = 0; level >= 0;) {
      if (++positions[level] === ranges[level].length) {
        for (const { slot } of steps[level]) values[slot] = NONE;
        values[level] = NONE;
        positions[level--] = -1;
        continue;
      }
      values[level] = ranges[level][positions[level]];
      for (const step of steps[level]) values[step.slot] = this.evaluate(step, values, evaluator);
      effort.spend(TICKS_A_TERM * (1 + steps[level].length));
      if (values[body] === FALSE) yield positions.map((position) => Math.max(0, position));
      else if (values[body] !== TRUE) level++;
      if (terms.meter.isDue()) yield undefined;
    }
  }

  private isConnective(term: Term): boolean {
    const op = this.terms.op(term);
    return (op === Op.Not || op === Op.And) && this.terms.width(term) === 1;
  }

  /** The value of a step, or `NONE` for a connective that is still undecided. */
  private evaluate({ term, operands }: Step, values: Int32Array, evaluator: Evaluator): Term {
    const { terms } = this;
    const op = terms.op(term);
    if (op === Op.Lambda) {
      const { variables } = this.block;
      const given = variables.map((x, i): [Term, Term] => [x, (values[i] as Term) || x]);
      return replace(terms, term, new Map(given));
    }
    const a = values[operands[0]] as Term;
    const b = (operands.length > 1 ? values[operands[1]] : NONE) as Term;
    const c = (operands.length > 2 ? values[operands[2]] : NONE) as Term;
    if (this.isConnective(term)) {
      if (op === Op.Not) return a === NONE ? NONE : a === TRUE ? FALSE : TRUE;
      return a === FALSE || b === FALSE ? FALSE : a === TRUE ? b : NONE;
    }
    if (op === Op.Equal && !terms.isArray(a)) return a === b ? TRUE : FALSE;
    if (op === Op.Ite) return a === TRUE ? b : c;
    return this.valueOf(terms.rebuild(term, a, b, c), evaluator);
  }

  private valueOf(term: Term, evaluator: Evaluator): Term {
    return this.terms.isArray(term) ? term : evaluator.valueTerm(term);
  }
}
