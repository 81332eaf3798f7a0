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
import { type Build, chain, nestLeft } from "../operators";
import { MANY, OPERATORS, tableOf, type TypedBuild, uniform } from "./operators";

function negation(terms: Terms, x: Term): Term {
  if (x.op === "constant") return terms.integer(-(x.label as bigint));
  return terms.apply("*", [terms.integer(-1n), x]);
}

function difference(terms: Terms, [first, ...rest]: Term[]): Term {
  if (rest.length === 0) return negation(terms, first);
  return nestLeft(terms, "+", [first, ...rest.map((x) => negation(terms, x))]);
}

function absolute(terms: Terms, [x]: Term[]): Term {
  return terms.apply("ite", [atMost(terms, terms.integer(0n), x), x, negation(terms, x)]);
}

/** `op` is `div` or `mod`. No script can declare a name with a backslash. */
function division(terms: Terms, op: string, x: Term, y: Term): Term {
  const zero = terms.integer(0n);
  const total = terms.apply(op, [x, y]);
  if (y.op === "constant" && y !== zero) return total;
  const byZero = terms.apply("select", [terms.symbol(`\\${op}`, arrayOf(INT, INT)), x]);
  return terms.apply("ite", [terms.apply("=", [y, zero]), byZero, total]);
}

/** z3's `rem`, which has the sign of the divisor. By zero it is `mod`, there too. */
function remainder(terms: Terms, [x, y]: Term[]): Term {
  const rest = division(terms, "mod", x, y);
  return terms.apply("ite", [atMost(terms, terms.integer(0n), y), rest, negation(terms, rest)]);
}

function atMost(terms: Terms, x: Term, y: Term): Term {
  return terms.apply("<=", [x, y]);
}

function below(terms: Terms, x: Term, y: Term): Term {
  return terms.apply("not", [atMost(terms, y, x)]);
}

function unsigned(terms: Terms, [x]: Term[]): Term {
  return terms.apply("ubv_to_int", [x]);
}

/** The top bit counts 2^(w-1) as unsigned, and -2^(w-1) as signed. */
function signed(terms: Terms, [x]: Term[]): Term {
  const { width } = x.sort;
  const sign = unsigned(terms, [terms.apply("extract", [x], [width - 1, width - 1])]);
  const correction = terms.apply("*", [terms.integer(-(1n << BigInt(width))), sign]);
  return terms.apply("+", [unsigned(terms, [x]), correction]);
}

function divisible(terms: Terms, [x]: Term[], [divisor]: readonly bigint[]): Term {
  if (divisor === 0n) fail("a positive index for divisible", 0);
  return terms.apply("=", [terms.apply("mod", [x, terms.integer(divisor)]), terms.integer(0n)]);
}

function toVector(terms: Terms, args: Term[], indices: readonly bigint[]): Term {
  return terms.apply("int_to_bv", args, indices.map(Number));
}

function arithmetic(build: Build): TypedBuild {
  return uniform("integer", "integer", build);
}

function comparison(link: (terms: Terms, x: Term, y: Term) => Term): TypedBuild {
  return uniform("integer", "bool", (terms, xs) => chain(terms, xs, (x, y) => link(terms, x, y)));
}

export const INTEGER_OPERATORS = tableOf([
  ["+", 1, MANY, arithmetic((terms, args) => nestLeft(terms, "+", args))],
  ["*", 1, MANY, arithmetic((terms, args) => nestLeft(terms, "*", args))],
  ["-", 1, MANY, arithmetic(difference)],
  ["div", 2, MANY, arithmetic((terms, xs) => xs.reduce((x, y) => division(terms, "div", x, y)))],
  ["mod", 2, 2, arithmetic((terms, [x, y]) => division(terms, "mod", x, y))],
  ["rem", 2, 2, arithmetic(remainder)],
  ["abs", 1, 1, arithmetic(absolute)],
  ["<=", 2, MANY, comparison(atMost)],
  [">=", 2, MANY, comparison((terms, x, y) => atMost(terms, y, x))],
  ["<", 2, MANY, comparison(below)],
  [">", 2, MANY, comparison((terms, x, y) => below(terms, y, x))],
  ["ubv_to_int bv2nat bv2int", 1, 1, uniform("vector", "integer", unsigned)],
  ["sbv_to_int", 1, 1, uniform("vector", "integer", signed)],
]);

export const INDEXED_INTEGER_OPERATORS = tableOf([
  ["divisible", 1, 1, uniform("integer", "bool", divisible), 1],
  ["int_to_bv int2bv nat2bv", 1, 1, uniform("integer", "vector", toVector), 1],
]);

/** Whether it is an operator without indices, on integers or not. */
export function isOperator(name: string): boolean {
  return OPERATORS.has(name) || INTEGER_OPERATORS.has(name);
}
