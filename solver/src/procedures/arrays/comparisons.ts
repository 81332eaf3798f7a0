/**
 * How lemmas about arrays compare indices. To the SAT core an equation between wide terms is a
 * circuit, and it is slow to find even simple relations between such circuits. It is helped in two
 * ways:
 *
 * - `x + 1 = y + 3` is restated as `x - y = 2`. All equations between offsets from x and y then
 *   share one subtraction, and exclude each other by unit propagation.
 * - When equations between three terms form a triangle, transitivity among them is added as lemmas.
 */
import type { Schema } from "../../bitblast/lemmas";
import type { Equation, Sequent } from "../../proof/facts";
import { addressOf, distance, originOf, sameAddress } from "../../simplify/arrays/addresses";
import { sameEquation } from "../../simplify/balance";
import type { Rewriter } from "../../simplify/rewriter";
import type { Work } from "../../term/meter";
import { Op } from "../../term/operators";
import { NONE, type Term, type Terms } from "../../term/terms";
import type { Candidate } from "../procedure";

/** Between narrower terms, transitivity is as quickly found on the bits. */
const NARROWEST = 8;
/** A new equation gets transitivity for at most this many triangles for each bit of its sides. */
const TRIANGLES_A_BIT = 4;

/** `x + a = y + b` is `x - y = b - a`, or `y - x = a - b`. */
const DIFFERENCES = [1n, -1n].map((sign): Schema => ({
  state(terms, [x, y, a, b]) {
    const sums = terms.equal(terms.make(Op.Add, x, a), terms.make(Op.Add, y, b));
    const [p, q, c, d] = sign > 0n ? [x, y, a, b] : [y, x, b, a];
    const differences = terms.equal(distance(terms, p, q), distance(terms, d, c));
    return { hypotheses: [], conclusion: terms.equal(sums, differences) };
  },
  prove(lemmas, { conclusion }, symbols) {
    const [sums, differences] = lemmas.terms.operands(conclusion);
    return sameEquation(lemmas, sums, differences, sign, symbols);
  },
}));

/** A formula, with a proof that joins it to the one that it stands for. */
export type Restated = readonly [formula: Term, equation: Equation];

export class Comparisons {
  private readonly terms: Terms;
  private readonly restated = new Map<Term, Restated>();
  /** For a term, the equations that the SAT core has between it and others. */
  private readonly neighbours = new Map<Term, Map<Term, Term>>();

  constructor(private readonly rewriter: Rewriter) {
    this.terms = rewriter.terms;
  }

  /** Restates an equation between indices, or its negation. */
  restate(formula: Term): Restated {
    const { terms, rewriter } = this;
    if (terms.op(formula) === Op.Not) {
      const [atom, equation] = this.restate(terms.operand(formula, 0));
      const negation = terms.not(atom);
      return [negation, equation && rewriter.proof.cong(formula, negation, [equation])];
    }
    let known = this.restated.get(formula);
    if (!known) {
      const rewritten = rewriter.apply(formula);
      const [atom, step] = this.asDifference(rewritten) ?? [rewritten, undefined];
      known = [atom, rewriter.proof.join(formula, atom, rewriter.equation(formula), step)];
      this.restated.set(formula, known);
    }
    return known;
  }

  /** Notes a formula that gets bits, and tells whether it is a new equation between wide terms. */
  note(formula: Term): boolean {
    const { terms, neighbours } = this;
    if (terms.op(formula) !== Op.Equal) return false;
    const [x, y] = terms.operands(formula);
    if (terms.width(x) < NARROWEST || x === y || terms.isConstant(y)) return false;
    if (neighbours.get(x)?.has(y)) return false;
    neighbours.set(x, (neighbours.get(x) ?? new Map()).set(y, formula));
    neighbours.set(y, (neighbours.get(y) ?? new Map()).set(x, formula));
    return true;
  }

  /** Learns transitivity for the triangles that new equations, or their negations, close. */
  relate(formulas: readonly Term[], candidate: Candidate): Work {
    return this.terms.meter.each(formulas, (formula) =>
      this.triangles(formula).forEach(candidate.learn),
    );
  }

  private triangles(formula: Term): Sequent[] {
    const { terms, neighbours } = this;
    const { proof } = this.rewriter;
    const base = terms.op(formula) === Op.Not ? terms.operand(formula, 0) : formula;
    if (!this.note(base)) return [];
    const [few, many] = terms
      .operands(base)
      .map((side) => neighbours.get(side)!)
      .sort((a, b) => a.size - b.size);
    const lemmas: Sequent[] = [];
    let left = TRIANGLES_A_BIT * terms.width(terms.operand(base, 0));
    for (const [apex, side] of few) {
      if (!many.has(apex)) continue;
      if (left-- === 0) break;
      const sides = [base, side, many.get(apex)!];
      for (const conclusion of sides) {
        const hypotheses = sides.filter((other) => other !== conclusion);
        const fact = proof.later(() => {
          const [x, y] = terms.operands(conclusion);
          const isFirst = terms.operands(hypotheses[0]).includes(x);
          const links = hypotheses.map((hypothesis) => proof.suppose(hypothesis));
          return proof.trans(x, y, isFirst ? links : links.reverse());
        });
        lemmas.push({ hypotheses, conclusion, fact });
      }
    }
    return lemmas;
  }

  /**
   * An equation between two addresses, as one between the difference of their bases and a constant.
   */
  private asDifference(equation: Term): Restated | undefined {
    const { terms } = this;
    const { proof, lemmas } = this.rewriter;
    const sides = terms.operands(equation);
    if (terms.op(equation) !== Op.Equal || !terms.isVector(sides[0])) return undefined;
    const width = terms.width(sides[0]);
    const addresses = sides.map((side) => addressOf(terms, side));
    const [first, second] = addresses;
    if (first.base === NONE || second.base === NONE) return undefined;
    if (first.offset === second.offset) return undefined;
    const isTurned = first.base > second.base;
    const [p, q] = isTurned ? [second, first] : addresses;
    const difference = distance(
      terms,
      originOf(terms, p.base, width),
      originOf(terms, q.base, width),
    );
    const constant = terms.constant(width, q.offset - p.offset);
    const atom = terms.equal(difference, constant);
    const fact = proof.later(() => {
      const origins = addresses.map(({ base }) => originOf(terms, base, width));
      const offsets = addresses.map(({ offset }) => terms.constant(width, offset));
      const shift = lemmas.sequent(DIFFERENCES[+isTurned], [...origins, ...offsets]);
      const [sums, differences] = terms.operands(shift.conclusion);
      const spelled = sides.map((side, i) =>
        sameAddress(proof, side, terms.operand(sums, i), addresses[i].base),
      );
      const folded = proof.evaluate(terms.operand(differences, 1), constant);
      return proof.trans(equation, atom, [
        proof.cong(equation, sums, spelled),
        shift.fact,
        proof.cong(differences, atom, [undefined, folded]),
      ]);
    });
    return [atom, fact];
  }
}
