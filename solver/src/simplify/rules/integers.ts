/**
 * Rewrites on integers. Sums and products are left as they are written, and only atoms get a normal
 * form: the polynomial on the left, without a common divisor and with a positive first coefficient,
 * and the constant on the right. An equation is solved for a variable where that takes no division,
 * which lets substitution remove the variable.
 */
import { HOLDS } from "../../bitblast/lemmas";
import type { Fact } from "../../proof/facts";
import { magnitude } from "../../term/integers";
import { Op } from "../../term/operators";
import { FALSE, type Term, TRUE } from "../../term/terms";
import { Linear } from "../integers/linear";
import { combine, refuteEquation, sameAtom, supposed } from "../integers/steps";
import { type Match, type Method, procedural, type Rule, type Tools } from "../rule";

/** The monomial for which an equation is solved: the innermost bound variable, or the newest symbol. */
function subject(sum: Linear, { terms, integers }: Tools): number | undefined {
  const rank = (monomial: number): number => {
    const [unknown] = integers.factors[monomial];
    if (integers.isProduct(monomial) || magnitude(sum.coefficient(monomial)) !== 1n) return 0;
    if (terms.op(unknown) === Op.Bound) return 2 ** 40 - terms.loose(unknown);
    return terms.op(unknown) === Op.Symbol ? unknown : 0;
  };
  const best = sum.variables.reduce((x, y) => (rank(y) > rank(x) ? y : x));
  return rank(best) > 0 ? best : undefined;
}

function normalEquation({ term, x }: Match, tools: Tools): Term | undefined {
  const { terms, integers, build } = tools;
  if (!terms.isInteger(x)) return undefined;
  const whole = integers.reading(term).sum;
  if (whole.size === 0) return build.bool(whole.constant === 0n);
  const divisor = whole.content();
  if (whole.constant % divisor !== 0n) return FALSE;
  const sum = whole.divided(divisor).scaled(whole.sign);
  const solved = subject(sum, tools);
  if (solved === undefined) {
    return terms.equal(integers.term(sum.withConstant(0n)), terms.integer(-sum.constant));
  }
  const value = Linear.variable(solved).plus(sum, -sum.coefficient(solved));
  return terms.equal(integers.factors[solved][0], integers.term(value));
}

function normalInequality({ term }: Match, { terms, integers, build }: Tools): Term {
  const whole = integers.reading(term).sum;
  if (whole.size === 0) return build.bool(whole.constant >= 0n);
  const sum = whole.divided(whole.content());
  const upper = sum.sign < 0n ? sum : sum.complement();
  const left = integers.term(upper.scaled(-1n).withConstant(0n));
  const atom = terms.make(Op.AtMost, left, terms.integer(upper.constant));
  return sum.sign < 0n ? atom : terms.not(atom);
}

const byNormalForm: Method = ({ term }, result, tools) => {
  const { terms, integers, lemmas } = tools;
  if (result === TRUE) return lemmas.apply(HOLDS, [term], [combine(tools, term, []).fact]);
  const { sum, isEquation } = integers.reading(term);
  if (result === FALSE) {
    const premise = supposed(lemmas.proof, term);
    const fact: Fact = isEquation
      ? refuteEquation(tools, premise)
      : combine(tools, FALSE, [[1n, premise]]).fact;
    const claim = { hypotheses: [], conclusion: terms.equal(term, FALSE) };
    return lemmas.blast(claim, [{ hypotheses: [term], conclusion: FALSE, fact }]);
  }
  const normal = integers.reading(result).sum;
  const factor = sum.coefficients[0] / normal.coefficients[0];
  return sameAtom(tools, [term, result], factor, sum.constant - factor * normal.constant);
};

/** A term such as `(i + 1) - 1` becomes its plain form, so that reads at equal indices are one term. */
function shortForm({ term }: Match, { integers }: Tools): Term | undefined {
  const sum = integers.short(term);
  return sum && sum.size <= 1 && integers.degree(sum) <= 1 ? integers.term(sum) : undefined;
}

const byRing: Method = ({ term }, result, { lemmas, integers }) =>
  lemmas.proof.ring(term, result, integers.unknowns([term, result]));

/** An atom about a choice between numbers, as C's conditions give, becomes a choice between atoms. */
function intoBranches({ term, c, x, y, k }: Match, { terms }: Tools): Term | undefined {
  const isFinite = (branch: Term): boolean =>
    terms.isNumeral(branch) || terms.op(branch) === Op.Ite;
  // The proof expects the number on the right, where the normal form of an equation puts it.
  if (terms.operand(term, 1) !== k) return undefined;
  if (!terms.isNumeral(k) || !isFinite(x) || !isFinite(y)) return undefined;
  return terms.make(Op.Ite, c, terms.rebuild(term, x, k), terms.rebuild(term, y, k));
}

const byBranch: Method = ({ term }, result, { terms, lemmas }) => {
  const [choice, k] = terms.operands(term);
  const op = terms.op(term);
  return lemmas.apply(
    {
      state: (_, [c, x, y, z]) => ({
        hypotheses: [],
        conclusion: terms.equal(
          terms.make(op, terms.make(Op.Ite, c, x, y), z),
          terms.make(Op.Ite, c, terms.make(op, x, z), terms.make(op, y, z)),
        ),
      }),
      prove(_, claim, [c, x, y]) {
        const [atom, branches] = terms.operands(claim.conclusion);
        const cases = ["ite-then", "ite-else"].map((name, i) => {
          const { hypotheses, fact } = lemmas.proof.axiom(name, c, x, y);
          const branch = terms.operand(branches, i + 1);
          const same = lemmas.proof.cong(atom, branch, [fact, undefined]);
          return { hypotheses, conclusion: terms.equal(atom, branch), fact: same };
        });
        return lemmas.blast(claim, cases);
      },
    },
    [terms.operand(result, 0), terms.operand(choice, 1), terms.operand(choice, 2), k],
  );
};

export const integerRules: readonly Rule[] = [
  procedural("integer-sum", "(+ x y)", shortForm, byRing),
  procedural("integer-product", "(* x y)", shortForm, byRing),
  procedural("integer-equal-choice", "(= (ite c x y) k)", intoBranches, byBranch, 2),
  procedural("integer-order-choice", "(<= (ite c x y) k)", intoBranches, byBranch, 2),
  procedural("integer-equal", "(= x y)", normalEquation, byNormalForm),
  procedural("integer-order", "(<= x y)", normalInequality, byNormalForm),
];
