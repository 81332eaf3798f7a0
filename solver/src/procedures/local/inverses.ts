/**
 * Inverts operators for local search: which value must one operand have for the term to take a
 * wanted value (Niemetz, Preiner and Biere, 2016)? An exact value achieves that with the other
 * operand as it is. Where there is none, a consistent value is one with which the other operand may
 * still achieve it.
 */
import { bitLength, inverse, operate, trailingZeros } from "../../term/arithmetic";
import { Op } from "../../term/operators";
import { ones, topBit } from "../../term/patterns";
import type { Random } from "../../term/random";
import type { Term } from "../../term/terms";
import type { Assignment } from "./assignment";

/** An operand x at a `side` of a term, to be chosen so that with the other operand s the term is t. */
interface Equation {
  readonly side: number;
  readonly width: number;
  readonly x: bigint;
  readonly s: bigint;
  readonly t: bigint;
  /** The least and the greatest value that x's fixed bits allow. */
  readonly least: bigint;
  readonly most: bigint;
}

/** Gives a solution if there is one, and any integer if not. */
type Solver = (equation: Equation, random: Random) => bigint;

function below({ side, s, t, least, most }: Equation, random: Random): bigint {
  const wantsSmall = (side === 0) === (t === 1n);
  const [low, high] = wantsSmall ? [least, s - t] : [s + t, most];
  const [from, to] = [low > least ? low : least, high < most ? high : most];
  return from <= to ? random.between(from, to) : least;
}

/** The shift distance at which the lowest one, or the highest, of s lands on that of t. */
function distance({ width, s, t }: Equation, left: boolean, random: Random): bigint {
  const edge = (value: bigint): number => (left ? width - trailingZeros(value) : bitLength(value));
  if (s === 0n) return random.bits(width);
  if (t !== 0n) return BigInt(edge(s) - edge(t));
  return random.between(BigInt(edge(s)), random.below(2) === 0 ? BigInt(width) : ones(width));
}

function shiftRight(equation: Equation, random: Random): bigint {
  const { side, width, x, s, t } = equation;
  if (side === 1) return distance(equation, false, random);
  return s >= width ? x : (t << s) | BigInt.asUintN(Number(s), x);
}

const SOLVERS: Partial<Record<Op, Solver>> = {
  [Op.Not]: ({ t }) => ~t,
  [Op.And]: ({ x, s, t }) => t | (x & ~s),
  [Op.Xor]: ({ s, t }) => s ^ t,
  [Op.Add]: ({ s, t }) => t - s,
  [Op.Equal]({ width, s, t, least, most }, random) {
    if (t === 1n) return s;
    const free = least ^ most;
    const flips = random.bits(width) & free;
    return s ^ (flips === 0n || random.below(2) === 0 ? free & -free : flips);
  },
  [Op.Ult]: below,
  [Op.Slt](equation, random) {
    const { width, s, least, most } = equation;
    const top = topBit(width);
    const flip = (least ^ most) & top ? 0n : top;
    return below({ ...equation, s: s ^ top, least: least ^ flip, most: most ^ flip }, random) ^ top;
  },
  [Op.Mul]({ width, x, s, t }, random) {
    if (s === 0n) return x;
    const zeros = trailingZeros(s);
    const [k, rest] = [BigInt(zeros), width - zeros];
    const low = BigInt.asUintN(rest, (t >> k) * inverse(s >> k, rest));
    return low | ((random.below(2) === 0 ? 0n : random.bits(zeros)) << BigInt(rest));
  },
  [Op.Udiv]({ side, width, x, s, t }, random) {
    const all = ones(width);
    if (side === 0) {
      if (s === 0n || s * t > all) return x;
      return random.between(s * t, s * t + s - 1n < all ? s * t + s - 1n : all);
    }
    const [low, high] = [s / (t + 1n) + 1n, t === 0n ? all : s / t];
    return t === all || low > high ? 0n : random.between(low, high);
  },
  [Op.Urem]({ side, width, s, t }, random) {
    if (side === 1) return s - t;
    return s === 0n ? t : t + s * random.between(0n, (ones(width) - t) / s);
  },
  [Op.Shl](equation, random) {
    const { side, width, x, s, t } = equation;
    if (side === 1) return distance(equation, true, random);
    return s >= width ? x : (t >> s) | (x & ~(ones(width) >> s));
  },
  [Op.Lshr]: shiftRight,
  [Op.Ashr](equation, random) {
    const { side, width, s, t } = equation;
    if (side === 0) return s >= width ? t : shiftRight(equation, random);
    const flip = s >= topBit(width) ? ones(width) : 0n;
    return distance({ ...equation, s: s ^ flip, t: t ^ flip }, false, random);
  },
};

/** Chooses values for the operands of terms other than `ite`. */
export class Inverses {
  constructor(
    private readonly assignment: Assignment,
    private readonly random: Random,
  ) {}

  /** A value for the operand with which the term is `target` while the other operand stays, if any. */
  exact(term: Term, side: number, target: bigint): bigint | undefined {
    const { assignment } = this;
    const { terms } = assignment;
    const s = terms.arity(term) > 1 ? assignment.value(terms.operand(term, 1 - side)) : 0n;
    const x = this.guess(term, side, s, target);
    const result = side === 0 ? operate(terms, term, x, s) : operate(terms, term, s, x);
    return result === target ? x : undefined;
  }

  /** A value for the operand that is likely to give `target` once the other operand moves too. */
  consistent(term: Term, side: number, target: bigint): bigint {
    const { assignment, random } = this;
    const { terms } = assignment;
    if (terms.arity(term) === 1) return this.guess(term, side, 0n, target);
    const other = terms.operand(term, 1 - side);
    const width = terms.width(other);
    const op = terms.op(term);
    if (op === Op.Urem && side === 1) {
      return assignment.fit(terms.operand(term, 1), random.between(target, ones(width)));
    }
    // An odd factor leaves every product within reach, and so do small divisors and distances.
    if (op === Op.Mul && target !== 0n) {
      const odd = random.bits(random.below(2) === 0 ? width : 1 + random.below(width)) | 1n;
      return assignment.fit(terms.operand(term, side), odd);
    }
    const isSmall = side === 0 && op >= Op.Udiv && op <= Op.Ashr;
    const free = random.bits(isSmall ? Math.min(width, 3) : width);
    return this.guess(term, side, assignment.fit(other, free), target);
  }

  private guess(term: Term, side: number, s: bigint, t: bigint): bigint {
    const { assignment } = this;
    const { terms } = assignment;
    const operand = terms.operand(term, side);
    const [x, mask] = [assignment.value(operand), assignment.mask(operand)];
    const width = terms.width(operand);
    const op = terms.op(term);
    let value = t;
    if (op === Op.Concat && side === 0) value = t >> BigInt(terms.width(term) - width);
    else if (op === Op.Extract)
      value = x ^ ((assignment.value(term) ^ t) << BigInt(terms.low(term)));
    else if (SOLVERS[op]) {
      value = SOLVERS[op]({ side, width, x, s, t, least: x & ~mask, most: x | mask }, this.random);
    }
    return assignment.fit(operand, value);
  }
}
