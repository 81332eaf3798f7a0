/**
 * What the integer procedure reasons with: a polynomial that is zero or not negative, and the reason
 * why. The functions here are the only ways to derive a constraint from others. Each divides its
 * result by the common divisor of the coefficients and rounds, which is where integrality comes in.
 */
import { schema } from "../../bitblast/lemmas";
import type { Goal, Sequent } from "../../proof/facts";
import { Linear } from "../../simplify/integers/linear";
import { IntegerPolynomials, type Reading } from "../../simplify/integers/polynomials";
import { byLiterals, combine, formulaOf, supposed } from "../../simplify/integers/steps";
import type { Tools } from "../../simplify/rule";
import { Op } from "../../term/operators";
import type { Term } from "../../term/terms";
import { type Derivation, Reason, type Refutation } from "./reasons";

export interface Constraint extends Reading {
  readonly reason: Reason;
}

/** A constraint with its multiplier, which may be negative for an equation only. */
export type Multiple = readonly [factor: bigint, constraint: Constraint];

/** A value for each variable. */
export type Point = (variable: number) => bigint;

/** Thrown by a step of the search that finds a contradiction, which ends the whole search. */
export class Refuted {
  readonly refutations: readonly Refutation[];

  constructor(...refutations: Refutation[]) {
    this.refutations = refutations;
  }
}

export function holdsAt({ sum, isEquation }: Reading, point: Point): boolean {
  const value = sum.valueAt(point);
  return isEquation ? value === 0n : value >= 0n;
}

export function isFalse({ sum }: Constraint): boolean {
  return sum.size === 0 && sum.constant < 0n;
}

/** The constraints that have a variable. It throws `Refuted` if one of the others is false. */
export function nontrivial(constraints: readonly Constraint[]): Constraint[] {
  const contradiction = constraints.find(isFalse);
  if (contradiction) throw new Refuted([contradiction.reason]);
  return constraints.filter(({ sum }) => sum.size > 0);
}

/** What a lemma concludes, as it stands. Pass it through `tightened` unless it is only a premise. */
export function fromLemma(
  { integers }: Tools,
  { hypotheses, conclusion, fact }: Sequent,
): Constraint {
  const reason = new Reason(() => ({ formula: conclusion, fact }), [], hypotheses);
  return { ...integers.reading(conclusion), reason };
}

export function tightened(constraint: Constraint): Constraint {
  const isTight = constraint.sum.content() === 1n;
  return isTight ? constraint : combination([[1n, constraint]]);
}

/** The sum of some multiples. It is an equation if they all are, unless `asInequality` is set. */
export function combination(parts: readonly Multiple[], asInequality: boolean = false): Constraint {
  const isEquation = !asInequality && parts.every(([, constraint]) => constraint.isEquation);
  const total =
    parts.length === 2
      ? parts[0][1].sum.scaled(parts[0][0]).plus(parts[1][1].sum, parts[1][0])
      : Linear.total(parts.map(([factor, { sum }]) => [factor, sum]));
  const content = total.content();
  const divisor = content === 0n ? 1n : content;
  if (isEquation && (content === 0n ? total.constant : total.constant % content) !== 0n) {
    return withoutSolution(parts, total);
  }
  const factors = parts.map(([factor]) => factor);
  const premises = parts.map(([, constraint]) => constraint.reason);
  const reason = new Reason({ factors, divisor, isEquation }, premises);
  return { sum: total.divided(divisor), isEquation, reason };
}

/** An equation without integer solutions is two inequalities that rounding sets against each other. */
function withoutSolution(parts: readonly Multiple[], total: Linear): Constraint {
  const negated = parts.map(([factor, constraint]): Multiple => [-factor, constraint]);
  if (total.size === 0) return combination(total.constant < 0n ? parts : negated, true);
  return combination([
    [1n, combination(parts, true)],
    [1n, combination(negated, true)],
  ]);
}

/** The equation that follows from `p >= 0` and `-p >= 0`. */
export function squeezed(tools: Tools, above: Constraint, below: Constraint): Constraint {
  const { terms, lemmas } = tools;
  const derive: Derivation = ([lower, upper]) => {
    const [zero, p] = terms.operands(lower.formula);
    const facts = [
      combine(tools, terms.make(Op.AtMost, zero, p), [[1n, lower]]).fact,
      combine(tools, terms.make(Op.AtMost, p, zero), [[1n, upper]]).fact,
    ];
    const fact = lemmas.proof.applyAxiom("antisymmetry", [zero, p], facts);
    return { formula: terms.equal(zero, p), fact };
  };
  const reason = new Reason(derive, [above.reason, below.reason]);
  return { sum: above.sum, isEquation: true, reason };
}

/** The product of two inequalities, unless it is too large. */
export function product(tools: Tools, a: Constraint, b: Constraint): Constraint | undefined {
  const { terms, lemmas, integers } = tools;
  const sum = integers.product(a.sum, b.sum);
  const derive: Derivation = (premises) => {
    const factors = premises.map(({ formula }) => terms.operand(formula, 1));
    const { conclusion, fact } = lemmas.proof.axiom("product-sign", ...factors);
    const facts = premises.map((premise) => premise.fact);
    return { formula: conclusion, fact: lemmas.proof.cut(conclusion, fact, facts) };
  };
  return sum && { sum, isEquation: false, reason: new Reason(derive, [a.reason, b.reason]) };
}

/** No integer lies strictly between 0 and 1. */
const CONSECUTIVE = schema("x", [], "(<= #i0 (* x (+ x #i-1)))", (lemmas, claim, [x]) => {
  const { terms, proof } = lemmas;
  const tools = { lemmas, integers: new IntegerPolynomials(terms) };
  const factors = terms.operands(terms.operand(claim.conclusion, 1));
  const positive = terms.make(Op.AtMost, terms.integer(1n), x);
  const given = [positive, terms.not(positive)].map((literal, i) => {
    const signed = factors.map((y) => (i === 0 ? y : terms.make(Op.Times, terms.integer(-1n), y)));
    const { hypotheses, conclusion, fact } = proof.axiom("product-sign", ...signed);
    const signs = hypotheses.map(
      (sign) => combine(tools, sign, [[1n, supposed(proof, literal)]]).fact,
    );
    const premise = { formula: conclusion, fact: proof.cut(conclusion, fact, signs) };
    return {
      ...claim,
      hypotheses: [literal],
      fact: combine(tools, claim.conclusion, [[1n, premise]]).fact,
    };
  });
  return byLiterals(lemmas, claim, given);
});

/** That `p * (p - 1)` is not negative, unless that is too large. It is a tangent to the square of p. */
export function tangent({ lemmas, integers }: Tools, p: Linear): Constraint | undefined {
  const sum = integers.product(p, p.withConstant(p.constant - 1n));
  const derive = (): Goal => {
    const { conclusion, fact } = lemmas.sequent(CONSECUTIVE, [integers.term(p)]);
    return { formula: conclusion, fact };
  };
  return sum && tightened({ sum, isEquation: false, reason: new Reason(derive) });
}

/** An equation multiplied by any polynomial, unless the result is too large. */
export function multiplied(tools: Tools, equation: Constraint, by: Linear): Constraint | undefined {
  const { terms, lemmas, integers } = tools;
  const sum = integers.product(equation.sum, by);
  const derive: Derivation = ([{ formula, fact }]) => {
    const factor = integers.term(by);
    const [left, right] = terms.operands(formula).map((x) => terms.make(Op.Times, x, factor));
    return {
      formula: terms.equal(left, right),
      fact: lemmas.proof.cong(left, right, [fact, undefined]),
    };
  };
  return sum && { sum, isEquation: true, reason: new Reason(derive, [equation.reason]) };
}

/**
 * The two cases `sum >= 0` and `sum < 0`, as assumptions at a level of branching. `meaning` gives the
 * sum as a polynomial of the problem, since the search may have changed its variables.
 */
export function cases(
  tools: Tools,
  sum: Linear,
  meaning: () => Linear,
  level: number,
): [Constraint, Constraint] {
  const assumption = (side: Linear, literal: (atom: Term) => Term): Constraint => {
    const derive = (): Goal => supposed(tools.lemmas.proof, literal(formulaOf(tools, meaning())));
    return { sum: side, isEquation: false, reason: new Reason(derive, [], [], level) };
  };
  return [
    assumption(sum, (atom) => atom),
    assumption(sum.complement(), (atom) => tools.terms.not(atom)),
  ];
}
