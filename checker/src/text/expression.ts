import { fail } from "../support/mismatch";
import { CLOSE, END, OPEN, type Scanner } from "./scanner";

export interface Place {
  readonly line: number;
  readonly column: number;
}

export interface List {
  readonly items: Expression[];
}

export type Expression = string | List;

export function readList(scanner: Scanner): List {
  const open: List[] = [];
  for (;;) {
    const byte = scanner.peek();
    const top = open.at(-1);
    if (byte === OPEN || !top) {
      const inner = { items: [] };
      scanner.expect(OPEN);
      top?.items.push(inner);
      open.push(inner);
    } else if (byte === END) {
      scanner.unexpected('")"');
    } else if (scanner.accept(CLOSE)) {
      open.pop();
      if (open.length === 0) return top;
    } else top.items.push(scanner.atom());
  }
}

export function readExpression(scanner: Scanner): Expression {
  return scanner.peek() === OPEN ? readList(scanner) : scanner.atom();
}

/** Reads items up to the closing bracket, which is left. */
export function readRest<T>(scanner: Scanner, item: (scanner: Scanner) => T): T[] {
  const items: T[] = [];
  while (scanner.peek() !== CLOSE) items.push(item(scanner));
  return items;
}

export function describe(expression: Expression | undefined): string {
  if (typeof expression !== "object") return expression ?? "nothing";
  return `(${expression.items.map((item) => (typeof item === "string" ? item : "(...)")).join(" ")})`;
}

/** The items of a list, which must be `count` many if that is given. */
export function itemsOf(expression: Expression | undefined, count?: number): Expression[] {
  if (typeof expression !== "object") fail("a list", describe(expression));
  const { items } = expression;
  if (items.length !== (count ?? items.length)) fail(`${count} items`, describe(expression));
  return items;
}

/** The name that a symbol spells: `|x|` and `x` are the same. */
export function nameOf(expression: Expression | undefined): string {
  if (typeof expression !== "string" || /^["#:\d]/.test(expression)) {
    fail("a symbol", describe(expression));
  }
  return expression[0] === "|" ? expression.slice(1, -1) : expression;
}

export function numeralOf(expression: Expression | undefined): bigint {
  if (typeof expression === "string" && /^\d+$/.test(expression)) return BigInt(expression);
  return fail("a numeral", describe(expression));
}
