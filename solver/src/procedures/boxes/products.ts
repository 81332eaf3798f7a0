/**
 * Interval arithmetic on products, forwards and backwards, with proofs. All of it comes from one fact:
 * multiplying an inequality by a factor of known sign keeps it or turns it round.
 */
import type { Fact } from "../../proof/facts";
import { floorDivide, magnitude } from "../../term/integers";
import { bitLength } from "../../term/arithmetic";
import { FALSE, type Term } from "../../term/terms";
import { type Bound, derive, end, type Interval, isTighter, weakened } from "./bound";
import { type Case, HIGH, LOW, opposite, scaledSide, type Side, SIDES, type Steps } from "./steps";

/** A factor of a product, with what is known of it. */
export interface Factor extends Interval {
  readonly term: Term;
}

/** A bound on the product of x and y. */
export function productBound(
  s: Steps,
  product: Term,
  side: Side,
  x: Factor,
  y: Factor,
): Bound | undefined {
  const { terms } = s;
  if (terms.isNumeral(x.term)) return multipleBound(s, side, terms.value(x.term), y, product);
  if (terms.isNumeral(y.term)) return multipleBound(s, side, terms.value(y.term), x, product);
  const bound = throughEnds(s, product, side, x, y) ?? throughEnds(s, product, side, y, x);
  if (x.term !== y.term || side === HIGH || (bound && bound.value >= 0n)) return bound;
  return derive(s, [product, LOW, 0n], [], () => squareSign(s, x.term));
}

/** A bound on the factor x, from what is known of the product and of the other factor. */
export function factorBound(
  s: Steps,
  x: Term,
  side: Side,
  product: Interval,
  y: Factor,
): Bound | undefined {
  if (s.terms.isNumeral(y.term)) return dividedBound(s, x, side, product, s.terms.value(y.term));
  const sign = signOf(y);
  if (sign) return cancelledBound(s, x, side, product, y, sign);
  return x === y.term && product.high ? rootBound(s, x, side, product.high) : undefined;
}

/** The bound that shows a factor not to be negative, or not to be positive. */
function signOf({ low, high }: Interval): Bound | undefined {
  return low && low.value >= 0n ? low : high && high.value <= 0n ? high : undefined;
}

/** A bound on `factor * y`. Without a `product`, its `term` is y, and only its fact is about the multiple. */
function multipleBound(
  s: Steps,
  side: Side,
  factor: bigint,
  y: Factor,
  product?: Term,
): Bound | undefined {
  const bound = factor === 0n ? undefined : end(y, scaledSide(side, factor));
  if (factor !== 0n && !bound) return undefined;
  const value = factor * (bound?.value ?? 0n);
  return derive(s, [product ?? y.term, side, value], bound ? [bound] : [], () => {
    const formula = s.bounded(product ?? s.times(factor, y.term), side, value);
    return s.combine(formula, bound ? [[magnitude(factor), bound.fact]] : [], [y.term]);
  });
}

/** Puts an end of x in its place: the one that y's sign calls for, or else both. */
function throughEnds(s: Steps, product: Term, side: Side, x: Factor, y: Factor): Bound | undefined {
  const sign = signOf(y);
  const ends: Bound[] = [];
  const multiples: Bound[] = [];
  for (const ySide of sign ? [sign.side] : SIDES) {
    const limit = end(x, scaledSide(side, ySide));
    const multiple = limit && multipleBound(s, side, limit.value, y);
    if (!multiple) return undefined;
    ends.push(limit);
    multiples.push(multiple);
  }
  const { value } = multiples.reduce((a, b) => (isTighter(side, a.value, b.value) ? b : a));
  const operands = [x.term, y.term];
  const premises = [...ends, ...multiples, ...(sign ? [sign] : [])];
  return derive(s, [product, side, value], premises, (formula) => {
    if (!sign) {
      const limits = multiples.map(({ fact }, i) =>
        s.combine(s.bounded(s.times(ends[i].value, y.term), side, value), [[1n, fact]], [y.term]),
      );
      return s.combine(formula, [[1n, between(s, side, ends, y.term, value, limits)]], operands);
    }
    const [limit] = ends;
    const facts = [limit.fact, weakened(s, sign, 0n).fact];
    const scaled = monotone(
      s,
      [x.term, s.integer(limit.value), y.term],
      limit.side,
      sign.side,
      facts,
    );
    return s.combine(
      formula,
      [
        [1n, scaled],
        [1n, multiples[0].fact],
      ],
      operands,
    );
  });
}

function dividedBound(
  s: Steps,
  x: Term,
  side: Side,
  product: Interval,
  factor: bigint,
): Bound | undefined {
  const bound = end(product, scaledSide(side, factor));
  if (!bound || factor === 0n) return undefined;
  const value = side * ceilingDivide(bound.side * bound.value, magnitude(factor));
  return derive(s, [x, side, value], [bound], (formula) =>
    s.combine(formula, [[1n, bound.fact]], [x], magnitude(factor)),
  );
}

/**
 * With signs turned so that y is not negative and the bound is a lower one, `x * y >= least` holds.
 * Any x up to `excluded` would make the product too small, at the end of y that is best for it.
 */
function cancelledBound(
  s: Steps,
  x: Term,
  side: Side,
  product: Interval,
  y: Factor,
  sign: Bound,
): Bound | undefined {
  const bound = end(product, scaledSide(side, sign.side));
  if (!bound) return undefined;
  const least = bound.side * bound.value;
  const best = least > 0n ? end(y, opposite(sign.side)) : sign;
  const size = sign.side * (best?.value ?? 0n);
  if (best && size <= 0n) return undefined;
  const excluded = best ? ceilingDivide(least, size) - 1n : 0n;
  const premises = best ? [bound, sign, best] : [bound, sign];
  return derive(s, [x, side, side * (excluded + 1n)], premises, (formula) => {
    const e = s.integer(side * excluded);
    const isBeyond = s.bounded(s.times(x, y.term), opposite(bound.side), s.times(e, y.term));
    const parts = best ? [[magnitude(excluded), best.fact] as const] : [];
    const isWithin = s.combine(s.terms.not(isBeyond), [[1n, bound.fact], ...parts], [x, y.term]);
    const facts = [isWithin, weakened(s, sign, 0n).fact];
    const cancelled = cancel(s, [x, e, y.term], opposite(side), sign.side, facts);
    return s.combine(formula, [[1n, cancelled]], [x]);
  });
}

/** A square lies above each of its tangents. That at the first number past the root gives the bound. */
function rootBound(s: Steps, x: Term, side: Side, square: Bound): Bound | undefined {
  if (square.value < 0n) return undefined;
  const past = squareRoot(square.value) + 1n;
  return derive(s, [x, side, -side * (past - 1n)], [square], (formula) =>
    s.combine(
      formula,
      [
        [1n, squareSign(s, s.plus(x, side * past))],
        [1n, square.fact],
      ],
      [x],
      2n * past,
    ),
  );
}

function ceilingDivide(x: bigint, divisor: bigint): bigint {
  return -floorDivide(-x, divisor);
}

/** Newton's method, from above. */
function squareRoot(x: bigint): bigint {
  let root = 1n << BigInt((bitLength(x) + 1) >> 1);
  while (root * root > x) root = (root + x / root) / 2n;
  return root;
}

/** The formulas that x has the limit e, that y has a sign, and that `x * y` has the limit `e * y`. */
function scaling(s: Steps, [x, e, y]: readonly Term[], xSide: Side, ySide: Side): Term[] {
  return [
    s.bounded(x, xSide, e),
    s.bounded(y, ySide, 0n),
    s.bounded(s.times(x, y), scaledSide(xSide, ySide), s.times(e, y)),
  ];
}

/** The last of those formulas, from the first two. */
export function monotone(
  s: Steps,
  args: readonly Term[],
  xSide: Side,
  ySide: Side,
  premises: readonly Fact[],
): Fact {
  return s.lemma(
    args,
    premises,
    (args) => scaling(s, args, xSide, ySide),
    ([x, e, y], given, { conclusion }) => {
      const factors = [s.times(xSide, s.plus(x, s.times(-1n, e))), s.times(ySide, y)];
      const signs = factors.map((factor, i) => s.combine(s.atMost(0n, factor), [[1n, given[i]]]));
      return s.combine(conclusion, [[1n, s.proof.applyAxiom("product-sign", factors, signs)]]);
    },
  );
}

/** The negation of the first, from the negation of the last, and the second. */
function cancel(
  s: Steps,
  args: readonly Term[],
  xSide: Side,
  ySide: Side,
  premises: readonly Fact[],
): Fact {
  const { proof, terms } = s;
  return s.lemma(
    args,
    premises,
    (args) => {
      const [limit, sign, scaled] = scaling(s, args, xSide, ySide);
      return [terms.not(scaled), sign, terms.not(limit)];
    },
    (symbols, [isWithin, hasSign], claim) => {
      const [limit] = scaling(s, symbols, xSide, ySide);
      const isBeyond = monotone(s, symbols, xSide, ySide, [proof.suppose(limit), hasSign]);
      const clash = s.combine(FALSE, [
        [1n, isBeyond],
        [1n, isWithin],
      ]);
      return s.byCases(claim, [[[limit], FALSE, clash]]);
    },
  );
}

/** The two cases of a proof by the sign of y. `prove` is given the fact of that sign. */
function bySignOf(s: Steps, y: Term, goal: Term, prove: (side: Side, sign: Fact) => Fact): Case[] {
  const isNatural = s.atMost(0n, y);
  return SIDES.map((side): Case => {
    const hypothesis = side === LOW ? isNatural : s.terms.not(isNatural);
    const sign = s.combine(s.bounded(y, side, 0n), [[1n, s.proof.suppose(hypothesis)]]);
    return [[hypothesis], goal, prove(side, sign)];
  });
}

/** A limit of `e * y` at both ends e of x is one of `x * y`. The end on that side comes first. */
function between(
  s: Steps,
  side: Side,
  ends: readonly Bound[],
  y: Term,
  limit: bigint,
  multiples: readonly Fact[],
): Fact {
  return s.lemma(
    [ends[0].term, y, s.integer(limit), ...ends.map(({ value }) => s.integer(value))],
    [...ends.map(({ fact }) => fact), ...multiples],
    ([x, y, k, ...values]) => [
      ...values.map((e, i) => s.bounded(x, ends[i].side, e)),
      ...values.map((e) => s.bounded(s.times(e, y), side, k)),
      s.bounded(s.times(x, y), side, k),
    ],
    ([x, y, , ...values], given, claim) => {
      const cases = bySignOf(s, y, claim.conclusion, (ySide, sign) => {
        const i = SIDES.indexOf(ySide);
        return s.combine(claim.conclusion, [
          [1n, monotone(s, [x, values[i], y], ends[i].side, ySide, [given[i], sign])],
          [1n, given[2 + i]],
        ]);
      });
      return s.byCases(claim, cases);
    },
  );
}

function squareSign(s: Steps, x: Term): Fact {
  return s.lemma(
    [x],
    [],
    ([x]) => [s.atMost(0n, s.times(x, x))],
    ([x], _, claim) => {
      const cases = bySignOf(s, x, claim.conclusion, (side, sign) => {
        const scaled = monotone(s, [x, s.integer(0n), x], side, side, [sign, sign]);
        return s.combine(claim.conclusion, [[1n, scaled]]);
      });
      return s.byCases(claim, cases);
    },
  );
}
