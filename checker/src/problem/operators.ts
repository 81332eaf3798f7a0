/**
 * The operators on truth values and bit-vectors as the kernel's terms, following the specification's
 * table. They go by their names in SMT-LIB, and the readers of the other formats use those too.
 *
 * Most are one application in the kernel, whose operators take a fixed number of operands, so longer
 * applications are nested. Nothing is simplified. The caller has counted the operands and indices.
 */
import { bitVec, widthOf } from "../term/sorts";
import type { Term, Terms } from "../term/terms";

/** Makes the term of an operator from its operands, and from its indices if it has any. */
export type Build = (terms: Terms, args: Term[], indices: readonly bigint[]) => Term;

/** The kernel's names for the operators that SMT-LIB and its dialects call otherwise. */
const RENAMED = new Map([
  ...["not", "and", "or", "xor"].map((op) => [`bv${op}`, op] as const),
  ...Object.entries({ bvcomp: "=", implies: "=>", bvrol: "rol", bvror: "ror" }),
  ...Object.entries({ ext_rotate_left: "rol", ext_rotate_right: "ror" }),
  // z3's divisions with `_i` give the standard's results for a divisor of zero too.
  ...["bvudiv", "bvurem", "bvsdiv", "bvsrem", "bvsmod"].map((op) => [`${op}_i`, op] as const),
]);
const NESTED_LEFT = new Set("and or xor concat bvadd bvsub bvmul bvxnor".split(" "));

export function nestLeft(terms: Terms, op: string, args: readonly Term[]): Term {
  let term = args[0];
  for (let i = 1; i < args.length; i++) term = terms.apply(op, [term, args[i]]);
  return term;
}

/** The formula that a relation holds between each operand and the next. */
export function chain(terms: Terms, args: Term[], link: (x: Term, y: Term) => Term): Term {
  const links = args.slice(1).map((next, i) => link(args[i], next));
  return nestLeft(terms, "and", links);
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

function repeat(terms: Terms, x: Term, count: number): Term {
  // This refuses a width of zero, or a huge one, before the copies are made.
  bitVec(count * widthOf(x.sort));
  return nestLeft(terms, "concat", new Array<Term>(count).fill(x));
}

function parity(terms: Terms, [x]: Term[]): Term {
  const bit = (_: unknown, i: number): Term => terms.apply("extract", [x], [i, i]);
  return nestLeft(terms, "xor", Array.from({ length: widthOf(x.sort) }, bit));
}

const DERIVED = new Map<string, Build>([
  ["=", (terms, args) => chain(terms, args, (x, y) => terms.apply("=", [x, y]))],
  ["=>", (terms, args) => args.reduceRight((y, x) => terms.apply("=>", [x, y]))],
  ["distinct", allDifferent],
  ["bvinc", (terms, [x]) => terms.apply("bvadd", [x, terms.constant(widthOf(x.sort), 1n)])],
  ["bvdec", (terms, [x]) => terms.apply("bvsub", [x, terms.constant(widthOf(x.sort), 1n)])],
  ["bvredxor", parity],
  ["zero_extend", (terms, [x], [n]) => terms.apply("concat", [terms.constant(Number(n), 0n), x])],
  ["repeat", (terms, [x], [n]) => repeat(terms, x, Number(n))],
  ["rotate_left", (terms, [x], [n]) => rotateLeft(terms, x, n)],
  ["rotate_right", (terms, [x], [n]) => rotateLeft(terms, x, -n)],
]);

export function termOf(terms: Terms, name: string, args: Term[], indices: bigint[] = []): Term {
  const op = RENAMED.get(name) ?? name;
  // Only `and` and `or` may have no operand.
  if (args.length === 0) return op === "and" ? terms.true : terms.false;
  if (NESTED_LEFT.has(op)) return nestLeft(terms, op, args);
  if (indices[0] === 0n && op.endsWith("_extend")) return args[0];
  const numbers = indices.length > 0 ? indices.map(Number) : undefined;
  return DERIVED.get(op)?.(terms, args, indices) ?? terms.apply(op, args, numbers);
}
