import { fail } from "../support/mismatch";
import type { Term } from "./terms";

/** A term for a message, cut off below a depth. Constants are whole, and valid SMT-LIB. */
export function show(term: Term, depth = 4): string {
  const { op, label, sort, numbers } = term;
  if (typeof label === "bigint") {
    if (sort.width % 4 > 0) return `#b${label.toString(2).padStart(sort.width, "0")}`;
    return `#x${label.toString(16).padStart(sort.width / 4, "0")}`;
  }
  if (op === "symbol") return label === undefined ? `fresh${term.id}` : `|${label}|`;
  if (op === "bound") return `(bound ${numbers[0]})`;
  if (depth === 0) return "...";
  const operands = term.args.map((arg) => show(arg, depth - 1));
  return `(${[op, ...(op === "lambda" ? [] : numbers), ...operands].join(" ")})`;
}

/** Fails unless the terms are the same. Where they look alike, it shows where they part. */
export function sameTerm(expected: Term, found: Term, role = ""): void {
  if (expected === found) return;
  let within = "";
  while (show(expected, 2) === show(found, 2)) {
    const position = expected.args.findIndex((arg, i) => arg !== found.args[i]);
    if (position < 0 || expected.sort !== found.sort) {
      fail(`${role}${show(expected)} of sort ${expected.sort.text}`, `the sort ${found.sort.text}`);
    }
    [expected, found, within] = [expected.args[position], found.args[position], "the subterm "];
  }
  fail(role + within + show(expected), show(found));
}

export function operandsOf(term: Term, op: string): readonly Term[] {
  return term.op === op ? term.args : fail(`a term (${op} ...)`, show(term));
}

export function closed(term: Term): Term {
  return term.loose.length === 0 ? term : fail("a closed term", show(term));
}

export function ground(term: Term): Term {
  return term.hasSymbol ? fail("a term without symbols", show(term)) : closed(term);
}

export function symbolOf(term: Term): Term {
  return term.op === "symbol" ? term : fail("a symbol", show(term));
}
