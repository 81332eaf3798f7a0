/**
 * The operators of SMT-LIB 2 and of its dialects: the operands that each takes, and its term.
 * The specification has the same table, under "Agreement with a problem file".
 */
import { fail } from "../../support/mismatch";
import { bitVec } from "../../term/sorts";
import { shift } from "../../term/substitution";
import type { Term, Terms } from "../../term/terms";
import { type Build, nestLeft, termOf } from "../operators";
import { BOOLEAN, expectType, numeric, resultFor, signatureOf, vectorType } from "./types";
import type { Type, Typed } from "./types";

export interface Operator {
  readonly fewest: number;
  readonly most: number;
  /** The indices are the numerals in `(_ name index…)`. Most operators have none. */
  apply(terms: Terms, args: Typed[], indices: bigint[]): Typed;
}

export type TypedBuild = (terms: Terms, args: Typed[], name: string, indices: bigint[]) => Typed;
type Row = [names: string, fewest: number, most: number, build: TypedBuild, indexCount?: number];
type Kind = "bool" | "vector" | "integer";

export const MANY = Infinity;
const BIT = vectorType(bitVec(1));
const WANTED = { bool: "the sort Bool", vector: "a bit-vector", integer: "the sort Int" };

/** The operands are all of one kind, and the result is of another. The kernel compares the widths. */
export function uniform(operand: Kind, result: Kind, build?: Build): TypedBuild {
  return (terms, args, name, indices) => {
    for (const { type } of args) if (type.kind !== operand) fail(WANTED[operand], type.text);
    const operands = termsOf(args);
    const term = build ? build(terms, operands, indices) : termOf(terms, name, operands, indices);
    return result === "bool" ? { term, type: BOOLEAN } : numeric(term);
  };
}

export function tableOf(rows: Row[]): ReadonlyMap<string, Operator> {
  const table = new Map<string, Operator>();
  for (const [names, fewest, most, build, count = 0] of rows) {
    for (const name of names.split(" ")) {
      const apply: Operator["apply"] = (terms, args, indices) => {
        if (args.length < fewest) fail(`more operands for ${name}`, args.length);
        if (args.length > most) fail(`${most} operands for ${name}`, args.length);
        if (indices.length !== count) fail(`${count} indices for ${name}`, indices.length);
        return build(terms, args, name, indices);
      };
      table.set(name, { fewest, most, apply });
    }
  }
  return table;
}

const connective = uniform("bool", "bool");
const arithmetic = uniform("vector", "vector");
const predicate = uniform("vector", "bool");

/** One operand is not enough for `bvxnor`, since z3 then negates it. */
export const OPERATORS = tableOf([
  ["not", 1, 1, connective],
  ["and or", 0, MANY, connective],
  ["xor", 1, MANY, connective],
  ["=> implies", 2, MANY, connective],
  ["= distinct", 2, MANY, equation],
  ["ite bvite", 3, 3, choice],
  ["select", 2, MANY, (terms, args) => select(terms, args[0], args.slice(1))],
  ["@", 2, MANY, applyInTurn],
  ["store", 3, MANY, store],
  ["concat bvand bvor bvxor bvadd bvsub bvmul", 1, MANY, arithmetic],
  ["bvxnor", 2, MANY, arithmetic],
  ["bvnot bvneg bvinc bvdec bvredand bvredor bvredxor", 1, 1, arithmetic],
  ["bvnand bvnor bvcomp bvshl bvlshr bvashr", 2, 2, arithmetic],
  ["bvudiv bvurem bvsdiv bvsrem bvsmod", 2, 2, arithmetic],
  ["bvudiv_i bvurem_i bvsdiv_i bvsrem_i bvsmod_i", 2, 2, arithmetic],
  ["bvrol ext_rotate_left bvror ext_rotate_right", 2, 2, arithmetic],
  ["bvult bvule bvugt bvuge bvslt bvsle bvsgt bvsge", 2, 2, predicate],
  ["bvnego", 1, 1, predicate],
  ["bvuaddo bvsaddo bvusubo bvssubo bvumulo bvsmulo bvsdivo", 2, 2, predicate],
  ["bvumul_noovfl bvsmul_noovfl bvsmul_noudfl", 2, 2, predicate],
]);

/** The operators that are written `(_ name index…)`. */
export const INDEXED_OPERATORS = tableOf([
  ["extract", 1, 1, arithmetic, 2],
  ["zero_extend sign_extend repeat rotate_left rotate_right", 1, 1, arithmetic, 1],
]);

/** Reads an array, or applies a function. */
export function select(terms: Terms, map: Typed, indices: readonly Typed[]): Typed {
  const type = elementAt(map.type, indices);
  return { term: nestLeft(terms, "select", [map.term, ...termsOf(indices)]), type };
}

/** `((as const type) element)` */
export function constantArray(terms: Terms, type: Type, element: Typed): Typed {
  if (!type.map) fail("an array or a function", type.text);
  const { indices, result } = signatureOf(type);
  expectType(result, element.type);
  const sorts = indices.map((index) => index.sort);
  return { term: terms.lambdas(sorts, shift(terms, element.term, sorts.length)), type };
}

function termsOf(args: readonly Typed[]): Term[] {
  return args.map((arg) => arg.term);
}

function elementAt(type: Type, indices: readonly Typed[]): Type {
  const element = resultFor(type, indices);
  if (element) return element;
  const found = indices.map((index) => index.type.text).join(" and ");
  return fail(`arguments for the sort ${type.text}`, found || "none");
}

function equation(terms: Terms, args: readonly Typed[], name: string): Typed {
  for (const arg of args) expectType(args[0].type, arg.type);
  return { term: termOf(terms, name, termsOf(args)), type: BOOLEAN };
}

function choice(terms: Terms, args: readonly Typed[], name: string): Typed {
  const [condition, x, y] = args;
  const other = name === "bvite" && args.find(({ type }) => type.kind !== "vector");
  if (other) fail("a bit-vector", other.type.text);
  expectType(name === "bvite" ? BIT : BOOLEAN, condition.type);
  expectType(x.type, y.type);
  return { term: terms.apply("ite", termsOf(args)), type: x.type };
}

/** `(@ f a b)` gives f its arguments one at a time, so it may stop before the last. */
function applyInTurn(terms: Terms, args: readonly Typed[]): Typed {
  let { type } = args[0];
  for (const arg of args.slice(1)) {
    const { index, element } = type.map ?? fail("an array or a function", type.text);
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
