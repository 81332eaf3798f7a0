/**
 * Lemmas that refute a wrong guess for `x * y`. The first are about the factors 0, 1 and -1, and
 * about the lowest bits, which depend only on the lowest bits of the operands. Later ones are about
 * powers of two, trailing zeros, and at last the operands' values. Each is proved at any width by
 * congruence, `ring` and evaluation, with no axiom.
 */
import type { Sequent } from "../../proof/facts";
import type { Tools } from "../../simplify/rule";
import { isPowerOfTwo, trailingZeros } from "../../term/arithmetic";
import { ones } from "../../term/patterns";
import type { Term } from "../../term/terms";
import type { Candidate } from "../procedure";
import { atFactor, type Refuter, withValues } from "./instances";

/** The low bits of a product that are computed exactly, before any instance. */
const EXACT_BITS = 2;

export class ProductLemmas implements Refuter {
  constructor(private readonly tools: Tools) {}

  group(term: Term): Term[] {
    return [term];
  }

  scheme(term: Term, candidate: Candidate): Sequent | undefined {
    const { terms } = this.tools;
    const values = terms.operands(term).map((operand) => candidate.value(operand));
    const simple = values.findIndex((value) => value <= 1n || value === ones(terms.width(term)));
    if (simple >= 0) return atFactor(this.tools, term, simple, values[simple]);
    const error = candidate.value(term) - values[0] * values[1];
    return BigInt.asUintN(EXACT_BITS, error) === 0n ? undefined : this.lowBits(term, EXACT_BITS);
  }

  instance(term: Term, candidate: Candidate): Sequent[] {
    const { tools } = this;
    const values = tools.terms.operands(term).map((operand) => candidate.value(operand));
    const power = values.findIndex(isPowerOfTwo);
    if (power >= 0) return [atFactor(tools, term, power, values[power])!];
    const zeros = values.map(trailingZeros);
    const side = zeros[0] > zeros[1] ? 0 : 1;
    const breaksZeros = BigInt.asUintN(zeros[side], candidate.value(term)) !== 0n;
    if (breaksZeros) return [this.lowZeros(term, side, zeros[side])];
    return [
      atFactor(tools, term, 0, values[0]) ??
        atFactor(tools, term, 1, values[1]) ??
        withValues(tools, term, values),
    ];
  }

  /** The low bits of a product are the product of the operands' low bits. */
  private lowBits(term: Term, count: number): Sequent {
    const { terms, build, lemmas } = this.tools;
    return lemmas.sequent(
      {
        state: (_, [x, y]) => ({
          hypotheses: [],
          conclusion: terms.equal(
            build.low(build.mul(x, y), count),
            build.mul(build.low(x, count), build.low(y, count)),
          ),
        }),
        prove: (_, { conclusion }) =>
          lemmas.proof.ring(terms.operand(conclusion, 0), terms.operand(conclusion, 1), []),
      },
      terms.operands(term),
    );
  }

  /** The low bits of one operand are zero ⊢ so are the product's. */
  private lowZeros(term: Term, side: number, count: number): Sequent {
    const { terms, build, lemmas } = this.tools;
    const { proof } = lemmas;
    const zero = build.zero(count);
    return lemmas.sequent(
      {
        state: (_, operands) => ({
          hypotheses: [terms.equal(build.low(operands[side], count), zero)],
          conclusion: terms.equal(build.low(build.mul(operands[0], operands[1]), count), zero),
        }),
        prove(_, { hypotheses, conclusion }, operands) {
          const low = terms.operand(conclusion, 0);
          const other = build.low(operands[1 - side], count);
          const [narrow, zeroed] = [
            build.mul(build.low(operands[side], count), other),
            build.mul(zero, other),
          ];
          const steps = [
            proof.ring(low, narrow, []),
            proof.cong(narrow, zeroed, [proof.suppose(hypotheses[0])]),
            proof.ring(zeroed, zero, []),
          ];
          return proof.trans(low, zero, steps);
        },
      },
      terms.operands(term),
    );
  }
}
