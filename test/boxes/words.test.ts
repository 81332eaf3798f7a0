// Words against exact arithmetic, for every value of small ranges of every sign, with and without offsets.
import { expect, test } from "vitest";
import { Lemmas } from "../../solver/src/bitblast/lemmas";
import type { Range } from "../../solver/src/procedures/boxes/bound";
import { HIGH, LOW, type Side, Steps } from "../../solver/src/procedures/boxes/steps";
import { type Word, Words } from "../../solver/src/procedures/boxes/words";
import { evaluatorOf } from "../../solver/src/procedures/model";
import { Proof } from "../../solver/src/proof/facts";
import { Op } from "../../solver/src/term/operators";
import { BOOL, INT } from "../../solver/src/term/sorts";
import { type Term, Terms } from "../../solver/src/term/terms";

type Shape = readonly [low: bigint, high: bigint, offset: bigint];

const SHAPES: Shape[] = [
  [0n, 1n, 0n],
  [0n, 7n, 0n],
  [3n, 5n, 0n],
  [-1n, 0n, 0n],
  [-4n, 3n, 0n],
  [-2n, 5n, 0n],
  [-6n, -3n, 0n],
  [260n, 263n, 260n],
  [-9n, -4n, -9n],
  [-3n, 2n, -3n],
  [8n, 12n, 10n],
  [0n, 0n, 0n],
  [-5n, -5n, 0n],
];

function setUp() {
  const terms = new Terms();
  const steps = new Steps(new Lemmas(new Proof(terms, false)));
  const words = new Words(steps);
  const rangeOf = (term: Term, low: bigint, high: bigint): Range => {
    const fact = steps.proof.suppose(term);
    const bound = (side: Side, value: bigint) => ({ term, side, value, fact, needs: undefined });
    return { low: bound(LOW, low), high: bound(HIGH, high) };
  };
  const variable = ([low, high, offset]: Shape): Word => {
    const term = terms.symbol(INT);
    const range = rangeOf(term, low, high);
    return words.narrowed(words.variable(term, range, offset), range);
  };
  const numeral = (value: bigint): Word =>
    words.point(terms.integer(value), rangeOf(terms.integer(value), value, value));
  /** Evaluates bits where the words have these values, and every Boolean symbol has `truth`. */
  const at = (values: [Word, bigint][], truth = 0n) => {
    const model = (symbol: Term): Term => {
      const [word, value] = values.find(([word]) => word.bits === symbol) ?? [];
      return terms.constant(terms.width(symbol), word ? value! - word.offset : truth);
    };
    const evaluator = evaluatorOf(terms, model);
    const bits = (term: Term): bigint => evaluator.bits(term);
    const integer = (word: Word): bigint => {
      const value = words.valueOf(word, bits(word.bits));
      expect(word.low.value <= value && value <= word.high.value).toBe(true);
      return value;
    };
    return { bits, integer };
  };
  return { terms, steps, words, variable, numeral, at };
}

function valuesOf([low, high]: Shape): bigint[] {
  return Array.from({ length: Number(high - low) + 1 }, (_, i) => low + BigInt(i));
}

test.each(SHAPES)("sums, products, choices and comparisons are exact on %i..%i", (...first) => {
  const { terms, steps, words, variable, at } = setUp();
  for (const second of SHAPES) {
    const [x, y, c] = [variable(first), variable(second), terms.symbol(BOOL)];
    const condition = { bits: c, fact: steps.proof.suppose(c), needs: undefined };
    const sum = words.sum(steps.plus(x.term, y.term), x, y);
    const product = words.product(steps.times(x.term, y.term), x, y);
    const choice = words.choice(steps.build.ite(c, x.term, y.term), condition, x, y);
    const atoms = [Op.AtMost, Op.Equal].map((op) => words.compare(op, x, y).bits);
    for (const a of valuesOf(first)) {
      for (const b of valuesOf(second)) {
        const truth = (a + b) & 1n;
        const { bits, integer } = at(
          [
            [x, a],
            [y, b],
          ],
          truth,
        );
        expect([...[sum, product, choice].map(integer), ...atoms.map(bits)]).toEqual([
          a + b,
          a * b,
          truth ? a : b,
          BigInt(a <= b),
          BigInt(a === b),
        ]);
      }
    }
  }
});

test.each(SHAPES)("multiples, squares and conversions are exact on %i..%i", (...shape) => {
  const { steps, words, variable, numeral, at } = setUp();
  const x = variable(shape);
  const factors = [-8n, -3n, -1n, 0n, 1n, 2n, 7n];
  const multiples = factors.map((k) => words.product(steps.times(k, x.term), numeral(k), x));
  const square = words.product(steps.times(x.term, x.term), x, x);
  const widths = [1, 3, 12];
  for (const value of valuesOf(shape)) {
    const { bits, integer } = at([[x, value]]);
    expect(multiples.map(integer)).toEqual(factors.map((k) => k * value));
    expect(integer(square)).toBe(value * value);
    expect(widths.map((width) => bits(words.vector(x, width).bits))).toEqual(
      widths.map((width) => BigInt.asUintN(width, value)),
    );
  }
});

test("a word has no more bits than its range needs", () => {
  const { terms, steps, words, variable } = setUp();
  expect(terms.width(variable([260n, 263n, 260n]).bits)).toBe(2);
  const bits = Array.from({ length: 100 }, () => variable([0n, 1n, 0n]));
  const total = bits.reduce((x, y) => words.sum(steps.plus(x.term, y.term), x, y));
  expect(terms.width(total.bits)).toBe(7);
});
