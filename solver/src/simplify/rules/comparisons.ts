/**
 * Rewrites of equations and orders on bit-vectors. They cancel what both sides share, and narrow a
 * comparison of extended or concatenated terms to the bits that can differ. They also tend to leave
 * a symbol alone on one side, where substitution can eliminate it.
 */
import { Op } from "../../term/operators";
import type { Term } from "../../term/terms";
import { sameEquation } from "../balance";
import { type Polynomial, UNIT } from "../polynomials";
import { type Match, type Method, onBits, procedural, type Rule, rule, type Tools } from "../rule";

/** Compares the high parts, and the low parts, of two terms. */
function halves({ term, y }: Match, { terms, build }: Tools): Term {
  const [a, b] = terms.operands(term);
  const cut = terms.width(y);
  const high = build.equal(build.above(a, cut), build.above(b, cut));
  return build.and(high, build.equal(build.low(a, cut), build.low(b, cut)));
}

/** An order between terms whose top bits are constants, from those bits and the rest. */
function byPrefix({ term, x }: Match, { terms, build }: Tools): Term {
  const cut = terms.width(x);
  const [a, b] = terms.operands(term).map((side) => build.above(side, cut));
  const [lowA, lowB] = terms.operands(term).map((side) => build.low(side, cut));
  return build.ite(build.equal(a, b), build.ult(lowA, lowB), terms.rebuild(term, a, b));
}

/** The same for two concatenations, cut where both have constants. */
function byPrefixes(match: Match, tools: Tools): Term {
  const { terms } = tools;
  return byPrefix(
    { ...match, x: terms.width(match.x) > terms.width(match.y) ? match.x : match.y },
    tools,
  );
}

/** A comparison of two sign extensions, or of one and a constant that is one too, made narrower. */
function narrowed({ term }: Match, { terms, build }: Tools): Term | undefined {
  const sides = terms.operands(term);
  const extended = sides.filter((side) => terms.op(side) === Op.SignExtend);
  const width = Math.max(...extended.map((side) => terms.width(terms.operand(side, 0))));
  for (const side of sides.filter((other) => terms.isConstant(other))) {
    const value = BigInt.asIntN(terms.width(side), terms.value(side));
    if (value === BigInt.asIntN(width, value)) continue;
    if (terms.op(term) === Op.Ult) return undefined;
    return build.bool(terms.op(term) === Op.Slt && value < 0n === (side === sides[0]));
  }
  return terms.rebuild(term, build.low(sides[0], width), build.low(sides[1], width));
}

/** The sides of the shortest equation for `difference = 0`, if it is `c = 0`, `x = c` or `x = y + c`. */
function shortest(
  difference: Polynomial,
  width: number,
  { terms, polynomials }: Tools,
): Term[] | undefined {
  if (difference.size > 3) return undefined;
  const monomials = [...difference.keys()]
    .filter((monomial) => monomial !== UNIT)
    // The newer unknown stands alone: it is the one that substitution should remove.
    .sort((a, b) => polynomials.factors[b][0] - polynomials.factors[a][0]);
  if (monomials.length > 2 || monomials.some((m) => polynomials.factors[m].length > 1))
    return undefined;
  const coefficients = monomials.map((monomial) => BigInt.asIntN(width, difference.get(monomial)!));
  const [sign = 1n, other = -sign] = coefficients;
  if (sign * sign !== 1n || other !== -sign) return undefined;
  const constant = terms.constant(width, -sign * (difference.get(UNIT) ?? 0n));
  const [x = terms.constant(width, 0n), y] = monomials.map(
    (monomial) => polynomials.factors[monomial][0],
  );
  if (y === undefined) return [x, constant];
  return [x, difference.has(UNIT) ? terms.make(Op.Add, y, constant) : y];
}

function cancelled({ x, y }: Match, tools: Tools): Term | undefined {
  const { terms, polynomials, settings } = tools;
  if (!settings.normalise || terms.width(x) < 2) return undefined;
  if (polynomials.parts(x).length + polynomials.parts(y).length === 0) return undefined;
  const sides = shortest(polynomials.difference(x, y), terms.width(x), tools);
  if (!sides || (sides.includes(x) && sides.includes(y))) return undefined;
  return terms.equal(sides[0], sides[1]);
}

/** Proves two equations equivalent whose differences are one polynomial, up to its sign. */
const byBalance: Method = ({ term }, result, tools) => {
  const { terms, polynomials, lemmas } = tools;
  const [x, y] = terms.operands(term);
  const difference = polynomials.difference(x, y);
  const after = polynomials.difference(terms.operand(result, 0), terms.operand(result, 1));
  const same = [...difference].every(([monomial, value]) => after.get(monomial) === value);
  return sameEquation(lemmas, term, result, same ? 1n : -1n, polynomials.unknowns(x, y));
};

export const comparisonRules: readonly Rule[] = [
  rule("equal-self", "(= x x)", "true"),
  rule("equal-bits", "(= x y)", "(not (xor x y))", { when: onBits }),
  rule("equal-complement", "(= x (not x))", "false"),
  rule("equal-nots", "(= (not x) (not y))", "(= x y)"),
  rule("equal-not", "(= (not x) #c)", "(= x (not c))"),
  rule("equal-xor-zero", "(= (xor x y) 0)", "(= x y)"),
  rule("equal-xor", "(= (xor x #c) #d)", "(= x (xor c d))"),
  rule("equal-add", "(= (bvadd x #c) #d)", "(= x (bvsub d c))", { by: byBalance }),
  rule("equal-add-self", "(= (bvadd x y) x)", "(= y 0)", { by: byBalance }),
  rule("equal-adds", "(= (bvadd x y) (bvadd x z))", "(= y z)", { by: byBalance }),
  procedural("equal-cancel", "(= x y)", cancelled, byBalance, 3),
  rule("equal-ite-then", "(= (ite c #a y) #d)", "(ite c (= a d) (= y d))", { level: 2 }),
  rule("equal-ite-else", "(= (ite c x #b) #d)", "(ite c (= x d) (= b d))", { level: 2 }),
  rule("equal-then", "(= (ite c x y) x)", "(or c (= x y))", { level: 2 }),
  rule("equal-else", "(= (ite c x y) y)", "(or (not c) (= x y))", { level: 2 }),
  rule("equal-concat", "(= (concat x y) c)", halves, {
    level: 2,
    when: ({ c }, { terms }) => terms.isConstant(c) || terms.op(c) === Op.Concat,
  }),
  rule("equal-extension", "(= (sign_extend x) #c)", narrowed, { level: 2 }),
  rule("equal-extensions", "(= (sign_extend x) (sign_extend y))", narrowed, { level: 2 }),

  rule("ult-self", "(bvult x x)", "false"),
  rule("ult-zero", "(bvult x 0)", "false"),
  rule("ult-from-ones", "(bvult ones x)", "false"),
  rule("ult-bits", "(bvult x y)", "(and (not x) y)", { when: onBits }),
  rule("ult-from-zero", "(bvult 0 x)", "(not (= x 0))"),
  rule("ult-one", "(bvult x 1)", "(= x 0)"),
  rule("ult-ones", "(bvult x ones)", "(not (= x ones))"),
  rule("ult-nots", "(bvult (not x) (not y))", "(bvult y x)"),
  rule("ult-prefix", "(bvult (concat #c x) #d)", byPrefix, { level: 2, anyConstants: true }),
  rule("ult-from-prefix", "(bvult #d (concat #c x))", byPrefix, { level: 2, anyConstants: true }),
  rule("ult-prefixes", "(bvult (concat #c x) (concat #d y))", byPrefixes, {
    level: 2,
    anyConstants: true,
  }),
  rule("ult-extensions", "(bvult (sign_extend x) (sign_extend y))", narrowed, { level: 2 }),

  rule("slt-self", "(bvslt x x)", "false"),
  rule("slt-bits", "(bvslt x y)", "(and x (not y))", { when: onBits }),
  rule("slt-zero", "(bvslt x 0)", ({ x }, { build }) => build.sign(x)),
  rule("slt-from-ones", "(bvslt ones x)", ({ x }, { build }) => build.not(build.sign(x))),
  rule("slt-min", "(bvslt x min)", "false"),
  rule("slt-from-max", "(bvslt max x)", "false"),
  rule("slt-prefix", "(bvslt (concat #c x) #d)", byPrefix, { level: 2, anyConstants: true }),
  rule("slt-from-prefix", "(bvslt #d (concat #c x))", byPrefix, { level: 2, anyConstants: true }),
  rule("slt-prefixes", "(bvslt (concat #c x) (concat #d y))", byPrefixes, {
    level: 2,
    anyConstants: true,
  }),
  rule("slt-extension", "(bvslt (sign_extend x) #c)", narrowed, { level: 2 }),
  rule("slt-from-extension", "(bvslt #c (sign_extend x))", narrowed, { level: 2 }),
  rule("slt-extensions", "(bvslt (sign_extend x) (sign_extend y))", narrowed, { level: 2 }),
];
