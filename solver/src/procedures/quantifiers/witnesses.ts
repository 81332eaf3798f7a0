/**
 * Invertibility by explicit witnesses (after Niemetz, Preiner, Reynolds, Barrett and Tinelli, 2021).
 * A literal `op(x, s) ⋈ t` has a solution exactly when one of a few terms is one. That disjunction
 * is its invertibility condition, so trying the terms leaves no condition to be trusted.
 */
import { inverse, trailingZeros } from "../../term/arithmetic";
import type { Build } from "../../term/build";
import { Op } from "../../term/operators";
import { fill, type Pattern } from "../../term/patterns";
import { corePattern } from "../../term/signature";
import type { Term } from "../../term/terms";

/** Gives the present value of a bit-vector term. */
type Valuation = (term: Term) => bigint;

/** A solution of `op = t`, if it has one, and other operands at which op may be least or greatest. */
type Row = readonly [solution: string, ...extremes: string[]];

const BOUNDS = ["0", "ones", "min", "max"];

/** For x as the first operand and, where it differs, as the second. */
const ROWS: Partial<Record<Op, readonly Row[]>> = {
  [Op.Not]: [["(not t)"]],
  [Op.And]: [["t"]],
  [Op.Xor]: [["(xor t s)"]],
  [Op.Add]: [["(bvsub t s)"]],
  [Op.Udiv]: [["(bvmul s t)"], ["(bvudiv s t)", "1", "(bvadd 1 1)"]],
  [Op.Urem]: [
    ["t", "(bvsub s 1)"],
    ["(bvsub s t)", "1", "(bvadd (bvlshr s 1) 1)"],
  ],
  [Op.Shl]: [["(bvlshr t s)"]],
  [Op.Lshr]: [["(bvshl t s)"]],
  [Op.Ashr]: [["(bvshl t s)", "ones"]],
};

const patterns = new Map<string, Pattern>();

function filled({ terms }: Build, text: string, s: Term, t: Term): Term {
  if (!patterns.has(text)) patterns.set(text, corePattern(text));
  return fill(terms, patterns.get(text)!, { s, t }, terms.width(t));
}

/** The least and greatest values of a term's width, unsigned and signed. */
function bounds(build: Build, like: Term): Term[] {
  return BOUNDS.map((text) => filled(build, text, like, like));
}

/**
 * Values to aim at for one side of a literal, whose other side is t. A literal that is not an
 * equation holds, if it can, next to t or where the side is least or greatest.
 */
export function targets(build: Build, t: Term, isEquation: boolean): Term[] {
  const { terms } = build;
  if (isEquation || !(terms.isVector(t) || terms.isInteger(t))) return [t];
  if (terms.isInteger(t)) {
    return [t, ...[1n, -1n].map((step) => terms.make(Op.Plus, t, terms.integer(step)))];
  }
  const neighbours = [1n, -1n].map((step) => build.add(t, build.number(t, step)));
  return [...bounds(build, t), t, ...neighbours];
}

/** Terms for an operand that give `term` the values aimed at, or its extremes, where any can. */
export function witnesses(
  build: Build,
  term: Term,
  position: number,
  aims: readonly Term[],
  valueOf: Valuation,
): Term[] {
  const { terms } = build;
  const op = terms.op(term);
  const x = terms.operand(term, position);
  const s = terms.arity(term) === 1 ? x : terms.operand(term, 1 - position);
  if (position === 1 && op >= Op.Shl && op <= Op.Ashr) {
    return Array.from({ length: terms.width(x) + 1 }, (_, i) => build.number(x, BigInt(i)));
  }
  const rows = ROWS[op];
  const [solution, ...extremes] = rows?.[position] ?? rows?.[0] ?? [];
  const solve = (t: Term): Term =>
    solution ? filled(build, solution, s, t) : solveOther(build, term, position, t, valueOf);
  const others = extremes.map((text) => filled(build, text, s, x));
  const isOnto = op === Op.Not || op === Op.Xor || op === Op.Add || op === Op.Extract;
  return [...new Set([...aims.map(solve), ...others, ...(isOnto ? [] : bounds(build, x))])];
}

export function hasWitnesses(op: Op): boolean {
  return op in ROWS || [Op.Mul, Op.Concat, Op.Extract, Op.SignExtend].includes(op);
}

function solveOther(build: Build, term: Term, position: number, t: Term, valueOf: Valuation): Term {
  const { terms } = build;
  const op = terms.op(term);
  const x = terms.operand(term, position);
  const width = terms.width(x);
  if (op === Op.Mul) {
    // No short term divides by any factor, so this one serves for the factor's present value.
    const factor = valueOf(terms.operand(term, 1 - position));
    if (factor === 0n) return t;
    const zeros = trailingZeros(factor);
    const reciprocal = build.number(x, inverse(factor >> BigInt(zeros), width));
    return build.mul(build.shiftRight(t, zeros), reciprocal);
  }
  if (op === Op.Extract) {
    const now = terms.constant(width, valueOf(x));
    const [above, below] = [terms.high(term) + 1, terms.low(term)];
    const high = above < width ? build.above(now, above) : undefined;
    return build.concat(high, t, below > 0 ? build.low(now, below) : undefined);
  }
  const isHigh = op === Op.Concat && position === 0;
  return isHigh ? build.above(t, terms.width(t) - width) : build.low(t, width);
}
