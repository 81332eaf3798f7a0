// The SMT-LIB operators as terms, following the specification's table.
import { fail } from "../support/mismatch";
import { CORE } from "../term/operators";
import { DEFINITIONS } from "../term/signature";
import { bitVec, widthOf } from "../term/sorts";
import type { Term, Terms } from "../term/terms";

const RENAMED = new Map(
  Object.entries({ bvnot: "not", bvand: "and", bvor: "or", bvxor: "xor", bvcomp: "=" }),
);
const NESTED_LEFT = new Set("and or xor concat bvadd bvsub bvmul bvxnor".split(" "));
const NOT_BV = new Set(
  "true false not and or xor => = distinct ite concat select store".split(" "),
);

/** The store knows more operators than SMT-LIB does, such as `abs` and `diff`. */
export function isOperator(name: string): boolean {
  if (NOT_BV.has(name) || RENAMED.has(name)) return true;
  return name.startsWith("bv") && (CORE.has(name) || DEFINITIONS.has(name));
}

export function nestLeft(terms: Terms, op: string, args: Term[]): Term {
  return args.reduce((left, right) => terms.apply(op, [left, right]));
}

export function applyOperator(terms: Terms, name: string, args: Term[]): Term {
  if (!isOperator(name)) fail("a declared symbol or an operator", name);
  if (args.length === 0 && (name === "and" || name === "or")) return terms[`${name === "and"}`];
  const op = RENAMED.get(name) ?? name;
  const least = op === "=" || op === "distinct" || op === "select" ? 2 : 1;
  if (args.length < least) fail(`more operands for ${name}`, args.length);
  if (NESTED_LEFT.has(op) || op === "select") return nestLeft(terms, op, args);
  if (op === "=>") return args.reduceRight((right, left) => terms.apply(op, [left, right]));
  if (name !== "=" && name !== "distinct") return terms.apply(op, args);
  const equal = (a: Term, b: Term): Term => terms.apply("=", [a, b]);
  const pairs =
    name === "="
      ? args.slice(1).map((b, i) => equal(args[i], b))
      : args.flatMap((a, i) => args.slice(i + 1).map((b) => terms.apply("not", [equal(a, b)])));
  return nestLeft(terms, "and", pairs);
}

function rotateLeft(terms: Terms, x: Term, amount: bigint): Term {
  const w = widthOf(x.sort);
  const k = (Number(amount % BigInt(w)) + w) % w;
  if (k === 0) return x;
  const low = terms.apply("extract", [x], [w - k - 1, 0]);
  return terms.apply("concat", [low, terms.apply("extract", [x], [w - 1, w - k])]);
}

/** `((_ name index…) x)` */
export function applyIndexed(terms: Terms, name: string, indices: bigint[], x: Term): Term {
  const count = name === "extract" ? 2 : 1;
  if (indices.length !== count) fail(`${count} indices for ${name}`, indices.length);
  const numbers = indices.map(Number);
  const [n] = numbers;
  const width = widthOf(x.sort);
  switch (name) {
    case "extract":
      return terms.apply(name, [x], numbers);
    case "sign_extend":
      return n === 0 ? x : terms.apply(name, [x], numbers);
    case "zero_extend":
      return n === 0 ? x : terms.apply("concat", [terms.constant(n, 0n), x]);
    case "repeat":
      bitVec(n * width);
      return nestLeft(terms, "concat", new Array<Term>(n).fill(x));
    case "rotate_left":
      return rotateLeft(terms, x, indices[0]);
    case "rotate_right":
      return rotateLeft(terms, x, -indices[0]);
    default:
      return fail("an indexed operator", name);
  }
}
