/**
 * The standard operators of SMT-LIB as the kernel's terms, following the specification's table.
 * The kernel's operators take a fixed number of operands, so longer applications are nested here.
 * Nothing is simplified. Types are checked by the caller: see smtlib2/operators.ts.
 */
import { fail } from "../support/mismatch";
import { CORE } from "../term/operators";
import { DEFINITIONS } from "../term/signature";
import { bitVec, widthOf } from "../term/sorts";
import type { Term, Terms } from "../term/terms";

const RENAMED = new Map(
  Object.entries({ bvnot: "not", bvand: "and", bvor: "or", bvxor: "xor", bvcomp: "=" }),
);
const NESTED_LEFT = new Set("and or xor concat bvadd bvsub bvmul bvxnor select".split(" "));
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
  if (name === "and" && args.length === 0) return terms.true;
  if (name === "or" && args.length === 0) return terms.false;
  const op = RENAMED.get(name) ?? name;
  const fewest = op === "=" || op === "distinct" || op === "select" ? 2 : 1;
  if (args.length < fewest) fail(`more operands for ${name}`, args.length);
  if (name === "=") return allEqual(terms, args);
  if (name === "distinct") return allDifferent(terms, args);
  if (NESTED_LEFT.has(op)) return nestLeft(terms, op, args);
  if (op === "=>") return args.reduceRight((right, left) => terms.apply(op, [left, right]));
  return terms.apply(op, args);
}

function allEqual(terms: Terms, args: Term[]): Term {
  const equations = args.slice(1).map((right, i) => terms.apply("=", [args[i], right]));
  return nestLeft(terms, "and", equations);
}

function allDifferent(terms: Terms, args: Term[]): Term {
  let all: Term | undefined;
  for (let i = 0; i < args.length; i++) {
    for (let j = i + 1; j < args.length; j++) {
      const differ = terms.apply("not", [terms.apply("=", [args[i], args[j]])]);
      all = all ? terms.apply("and", [all, differ]) : differ;
    }
  }
  return all!;
}

/** A negative amount rotates to the right. */
function rotateLeft(terms: Terms, x: Term, amount: bigint): Term {
  const width = widthOf(x.sort);
  const by = (Number(amount % BigInt(width)) + width) % width;
  if (by === 0) return x;
  const low = terms.apply("extract", [x], [width - by - 1, 0]);
  const high = terms.apply("extract", [x], [width - 1, width - by]);
  return terms.apply("concat", [low, high]);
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
      // This refuses a width of zero, or a huge one, before the copies are made.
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
