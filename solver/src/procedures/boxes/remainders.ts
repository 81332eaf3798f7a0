/**
 * Lemmas about remainders by a positive constant m. Euclid's equation makes the remainder unique, and
 * from that it follows that taking remainders commutes with sums and products.
 */
import type { Fact } from "../../proof/facts";
import { Op } from "../../term/operators";
import { FALSE, type Term } from "../../term/terms";
import { LOW, type Multiple, type Side, type Steps } from "./steps";

export type RingOperator = Op.Plus | Op.Times;

/** That `mod x y` is not negative, from `1 <= y` on the low side, or `y <= -1` on the high side. */
export function remainderSign(s: Steps, x: Term, y: Term, side: Side, divisor: Fact): Fact {
  const { proof } = s;
  return s.lemma(
    [x, y],
    [divisor],
    ([x, y]) => [s.bounded(y, side, side), s.atMost(0n, s.make(Op.Mod, x, y))],
    ([x, y], [divisor], claim) => {
      const isZero = s.equal(y, 0n);
      const clash = s.combine(FALSE, [
        [1n, divisor],
        [side, proof.suppose(isZero)],
      ]);
      const { hypotheses, conclusion, fact } = proof.axiom("mod-sign", x, y);
      return s.byCases(claim, [
        [[isZero], FALSE, clash],
        [hypotheses, conclusion, fact],
      ]);
    },
  );
}

/** From the same premise, a fact whose polynomial is `|y| - 1 - mod x y`. */
export function remainderLimit(s: Steps, x: Term, y: Term, side: Side, divisor: Fact): Fact {
  const axiom = side === LOW ? "mod-below-positive" : "mod-below-negative";
  return s.proof.applyAxiom(axiom, [x, y], [divisor]);
}

/** The facts `0 <= mod x m` and `mod x m <= m - 1`. */
export function remainderRange(s: Steps, x: Term, m: bigint): Fact[] {
  const modulus = s.integer(m);
  const isPositive = s.combine(s.atMost(1n, modulus), []);
  const below = remainderLimit(s, x, modulus, LOW, isPositive);
  return [
    remainderSign(s, x, modulus, LOW, isPositive),
    s.combine(s.atMost(s.make(Op.Mod, x, m), m - 1n), [[1n, below]]),
  ];
}

/** Euclid's equation, whose polynomial is `m * div x m + mod x m - x`. */
export function euclid(s: Steps, x: Term, m: Term | bigint): Fact {
  return s.proof.applyAxiom("euclid", [x, s.integer(m)]);
}

/** `mod x m = r`, where the parts add up to `r + m * k - x`, and `range` puts r between 0 and m - 1. */
export function uniqueRemainder(
  s: Steps,
  [x, r, k]: readonly Term[],
  m: bigint,
  parts: readonly Multiple[],
  range: readonly Fact[],
): Fact {
  const expansion = (x: Term, r: Term, k: Term): Term => s.equal(x, s.plus(r, s.times(m, k)));
  return s.lemma(
    [x, r, k],
    [s.combine(expansion(x, r, k), parts), ...range],
    ([x, r, k]) => [
      expansion(x, r, k),
      s.atMost(0n, r),
      s.atMost(r, m - 1n),
      s.equal(s.make(Op.Mod, x, m), r),
    ],
    ([x, , k], [given, givenLow, givenHigh], { conclusion }) => {
      const quotient = s.make(Op.Div, x, m);
      const [low, high] = remainderRange(s, x, m);
      const difference = (sign: bigint): Multiple[] => [
        [sign, given],
        [-sign, euclid(s, x, m)],
      ];
      const up = [...difference(1n), [1n, low], [1n, givenHigh]] as const;
      const down = [...difference(-1n), [1n, high], [1n, givenLow]] as const;
      const isSame = s.proof.applyAxiom(
        "antisymmetry",
        [quotient, k],
        [
          s.combine(s.atMost(quotient, k), up, [], m),
          s.combine(s.atMost(k, quotient), down, [], m),
        ],
      );
      return s.combine(conclusion, [...difference(1n), [-m, isSame]]);
    },
  );
}

/** `mod (op x y) m = mod (op (mod x m) (mod y m)) m`. */
export function remainderOf(s: Steps, op: RingOperator, x: Term, y: Term, m: bigint): Fact {
  const mod = (term: Term): Term => s.make(Op.Mod, term, m);
  const div = (term: Term): Term => s.make(Op.Div, term, m);
  return s.lemma(
    [x, y],
    [],
    ([x, y]) => [s.equal(mod(s.make(op, x, y)), mod(s.make(op, mod(x), mod(y))))],
    ([x, y]) => {
      const [whole, reduced] = [s.make(op, x, y), s.make(op, mod(x), mod(y))];
      const expanded = (term: Term): Term => s.plus(s.times(m, div(term)), mod(term));
      const expansion = s.proof.cong(whole, s.make(op, expanded(x), expanded(y)), [
        euclid(s, x, m),
        euclid(s, y, m),
      ]);
      const multiples =
        op === Op.Plus
          ? s.plus(div(x), div(y))
          : s.plus(s.times(div(x), expanded(y)), s.times(mod(x), div(y)));
      return uniqueRemainder(
        s,
        [whole, mod(reduced), s.plus(multiples, div(reduced))],
        m,
        [
          [1n, expansion],
          [1n, euclid(s, reduced, m)],
        ],
        remainderRange(s, reduced, m),
      );
    },
  );
}
