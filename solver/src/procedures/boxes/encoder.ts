/**
 * Turns a forest into goals without integers. Each new goal follows from the old ones and from the
 * bounds that it is given, and has a proof of that. An atom on an integer that has no range becomes a
 * new Boolean symbol, which only weakens the goals.
 *
 * A node is computed at the width that its operands call for. Where propagation has found a narrower
 * range, its parents get the low bits only, and a goal keeps it in that range. Computing at the narrow
 * width from the start would let it wrap around.
 */
import type { Fact } from "../../proof/facts";
import { PAUSE, type Work } from "../../term/meter";
import { Op } from "../../term/operators";
import { type Term, type Terms, TRUE } from "../../term/terms";
import type { Effort } from "../effort";
import {
  type Consequence,
  end,
  isRange,
  isTighter,
  needsOf,
  type Proved,
  type Range,
} from "./bound";
import type { Intervals } from "./intervals";
import { SIDES, type Steps } from "./steps";
import type { Tables } from "./tables";
import { type Forest, holdsIntegers, isAtom, isComputed } from "./trees";
import { isPoint, type Translation, widthFor, type Word, Words } from "./words";

/** A larger encoding would take much memory, and the SAT core would not get through it. */
const MAX_GATES = 2_000_000;
const TICKS_A_TERM = 120;
/** Bit-blasting is one long step, so some of it is paid for here, while the other searches can take turns. */
const TICKS_A_GATE = 15;

export class Encoder {
  readonly goals: Consequence[] = [];
  readonly arithmetic: Words;
  readonly words = new Map<Term, Word>();
  /** How many atoms have been encoded, and how many terms have been replaced by symbols. */
  atoms = 0;
  dropped = 0;
  private readonly terms: Terms;
  private readonly translations = new Map<Term, Translation>();

  /** @param tables Encodes arrays that hold integers, in a way that has no proof. */
  constructor(
    private readonly steps: Steps,
    private readonly forest: Forest,
    private readonly intervals: Intervals,
    private readonly tables?: Tables,
  ) {
    this.terms = steps.terms;
    this.arithmetic = new Words(steps);
  }

  /** Encodes the goals, and tells whether that stayed within a sensible size. */
  *run(effort: Effort): Work<boolean> {
    const { terms, forest, arithmetic } = this;
    for (const term of forest.order) {
      const before = arithmetic.gates;
      if (terms.isInteger(term)) this.encodeInteger(term);
      else this.encodeOther(term);
      if (arithmetic.gates > MAX_GATES) return false;
      effort.spend(TICKS_A_TERM + TICKS_A_GATE * (arithmetic.gates - before));
      if (effort.isStepOver()) yield;
      if (terms.meter.isDue()) yield PAUSE;
    }
    yield* terms.meter.each(forest.goals, (goal) =>
      this.require(goal, this.translation(goal.formula)!),
    );
    return true;
  }

  /** Adds the goal that a proved formula translates to. */
  private require(given: Proved, { bits, fact, needs }: Translation): void {
    if (bits === TRUE) return;
    this.goals.push({
      formula: bits,
      fact: this.steps.proof.convert(bits, given.fact, fact),
      needs: needsOf([given, { needs }]),
    });
  }

  private translation(term: Term): Translation | undefined {
    if (this.forest.involvesIntegers(term)) return this.translations.get(term);
    return { bits: term, fact: this.steps.proof.trans(term, term, []), needs: undefined };
  }

  private encodeInteger(term: Term): void {
    const interval = this.intervals.of(term);
    const computed = isComputed(this.terms, term) ? this.compute(term) : undefined;
    if (computed) {
      const isNarrower = isRange(interval) && saves(interval, computed);
      this.words.set(term, isNarrower ? this.confined(computed, interval) : computed);
    } else if (isRange(interval)) {
      const word = this.arithmetic.variable(term, interval, this.offsetFor(term, interval));
      this.words.set(term, this.confined(word, interval));
      this.link(term);
    }
  }

  private compute(term: Term): Word | undefined {
    const { terms, arithmetic } = this;
    const op = terms.op(term);
    if (op === Op.Numeral) return arithmetic.point(term, this.intervals.of(term) as Range);
    const operands = terms.operands(term);
    if (op === Op.ToInteger) return arithmetic.unsigned(term, this.translation(operands[0])!);
    const [x, y] = operands.slice(-2).map((operand) => this.words.get(operand));
    if (!x || !y) return undefined;
    if (op === Op.Ite) return arithmetic.choice(term, this.translation(operands[0])!, x, y);
    return op === Op.Plus ? arithmetic.sum(term, x, y) : arithmetic.product(term, x, y);
  }

  /** A factor has no offset, as the product would have to add it back. Others have one if it saves a bit. */
  private offsetFor(term: Term, range: Range): bigint {
    const { value } = range.low;
    return !this.forest.factors.has(term) && widthFor(range, value) < widthFor(range, 0n)
      ? value
      : 0n;
  }

  private confined(word: Word, range: Range): Word {
    const [low, high] = SIDES.map((side) => {
      const [own, bound] = [end(word, side), end(range, side)];
      if (!isTighter(side, bound.value, own.value)) return own;
      this.require(bound, this.arithmetic.bounded(word, side, bound.value));
      return bound;
    });
    const isEmpty = low.value > high.value;
    if (isEmpty || (low === word.low && high === word.high)) return word;
    return this.arithmetic.narrowed(word, { low, high });
  }

  /** Ties an integer that has bits of its own to what it stands for, as far as that has bits. */
  private link(term: Term): void {
    const { terms, tables } = this;
    const word = this.words.get(term)!;
    const branch = this.intervals.branches.get(term);
    const taken = branch && this.words.get(branch.term);
    if (taken) return this.require(branch, this.arithmetic.compare(Op.Equal, word, taken));
    if (terms.op(term) === Op.Select && tables) {
      this.assume(terms.equal(this.element(term), this.onTables(term)));
    } else if (terms.op(term) === Op.Select || isComputed(terms, term)) {
      this.dropped++;
    }
  }

  private encodeOther(term: Term): void {
    const { terms, steps } = this;
    let translation = this.translate(term);
    if (!translation && terms.isVector(term)) {
      const { symbol, fact } = steps.lemmas.define(term);
      translation = { bits: symbol, fact, needs: undefined };
      this.dropped++;
    }
    if (translation) this.translations.set(term, translation);
  }

  private translate(term: Term): Translation | undefined {
    const { terms, forest, arithmetic } = this;
    const { proof } = this.steps;
    const parts = forest.parts(term);
    if (isAtom(terms, term) || terms.op(term) === Op.ToVector) {
      const [x, y] = parts.map((part) => this.words.get(part));
      if (!x || (!y && parts.length > 1)) return undefined;
      this.atoms++;
      if (!y) return arithmetic.vector(x, terms.width(term));
      const { bits, fact, needs } = arithmetic.compare(terms.op(term), x, y);
      const prove = (): Fact => proof.trans(term, bits, [forest.equation(term), fact]);
      return { bits, fact: proof.later(prove), needs };
    }
    if ([term, ...parts].some((part) => holdsIntegers(terms, terms.sort(part)))) {
      if (!this.tables) return undefined;
      return { bits: this.onTables(term), fact: proof.suppose(term), needs: undefined };
    }
    const operands = parts.flatMap((part) => this.translation(part) ?? []);
    if (operands.length < terms.arity(term)) return undefined;
    const [a, b, c] = operands.map(({ bits }) => bits);
    const bits = terms.rebuild(term, a, b, c);
    const facts = operands.map(({ fact }) => fact);
    return { bits, fact: proof.cong(term, bits, facts), needs: needsOf(operands) };
  }

  /** An operation on arrays, with vectors in the place of integers. */
  private onTables(term: Term): Term {
    const operands = this.forest.parts(term);
    return this.tables!.rebuild(
      term,
      operands.map((part) =>
        this.terms.isInteger(part) ? this.element(part) : this.translation(part)!.bits,
      ),
    );
  }

  /** An integer as arrays hold it. The box is cut down to the values that fit. */
  private element(term: Term): Term {
    const { arithmetic } = this;
    const { width, limits } = this.tables!;
    const word = this.words.get(term)!;
    SIDES.forEach((side, i) => this.assume(arithmetic.bounded(word, side, limits[i]).bits));
    return arithmetic.bits(word, width, 0n);
  }

  private assume(formula: Term): void {
    if (formula === TRUE) return;
    this.goals.push({ formula, fact: this.steps.proof.suppose(formula), needs: undefined });
  }
}

/** Whether a range, in the place of a word's own, makes it a constant or takes a bit off it. */
function saves(range: Range, word: Word): boolean {
  if (isPoint(word)) return false;
  return isPoint(range) || widthFor(range, word.offset) < widthFor(word, word.offset);
}
