/**
 * The operators of SMT-LIB 2 and of its dialects: the operands that each takes, and its term.
 * The specification has the same table, under "Agreement with a problem file".
 */
import { fail } from "../../support/mismatch";
import { bitVec, widthOf } from "../../term/sorts";
import { shift } from "../../term/substitution";
import type { Term, Terms } from "../../term/terms";
import { applyIndexed, applyOperator, nestLeft } from "../operators";
import {
  BOOLEAN,
  expectMap,
  expectType,
  resultFor,
  signatureOf,
  type Type,
  type Typed,
  vectorType,
} from "./types";

export interface Operator {
  readonly fewest: number;
  readonly most: number;
  readonly build: Build;
}

type Build = (terms: Terms, args: readonly Typed[], name: string) => Typed;

const MANY = Infinity;
const BIT = vectorType(bitVec(1));

/** z3's divisions with `_i` give the standard's results for a divisor of zero too. */
const SYNONYMS = new Map([
  ["bvudiv_i", "bvudiv"],
  ["bvurem_i", "bvurem"],
  ["bvsdiv_i", "bvsdiv"],
  ["bvsrem_i", "bvsrem"],
  ["bvsmod_i", "bvsmod"],
]);

/** One operand is not enough for `bvxnor`, since z3 then negates it. */
const TABLE: [names: string, fewest: number, most: number, build: Build][] = [
  ["not", 1, 1, connective],
  ["and or", 0, MANY, connective],
  ["xor", 1, MANY, connective],
  ["=> implies", 2, MANY, (terms, args) => connective(terms, args, "=>")],
  ["= distinct", 2, MANY, equation],
  ["ite", 3, 3, (terms, args) => choice(terms, BOOLEAN, args)],
  ["bvite", 3, 3, (terms, args) => choice(terms, BIT, expectVectors(args))],
  ["select", 2, MANY, (terms, args) => select(terms, args[0], args.slice(1))],
  ["@", 2, MANY, applyInTurn],
  ["store", 3, MANY, store],
  ["concat bvand bvor bvxor bvadd bvsub bvmul", 1, MANY, arithmetic],
  ["bvxnor", 2, MANY, arithmetic],
  ["bvnot bvneg bvredand bvredor", 1, 1, arithmetic],
  ["bvnand bvnor bvcomp bvshl bvlshr bvashr", 2, 2, arithmetic],
  ["bvudiv bvurem bvsdiv bvsrem bvsmod", 2, 2, arithmetic],
  [[...SYNONYMS.keys()].join(" "), 2, 2, arithmetic],
  ["bvrol ext_rotate_left", 2, 2, (terms, args) => rotation(terms, "rol", args)],
  ["bvror ext_rotate_right", 2, 2, (terms, args) => rotation(terms, "ror", args)],
  ["bvinc", 1, 1, (terms, args) => withOne(terms, "bvadd", args)],
  ["bvdec", 1, 1, (terms, args) => withOne(terms, "bvsub", args)],
  ["bvredxor", 1, 1, parity],
  ["bvult bvule bvugt bvuge bvslt bvsle bvsgt bvsge", 2, 2, predicate],
  ["bvnego", 1, 1, predicate],
  ["bvuaddo bvsaddo bvusubo bvssubo bvumulo bvsmulo bvsdivo", 2, 2, predicate],
  ["bvumul_noovfl bvsmul_noovfl bvsmul_noudfl", 2, 2, predicate],
];

export const OPERATORS: ReadonlyMap<string, Operator> = new Map(
  TABLE.flatMap(([names, fewest, most, build]) =>
    names.split(" ").map((name) => [name, { fewest, most, build }]),
  ),
);

/** The operators that are written `(_ name index…)`. Each takes one bit-vector. */
export const INDEXED_OPERATORS: ReadonlySet<string> = new Set(
  "extract zero_extend sign_extend repeat rotate_left rotate_right".split(" "),
);

export function operate(
  terms: Terms,
  operator: Operator,
  name: string,
  args: readonly Typed[],
): Typed {
  if (args.length < operator.fewest) fail(`more operands for ${name}`, args.length);
  if (args.length > operator.most) fail(`${operator.most} operands for ${name}`, args.length);
  return operator.build(terms, args, name);
}

export function operateIndexed(terms: Terms, name: string, indices: bigint[], x: Typed): Typed {
  expectVectors([x]);
  return vector(applyIndexed(terms, name, indices, x.term));
}

/** Reads an array, or applies a function. */
export function select(terms: Terms, map: Typed, indices: readonly Typed[]): Typed {
  const type = elementAt(map.type, indices);
  return { term: nestLeft(terms, "select", [map.term, ...termsOf(indices)]), type };
}

/** `((as const type) element)` */
export function constantArray(terms: Terms, type: Type, element: Typed): Typed {
  expectMap(type);
  const { indices, result } = signatureOf(type);
  expectType(result, element.type);
  let term = shift(terms, element.term, indices.length);
  for (const index of indices.toReversed()) term = terms.lambda(index.sort, term);
  return { term, type };
}

export function vector(term: Term): Typed {
  return { term, type: vectorType(term.sort) };
}

function termsOf(args: readonly Typed[]): Term[] {
  return args.map((arg) => arg.term);
}

/** The kernel compares the widths. */
function expectVectors(args: readonly Typed[]): readonly Typed[] {
  for (const { type } of args) if (type.kind !== "vector") fail("a bit-vector", type.text);
  return args;
}

function elementAt(type: Type, indices: readonly Typed[]): Type {
  const element = resultFor(type, indices);
  if (element) return element;
  const found = indices.map((index) => index.type.text).join(" and ");
  return fail(`arguments for the sort ${type.text}`, found || "none");
}

function connective(terms: Terms, args: readonly Typed[], name: string): Typed {
  for (const arg of args) expectType(BOOLEAN, arg.type);
  return { term: applyOperator(terms, name, termsOf(args)), type: BOOLEAN };
}

function equation(terms: Terms, args: readonly Typed[], name: string): Typed {
  for (const arg of args) expectType(args[0].type, arg.type);
  return { term: applyOperator(terms, name, termsOf(args)), type: BOOLEAN };
}

function choice(terms: Terms, conditionType: Type, args: readonly Typed[]): Typed {
  const [condition, x, y] = args;
  expectType(conditionType, condition.type);
  expectType(x.type, y.type);
  return { term: terms.apply("ite", termsOf(args)), type: x.type };
}

function arithmetic(terms: Terms, args: readonly Typed[], name: string): Typed {
  expectVectors(args);
  return vector(applyOperator(terms, SYNONYMS.get(name) ?? name, termsOf(args)));
}

function predicate(terms: Terms, args: readonly Typed[], name: string): Typed {
  expectVectors(args);
  return { term: terms.apply(name, termsOf(args)), type: BOOLEAN };
}

function rotation(terms: Terms, op: "rol" | "ror", args: readonly Typed[]): Typed {
  expectVectors(args);
  return vector(terms.apply(op, termsOf(args)));
}

function withOne(terms: Terms, op: "bvadd" | "bvsub", args: readonly Typed[]): Typed {
  const [{ term }] = expectVectors(args);
  return vector(terms.apply(op, [term, terms.constant(widthOf(term.sort), 1n)]));
}

function parity(terms: Terms, args: readonly Typed[]): Typed {
  const [{ term }] = expectVectors(args);
  const bit = (position: number): Term => terms.apply("extract", [term], [position, position]);
  const bits = Array.from({ length: widthOf(term.sort) }, (_, position) => bit(position));
  return vector(nestLeft(terms, "xor", bits));
}

/** `(@ f a b)` gives f its arguments one at a time, so it may stop before the last. */
function applyInTurn(terms: Terms, args: readonly Typed[]): Typed {
  let { type } = args[0];
  for (const arg of args.slice(1)) {
    const { index, element } = expectMap(type);
    expectType(index, arg.type);
    type = element;
  }
  return { term: nestLeft(terms, "select", termsOf(args)), type };
}

/** `(store a i j v)` is `(store a i (store (select a i) j v))`. */
function store(terms: Terms, args: readonly Typed[]): Typed {
  const array = args[0];
  const indices = args.slice(1, -1);
  const element = args[args.length - 1];
  if (array.type.kind !== "array") fail("an array", array.type.text);
  expectType(elementAt(array.type, indices), element.type);
  const rows = [array.term];
  for (const index of indices.slice(0, -1)) {
    rows.push(terms.apply("select", [rows[rows.length - 1], index.term]));
  }
  let { term } = element;
  for (let i = indices.length - 1; i >= 0; i--) {
    term = terms.apply("store", [rows[i], indices[i].term, term]);
  }
  return { term, type: array.type };
}
