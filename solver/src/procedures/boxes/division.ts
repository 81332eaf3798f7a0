/**
 * Quotients and remainders get no circuit. They are unknowns like any variable, tied to their operands
 * by Euclid's equation and the range of the remainder. What this file adds are the bounds that make
 * them finite wherever the operands are.
 */
import type { Fact, Goal } from "../../proof/facts";
import { magnitude } from "../../term/integers";
import { Op } from "../../term/operators";
import { FALSE, type Term } from "../../term/terms";
import { type Bound, derive, end, type Interval, isRange, weakened } from "./bound";
import { monotone } from "./products";
import { euclid, remainderLimit, remainderSign } from "./remainders";
import { type Case, HIGH, LOW, opposite, type Side, SIDES, type Steps } from "./steps";

/** The valid formulas that determine `div x y` and `mod x y`, given the bounds below. */
export function divisionGoals(s: Steps, x: Term, y: Term): Goal[] {
  const { conclusion, fact } = s.proof.axiom("euclid", x, y);
  const goals = [{ formula: conclusion, fact }];
  if (s.terms.isNumeral(y) && s.terms.value(y) !== 0n) return goals;
  return [...goals, { formula: byDivisor(s, x, y), fact: provedByDivisor(s, x, y) }];
}

/** A bound on `mod x y`, if the divisor has one sign. */
export function remainderBound(
  s: Steps,
  remainder: Term,
  side: Side,
  divisor: Interval,
): Bound | undefined {
  const [x, y] = s.terms.operands(remainder);
  const sign = [divisor.low, divisor.high].find((it) => it && it.side * it.value > 0n);
  if (!sign) return undefined;
  const hasSign = (): Fact => weakened(s, sign, sign.side).fact;
  if (side === LOW) {
    return derive(s, [remainder, LOW, 0n], [sign], () =>
      remainderSign(s, x, y, sign.side, hasSign()),
    );
  }
  const far = end(divisor, opposite(sign.side));
  if (!far) return undefined;
  return derive(s, [remainder, HIGH, sign.side * far.value - 1n], [sign, far], (formula) =>
    s.combine(
      formula,
      [
        [1n, remainderLimit(s, x, y, sign.side, hasSign())],
        [1n, far.fact],
      ],
      [y],
    ),
  );
}

/** A quotient is no further from zero than its dividend can be, whatever the divisor. */
export function quotientBound(
  s: Steps,
  quotient: Term,
  side: Side,
  dividend: Interval,
): Bound | undefined {
  if (!isRange(dividend)) return undefined;
  const ends = [dividend.low, dividend.high];
  const [low, high] = ends.map(({ value }) => magnitude(value));
  const size = low > high ? low : high;
  const [x, y] = s.terms.operands(quotient);
  return derive(s, [quotient, side, -side * size], ends, (formula) => {
    const k = s.integer(size);
    const premises = ends.map((bound) =>
      s.combine(within(s, x, bound.side, k), [[1n, bound.fact]], [x]),
    );
    return s.combine(formula, [[1n, quotientSize(s, [x, y, k], side, premises)]]);
  });
}

/** The formula that x is at most k from zero, on one side. */
function within(s: Steps, x: Term, side: Side, k: Term): Term {
  return s.bounded(x, side, s.times(-side, k));
}

/** The formulas that the divisor is positive, and that it is negative. */
function signs(s: Steps, y: Term): Term[] {
  return SIDES.map((side) => s.bounded(y, side, side));
}

/** The formulas that the remainder is in its range, for a divisor on one side of zero. */
function remainderFormulas(s: Steps, x: Term, y: Term, side: Side): Term[] {
  const name = side === LOW ? "mod-below-positive" : "mod-below-negative";
  return [s.atMost(0n, s.make(Op.Mod, x, y)), s.proof.axiom(name, x, y).conclusion];
}

function byDivisor(s: Steps, x: Term, y: Term): Term {
  const { build } = s;
  const [isPositive, isNegative] = signs(s, y);
  const [above, below] = SIDES.map((side) => {
    const [sign, limit] = remainderFormulas(s, x, y, side);
    return build.and(sign, limit);
  });
  const isZero = s.equal(s.make(Op.Div, x, y), 0n);
  return build.ite(isPositive, above, build.ite(isNegative, below, isZero));
}

function provedByDivisor(s: Steps, x: Term, y: Term): Fact {
  return s.lemma(
    [x, y],
    [],
    ([x, y]) => [byDivisor(s, x, y)],
    ([x, y], _, claim) => {
      const cases = SIDES.flatMap((side, i): Case[] => {
        const hasSign = signs(s, y)[i];
        const [sign, limit] = remainderFormulas(s, x, y, side);
        return [
          [[hasSign], sign, remainderSign(s, x, y, side, s.proof.suppose(hasSign))],
          [[hasSign], limit, remainderLimit(s, x, y, side, s.proof.suppose(hasSign))],
        ];
      });
      return s.byCases(claim, [...cases, byZero(s, x, y)]);
    },
  );
}

/** A divisor with neither sign makes the quotient zero. */
function byZero(s: Steps, x: Term, y: Term): Case {
  const { proof, terms } = s;
  const hypotheses = signs(s, y).map((sign) => terms.not(sign));
  const limits = [s.atMost(y, 0n), s.atMost(0n, y)].map((limit, i) =>
    s.combine(limit, [[1n, proof.suppose(hypotheses[i])]]),
  );
  const [quotient, zero] = [s.make(Op.Div, x, y), s.integer(0n)];
  const isZero = proof.applyAxiom("antisymmetry", [y, zero], limits);
  const fact = proof.trans(quotient, zero, [
    proof.cong(quotient, s.make(Op.Div, x, zero), [undefined, isZero]),
    proof.applyAxiom("div-by-zero", [x]),
  ]);
  return [hypotheses, s.equal(quotient, zero), fact];
}

/** If x is within k of zero, so is `div x y`. A quotient beyond that would take the dividend with it. */
function quotientSize(s: Steps, args: readonly Term[], side: Side, range: readonly Fact[]): Fact {
  const { proof, terms } = s;
  return s.lemma(
    args,
    range,
    ([x, y, k]) => [
      ...SIDES.map((xSide) => within(s, x, xSide, k)),
      within(s, s.make(Op.Div, x, y), side, k),
    ],
    ([x, y, k], given, claim) => {
      const negation = terms.not(claim.conclusion);
      const isBeyond = proof.suppose(negation);
      const isNatural = s.combine(
        s.atMost(0n, k),
        given.map((fact) => [1n, fact]),
        [],
        2n,
      );
      const cases = SIDES.map((ySide, i): Case => {
        const hasSign = proof.suppose(signs(s, y)[i]);
        // Where `y * div x y` is negative, the remainder takes back up to one multiple of y.
        const isRising = side !== ySide;
        const factor = s.plus(s.make(Op.Div, x, y), isRising ? 0n : side);
        const factorSign = s.combine(s.bounded(factor, opposite(side), 0n), [
          [1n, isBeyond],
          [1n, isNatural],
        ]);
        const scaled = [y, s.integer(ySide), factor];
        const clash = s.combine(FALSE, [
          [1n, monotone(s, scaled, ySide, opposite(side), [hasSign, factorSign])],
          [1n, (isRising ? remainderSign : remainderLimit)(s, x, y, ySide, hasSign)],
          [isRising ? -1n : 1n, euclid(s, x, y)],
          [1n, given[isRising ? 1 : 0]],
          [1n, isBeyond],
        ]);
        return [[negation, signs(s, y)[i]], FALSE, clash];
      });
      const [hasNoSign, , isZero] = byZero(s, x, y);
      const atZero = s.combine(claim.conclusion, [
        [-side, isZero],
        [1n, isNatural],
      ]);
      return s.byCases(claim, [...cases, [hasNoSign, claim.conclusion, atZero]]);
    },
  );
}
