/**
 * Lemmas that refute a wrong guess for the quotient q or the remainder r of x by y. The two share a
 * circuit, so they are guessed together. The first lemmas are bounds, such as r < y and q <= x.
 * Later ones fix the length of q, or state `x = q * y + r` at a value of q or y that makes the
 * product a few shifts. Bit-blasting could not prove these at real widths, so they come from the
 * signature's axioms.
 */
import type { Sequent } from "../../proof/facts";
import type { Tools } from "../../simplify/rule";
import { bitLength, isPowerOfTwo, trailingZeros } from "../../term/arithmetic";
import { Op } from "../../term/operators";
import { ones } from "../../term/patterns";
import type { Term } from "../../term/terms";
import type { Candidate } from "../procedure";
import { atFactor, type Refuter, withValues } from "./instances";

export class DivisionLemmas implements Refuter {
  constructor(private readonly tools: Tools) {}

  group(term: Term): Term[] {
    const [x, y] = this.tools.terms.operands(term);
    return [Op.Udiv, Op.Urem].map((op) => this.tools.terms.make(op, x, y));
  }

  scheme(term: Term, candidate: Candidate): Sequent | undefined {
    const { terms, lemmas } = this.tools;
    const { proof } = lemmas;
    const operands = terms.operands(term);
    const width = terms.width(term);
    const [x, y, q, r] = [...operands, ...this.group(term)].map((part) => candidate.value(part));
    if (y === 0n) return q === ones(width) ? this.identity(term, 1, y) : this.byZero(term);
    if (r >= y) return proof.axiom("remainder-below-divisor", ...operands);
    if (r > x) return proof.axiom("remainder-bound", ...operands);
    if (q > x) return proof.axiom("quotient-bound", ...operands);
    for (const k of [0, 1])
      if ((q >> BigInt(k) === 0n) !== x >> BigInt(k) < y) return this.scale(term, k);
    if (BigInt.asUintN(width, q * y + r) === x) return undefined;
    return q <= 1n ? this.identity(term, 0, q) : y === 1n ? this.identity(term, 1, y) : undefined;
  }

  instance(term: Term, candidate: Candidate): Sequent[] {
    const { tools } = this;
    const group = this.group(term);
    const [x, y, q, r] = [...tools.terms.operands(term), ...group].map((part) =>
      candidate.value(part),
    );
    if (isPowerOfTwo(y)) return [this.byPower(term, y), this.identity(term, 1, y)!];
    const [guessed, right] = [bitLength(q), bitLength(x / y)];
    if (guessed !== right) return [this.scale(term, Math.min(guessed, right))];
    const adds = BigInt.asUintN(tools.terms.width(term), q * y + r) === x;
    const identity = adds ? undefined : (this.identity(term, 0, q) ?? this.identity(term, 1, y));
    return identity ? [identity] : group.map((member) => withValues(tools, member, [x, y]));
  }

  /** q < 2^k exactly when x / 2^k < y. */
  private scale(term: Term, k: number): Sequent {
    const { terms, build, lemmas } = this.tools;
    return lemmas.proof.axiom(
      "quotient-scale",
      ...terms.operands(term),
      build.number(term, BigInt(k)),
    );
  }

  /** `x = q * y + r`, where q (side 0) or y (side 1) has a sparse value. */
  private identity(term: Term, side: number, value: bigint): Sequent | undefined {
    const { terms, build, lemmas } = this.tools;
    const { proof } = lemmas;
    const [x, y] = terms.operands(term);
    const [q, r] = this.group(term);
    const product = build.mul(q, y);
    const shifts = atFactor(this.tools, product, side, value);
    if (!shifts) return undefined;
    const total = build.add(terms.operand(shifts.conclusion, 1), r);
    const fact = proof.later(() =>
      proof.trans(x, total, [
        proof.applyAxiom("division", [x, y]),
        proof.cong(build.add(product, r), total, [shifts.fact]),
      ]),
    );
    return { hypotheses: shifts.hypotheses, conclusion: terms.equal(x, total), fact };
  }

  private byZero(term: Term): Sequent {
    const { terms, build, lemmas } = this.tools;
    const axiom = lemmas.proof.axiom("quotient-by-zero", terms.operand(term, 0));
    return this.atDivisor(term, build.number(term, 0n), axiom);
  }

  private byPower(term: Term, power: bigint): Sequent {
    const { terms, build, lemmas } = this.tools;
    const k = build.number(term, BigInt(trailingZeros(power)));
    const axiom = lemmas.proof.axiom("quotient-by-power", terms.operand(term, 0), k);
    return this.atDivisor(term, terms.make(Op.Shl, build.number(term, 1n), k), axiom);
  }

  /** From an axiom `x / divisor = result`: `y = divisor ⊢ q = result`. */
  private atDivisor(term: Term, divisor: Term, axiom: Sequent): Sequent {
    const { terms, lemmas } = this.tools;
    const { proof } = lemmas;
    const [q] = this.group(term);
    const [instance, result] = terms.operands(axiom.conclusion);
    const hypothesis = terms.equal(terms.operand(term, 1), divisor);
    const fact = proof.trans(q, result, [
      proof.cong(q, instance, [undefined, proof.suppose(hypothesis)]),
      axiom.fact,
    ]);
    return {
      hypotheses: [hypothesis, ...axiom.hypotheses],
      conclusion: terms.equal(q, result),
      fact,
    };
  }
}
