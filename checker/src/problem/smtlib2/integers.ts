/**
 * SMT-LIB's operators on integers, written with the few that the kernel has. The specification has
 * the same table. Nothing is simplified, except that the negation of a constant is a constant.
 *
 * The standard leaves a quotient or a remainder by zero open: each is some function of the dividend.
 * The kernel's are total, so they would prove too much. A symbol therefore stands for each open
 * function. A refutation holds for all its values, and a model gives it one.
 */
import { fail } from "../../support/mismatch";
import { arrayOf, INT } from "../../term/sorts";
import type { Term, Terms } from "../../term/terms";
import { nestLeft } from "../operators";
import { type Operator, vector } from "./operators";
import { BOOLEAN, expectType, INTEGER, type Typed } from "./types";

const MANY = Infinity;

export function integer(term: Term): Typed {
  return { term, type: INTEGER };
}

function integersOf(args: readonly Typed[]): Term[] {
  for (const { type } of args) expectType(INTEGER, type);
  return args.map((arg) => arg.term);
}

function negation(terms: Terms, x: Term): Term {
  if (x.op === "constant") return terms.integer(-(x.label as bigint));
  return terms.apply("*", [terms.integer(-1n), x]);
}

function difference(terms: Terms, [first, ...rest]: Term[]): Term {
  if (rest.length === 0) return negation(terms, first);
  return nestLeft(terms, "+", [first, ...rest.map((x) => negation(terms, x))]);
}

function absolute(terms: Terms, [x]: Term[]): Term {
  const isNatural = terms.apply("<=", [terms.integer(0n), x]);
  return terms.apply("ite", [isNatural, x, negation(terms, x)]);
}

/** `op` is `div` or `mod`. No script can declare a name with a backslash. */
function division(terms: Terms, op: string, x: Term, y: Term): Term {
  const zero = terms.integer(0n);
  const total = terms.apply(op, [x, y]);
  if (y.op === "constant" && y !== zero) return total;
  const byZero = terms.apply("select", [terms.symbol(`\\${op}`, arrayOf(INT, INT)), x]);
  return terms.apply("ite", [terms.apply("=", [y, zero]), byZero, total]);
}

function divisions(terms: Terms, args: Term[], op: string): Term {
  return args.reduce((x, y) => division(terms, op, x, y));
}

/** z3's `rem`, which has the sign of the divisor. By zero it is `mod`, there too. */
function remainder(terms: Terms, [x, y]: Term[]): Term {
  const rest = division(terms, "mod", x, y);
  return terms.apply("ite", [atMost(terms, terms.integer(0n), y), rest, negation(terms, rest)]);
}

function nested(terms: Terms, args: Term[], op: string): Term {
  return nestLeft(terms, op, args);
}

function atMost(terms: Terms, x: Term, y: Term): Term {
  return terms.apply("<=", [x, y]);
}

function below(terms: Terms, x: Term, y: Term): Term {
  return terms.apply("not", [atMost(terms, y, x)]);
}

function unsigned(terms: Terms, x: Term): Term {
  return terms.apply("ubv_to_int", [x]);
}

/** The top bit counts 2^(w-1) as unsigned, and -2^(w-1) as signed. */
function signed(terms: Terms, x: Term): Term {
  const { width } = x.sort;
  const sign = unsigned(terms, terms.apply("extract", [x], [width - 1, width - 1]));
  const correction = terms.apply("*", [terms.integer(-(1n << BigInt(width))), sign]);
  return terms.apply("+", [unsigned(terms, x), correction]);
}

function arithmetic(
  fewest: number,
  most: number,
  termOf: (terms: Terms, args: Term[], name: string) => Term,
): Operator {
  const build: Operator["build"] = (terms, args, name) =>
    integer(termOf(terms, integersOf(args), name));
  return { fewest, most, build };
}

/** It holds between each operand and the next. */
function comparison(link: (terms: Terms, x: Term, y: Term) => Term): Operator {
  const build: Operator["build"] = (terms, args) => {
    const operands = integersOf(args);
    const links = operands.slice(1).map((next, i) => link(terms, operands[i], next));
    return { term: nestLeft(terms, "and", links), type: BOOLEAN };
  };
  return { fewest: 2, most: MANY, build };
}

function conversion(valueOf: (terms: Terms, x: Term) => Term): Operator {
  const build: Operator["build"] = (terms, [{ term, type }]) => {
    if (type.kind !== "vector") fail("a bit-vector", type.text);
    return integer(valueOf(terms, term));
  };
  return { fewest: 1, most: 1, build };
}

export const INTEGER_OPERATORS: ReadonlyMap<string, Operator> = new Map([
  ["+", arithmetic(1, MANY, nested)],
  ["*", arithmetic(1, MANY, nested)],
  ["-", arithmetic(1, MANY, difference)],
  ["div", arithmetic(2, MANY, divisions)],
  ["mod", arithmetic(2, 2, divisions)],
  ["rem", arithmetic(2, 2, remainder)],
  ["abs", arithmetic(1, 1, absolute)],
  ["<=", comparison(atMost)],
  [">=", comparison((terms, x, y) => atMost(terms, y, x))],
  ["<", comparison(below)],
  [">", comparison((terms, x, y) => below(terms, y, x))],
  ["ubv_to_int", conversion(unsigned)],
  ["bv2nat", conversion(unsigned)],
  ["bv2int", conversion(unsigned)],
  ["sbv_to_int", conversion(signed)],
]);

/** The operators that are written `(_ name index)` and take one integer. */
export const INDEXED_INTEGER_OPERATORS: ReadonlySet<string> = new Set(
  "divisible int_to_bv int2bv nat2bv".split(" "),
);

export function operateOnInteger(terms: Terms, name: string, indices: bigint[], x: Typed): Typed {
  expectType(INTEGER, x.type);
  if (indices.length !== 1) fail(`1 index for ${name}`, indices.length);
  const [index] = indices;
  if (name !== "divisible") return vector(terms.apply("int_to_bv", [x.term], [Number(index)]));
  if (index === 0n) fail("a positive index for divisible", 0);
  const rest = terms.apply("mod", [x.term, terms.integer(index)]);
  return { term: terms.apply("=", [rest, terms.integer(0n)]), type: BOOLEAN };
}
