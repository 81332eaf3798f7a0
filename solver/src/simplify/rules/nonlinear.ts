/** Rules about products and quotients of variables, which bit-blasting cannot prove. */
import type { Sequent } from "../../proof/facts";
import { isDefined, Op } from "../../term/operators";
import { definitionOf } from "../../term/signature";
import type { Term } from "../../term/terms";
import { balance } from "../balance";
import { type Match, type Method, type Rule, rule, type Tools } from "../rule";

/** A proof by cases on a shift distance grows with the square of the width. */
const MAX_CASES = 64;

/** An axiom whose conclusion may be one defined operator, in core operators. */
function coreAxiom({ terms, lemmas: { proof } }: Tools, name: string, ...args: Term[]): Sequent {
  const axiom = proof.axiom(name, ...args);
  if (!isDefined(terms.op(axiom.conclusion))) return axiom;
  const conclusion = definitionOf(terms, axiom.conclusion);
  const fact = proof.convert(conclusion, axiom.fact, proof.unfold(axiom.conclusion, conclusion));
  return { ...axiom, conclusion, fact };
}

/** `y = 0 ⊢ x / y = ones`. */
function byZeroDivisor({ terms, build, lemmas: { proof } }: Tools, x: Term, y: Term): Sequent {
  const axiom = proof.axiom("quotient-by-zero", x);
  const [instance, result] = terms.operands(axiom.conclusion);
  const quotient = terms.make(Op.Udiv, x, y);
  const hypothesis = terms.equal(y, build.number(y, 0n));
  const premise = proof.suppose(hypothesis);
  const fact = proof.trans(quotient, result, [
    proof.cong(quotient, instance, [undefined, premise]),
    axiom.fact,
  ]);
  return { hypotheses: [hypothesis], conclusion: terms.equal(quotient, result), fact };
}

/** Proves a rule about `x / y` or `x % y` from the bounds on quotients and remainders. */
const byBounds: Method = ({ term }, result, tools) => {
  const { terms, build, lemmas } = tools;
  const [x, y] = terms.operands(term);
  const given =
    terms.op(term) === Op.Urem
      ? [coreAxiom(tools, "remainder-bound", x, y)]
      : [
          byZeroDivisor(tools, x, y),
          coreAxiom(tools, "quotient-bound", x, y),
          ...[0n, 1n].map((k) => coreAxiom(tools, "quotient-scale", x, y, build.number(x, k))),
        ];
  return lemmas.blastLinear({ hypotheses: [], conclusion: terms.equal(term, result) }, given);
};

const byDivision: Method = ({ term, x, y }, result, { terms, lemmas }) => {
  const { conclusion, fact } = lemmas.proof.axiom("division", x, y);
  return balance(lemmas, terms.operands(conclusion), fact, [term, result], -1n, []);
};

/** For each distance k, both sides are `x * y * 2^k`. */
const byDistances: Method = ({ term, x, y, s }, result, { terms, build, lemmas }) => {
  const { proof } = lemmas;
  const width = terms.width(x);
  const conclusion = terms.equal(term, result);
  const product = terms.operand(result, 0);
  const cases = Array.from({ length: width + 1 }, (_, k): Sequent => {
    const distance = build.number(s, BigInt(k));
    const hypotheses = [k < width ? terms.equal(s, distance) : build.not(build.ult(s, distance))];
    const shifts = (operand: Term): Sequent["fact"] => {
      const shifted = terms.equal(terms.make(Op.Shl, operand, s), build.shiftLeft(operand, k));
      return lemmas.blastLinear({ hypotheses, conclusion: shifted }, []);
    };
    const fixed = terms.operands(term).map((factor) => (factor === y ? y : build.shiftLeft(x, k)));
    const left = build.mul(fixed[0], fixed[1]);
    const premise = shifts(x);
    const fact = proof.trans(term, result, [
      proof.cong(term, left, [premise, premise]),
      proof.ring(left, build.shiftLeft(product, k), []),
      shifts(product),
    ]);
    return { hypotheses, conclusion, fact };
  });
  return lemmas.byCases({ hypotheses: [], conclusion }, cases, [conclusion]);
};

/**
 * A product with a factor that one bit `b` decides, such as a flag, a mask or a sign, is a choice
 * between two products with constants. `values` gives the factor where the bit is set, and clear.
 */
function twoValued(
  name: string,
  factor: string,
  values: (match: Match, tools: Tools) => [bigint, bigint],
): Rule {
  const choice: Rule["apply"] = (match, tools) => {
    const { b, y } = match;
    const { terms, build } = tools;
    if (terms.width(b) > 1 || terms.isConstant(y)) return undefined;
    const [set, clear] = values(match, tools).map((value) => build.mul(build.number(y, value), y));
    return build.ite(b, set, clear);
  };
  return rule(name, `(bvmul ${factor} y)`, choice, { level: 2, by: byBit });
}

const byBit: Method = ({ term, b, y }, result, { terms, build, lemmas }) => {
  const factor = terms.operands(term).find((operand) => operand !== y)!;
  const cases = [b, build.not(b)].map((hypothesis, i): Sequent => {
    const hypotheses = [hypothesis];
    const branch = terms.operand(result, i + 1);
    const value = terms.operands(branch).find((operand) => operand !== y)!;
    const premise = lemmas.blast({ hypotheses, conclusion: terms.equal(factor, value) });
    const [first, second] = terms.operands(term).map((operand) => (operand === y ? y : value));
    const fixed = terms.rebuild(term, first, second);
    const fact = lemmas.proof.trans(term, branch, [
      lemmas.proof.cong(term, fixed, [premise, premise]),
      lemmas.proof.ring(fixed, branch, []),
    ]);
    return { hypotheses, conclusion: terms.equal(term, branch), fact };
  });
  const implication = { hypotheses: [], conclusion: terms.equal(term, result) };
  return lemmas.blast(implication, cases, (part) => terms.op(part) === Op.Mul);
};

export const nonlinearRules: readonly Rule[] = [
  rule("udiv-self", "(bvudiv x x)", "(ite (= x 0) ones 1)", { level: 2, by: byBounds }),
  rule("udiv-of-zero", "(bvudiv 0 x)", "(ite (= x 0) ones 0)", { level: 2, by: byBounds }),
  rule("urem-of-zero", "(bvurem 0 x)", "0", { level: 2, by: byBounds }),
  rule("mul-quotient", "(bvmul (bvudiv x y) y)", "(bvsub x (bvurem x y))", {
    level: 3,
    by: byDivision,
  }),
  rule("mul-shift", "(bvmul (bvshl x s) y)", "(bvshl (bvmul x y) s)", {
    level: 3,
    when: ({ x }, { terms }) => terms.width(x) <= MAX_CASES,
    by: byDistances,
  }),
  twoValued("mul-flag", "(concat 0 b)", () => [1n, 0n]),
  twoValued("mul-mask", "(sign_extend b)", () => [-1n, 0n]),
  twoValued("mul-sign", "(concat (sign_extend b) #c)", ({ c }, { terms }) => [
    terms.value(c) - (1n << BigInt(terms.width(c))),
    terms.value(c),
  ]),
  twoValued("mul-choice", "(ite b #c #d)", ({ c, d }, { terms }) => [
    terms.value(c),
    terms.value(d),
  ]),
];
