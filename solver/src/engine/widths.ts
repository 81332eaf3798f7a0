/**
 * Alternating under- and over-approximation (Bryant, Kroening, Ouaknine, Seshia, Strichman and
 * Brady, 2009). It bets that a model needs only small numbers, and a refutation only a few
 * formulas. So variables are first restricted to a few bits. If that fails, the formulas of the
 * unsat core are tried alone at full width, and a model of those shows which variables need more
 * bits.
 *
 * Each restriction is an assumption that no final refutation keeps, so there is nothing to certify.
 */
import type { Context } from "../procedures/procedure";
import { Prover } from "../procedures/quantifiers/prover";
import { bitLength } from "../term/arithmetic";
import type { Term } from "../term/terms";
import { symbolsOf } from "../term/walk";
import type { Outcome, Refinement } from "./refinement";

const FIRST_WIDTH = 4;

/** Decides formulas that the refinement has not been given for good. */
export function* approximateWidths(
  context: Context,
  refinement: Refinement,
  formulas: readonly Term[],
): Generator<void, Outcome> {
  const { terms, build } = context.rewriter;
  const symbols = symbolsOf(terms, formulas).filter((symbol) => terms.isVector(symbol));
  const widths = new Map(symbols.map((symbol) => [symbol, FIRST_WIDTH]));
  for (;;) {
    const restricted = new Map<Term, Term>();
    for (const [symbol, width] of widths) {
      const spare = terms.width(symbol) - width;
      if (spare <= 0) continue;
      const extended = terms.signExtend(build.low(symbol, width), spare);
      restricted.set(terms.equal(symbol, extended), symbol);
    }
    for (const formula of formulas) restricted.delete(formula);
    context.count("approximations");
    const under = yield* refinement.solve([...formulas, ...restricted.keys()]);
    if (under.status === "sat") return under;
    const core = under.failed.filter((formula) => !restricted.has(formula));
    if (core.length === under.failed.length) return under;

    const over = yield* refinement.solve(core);
    if (over.status === "unsat") return over;
    const evaluator = Prover.of(context).evaluator(over.model);
    if (formulas.every((formula) => evaluator.bits(formula) === 1n)) return over;
    for (const symbol of under.failed.flatMap((formula) => restricted.get(formula) ?? [])) {
      const value = BigInt.asIntN(terms.width(symbol), evaluator.bits(symbol));
      const needed = 1 + bitLength(value < 0n ? ~value : value);
      // The model of the core lies outside some restriction. Doubling bounds the number of rounds.
      if (needed > widths.get(symbol)!)
        widths.set(symbol, Math.max(needed, 2 * widths.get(symbol)!));
    }
  }
}
