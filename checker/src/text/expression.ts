/**
 * S-expressions as trees of strings, for the small parts of a text: sorts, attributes and the
 * signature. Each function that takes one apart fails with what it expected.
 */
import { decimal } from "../integers/numbers";
import { lengthen } from "../support/limits";
import { fail } from "../support/mismatch";
import { CLOSE, OPEN, type Scanner } from "./scanner";

export type Expression = string | Expression[];

/** Reads a whole expression. Its depth costs no stack. */
export function readExpression(scanner: Scanner): Expression {
  const open: Expression[][] = [];
  for (;;) {
    while (scanner.accept(OPEN)) open.push([]);
    const endsList = open.length > 0 && scanner.accept(CLOSE);
    const item = endsList ? open.pop()! : scanner.atom();
    if (item === ":named") scanner.hasUnreadName = true;
    if (open.length === 0) return item;
    const list = open[open.length - 1];
    lengthen(list.length);
    list.push(item);
  }
}

export function describe(expression: Expression | undefined): string {
  if (typeof expression !== "object") return expression ?? "nothing";
  return `(${expression.map((item) => (typeof item === "string" ? item : "(...)")).join(" ")})`;
}

/** The items of a list, which must be `count` many if that is given. */
export function itemsOf(expression: Expression | undefined, count?: number): Expression[] {
  if (typeof expression !== "object") fail("a list", describe(expression));
  if (count === undefined || expression.length === count) return expression;
  return fail(`${count} items`, describe(expression));
}

/** The name that a symbol spells: `|x|` and `x` are the same. */
export function nameOf(expression: Expression | undefined): string {
  if (typeof expression !== "string" || /^["#:\d]/.test(expression)) {
    fail("a symbol", describe(expression));
  }
  return expression[0] === "|" ? expression.slice(1, -1) : expression;
}

export function numeralOf(expression: Expression | undefined): bigint {
  if (typeof expression === "string" && /^\d+$/.test(expression)) return decimal(expression);
  return fail("a numeral", describe(expression));
}
