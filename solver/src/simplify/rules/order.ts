/**
 * Puts the operands of commutative operators in one order, so that `x + y` and `y + x` become one
 * term.
 */
import { type Match, ring, type Rule, rule, type Tools } from "../rule";

/** Constants go to the right, and otherwise the older term to the left. */
function outOfOrder({ x, y }: Match, { terms }: Tools): boolean {
  return !terms.isConstant(y) && (terms.isConstant(x) || x > y);
}

export const orderRules: readonly Rule[] = [
  rule("and-commute", "(and x y)", "(and y x)", { when: outOfOrder }),
  rule("xor-commute", "(xor x y)", "(xor y x)", { when: outOfOrder }),
  rule("equal-commute", "(= x y)", "(= y x)", { when: outOfOrder }),
  rule("add-commute", "(bvadd x y)", "(bvadd y x)", { when: outOfOrder, by: ring }),
  rule("mul-commute", "(bvmul x y)", "(bvmul y x)", { when: outOfOrder, by: ring }),
];
