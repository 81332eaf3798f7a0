/**
 * Rewrites of `ite` on bit-vectors. A choice between formulas becomes a connective where it can,
 * and nested choices that share a branch become one, which saves a gate for each bit.
 */
import { isBit, onWords, type Rule, rule } from "../rule";

export const choiceRules: readonly Rule[] = [
  rule("ite-true", "(ite true x y)", "x"),
  rule("ite-false", "(ite false x y)", "y"),
  rule("ite-same", "(ite c x x)", "x"),
  rule("ite-not", "(ite (not c) x y)", "(ite c y x)"),
  rule("ite-then-true", "(ite c true y)", "(or c y)"),
  rule("ite-then-false", "(ite c false y)", "(and (not c) y)"),
  rule("ite-else-true", "(ite c x true)", "(or (not c) x)"),
  rule("ite-else-false", "(ite c x false)", "(and c x)"),
  rule("ite-then-condition", "(ite c c y)", "(or c y)"),
  rule("ite-else-condition", "(ite c x c)", "(and c x)"),
  rule("ite-complements", "(ite c x (not x))", "(not (xor c x))", { when: isBit }),
  rule("ite-complements-swapped", "(ite c (not x) x)", "(xor c x)", { when: isBit }),
  rule("ite-then-again", "(ite c (ite c x y) z)", "(ite c x z)"),
  rule("ite-else-again", "(ite c x (ite c y z))", "(ite c x z)"),
  rule("ite-equal", "(ite (= x y) x y)", "y"),
  rule("ite-nots", "(ite c (not x) (not y))", "(not (ite c x y))", { level: 2 }),
  rule("ite-then-then", "(ite c (ite d x y) x)", "(ite (and c (not d)) y x)", {
    level: 2,
    when: onWords,
  }),
  rule("ite-then-else", "(ite c (ite d y x) x)", "(ite (and c d) y x)", {
    level: 2,
    when: onWords,
  }),
  rule("ite-else-then", "(ite c x (ite d x y))", "(ite (and (not c) (not d)) y x)", {
    level: 2,
    when: onWords,
  }),
  rule("ite-else-else", "(ite c x (ite d y x))", "(ite (and (not c) d) y x)", {
    level: 2,
    when: onWords,
  }),
  rule(
    "ite-flag",
    "(ite c 1 0)",
    ({ term, c }, { terms }) => terms.zeroExtend(c, terms.width(term) - 1),
    { level: 2 },
  ),
  rule(
    "ite-flag-negated",
    "(ite c 0 1)",
    ({ term, c }, { terms }) => terms.zeroExtend(terms.not(c), terms.width(term) - 1),
    { level: 2 },
  ),
  rule(
    "ite-mask",
    "(ite c ones 0)",
    ({ term, c }, { terms }) => terms.signExtend(c, terms.width(term) - 1),
    { level: 2 },
  ),
  rule(
    "ite-mask-negated",
    "(ite c 0 ones)",
    ({ term, c }, { terms }) => terms.signExtend(terms.not(c), terms.width(term) - 1),
    { level: 2 },
  ),
  rule("ite-same-high", "(ite c (concat z x) (concat z y))", "(concat z (ite c x y))", {
    level: 2,
  }),
  rule("ite-same-low", "(ite c (concat x z) (concat y z))", "(concat (ite c x y) z)", { level: 2 }),
];
