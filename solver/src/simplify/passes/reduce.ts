/**
 * Decides equations between polynomials with the help of asserted ones. The difference of an
 * equation's sides is divided by the asserted non-linear equations (multivariate division), each of
 * which is zero. If a constant remains, the equation is true or false outright. Sums that were too
 * long for `Polynomials` to open are opened here first.
 */
import type { Fact, Goal } from "../../proof/facts";
import { inverse } from "../../term/arithmetic";
import { PAUSE, type Work } from "../../term/meter";
import { Op } from "../../term/operators";
import type { Term } from "../../term/terms";
import { type Batch, type Pass, type Replacement, Replacer } from "../pass";
import { type Monomial, type Polynomial, type Polynomials, sum, UNIT } from "../polynomials";
import type { Rewriter } from "../rewriter";

const MAX_DIVISORS = 32;
const MAX_STEPS = 64;
const MAX_ADDENDS = 5000;

/** An asserted equation, whose difference has an odd coefficient on its greatest monomial. */
interface Divisor {
  readonly goal: Goal;
  readonly width: number;
  readonly difference: Polynomial;
  readonly head: Monomial;
}

/** The greatest monomial by degree, and then by unknowns: an order that multiplying keeps. */
function headOf({ factors }: Polynomials, polynomial: Polynomial): Monomial {
  const order = (x: readonly Term[], y: readonly Term[]): number => {
    const at = x.findLastIndex((unknown, i) => unknown !== y[i]);
    return x.length - y.length || (at < 0 ? 0 : x[at] - y[at]);
  };
  return [...polynomial.keys()].reduce((a, b) => (order(factors[a], factors[b]) > 0 ? a : b), UNIT);
}

function without(whole: readonly Term[], part: readonly Term[]): Term[] | undefined {
  let matched = 0;
  const rest = whole.filter((unknown) => unknown !== part[matched] || !++matched);
  return matched === part.length ? rest : undefined;
}

/** The difference of an equation's sides with long sums opened, and the sums that were. */
function* opened({ terms, polynomials }: Rewriter, equation: Term): Work<[Polynomial, Set<Term>]> {
  const [left, right] = terms.operands(equation);
  const sums = new Set<Term>();
  let rest = polynomials.difference(left, right);
  while (rest.size <= MAX_ADDENDS) {
    if (terms.meter.isDue(rest.size)) yield PAUSE;
    const isSum = (m: Monomial): boolean =>
      polynomials.factors[m].length === 1 && terms.op(polynomials.factors[m][0]) === Op.Add;
    const candidates = new Map([...rest].filter(([monomial]) => isSum(monomial)));
    if (candidates.size === 0) break;
    const monomial = headOf(polynomials, candidates);
    const [term] = polynomials.factors[monomial];
    const [width, coefficient] = [terms.width(term), rest.get(monomial)!];
    sums.add(term);
    rest = sum(width, rest, polynomials.of(term), -coefficient);
    for (const part of terms.operands(term))
      rest = sum(width, rest, polynomials.of(part), coefficient);
  }
  return [rest, sums];
}

function* decided(
  rewriter: Rewriter,
  equation: Term,
  divisors: readonly Divisor[],
): Work<Replacement | undefined> {
  const { terms, polynomials, build, proof } = rewriter;
  const [left, right] = terms.operands(equation);
  const width = terms.width(left);
  const [difference, sums] = yield* opened(rewriter, equation);
  const multiples = new Map<Divisor, Polynomial>();
  let rest = difference;
  for (let steps = 0, head; (head = headOf(polynomials, rest)) !== UNIT; steps++) {
    if (terms.meter.isDue(rest.size)) yield PAUSE;
    const cofactor = (divisor: Divisor): Term[] | undefined =>
      without(polynomials.factors[head], polynomials.factors[divisor.head]);
    const divisor = divisors.find((other) => other.width === width && cofactor(other));
    if (!divisor || steps === MAX_STEPS) return undefined;
    const scale = rest.get(head)! * inverse(divisor.difference.get(divisor.head)!, width);
    const factor = new Map([[polynomials.monomial(cofactor(divisor)!), 1n]]);
    const product = polynomials.product(width, factor, divisor.difference);
    if (!product) return undefined;
    rest = sum(width, rest, product, -scale);
    multiples.set(divisor, sum(width, multiples.get(divisor) ?? new Map(), factor, scale));
  }
  const shifted = build.add(right, build.number(right, rest.get(UNIT) ?? 0n));
  const to = terms.equal(shifted, right);
  const derive = (): Fact => {
    // left is shifted + Σ m·(a − b) as a polynomial, and each a = b.
    let [before, after, fact] = [shifted, shifted, proof.trans(shifted, shifted, [])];
    const roots = [left, right];
    for (const [{ goal }, multiple] of multiples) {
      const [a, b] = terms.operands(goal.formula);
      const m = polynomials.term(multiple, width);
      const [withA, withB] = [build.mul(m, a), build.mul(m, b)];
      const [from, into] = [build.add(before, withA), build.add(after, withB)];
      const added = proof.cong(from, into, [
        fact,
        proof.cong(withA, withB, [undefined, goal.fact]),
      ]);
      const less = build.neg(withB);
      [before, after] = [build.add(from, less), build.add(into, less)];
      fact = proof.cong(before, after, [added]);
      roots.push(a, b);
    }
    const parts = [...sums].flatMap((term) => terms.operands(term));
    const unknowns = polynomials.unknowns(...roots, ...parts).filter((term) => !sums.has(term));
    const chain = [proof.ring(left, before, unknowns), fact, proof.ring(after, shifted, unknowns)];
    return proof.cong(equation, to, [proof.trans(left, shifted, chain)]);
  };
  return { to, fact: proof.later(derive) };
}

function* run(goals: readonly Goal[], batch: Batch): Work<Goal[] | undefined> {
  const { rewriter } = batch;
  const { terms, polynomials } = rewriter;
  const isArithmetic = (term: Term): boolean =>
    terms.op(term) === Op.Equal &&
    terms.operands(term).some((side) => polynomials.parts(side).length > 0);
  const divisors: Divisor[] = [];
  for (const goal of goals) {
    if (terms.meter.isDue()) yield PAUSE;
    if (divisors.length === MAX_DIVISORS || !isArithmetic(goal.formula)) continue;
    const [a, b] = terms.operands(goal.formula);
    const difference = polynomials.difference(a, b);
    const head = headOf(polynomials, difference);
    if (polynomials.factors[head].length > 1 && difference.get(head)! % 2n === 1n) {
      divisors.push({ goal, width: terms.width(a), difference, head });
    }
  }
  // A divisor stays as it is: rewritten with its own help, it would say less.
  const kept = new Set(divisors.map(({ goal }) => goal));
  const others = goals.filter((goal) => !kept.has(goal));
  const replacements = new Map<Term, Replacement>();
  const all = yield* batch.subterms(others);
  for (const equation of yield* terms.meter.filter(all, isArithmetic)) {
    if (terms.meter.isDue()) yield PAUSE;
    const replacement =
      terms.loose(equation) === 0 && (yield* decided(rewriter, equation, divisors));
    if (replacement) replacements.set(equation, replacement);
  }
  if (replacements.size === 0) return undefined;
  const results = yield* new Replacer(batch, (term) => replacements.get(term)).all(others);
  return results?.concat(...kept);
}

export const reduceEquations: Pass = {
  name: "reduce-equations",
  enabled: (settings) => settings.rewriteLevel >= 3 && settings.normalise,
  once: true,
  run,
};
