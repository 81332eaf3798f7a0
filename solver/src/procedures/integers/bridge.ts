/**
 * Bit-vectors as integers (int-blasting: Zohar et al., 2022). Below, U(t) is `ubv_to_int t`. Each
 * U(t) is an unknown with a range, and an equation that gives it by the values of t's operands. A sum
 * or a product is a remainder modulo 2^w, so its wrap-around is a quotient that propagation often
 * shows to be zero. Bitwise operators and shifts get no equation: their values come from their bits.
 */
import { type Schema, schema, TRUTH_VALUES } from "../../bitblast/lemmas";
import type { Equation, Sequent } from "../../proof/facts";
import { byLiterals, combine } from "../../simplify/integers/steps";
import type { Rewriter } from "../../simplify/rewriter";
import { Build } from "../../term/build";
import { Op } from "../../term/operators";
import { FALSE, type Term, type Terms, TRUE } from "../../term/terms";
import type { Candidate } from "../procedure";
import type { Constraint } from "./constraint";
import type { Translations } from "./translations";

const AXIOMS = new Map([
  [Op.Not, "unsigned-not"],
  [Op.Concat, "unsigned-concat"],
  [Op.Add, "unsigned-add"],
  [Op.Mul, "unsigned-mul"],
  [Op.Urem, "unsigned-rem"],
]);
const ALSO_TRANSLATED = [Op.Symbol, Op.Udiv, Op.Ite, Op.Extract, Op.SignExtend, Op.ToVector];

/** Whether the integers know all there is to know about a bit-vector term, given its operands. */
export function isTranslated(terms: Terms, term: Term): boolean {
  const op = terms.op(term);
  return AXIOMS.has(op) || ALSO_TRANSLATED.includes(op) || op === Op.Constant;
}

const MASKED = ["x", "y"].map((operand) => schema("x y", [], `(not (bvult ${operand} (and x y)))`));

const NOT_LESS = schema(
  "x y",
  ["(not (bvult x y))"],
  "(<= (ubv_to_int y) (ubv_to_int x))",
  (lemmas, claim, [x, y]) => {
    const less = lemmas.proof.axiom("unsigned-less", x, y);
    return lemmas.byCases(claim, [less], [lemmas.terms.operand(less.conclusion, 0)]);
  },
);

/** Flipping the top bits turns the signed order into the unsigned one. */
const SIGNED_ORDER = [false, true].map((holds): Schema => ({
  state(terms, [x, y]) {
    const build = new Build(terms);
    const flipped = (z: Term): Term =>
      build.concat(build.not(build.sign(z)), build.low(z, terms.width(z) - 1));
    const literal = (atom: Term): Term => (holds ? atom : terms.not(atom));
    return {
      hypotheses: [literal(terms.make(Op.Slt, x, y))],
      conclusion: literal(build.ult(flipped(x), flipped(y))),
    };
  },
}));

/** The lemma that a term of a symbol equals another, which must only wire the same bits. */
function rewiring(left: (x: Term) => Term, right: (x: Term) => Term): Schema {
  return {
    state: (terms, [x]) => ({ hypotheses: [], conclusion: terms.equal(left(x), right(x)) }),
  };
}

export class Bridge {
  private readonly terms: Terms;

  constructor(
    private readonly rewriter: Rewriter,
    private readonly translations: Translations,
  ) {
    this.terms = rewriter.terms;
  }

  /** What is known about U(term) in a candidate. */
  of(term: Term, candidate: Candidate): Constraint[] {
    const range = this.translations.once(term, "range", () => this.range(term));
    return [...range, ...this.value(term, candidate)];
  }

  /** What the truth of a comparison or a bit says. A false equation is left to the caller. */
  literal(atom: Term, holds: boolean): readonly Constraint[] {
    const { terms } = this;
    const { lemmas, proof } = this.rewriter;
    const [x, y] = terms.operands(atom);
    const op = terms.op(atom);
    if (op === Op.Extract) return this.bit(atom, holds);
    return this.translations.once(atom, String(holds), () => {
      if (op === Op.Equal) return [this.same(x, y, proof.suppose(atom), [atom])];
      if (op === Op.Ult) return [this.order(holds ? atom : terms.not(atom))];
      return [this.orderFrom(lemmas.sequent(SIGNED_ORDER[+holds], [x, y]))];
    });
  }

  /** That the bits `high` to `low` of a term are those from `cut` up, followed by those below. */
  slices(term: Term, high: number, cut: number, low: number): readonly Constraint[] {
    const { build, lemmas } = this.rewriter;
    const whole = (x: Term): Term => build.bits(x, high, low);
    const joined = (x: Term): Term =>
      build.concat(build.bits(x, high, cut), build.bits(x, cut - 1, low));
    return this.translations.once(term, `${high} ${cut} ${low}`, () => {
      const fact = lemmas.apply(rewiring(whole, joined), [term]);
      return [this.asConcatenation(whole(term), joined(term), fact)];
    });
  }

  /** The lemma that `bound < term` means the same on the bits as on the integers. */
  link(term: Term, bound: bigint): Sequent {
    const { build, proof } = this.rewriter;
    const less = proof.axiom("unsigned-less", build.number(term, bound), term);
    return this.translations.folder.sequent(less);
  }

  private unsigned(term: Term): Term {
    return this.terms.make(Op.ToInteger, term);
  }

  private range(term: Term): Sequent[] {
    const { terms, rewriter } = this;
    const { proof, build } = rewriter;
    const greatest = terms.integer(terms.value(build.ones(terms.width(term))));
    const conclusion = terms.make(Op.AtMost, this.unsigned(term), greatest);
    const fact = proof.later(() => {
      const premises = [
        proof.axiom("unsigned-sign", terms.not(term)),
        proof.axiom("unsigned-not", term),
      ];
      const parts = premises.map(
        ({ conclusion: formula, fact }) => [1n, { formula, fact }] as const,
      );
      return combine(rewriter, conclusion, parts).fact;
    });
    return [proof.axiom("unsigned-sign", term), { hypotheses: [], conclusion, fact }];
  }

  private value(term: Term, candidate: Candidate): readonly Constraint[] {
    const { terms, rewriter } = this;
    const { proof, lemmas, build } = rewriter;
    const op = terms.op(term);
    const operands = terms.operands(term);
    const [x, y] = operands;
    const once = (name: string, make: () => Sequent[]): readonly Constraint[] =>
      this.translations.once(term, name, make);
    if (terms.width(term) === 1 && op !== Op.Extract && op !== Op.Not && op !== Op.ToVector) {
      return this.bit(term, candidate.holds(term));
    }
    if (AXIOMS.has(op)) return once("value", () => [proof.axiom(AXIOMS.get(op)!, ...operands)]);
    switch (op) {
      case Op.ToVector:
        return once("value", () => [proof.axiom("unsigned-of-integer", term, x)]);
      case Op.SignExtend:
        return once("value", () => [this.extension(term)]);
      case Op.And:
        return once("value", () =>
          MASKED.map((lemma) => this.orderFrom(lemmas.sequent(lemma, operands))),
        );
      case Op.Extract:
        // The sign of a term is often that of a part of it, which slicing alone would not show.
        return once("value", () => {
          const plain = terms.width(term) === 1 ? rewriter.apply(term) : term;
          return plain === term ? [] : [this.same(term, plain, rewriter.equation(term), [])];
        });
      case Op.Ite: {
        const axiom = candidate.holds(x) ? "ite-then" : "ite-else";
        return once(axiom, () => {
          const { hypotheses, conclusion, fact } = proof.axiom(axiom, ...operands);
          return [this.same(term, terms.operand(conclusion, 1), fact, hypotheses)];
        });
      }
      case Op.Udiv: {
        const isZero = terms.equal(y, build.number(y, 0n));
        if (!(terms.isConstant(y) ? terms.value(y) === 0n : candidate.holds(isZero))) {
          return once("value", () => [proof.axiom("unsigned-div", x, y)]);
        }
        return once("by zero", () => {
          const { conclusion, fact } = proof.axiom("quotient-by-zero", x);
          const [byZero, ones] = terms.operands(conclusion);
          const same = proof.cong(term, byZero, [undefined, proof.suppose(isZero)]);
          return [
            this.same(
              term,
              ones,
              proof.trans(term, ones, [term === byZero ? undefined : same, fact]),
              [isZero],
            ),
          ];
        });
      }
      default:
        return [];
    }
  }

  private bit(term: Term, holds: boolean): readonly Constraint[] {
    return this.translations.once(term, `bit ${holds}`, () => {
      const { hypotheses, fact } = this.rewriter.lemmas.sequent(TRUTH_VALUES[+holds], [term]);
      return [this.same(term, holds ? TRUE : FALSE, fact, hypotheses)];
    });
  }

  /** Equal vectors have equal values. */
  private same(x: Term, y: Term, equation: Equation, hypotheses: readonly Term[]): Sequent {
    const [left, right] = [this.unsigned(x), this.unsigned(y)];
    const fact = this.rewriter.proof.cong(left, right, [equation]);
    return { hypotheses, conclusion: this.terms.equal(left, right), fact };
  }

  private asConcatenation(term: Term, concatenation: Term, equation: Equation): Sequent {
    const { terms } = this;
    const { proof } = this.rewriter;
    const joined = proof.axiom("unsigned-concat", ...terms.operands(concatenation));
    const [left, right] = [this.unsigned(term), terms.operand(joined.conclusion, 1)];
    const fact = proof.trans(left, right, [
      this.same(term, concatenation, equation, []).fact,
      joined.fact,
    ]);
    return { hypotheses: [], conclusion: terms.equal(left, right), fact };
  }

  /** What `bvult`, or its negation, says about the values. */
  private order(literal: Term): Sequent {
    const { terms } = this;
    const { lemmas, proof } = this.rewriter;
    if (terms.op(literal) === Op.Not) {
      return lemmas.sequent(NOT_LESS, terms.operands(terms.operand(literal, 0)));
    }
    const less = proof.axiom("unsigned-less", ...terms.operands(literal));
    const conclusion = terms.operand(less.conclusion, 1);
    const fact = proof.convert(conclusion, proof.suppose(literal), less.fact);
    return { hypotheses: [literal], conclusion, fact };
  }

  /** The same for the conclusion of a lemma. */
  private orderFrom(lemma: Sequent): Sequent {
    const { conclusion, fact } = this.order(lemma.conclusion);
    const discharged = this.rewriter.proof.cut(conclusion, fact, [lemma.fact]);
    return { hypotheses: lemma.hypotheses, conclusion, fact: discharged };
  }

  /** A sign extension is copies of the sign before the operand, and copies of a bit are a multiple of it. */
  private extension(term: Term): Sequent {
    const { terms } = this;
    const { lemmas, build } = this.rewriter;
    const operand = terms.operand(term, 0);
    const extra = terms.width(term) - terms.width(operand);
    if (terms.width(operand) === 1) return lemmas.sequent(copies(extra), [operand]);
    const joined = (x: Term): Term => build.concat(terms.signExtend(build.sign(x), extra - 1), x);
    const lemma = rewiring((x) => terms.signExtend(x, extra), joined);
    return this.asConcatenation(term, joined(operand), lemmas.apply(lemma, [operand]));
  }
}

/** The value of a bit with `extra` copies before it. Both sides are evaluated for each value of the bit. */
function copies(extra: number): Schema {
  const ones = (1n << BigInt(extra + 1)) - 1n;
  const sides = (terms: Terms, bit: Term): [Term, Term] => [
    terms.make(Op.ToInteger, terms.signExtend(bit, extra)),
    terms.make(Op.Times, terms.make(Op.ToInteger, bit), terms.integer(ones)),
  ];
  return {
    state: (terms, [bit]) => ({ hypotheses: [], conclusion: terms.equal(...sides(terms, bit)) }),
    prove(lemmas, claim, [bit]) {
      const { terms, proof } = lemmas;
      const open = sides(terms, bit);
      const given = TRUTH_VALUES.map((lemma, value) => {
        const { hypotheses, fact } = lemmas.sequent(lemma, [bit]);
        const [left, right] = sides(terms, value === 1 ? TRUE : FALSE).map((closed, i) => {
          const inner = proof.cong(terms.operand(open[i], 0), terms.operand(closed, 0), [fact]);
          const number = terms.integer(ones * BigInt(value));
          const links = [proof.cong(open[i], closed, [inner]), proof.evaluate(closed, number)];
          return proof.trans(open[i], number, links);
        });
        return { ...claim, hypotheses, fact: proof.trans(open[0], open[1], [left, right]) };
      });
      return byLiterals(lemmas, claim, given);
    },
  };
}
