/**
 * Integers as vectors that cannot overflow. A word stands for its offset plus the value of its bits,
 * which are signed if the word can be below its offset. Each operation takes its width from the
 * interval of its result, so a sum of a hundred bits has seven. Offsets let a variable between 260 and
 * 263 do with two bits, and make adding a constant free.
 */
import { TRUTH_VALUES } from "../../bitblast/lemmas";
import type { Fact } from "../../proof/facts";
import { bitLength } from "../../term/arithmetic";
import { Op } from "../../term/operators";
import { FALSE, type Term, type Terms } from "../../term/terms";
import { addUp, end, needsOf, type Proved, type Range } from "./bound";
import { choiceBound, decide } from "./choices";
import * as images from "./images";
import type { Image } from "./images";
import { unsignedBound } from "./intervals";
import { productBound } from "./products";
import type { RingOperator } from "./remainders";
import { HIGH, LOW, opposite, type Side, SIDES, type Steps } from "./steps";

/** The fact says that the bits are the image of `term - offset`. A word with one value has no use for it. */
export interface Word extends Range, Proved {
  readonly term: Term;
  readonly offset: bigint;
  readonly bits: Term;
}

/** A term without integers. The fact says that it equals the term that it was made from. */
export interface Translation extends Proved {
  readonly bits: Term;
}

/** The gates of a full adder. */
const ADDER = 3;

export function isPoint({ low, high }: Range): boolean {
  return low.value === high.value;
}

export function isSigned({ low }: Range, offset: bigint): boolean {
  return low.value < offset;
}

/** The least width that holds the numbers from `low` to `high`, with a sign if any is negative. */
export function widthOf(low: bigint, high: bigint): number {
  if (low >= 0n) return Math.max(1, bitLength(high));
  return 1 + bitLength(high > ~low ? high : ~low);
}

export function widthFor({ low, high }: Range, offset: bigint): number {
  return widthOf(low.value - offset, high.value - offset);
}

export class Words {
  /** About how many gates the words so far will take. */
  gates = 0;
  private readonly terms: Terms;

  constructor(private readonly steps: Steps) {
    this.terms = steps.terms;
  }

  /** A word with bits of its own, which take every value that their width allows. */
  variable(term: Term, range: Range, offset: bigint): Word {
    const { steps, terms } = this;
    if (isPoint(range)) return this.point(term, range);
    const width = widthFor(range, offset);
    const { symbol, fact } = steps.lemmas.define(terms.toVector(steps.plus(term, -offset), width));
    const limits = images.capacity(width, isSigned(range, offset));
    const whole = rangeOf((side) =>
      addUp(steps, [term, side, offset + limits[SIDES.indexOf(side)]], [end(range, side)], [term]),
    );
    return this.word(term, whole, offset, symbol, [], () =>
      steps.proof.trans(terms.toVector(steps.plus(term, -offset), width), symbol, [fact]),
    );
  }

  point(term: Term, range: Range): Word {
    const { low, high } = range;
    return {
      term,
      low,
      high,
      offset: low.value,
      bits: FALSE,
      fact: low.fact,
      needs: needsOf([low, high]),
    };
  }

  /** The word of `ubv_to_int` of a vector. */
  unsigned(term: Term, vector: Translation): Word {
    const { steps } = this;
    const range = rangeOf((side) => unsignedBound(steps, term, side));
    return this.word(term, range, 0n, vector.bits, [vector], () => {
      const [integer, shifted] = [steps.unsigned(vector.bits), steps.plus(term, 0n)];
      const isSame = steps.proof.trans(shifted, integer, [
        steps.ring(shifted, term),
        steps.proof.cong(term, integer, [vector.fact]),
      ]);
      const image = { integer, bits: vector.bits, fact: images.ofUnsigned(steps, vector.bits) };
      return images.ofEqual(steps, shifted, isSame, image);
    });
  }

  sum(term: Term, x: Word, y: Word): Word {
    const range = rangeOf((side) => {
      const [a, b] = [end(x, side), end(y, side)];
      return addUp(this.steps, [term, side, a.value + b.value], [a, b], [x.term, y.term]);
    });
    return this.operation(Op.Plus, term, range, x.offset + y.offset, [x, x.offset], [y, y.offset]);
  }

  product(term: Term, first: Word, second: Word): Word {
    const { steps, terms } = this;
    const range = rangeOf((side) => productBound(steps, term, side, first, second)!);
    // The circuit has a row for each bit of its second operand that is not zero.
    const rows = (word: Word): number =>
      terms.isNumeral(word.term) ? 0 : isSigned(word, 0n) ? Infinity : widthFor(word, 0n);
    const [x, y] = rows(first) < rows(second) ? [second, first] : [first, second];
    if (!terms.isNumeral(y.term))
      return this.operation(Op.Times, term, range, 0n, [x, 0n], [y, 0n]);
    const [operand, factor] = y.offset < 0n ? [this.negated(x), -y.offset] : [x, y.offset];
    const { offset } = operand;
    const scale = this.numeral(factor);
    return this.operation(Op.Times, term, range, factor * offset, [operand, offset], [scale, 0n]);
  }

  choice(term: Term, condition: Translation, x: Word, y: Word): Word {
    const { steps, terms } = this;
    const range = rangeOf((side) => choiceBound(steps, term, end(x, side), end(y, side)));
    const offset = commonOffset(x, y);
    const width = widthFor(range, offset);
    const [a, b] = [x, y].map((word) => this.bits(word, width, offset));
    const bits = steps.build.ite(condition.bits, a, b);
    this.gates += width;
    return this.word(term, range, offset, bits, [condition, x, y], () => {
      const branches = [x, y].map((word) => this.image(word, width, offset));
      const onIntegers = steps.build.ite(terms.operand(term, 0), a, b);
      return steps.proof.trans(terms.toVector(steps.plus(term, -offset), width), bits, [
        images.ofChoice(steps, term, -offset, branches),
        steps.proof.cong(onIntegers, bits, [condition.fact, undefined, undefined]),
      ]);
    });
  }

  /** The word's low bits, for a smaller range. The caller must see to it that the word lies in that. */
  narrowed(word: Word, range: Range): Word {
    const { term, offset } = word;
    const width = widthFor(range, offset);
    const bits = this.bits(word, width, offset);
    return this.word(term, range, offset, bits, [word], () => this.image(word, width, offset).fact);
  }

  /** The translation of `int_to_bv`. */
  vector(word: Word, width: number): Translation {
    const { steps } = this;
    const fact = steps.proof.later(() => {
      const image = this.image(word, width, 0n);
      const isSame = steps.ring(word.term, image.integer, [word.term]);
      return images.ofEqual(steps, word.term, isSame, image);
    });
    return { bits: this.bits(word, width, 0n), fact, needs: word.needs };
  }

  /** The translation of the atom `op x y`. */
  compare(op: Op, x: Word, y: Word): Translation {
    const { steps } = this;
    const decision = decide(steps, op, x, y);
    if (decision) {
      const fact = steps.proof.later(() =>
        steps.lemmas.apply(
          TRUTH_VALUES[+decision.holds],
          [steps.make(op, x.term, y.term)],
          [decision.fact],
        ),
      );
      return { bits: steps.build.bool(decision.holds), fact, needs: needsOf([x, y]) };
    }
    const common = commonOffset(x, y);
    const [low, high] = [least(x.low.value, y.low.value), -least(-x.high.value, -y.high.value)];
    const width = widthOf(low - common, high - common);
    // Adding half of the range, which flips the top bit, makes a signed comparison an unsigned one.
    const offset = low < common ? common + images.capacity(width, true)[0] : common;
    const [a, b] = [x, y].map((word) => this.bits(word, width, offset));
    this.gates += width;
    const fact = steps.proof.later(() =>
      images.ofComparison(
        steps,
        op,
        [x.term, y.term, steps.integer(-offset)],
        [x, y].map((word) => this.image(word, width, offset)),
        [x, y].flatMap((word) => this.fitting(word, offset, a, false)),
      ),
    );
    return { bits: images.comparison(steps, op, a, b), fact, needs: needsOf([x, y]) };
  }

  /** The translation of the formula that a word has a limit on one side. */
  bounded(word: Word, side: Side, limit: bigint): Translation {
    const number = this.numeral(limit);
    return side === LOW
      ? this.compare(Op.AtMost, number, word)
      : this.compare(Op.AtMost, word, number);
  }

  /** The word's integer, given the unsigned value of its bits. */
  valueOf(word: Word, bits: bigint): bigint {
    const width = this.terms.width(word.bits);
    return word.offset + (isSigned(word, word.offset) ? BigInt.asIntN(width, bits) : bits);
  }

  /** The image of `term - offset` at any width. */
  bits(word: Word, width: number, offset: bigint): Term {
    const distance = BigInt.asUintN(width, word.offset - offset);
    if (isPoint(word)) return this.terms.constant(width, distance);
    const bits = images.resized(this.steps, word.bits, width, isSigned(word, word.offset));
    if (word.offset === offset) return bits;
    return this.steps.build.add(bits, this.terms.constant(width, distance));
  }

  private numeral(value: bigint): Word {
    const term = this.steps.integer(value);
    return this.point(
      term,
      rangeOf((side) => addUp(this.steps, [term, side, value], [], [])),
    );
  }

  private word(
    term: Term,
    range: Range,
    offset: bigint,
    bits: Term,
    parts: readonly Proved[],
    prove: () => Fact,
  ): Word {
    const { low, high } = range;
    const needs = needsOf([low, high, ...parts]);
    if (isPoint(range)) return { ...this.point(term, range), needs };
    return { term, low, high, offset, bits, fact: this.steps.proof.later(prove), needs };
  }

  /** A word from two others, each less some offset, whose sum or product is `term - offset`. */
  private operation(
    op: RingOperator,
    term: Term,
    range: Range,
    offset: bigint,
    ...operands: (readonly [Word, bigint])[]
  ): Word {
    const { steps, terms } = this;
    const width = widthFor(range, offset);
    const [a, b] = operands.map(([word, base]) => this.bits(word, width, base));
    const parts = operands.map(([word]) => word);
    const [x, y] = parts;
    const isFixed = isPoint(x) || isPoint(y);
    const rows = op === Op.Plus ? +!isFixed : terms.width(isPoint(y) ? x.bits : y.bits);
    this.gates += ADDER * width * rows;
    return this.word(term, range, offset, terms.make(images.circuitOf(op), a, b), parts, () => {
      const both = operands.map(([word, base]) => this.image(word, width, base));
      const shifted = steps.plus(term, -offset);
      const expansion = steps.make(op, both[0].integer, both[1].integer);
      const equation = steps.ring(shifted, expansion, [x.term, y.term]);
      return images.ofOperation(steps, op, shifted, equation, both);
    });
  }

  /** The word of `-1 * x`. Its bits are the complement, and its offset makes up for that. */
  private negated(x: Word): Word {
    const { steps, terms } = this;
    const term = steps.times(-1n, x.term);
    const range = rangeOf((side) => {
      const bound = end(x, opposite(side));
      return addUp(steps, [term, side, -bound.value], [bound], [x.term]);
    });
    const width = terms.width(x.bits);
    const ones = isSigned(x, x.offset) ? -1n : images.capacity(width, false)[1];
    const offset = -x.offset - ones;
    return this.word(term, range, offset, terms.not(x.bits), [x], () => {
      const image = this.image(x, width, x.offset);
      const shifted = steps.plus(term, -offset);
      const equation = steps.ring(steps.integer(ones), steps.plus(image.integer, shifted), [
        x.term,
      ]);
      return images.ofComplement(steps, shifted, ones, equation, image);
    });
  }

  /** `bits` with its proof. */
  private image(word: Word, width: number, offset: bigint): Image {
    const { steps } = this;
    const integer = steps.plus(word.term, -offset);
    const bits = this.bits(word, width, offset);
    const distance = images.constantImage(steps, word.offset - offset, width);
    if (isPoint(word)) {
      const sides = [word.term, steps.integer(word.offset)];
      const isFixed = steps.proof.applyAxiom("antisymmetry", sides, [
        word.high.fact,
        word.low.fact,
      ]);
      const isSame = steps.combine(
        steps.equal(integer, distance.integer),
        [[1n, isFixed]],
        [word.term],
      );
      return { integer, bits, fact: images.ofEqual(steps, integer, isSame, distance) };
    }
    const resized = this.resized(word, width);
    if (offset === word.offset) return resized;
    const equation = steps.ring(integer, steps.plus(resized.integer, distance.integer), [
      word.term,
    ]);
    const fact = images.ofOperation(steps, Op.Plus, integer, equation, [resized, distance]);
    return { integer, bits, fact };
  }

  private resized(word: Word, width: number): Image {
    const { steps, terms } = this;
    const { offset } = word;
    const own = { integer: steps.plus(word.term, -offset), bits: word.bits, fact: word.fact };
    if (width === terms.width(word.bits)) return own;
    const hasSign = isSigned(word, offset);
    const fact =
      width < terms.width(word.bits)
        ? images.ofTruncation(steps, own, width)
        : images.ofExtension(
            steps,
            own,
            width,
            hasSign,
            this.fitting(word, offset, word.bits, hasSign),
          );
    return { ...own, bits: this.bits(word, width, offset), fact };
  }

  /** The facts that `term - offset` fits a vector like `bits`. */
  private fitting(word: Word, offset: bigint, bits: Term, hasSign: boolean): Fact[] {
    const { steps } = this;
    return images
      .fits(steps, steps.plus(word.term, -offset), bits, hasSign)
      .map((formula, i) => steps.combine(formula, [[1n, end(word, SIDES[i]).fact]], [word.term]));
  }
}

function rangeOf(bound: (side: Side) => Range["low"]): Range {
  return { low: bound(LOW), high: bound(HIGH) };
}

function least(x: bigint, y: bigint): bigint {
  return x < y ? x : y;
}

/** The offset at which two words meet. A constant takes any for free, and a word only its own. */
function commonOffset(x: Word, y: Word): bigint {
  if (isPoint(x) === isPoint(y)) return least(x.offset, y.offset);
  return isPoint(x) ? y.offset : x.offset;
}
