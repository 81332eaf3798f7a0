/** Derived rules about integers. They build terms, so they belong inside `Proof.later`. */
import type { Lemmas, Schema } from "../../bitblast/lemmas";
import type { Fact, Goal, Proof, Sequent } from "../../proof/facts";
import { magnitude } from "../../term/integers";
import { Op } from "../../term/operators";
import type { Implication } from "../../term/signature";
import { FALSE, type Term, type Terms } from "../../term/terms";
import type { Tools } from "../rule";
import type { Linear } from "./linear";

type IntegerTools = Pick<Tools, "lemmas" | "integers">;

/** A premise of `combine` with its multiplier. */
export type Part = readonly [factor: bigint, premise: Goal];

export function supposed(proof: Proof, formula: Term): Goal {
  return { formula, fact: proof.suppose(formula) };
}

/** Proves a formula by adding up multiples of the premises, dividing, and rounding. */
export function combine(
  { lemmas, integers }: IntegerTools,
  formula: Term,
  parts: readonly Part[],
  divisor: bigint = 1n,
): Goal {
  const unknowns = integers.unknowns([formula, ...parts.map(([, premise]) => premise.formula)]);
  const factors = parts.map(([factor]) => factor);
  const premises = parts.map(([, premise]) => premise.fact);
  return { formula, fact: lemmas.proof.combine(formula, divisor, factors, premises, unknowns) };
}

/** The formula `0 <= sum`, or `0 = sum`. */
export function formulaOf(tools: IntegerTools, sum: Linear, isEquation: boolean = false): Term {
  const { terms } = tools.lemmas;
  return terms.make(isEquation ? Op.Equal : Op.AtMost, terms.integer(0n), tools.integers.term(sum));
}

/** Proves an implication from facts whose formulas are unknowns, but for their negations. */
export function byLiterals(
  lemmas: Lemmas,
  implication: Implication,
  given: readonly Sequent[],
): Fact {
  const { terms } = lemmas;
  const isAtom = (term: Term): boolean => !terms.isConstant(term) && terms.op(term) !== Op.Not;
  return lemmas.blast(implication, given, isAtom);
}

/** Refutes an equation whose constant is no multiple of the divisor of its coefficients. */
export function refuteEquation(tools: IntegerTools, equation: Goal): Fact {
  const { sum } = tools.integers.reading(equation.formula);
  if (sum.size === 0) return combine(tools, FALSE, [[sum.constant > 0n ? -1n : 1n, equation]]).fact;
  const divisor = sum.content();
  const halves = [1n, -1n].map((sign): Part => {
    const rounded = formulaOf(tools, sum.scaled(sign).divided(divisor));
    return [1n, combine(tools, rounded, [[sign, equation]], divisor)];
  });
  return combine(tools, FALSE, halves).fact;
}

/**
 * Proves that an atom equals a literal whose polynomial is the atom's, less `rest`, over `factor`.
 * The Boolean part of that proof is made once for each factor and rest, and a use only shows the
 * identity between the polynomials.
 */
export function sameAtom(
  tools: IntegerTools,
  [atom, literal]: readonly [Term, Term],
  factor: bigint,
  rest: bigint,
): Fact {
  const { lemmas, integers } = tools;
  const { terms, proof } = lemmas;
  const isNegated = terms.op(literal) === Op.Not;
  const lemma = scaling(tools, terms.op(atom), isNegated, factor, rest);
  const sides = [atom, isNegated ? terms.operand(literal, 0) : literal].flatMap((formula) =>
    terms.operands(formula),
  );
  const { hypotheses, conclusion, fact } = lemmas.sequent(lemma, sides);
  const [left, right] = terms.operands(hypotheses[0]);
  return proof.cut(conclusion, fact, [proof.ring(left, right, integers.unknowns(sides))]);
}

function difference(terms: Terms, x: Term, y: Term): Term {
  return terms.make(Op.Plus, x, terms.make(Op.Times, terms.integer(-1n), y));
}

function scaling(
  tools: IntegerTools,
  op: Op,
  isNegated: boolean,
  factor: bigint,
  rest: bigint,
): Schema {
  return {
    state(terms, [a, b, c, d]) {
      const inner = isNegated ? difference(terms, c, d) : difference(terms, d, c);
      const multiple = terms.make(Op.Times, terms.integer(factor), inner);
      const scaled = terms.make(Op.Plus, multiple, terms.integer(isNegated ? rest - factor : rest));
      const literal = isNegated ? terms.not(terms.make(op, c, d)) : terms.make(op, c, d);
      return {
        hypotheses: [terms.equal(difference(terms, b, a), scaled)],
        conclusion: terms.equal(terms.make(op, a, b), literal),
      };
    },
    prove(lemmas, implication) {
      const [atom, literal] = lemmas.terms.operands(implication.conclusion);
      const identity = supposed(lemmas.proof, implication.hypotheses[0]);
      const oneWay = (from: Term, to: Term, factors: bigint[], divisor: bigint): Sequent => {
        const parts: Part[] = [
          [factors[0], supposed(lemmas.proof, from)],
          [factors[1], identity],
        ];
        const { fact } = combine(tools, to, parts, divisor);
        return { hypotheses: [from, identity.formula], conclusion: to, fact };
      };
      const sign = factor < 0n ? -1n : 1n;
      return lemmas.blast(implication, [
        oneWay(atom, literal, [sign, sign], magnitude(factor)),
        oneWay(literal, atom, [factor, -1n], 1n),
      ]);
    },
  };
}
