/**
 * Treats sums and products as polynomials: terms with the same polynomial become one term, and an
 * equation loses what its sides have in common. A term is rebuilt only if that saves gates.
 */
import type { Goal } from "../../proof/facts";
import { popCount } from "../../term/arithmetic";
import { PAUSE, type Work } from "../../term/meter";
import { Op } from "../../term/operators";
import { NONE, type Term } from "../../term/terms";
import { sameEquation } from "../balance";
import { type Batch, type Pass, type Replacement, Replacer } from "../pass";
import { type Polynomial, UNIT } from "../polynomials";
import type { Rewriter } from "../rewriter";

/** Counts the adders that only the roots need, with a product as half its width in adders. */
function cost(
  rewriter: Rewriter,
  roots: readonly Term[],
  isPaidFor: (term: Term) => boolean,
): number {
  const { terms, polynomials } = rewriter;
  const seen = new Set(roots);
  let adders = 0;
  for (const term of seen) {
    if (isPaidFor(term) || polynomials.isUnknown(term)) continue;
    terms.meter.spend();
    const parts = polynomials.parts(term);
    const constant = parts.find((part) => terms.isConstant(part));
    if (terms.op(term) === Op.Add) adders += constant ? 0.4 : 1;
    if (terms.op(term) === Op.Mul)
      adders += constant ? (popCount(terms.value(constant)) - 1) * 0.7 : terms.width(term) / 2;
    for (const part of parts) seen.add(part);
  }
  return adders;
}

function keyOf(polynomial: Polynomial, width: number): string {
  const entries = [...polynomial].sort(([a], [b]) => a - b);
  return `${width} ${entries.map(([monomial, value]) => `${monomial}:${value.toString(32)}`).join()}`;
}

function* run(goals: readonly Goal[], batch: Batch): Work<Goal[] | undefined> {
  const { rewriter } = batch;
  const { terms, polynomials, proof, lemmas, build } = rewriter;
  const all = yield* batch.subterms(goals);
  const uses = new Map<Term, number>();
  const isArithmetic = (term: Term): boolean =>
    terms.width(term) > 1 && polynomials.parts(term).length > 0;
  if (!all.some((term) => terms.op(term) === Op.Add || terms.op(term) === Op.Mul)) return undefined;
  for (const term of all) {
    if (terms.meter.isDue()) yield PAUSE;
    for (const operand of terms.operands(term))
      if (isArithmetic(operand)) uses.set(operand, (uses.get(operand) ?? 0) + 1);
  }
  const isShared = (term: Term): boolean => (uses.get(term) ?? 0) > 1 || batch.isFrozen(term);

  const replacements = new Map<Term, Replacement>();
  const first = new Map<string, Term>();
  for (const term of yield* terms.meter.filter(all, isArithmetic)) {
    if (terms.meter.isDue()) yield PAUSE;
    const key = keyOf(polynomials.of(term), terms.width(term));
    const to = first.get(key);
    if (to === undefined) first.set(key, term);
    else
      replacements.set(term, {
        to,
        fact: proof.later(() => proof.ring(term, to, polynomials.unknowns(term, to))),
      });
  }
  if (replacements.size > 0)
    return yield* new Replacer(batch, (term) => replacements.get(term)).all(goals);

  for (const term of all) {
    if (terms.meter.isDue()) yield PAUSE;
    const [left, right] = terms.operands(term);
    if (terms.op(term) !== Op.Equal || !(isArithmetic(left) || isArithmetic(right))) continue;
    const difference = polynomials.difference(left, right);
    const monomials = new Set([...polynomials.of(left).keys(), ...polynomials.of(right).keys()]);
    if ([...monomials].every((monomial) => monomial === UNIT || difference.has(monomial))) continue;
    const [plus, minus] = polynomials.sides(difference, terms.width(left));
    const constant = build.number(left, -(difference.get(UNIT) ?? 0n));
    const sides = [
      plus || build.number(left, 0n),
      minus === NONE ? constant : build.add(minus, constant),
    ];
    if (cost(rewriter, sides, isShared) >= cost(rewriter, [left, right], isShared)) continue;
    const to = terms.equal(sides[0], sides[1]);
    replacements.set(term, {
      to,
      fact: proof.later(() =>
        sameEquation(lemmas, term, to, 1n, polynomials.unknowns(left, right)),
      ),
    });
  }
  return replacements.size > 0
    ? yield* new Replacer(batch, (term) => replacements.get(term)).all(goals)
    : undefined;
}

export const normalise: Pass = {
  name: "normalise",
  enabled: (settings) => settings.rewriteLevel >= 3 && settings.normalise,
  run,
};
