/**
 * Lemmas about an operator at given values of its operands, for a wrong guess that no general lemma
 * refutes. Fixing both operands rules out just that guess. If one factor has few ones, fixing it
 * alone turns the product into a few shifts and additions, which settles it for every value of the
 * other.
 */
import type { Sequent } from "../../proof/facts";
import type { Tools } from "../../simplify/rule";
import { operate, popCount, trailingZeros } from "../../term/arithmetic";
import type { Build } from "../../term/build";
import type { Term } from "../../term/terms";
import type { Candidate } from "../procedure";

/** Finds lemmas that are false of a wrong guess. */
export interface Refuter {
  /** The terms that are guessed, and whose circuits are built, together. */
  group(term: Term): Term[];
  /** One of a few general lemmas, such as that a remainder is below its divisor, if any is false. */
  scheme(term: Term, candidate: Candidate): Sequent | undefined;
  /** Lemmas about the guessed values. */
  instance(term: Term, candidate: Candidate): Sequent[];
}

/** A factor with at most this many ones, or whose negation has, is multiplied out by shifts. */
const SPARSE = 3;

/** `x * factor` by shifts and additions, if a few will do. */
export function sparseProduct(build: Build, x: Term, factor: bigint): Term | undefined {
  const negated = BigInt.asUintN(build.terms.width(x), -factor);
  const negative = popCount(negated) < popCount(factor);
  let rest = negative ? negated : factor;
  if (popCount(rest) > SPARSE) return undefined;
  const rows: Term[] = [];
  for (; rest !== 0n; rest &= rest - 1n) rows.push(build.shiftLeft(x, trailingZeros(rest)));
  const total = rows.length === 0 ? build.number(x, 0n) : rows.reduce((a, b) => build.add(a, b));
  return negative ? build.neg(total) : total;
}

/** One operand of a product has a sparse value ⊢ the product is a few shifts of the other. */
export function atFactor(
  { terms, build, lemmas }: Tools,
  product: Term,
  side: number,
  value: bigint,
): Sequent | undefined {
  if (sparseProduct(build, terms.operand(product, 1 - side), value) === undefined) return undefined;
  const { proof } = lemmas;
  const factor = build.number(product, value);
  return lemmas.sequent(
    {
      state: (_, operands) => ({
        hypotheses: [terms.equal(operands[side], factor)],
        conclusion: terms.equal(
          build.mul(operands[0], operands[1]),
          sparseProduct(build, operands[1 - side], value)!,
        ),
      }),
      prove(_, { hypotheses, conclusion }, operands) {
        const [left, right] = terms.operands(conclusion);
        const [x, y] = operands.with(side, factor);
        const premise = proof.suppose(hypotheses[0]);
        const fixed = build.mul(x, y);
        return proof.trans(left, right, [
          proof.cong(left, fixed, [premise, premise]),
          proof.ring(fixed, right, []),
        ]);
      },
    },
    terms.operands(product),
  );
}

/** `x = a, y = b ⊢ op(x, y) = c`, where c is the value of `op(a, b)`. */
export function withValues(
  { terms, build, lemmas }: Tools,
  term: Term,
  [a, b]: readonly bigint[],
): Sequent {
  const { proof } = lemmas;
  const constants = [a, b].map((value) => build.number(term, value));
  const hypotheses = terms.operands(term).map((operand, i) => terms.equal(operand, constants[i]));
  const result = build.number(term, operate(terms, term, a, b));
  const fact = proof.later(() => {
    const applied = terms.rebuild(term, constants[0], constants[1]);
    const congruence = proof.cong(
      term,
      applied,
      hypotheses.map((equation) => proof.suppose(equation)),
    );
    return proof.trans(term, result, [congruence, proof.evaluate(applied, result)]);
  });
  return { hypotheses, conclusion: terms.equal(term, result), fact };
}
