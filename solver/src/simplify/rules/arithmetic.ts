/**
 * Rewrites of sums, products, quotients and shifts, mostly where an operand is a constant.
 * Multiplying or dividing by a power of two, and shifting by a constant, become slices and
 * concatenations, which cost no gates.
 */
import { isPowerOfTwo, popCount, trailingZeros } from "../../term/arithmetic";
import type { Term } from "../../term/terms";
import { UNIT } from "../polynomials";
import {
  isBit,
  type Match,
  type Method,
  procedural,
  ring,
  type Rule,
  rule,
  type Tools,
} from "../rule";

/** The result for a constant `c` that is 2^k. */
function forPower(result: (x: Term, k: number, tools: Tools) => Term): Rule["apply"] {
  return ({ x, c }, tools) => {
    const value = tools.terms.value(c);
    return isPowerOfTwo(value) ? result(x, trailingZeros(value), tools) : undefined;
  };
}

/** The result for a shift by the constant `c`, which is cut down to the width. */
function forDistance(result: (x: Term, distance: number, tools: Tools) => Term): Rule["apply"] {
  return ({ x, c }, tools) =>
    result(x, Math.min(Number(tools.terms.value(c)), tools.terms.width(x)), tools);
}

/** A multiplier has a row for each one of a constant, and negating takes about as much as a row. */
function negationIsSparser({ c }: Match, { terms }: Tools): boolean {
  const value = terms.value(c);
  return popCount(BigInt.asUintN(terms.width(c), -value)) + 1 < popCount(value);
}

/** A sum that comes to a constant, or to one of its unknowns plus a constant. */
function collapsed(
  { term }: Match,
  { terms, build, polynomials, settings }: Tools,
): Term | undefined {
  if (!settings.normalise) return undefined;
  const polynomial = polynomials.of(term);
  const constant = polynomial.get(UNIT) ?? 0n;
  const size = polynomial.size - (constant === 0n ? 0 : 1);
  if (size === 0) return build.number(term, constant);
  if (size > 1) return undefined;
  const [monomial, coefficient] = [...polynomial].find(([key]) => key !== UNIT)!;
  const [unknown, second] = polynomials.factors[monomial];
  if (second !== undefined || coefficient !== 1n) return undefined;
  return constant === 0n
    ? unknown
    : build.add(unknown, terms.constant(terms.width(term), constant));
}

const asPolynomials: Method = ({ term }, result, { lemmas, polynomials }) =>
  lemmas.proof.ring(term, result, polynomials.unknowns(term));

export const arithmeticRules: readonly Rule[] = [
  rule("add-zero", "(bvadd x 0)", "x"),
  rule("add-bits", "(bvadd x y)", "(xor x y)", { when: isBit }),
  rule("add-complement", "(bvadd x (not x))", "ones"),
  rule("add-self", "(bvadd x x)", ({ x }, { build }) => build.shiftLeft(x, 1), { by: ring }),
  rule("add-constants", "(bvadd (bvadd x #c) #d)", "(bvadd x (bvadd c d))", { by: ring }),
  rule("not-add", "(not (bvadd x #c))", "(bvadd (not x) (bvneg c))", { by: ring }),
  rule(
    "add-disjoint",
    "(bvadd (concat x 0) (concat 0 y))",
    ({ term, x, y }, { terms, build }) => {
      const gap = terms.width(term) - terms.width(x) - terms.width(y);
      return gap < 0 ? undefined : build.concat(x, terms.zeroExtend(y, gap));
    },
    { level: 2 },
  ),
  procedural("add-collapse", "(bvadd x y)", collapsed, asPolynomials, 3),
  procedural("sub-collapse", "(not (bvadd x y))", collapsed, asPolynomials, 3),

  rule("mul-zero", "(bvmul x 0)", "0", { by: ring }),
  rule("mul-bits", "(bvmul x y)", "(and x y)", { when: isBit }),
  rule(
    "mul-power",
    "(bvmul x #c)",
    forPower((x, k, { build }) => build.shiftLeft(x, k)),
    { by: ring },
  ),
  rule("mul-constants", "(bvmul (bvmul x #c) #d)", "(bvmul x (bvmul c d))", { by: ring }),
  rule("mul-negative", "(bvmul x #c)", "(bvneg (bvmul x (bvneg c)))", {
    when: negationIsSparser,
    by: ring,
  }),

  rule("udiv-zero", "(bvudiv x 0)", "ones"),
  rule(
    "udiv-power",
    "(bvudiv x #c)",
    forPower((x, k, { build }) => build.shiftRight(x, k)),
  ),
  rule("urem-zero", "(bvurem x 0)", "x"),
  rule(
    "urem-power",
    "(bvurem x #c)",
    forPower((x, k, { terms, build }) =>
      k === 0 ? build.number(x, 0n) : terms.zeroExtend(build.low(x, k), terms.width(x) - k),
    ),
  ),

  rule(
    "shl-constant",
    "(bvshl x #c)",
    forDistance((x, k, { build }) => build.shiftLeft(x, k)),
  ),
  rule(
    "lshr-constant",
    "(bvlshr x #c)",
    forDistance((x, k, { build }) => build.shiftRight(x, k)),
  ),
  rule(
    "ashr-constant",
    "(bvashr x #c)",
    forDistance((x, distance, { terms, build }) => {
      const k = Math.min(distance, terms.width(x) - 1);
      return terms.signExtend(build.above(x, k), k);
    }),
  ),
  rule("shl-zero", "(bvshl 0 x)", "0"),
  rule("lshr-zero", "(bvlshr 0 x)", "0"),
  rule("ashr-zero", "(bvashr 0 x)", "0"),
];
