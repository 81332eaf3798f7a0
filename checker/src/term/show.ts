// Terms in messages, and the demands on a term's shape that fail with such a message. `show` decides
// nothing: whether two terms are the same is always asked with `===`.
import { spend } from "../support/limits";
import { brief, fail } from "../support/mismatch";
import { INT } from "./sorts";
import type { Term } from "./terms";

function showConstant(value: bigint, width: number): string {
  spend(4 * width);
  if (width % 4 > 0) return `#b${value.toString(2).padStart(width, "0")}`;
  return `#x${value.toString(16).padStart(width / 4, "0")}`;
}

/** In decimal, unless that would be too long to read and slow to work out. */
export function showInteger(value: bigint): string {
  return BigInt.asIntN(1024, value) === value ? String(value) : "(over 300 digits)";
}

/** A term for a message, cut off below a depth. A bit-vector constant is whole, and valid SMT-LIB. */
export function show(term: Term, depth = 4): string {
  const { op, label, sort, numbers } = term;
  if (typeof label === "bigint" && sort === INT) return `#i${showInteger(label)}`;
  if (typeof label === "bigint") return showConstant(label, sort.width);
  if (op === "symbol") return label === undefined ? `fresh${term.id}` : `|${label}|`;
  if (op === "member") return `|${label}|`;
  if (op === "bound") return `(bound ${numbers[0]})`;
  if (op === "element") return `(element ${numbers[0]} ${sort.shortText})`;
  if (depth === 0) return "...";
  const indices = op === "lambda" ? [] : numbers;
  const operands = term.args.map((arg) => brief(show(arg, depth - 1)));
  return `(${[op, ...indices, ...operands].join(" ")})`;
}

/** Fails unless the terms are the same. The message calls the expected one by its `role`. */
export function sameTerm(expected: Term, found: Term, role = ""): void {
  if (expected !== found) failWhereTheyPart(expected, found, role);
}

/** Different terms can look alike at the top, so this descends to a place where they do not. */
function failWhereTheyPart(expected: Term, found: Term, role: string): never {
  let within = "";
  while (show(expected, 2) === show(found, 2)) {
    spend(1024);
    const position = expected.args.findIndex((arg, i) => arg !== found.args[i]);
    if (position < 0 || expected.sort !== found.sort) {
      const wanted = `${role}${show(expected)} of sort ${expected.sort.shortText}`;
      fail(wanted, `the sort ${found.sort.shortText}`);
    }
    expected = expected.args[position];
    found = found.args[position];
    within = "the subterm ";
  }
  fail(role + within + show(expected), show(found));
}

export function operandsOf(term: Term, op: string): readonly Term[] {
  return term.op === op ? term.args : fail(`a term (${op} ...)`, show(term));
}

export function closed(term: Term): Term {
  return term.loose.length === 0 ? term : fail("a closed term", show(term));
}

/** Closed and without symbols, so that its value is the same in every model. */
export function ground(term: Term): Term {
  return term.hasSymbol ? fail("a term without symbols", show(term)) : closed(term);
}

export function symbolOf(term: Term): Term {
  return term.op === "symbol" ? term : fail("a symbol", show(term));
}
