/**
 * Rewrites of `not`, `and` and `xor`. A formula is a vector of one bit and `or` is unfolded, so
 * these are the Boolean simplifications too.
 */
import { trailingZeros } from "../../term/arithmetic";
import { Op } from "../../term/operators";
import { ones } from "../../term/patterns";
import type { Term } from "../../term/terms";
import { isBit, type Match, type Rule, rule, type Tools } from "../rule";

/** A mask with more runs than this stays a mask. */
const MAX_RUNS = 3;

/** `x & c` as slices of x and zeros. */
function masked({ x, c }: Match, { terms, build }: Tools): Term | undefined {
  const width = terms.width(x);
  const mask = terms.value(c);
  const parts: Term[] = [];
  for (let low = 0; low < width;) {
    if (parts.length === MAX_RUNS) return undefined;
    const rest = mask >> BigInt(low);
    const kept = (rest & 1n) === 1n;
    const length = rest === 0n ? width - low : trailingZeros(kept ? rest + 1n : rest);
    parts.unshift(kept ? build.bits(x, low + length - 1, low) : build.zero(length));
    low += length;
  }
  return build.concat(...parts);
}

/** Splits a bitwise operator where the concatenation in one operand has a part that decides it. */
function split(name: string, pattern: string, constantOnTop: boolean): Rule {
  return rule(
    name,
    pattern,
    ({ term, c, x }, { terms, build }) => {
      const value = terms.value(c);
      if (value !== 0n && value !== ones(terms.width(c))) return;
      const cut = terms.width(constantOnTop ? x : c);
      const [a, b] = terms.operands(term);
      return build.concat(
        terms.rebuild(term, build.above(a, cut), build.above(b, cut)),
        terms.rebuild(term, build.low(a, cut), build.low(b, cut)),
      );
    },
    {
      level: 2,
      when: ({ y }, { terms }) =>
        terms.op(terms.op(y) === Op.Not ? terms.operand(y, 0) : y) === Op.Concat,
    },
  );
}

export const bitwiseRules: readonly Rule[] = [
  rule("not-not", "(not (not x))", "x"),

  rule("and-zero", "(and x 0)", "0"),
  rule("and-ones", "(and x ones)", "x"),
  rule("and-self", "(and x x)", "x"),
  rule("and-complement", "(and x (not x))", "0"),
  rule("and-constants", "(and (and x #c) #d)", "(and x (and c d))"),
  rule("and-repeat", "(and x (and x y))", "(and x y)"),
  rule("and-contradict", "(and (not x) (and x y))", "0"),
  rule("and-contradict-inner", "(and x (and (not x) y))", "0"),
  rule("and-absorb", "(and x (not (and (not x) y)))", "x"),
  rule("and-absorb-negated", "(and (not x) (not (and x y)))", "(not x)"),
  rule("and-resolve", "(and x (not (and x y)))", "(and x (not y))"),
  rule("and-merge", "(and (not (and x y)) (not (and x (not y))))", "(not x)"),
  rule("and-to-xor", "(and (not (and x y)) (not (and (not x) (not y))))", "(xor x y)"),
  rule("and-to-xnor", "(and (not (and x (not y))) (not (and (not x) y)))", "(not (xor x y))"),
  rule("and-to-ite", "(and (not (and c x)) (not (and (not c) y)))", "(not (ite c x y))", {
    level: 2,
    when: isBit,
  }),
  rule("and-mask", "(and x #c)", masked, { level: 2 }),
  split("and-high", "(and (concat #c x) y)", true),
  split("and-low", "(and (concat x #c) y)", false),
  split("and-not-high", "(and (not (concat #c x)) y)", true),
  split("and-not-low", "(and (not (concat x #c)) y)", false),

  rule("xor-zero", "(xor x 0)", "x"),
  rule("xor-ones", "(xor x ones)", "(not x)"),
  rule("xor-self", "(xor x x)", "0"),
  rule("xor-not", "(xor (not x) y)", "(not (xor x y))"),
  rule("xor-cancel", "(xor x (xor x y))", "y"),
  rule("xor-constants", "(xor (xor x #c) #d)", "(xor x (xor c d))"),
  split("xor-high", "(xor (concat #c x) y)", true),
  split("xor-low", "(xor (concat x #c) y)", false),
];
