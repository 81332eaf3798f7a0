import { expect, test } from "vitest";
import { DivisionLemmas } from "../../solver/src/procedures/arithmetic/division";
import { ProductLemmas } from "../../solver/src/procedures/arithmetic/products";
import { Random } from "../../solver/src/term/random";
import { Rewriter } from "../../solver/src/simplify/rewriter";
import { Evaluator } from "../../solver/src/term/evaluator";
import { NAMES, Op } from "../../solver/src/term/operators";
import { replace } from "../../solver/src/term/walk";
import { evaluators, trickyValue } from "../../solver/test/words";
import { checkSequents, newTools } from "./support";

const holds = (evaluator, { hypotheses, conclusion }) =>
  evaluator.bits(conclusion) === 1n || hypotheses.some((formula) => evaluator.bits(formula) === 0n);

test.each(
  [Op.Mul, Op.Udiv, Op.Urem].flatMap((op) =>
    [3, 4, 33, 256].map((width) => [NAMES[op], width, op]),
  ),
)(
  "lemmas about %s at width %i are true, refute the wrong guess, and have proofs",
  (_, width, op) => {
    const tools = newTools();
    const { terms } = tools;
    const unfolder = new Rewriter(tools.lemmas, { ...tools.settings, rewriteLevel: 0 }, () => {});
    const random = new Random(width);
    const [x, y] = [terms.symbol(width), terms.symbol(width)];
    const term = terms.make(op, x, y);
    const refuter = op === Op.Mul ? new ProductLemmas(tools) : new DivisionLemmas(tools);
    const lemmas = new Map();
    for (let i = 0; i < 150; i++) {
      const guess = () => terms.constant(width, trickyValue(random, width));
      const guesses = new Map([x, y, ...refuter.group(term)].map((part) => [part, guess()]));
      const evaluator = new Evaluator(terms, (symbol) => guesses.get(symbol));
      const guessed = { bits: (part) => evaluator.bits(replace(terms, part, guesses)) };
      if (guessed.bits(term) === evaluator.bits(term)) continue;
      const candidate = { value: guessed.bits };
      const scheme = refuter.scheme(term, candidate);
      const found = (scheme ? [scheme] : refuter.instance(term, candidate)).map((lemma) =>
        unfolder.sequent(lemma),
      );
      expect(found.some((lemma) => !holds(guessed, lemma))).toBe(true);
      for (const lemma of found) lemmas.set(lemma.conclusion, lemma);
    }
    for (const evaluator of evaluators(terms, [term], random)) {
      expect([...lemmas.values()].every((lemma) => holds(evaluator, lemma))).toBe(true);
    }
    expect(checkSequents(tools, [...lemmas.values()])).toMatchObject({ ok: true });
  },
);
