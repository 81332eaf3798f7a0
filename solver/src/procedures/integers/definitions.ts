/**
 * What is known about an integer term that is no sum or product. An `ite` equals the branch that the
 * candidate takes. A quotient and a remainder obey Euclid's equation, with bounds that depend on the
 * sign that the candidate gives the divisor. The constraints have those choices as hypotheses.
 */
import { schema } from "../../bitblast/lemmas";
import type { Fact, Sequent } from "../../proof/facts";
import { byLiterals, combine, supposed } from "../../simplify/integers/steps";
import type { Tools } from "../../simplify/rule";
import { Op } from "../../term/operators";
import { FALSE, type Term } from "../../term/terms";
import type { Candidate } from "../procedure";
import type { Translations } from "./translations";
import type { Constraint } from "./constraint";

/** The lemma that a remainder is not negative, given which side of zero the divisor is on. */
function remainderSign(tools: Tools, side: string): ReturnType<typeof schema> {
  return schema("x y", [side], "(<= #i0 (mod x y))", (lemmas, claim, [x, y]) => {
    const { terms, proof } = lemmas;
    const sign = proof.axiom("mod-sign", x, y);
    const isZero = terms.operand(sign.hypotheses[0], 0);
    const nonzero = supposed(proof, claim.hypotheses[0]);
    const factor = terms.operand(nonzero.formula, 0) === y ? -1n : 1n;
    const { fact } = combine(tools, FALSE, [
      [1n, nonzero],
      [factor, supposed(proof, isZero)],
    ]);
    const clash = { hypotheses: [nonzero.formula, isZero], conclusion: FALSE, fact };
    return byLiterals(lemmas, claim, [sign, clash]);
  });
}

export class Definitions {
  private readonly signs: Record<string, ReturnType<typeof schema>>;

  constructor(
    private readonly tools: Tools,
    private readonly translations: Translations,
  ) {
    this.signs = {
      positive: remainderSign(tools, "(<= #i1 y)"),
      negative: remainderSign(tools, "(<= y #i-1)"),
    };
  }

  of(term: Term, candidate: Candidate): readonly Constraint[] {
    const { terms, lemmas } = this.tools;
    const { translations } = this;
    const operands = terms.operands(term);
    switch (terms.op(term)) {
      case Op.Ite: {
        const axiom = candidate.holds(operands[0]) ? "ite-then" : "ite-else";
        return translations.once(term, axiom, () => [lemmas.proof.axiom(axiom, ...operands)]);
      }
      case Op.Div:
      case Op.Mod:
        return this.division(operands[0], operands[1], candidate);
      case Op.Times:
        return translations.once(term, "factors", () => this.namedFactors(term));
      default:
        return [];
    }
  }

  private division(x: Term, y: Term, candidate: Candidate): readonly Constraint[] {
    const { terms, lemmas } = this.tools;
    const { proof } = lemmas;
    const isAtMost = (a: Term, b: Term): boolean =>
      terms.isNumeral(y)
        ? terms.value(a) <= terms.value(b)
        : candidate.holds(terms.make(Op.AtMost, a, b));
    const isPositive = isAtMost(terms.integer(1n), y);
    const side = isPositive ? "positive" : isAtMost(y, terms.integer(-1n)) ? "negative" : "zero";
    return this.translations.once(terms.make(Op.Mod, x, y), side, () => [
      proof.axiom("euclid", x, y),
      ...(side === "zero"
        ? [this.byZero(x, y)]
        : [lemmas.sequent(this.signs[side], [x, y]), proof.axiom(`mod-below-${side}`, x, y)]),
    ]);
  }

  /** A divisor that is neither positive nor negative makes the quotient zero. */
  private byZero(x: Term, y: Term): Sequent {
    const { tools } = this;
    const { terms, lemmas } = tools;
    const { proof } = lemmas;
    const atMost = (a: Term, b: Term): Term => terms.make(Op.AtMost, a, b);
    const [zero, quotient] = [terms.integer(0n), terms.make(Op.Div, x, y)];
    const sides = [atMost(terms.integer(1n), y), atMost(y, terms.integer(-1n))];
    const hypotheses = sides.map((side) => terms.not(side));
    const fact = proof.later(() => {
      const bounds = [atMost(y, zero), atMost(zero, y)].map(
        (bound, i) => combine(tools, bound, [[1n, supposed(proof, hypotheses[i])]]).fact,
      );
      const isZero = proof.applyAxiom("antisymmetry", [y, zero], bounds);
      const same = proof.cong(quotient, terms.make(Op.Div, x, zero), [undefined, isZero]);
      return proof.trans(quotient, zero, [
        y === zero ? undefined : same,
        proof.applyAxiom("div-by-zero", [x]),
      ]);
    });
    return { hypotheses, conclusion: terms.equal(quotient, zero), fact };
  }

  /** A product that is too large to multiply out is the product of two new symbols. */
  private namedFactors(product: Term): Sequent[] {
    const { terms, lemmas } = this.tools;
    const { proof } = lemmas;
    const factors = terms.operands(product);
    const names = factors.map((factor) => lemmas.define(factor));
    const named = terms.make(Op.Times, names[0].symbol, names[1].symbol);
    const facts: Fact[] = names.map(({ fact }) => fact);
    const equation = (left: Term, right: Term, fact: Fact): Sequent => ({
      hypotheses: [],
      conclusion: terms.equal(left, right),
      fact,
    });
    return [
      ...names.map(({ symbol, fact }, i) => equation(symbol, factors[i], fact)),
      equation(product, named, proof.cong(product, named, facts)),
    ];
  }
}
