/**
 * The evidence for `sat` when there are quantifiers. The checker evaluates assertions, but it cannot
 * try every value of a wide or infinite sort, and it never searches. So such an assertion is proved
 * instead, with the model's values in the place of its symbols. The search has proved most of that
 * already, formula by formula, and those proofs are handed to the prover as hints.
 */
import type { Fact, Goal } from "../../proof/facts";
import { Simplifier } from "../../simplify/quantifiers/simplifier";
import { quantifiers } from "../../simplify/passes/quantifiers";
import { byConnectives, generalise } from "../../simplify/quantifiers/steps";
import { forall } from "../../term/binders";
import { type Evaluator, Unevaluable } from "../../term/evaluator";
import { Op } from "../../term/operators";
import { type Term, TRUE } from "../../term/terms";
import { universeOf, within } from "../../term/universe";
import { replace, subterms, symbolsOf } from "../../term/walk";
import type { Context } from "../procedure";
import { Prover } from "./prover";

/** The proofs that a model's certificate needs, or nothing if an assertion is false in it. */
export function* evidence(
  context: Context,
  assertions: readonly Term[],
  evaluator: Evaluator,
): Generator<void, Fact[] | undefined> {
  const prover = Prover.of(context);
  const { blocks } = prover;
  const facts: Fact[] = [];
  const { terms } = context.rewriter;
  const comparesArrays = (assertion: Term): boolean =>
    subterms(terms, [assertion]).some(
      (term) => terms.op(term) === Op.Equal && terms.isArray(terms.operand(term, 0)),
    );
  const anyQuantified = assertions.some((assertion) => blocks.isQuantified(assertion));
  for (const assertion of assertions) {
    // A function's value may bring a quantifier into an assertion that has none.
    const sentence = anyQuantified ? prover.ground(assertion, evaluator) : undefined;
    const isPlain = !sentence || !blocks.isQuantified(sentence) || evaluator.canEnumerate(sentence);
    const value = isPlain ? yield* valueOf(assertion, evaluator) : undefined;
    if (value === 0n) return undefined;
    if (value === undefined || (evaluator.hasDecidedEquation && comparesArrays(assertion))) {
      const fact = yield* proveUnder(context, assertion, evaluator);
      if (!fact) return undefined;
      facts.push(fact);
    }
  }
  return facts;
}

/** A formula's value, unless that would take a search. */
function* valueOf(formula: Term, evaluator: Evaluator): Generator<void, bigint | undefined> {
  try {
    yield* evaluator.prepare(formula);
    return evaluator.bits(formula);
  } catch (error) {
    if (error instanceof Unevaluable) return undefined;
    throw error;
  }
}

/** Proves an assertion with values for its symbols, or gives nothing if it is false. */
function* proveUnder(
  context: Context,
  assertion: Term,
  evaluator: Evaluator,
): Generator<void, Fact | undefined> {
  const { rewriter, limits, options } = context;
  const { terms, proof, lemmas } = rewriter;
  const rewritten = rewriter.apply(assertion);
  const simplifier = quantifiers.enabled(options) ? Simplifier.of(rewriter, limits.poll) : rewriter;
  const simplified = simplifier.apply(rewritten);
  const symbols = symbolsOf(terms, [assertion]);
  const values = symbols.map((symbol) => evaluator.valueTerm(symbol));
  const model = new Map(symbols.map((symbol, i) => [symbol, values[i]]));
  const sentence = replace(terms, simplified, model);
  const hints = hintsFor(context, simplified, evaluator);
  const universe = universeOf(terms, sentence, evaluator.sizeOf);
  const query = within(terms, universe, sentence);
  const { fact } = yield* Prover.of(context).decide(query, hints);
  return (
    fact &&
    proof.later(() => {
      const original = replace(terms, assertion, model);
      const steps = [rewriter.equation(assertion), simplifier.equation(rewritten)];
      const general = proof.trans(assertion, simplified, steps);
      const same = proof.instance(terms.equal(original, sentence), general, symbols, values);
      // The universe stays as a hypothesis, which the checker evaluates.
      const claim = { hypotheses: [universe], conclusion: sentence };
      const given = [{ hypotheses: [], conclusion: query, fact }];
      const holds = universe === TRUE ? fact : lemmas.byCases(claim, given, [universe, sentence]);
      return proof.convert(original, holds, same);
    })
  );
}

/** What the search has found out about the blocks of a formula: proofs, and Skolem values. */
function hintsFor(context: Context, root: Term, evaluator: Evaluator): Goal[] {
  const { terms, build, proof, lemmas } = context.rewriter;
  const prover = Prover.of(context);
  const { blocks } = prover;
  const hints: Goal[] = [];
  const formulas = new Set(blocks.outermost([root]));
  for (const formula of formulas) {
    const block = blocks.open(formula);
    const query = prover.query(block, evaluator);
    const proved = prover.recall(query);
    const skolemised = blocks.skolemised.get(formula);
    if (proved) {
      hints.push({
        formula: forall(terms, block.variables, query),
        fact: proof.later(() => generalise(lemmas, block.variables, query, proved)),
      });
    } else if (skolemised) {
      const sentence = prover.ground(formula, evaluator);
      const values = skolemised.symbols.map((symbol) => evaluator.valueTerm(symbol));
      const instance = blocks.instance(blocks.open(sentence), values);
      const conclusion = build.or(build.not(sentence), instance.conclusion);
      const fact = byConnectives(lemmas, { hypotheses: [], conclusion }, [instance]);
      hints.push({ formula: conclusion, fact });
      for (const inner of blocks.outermost([skolemised.body])) formulas.add(inner);
    }
  }
  return hints;
}
