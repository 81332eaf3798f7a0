// What each operator means, in integer arithmetic and with nothing from the checker.
import fc from "fast-check";

export const SMALL = [1, 2, 3, 4];
export const WIDE = [31, 32, 33, 63, 64, 65, 256];

export interface Word {
  readonly width: number;
  readonly value: bigint;
}

export function word(width: number, value: bigint): Word {
  const modulus = 2n ** BigInt(width);
  return { width, value: ((value % modulus) + modulus) % modulus };
}

/** Operands as unsigned and as signed numbers, their width, and 2 to that power. */
type Operands = Record<"x" | "y" | "s" | "t" | "w" | "m", bigint>;

/** A number has the operands' width, and a truth value one bit. */
type Meaning = (operands: Operands) => bigint | boolean | Word;

const fits = (n: bigint, m: bigint) => -m / 2n <= n && n < m / 2n;
const floorDivide = (a: bigint, b: bigint) => a / b - (a % b !== 0n && a < 0n !== b < 0n ? 1n : 0n);
const rotate = (x: bigint, k: bigint, m: bigint) => ((x * 2n ** k) % m) + (x * 2n ** k) / m;

export const UNARY: Record<string, Meaning> = {
  not: ({ x, m }) => m - 1n - x,
  bvneg: ({ x }) => -x,
  abs: ({ s }) => (s < 0n ? -s : s),
  widen: ({ s, w }) => word(2 * Number(w), s),
  bvredand: ({ x, m }) => x === m - 1n,
  bvredor: ({ x }) => x > 0n,
  bvnego: ({ s, m }) => !fits(-s, m),
};

export const BINARY: Record<string, Meaning> = {
  and: ({ x, y }) => x & y,
  or: ({ x, y }) => x | y,
  xor: ({ x, y }) => x ^ y,
  "=>": ({ x, y }) => ~x | y,
  bvnand: ({ x, y }) => ~(x & y),
  bvnor: ({ x, y }) => ~(x | y),
  bvxnor: ({ x, y }) => ~(x ^ y),
  "=": ({ x, y }) => x === y,
  bvult: ({ x, y }) => x < y,
  bvule: ({ x, y }) => x <= y,
  bvugt: ({ x, y }) => x > y,
  bvuge: ({ x, y }) => x >= y,
  bvslt: ({ s, t }) => s < t,
  bvsle: ({ s, t }) => s <= t,
  bvsgt: ({ s, t }) => s > t,
  bvsge: ({ s, t }) => s >= t,
  bvadd: ({ x, y }) => x + y,
  bvsub: ({ x, y }) => x - y,
  bvmul: ({ x, y }) => x * y,
  bvudiv: ({ x, y, m }) => (y === 0n ? m - 1n : x / y),
  bvurem: ({ x, y }) => (y === 0n ? x : x % y),
  bvsdiv: ({ s, t }) => (t !== 0n ? s / t : s < 0n ? 1n : -1n),
  bvsrem: ({ s, t }) => (t === 0n ? s : s % t),
  bvsmod: ({ s, t }) => (t === 0n ? s : s - t * floorDivide(s, t)),
  bvshl: ({ x, y, w }) => x * 2n ** (y < w ? y : w),
  bvlshr: ({ x, y, w }) => x / 2n ** (y < w ? y : w),
  bvashr: ({ s, y, w }) => floorDivide(s, 2n ** (y < w ? y : w)),
  rol: ({ x, y, w, m }) => rotate(x, y % w, m),
  ror: ({ x, y, w, m }) => rotate(x, w - (y % w), m),
  bvuaddo: ({ x, y, m }) => x + y >= m,
  bvusubo: ({ x, y }) => x - y < 0n,
  bvumulo: ({ x, y, m }) => x * y >= m,
  bvsaddo: ({ s, t, m }) => !fits(s + t, m),
  bvssubo: ({ s, t, m }) => !fits(s - t, m),
  bvsmulo: ({ s, t, m }) => !fits(s * t, m),
  bvsdivo: ({ s, t, m }) => t !== 0n && !fits(s / t, m),
  bvumul_noovfl: ({ x, y, m }) => x * y < m,
  bvsmul_noovfl: ({ s, t, m }) => s * t < m / 2n,
  bvsmul_noudfl: ({ s, t, m }) => s * t >= -m / 2n,
};

export function compute(op: string, { width, value: x }: Word, second?: Word): Word {
  const y = second?.value ?? 0n;
  if (op === "concat") return word(width + second!.width, x * 2n ** BigInt(second!.width) + y);
  const w = BigInt(width);
  const m = 2n ** w;
  const [s, t] = [x, y].map((n) => (n < m / 2n ? n : n - m));
  const result = (UNARY[op] ?? BINARY[op])({ x, y, s, t, w, m });
  if (typeof result === "object") return result;
  return word(typeof result === "boolean" ? 1 : width, BigInt(result));
}

export function product<T>(lists: T[][]): T[][] {
  return lists.reduce<T[][]>((rows, list) => rows.flatMap((r) => list.map((x) => [...r, x])), [[]]);
}

export function allWords(width: number): Word[] {
  return Array.from({ length: 2 ** width }, (_, value) => word(width, BigInt(value)));
}

/** All tuples at a small width. At a wide one, a seeded sample that is rich in edge cases. */
export function tuples(width: number, arity: number, count = 60): Word[][] {
  if (SMALL.includes(width)) return product(new Array(arity).fill(allWords(width)));
  const nearPower = fc
    .tuple(fc.oneof(fc.nat(width), fc.constantFrom(width - 1, width)), fc.bigInt(-1n, 1n))
    .map(([k, offset]) => 2n ** BigInt(k) + offset);
  const value = fc.oneof(fc.bigUintN(width), fc.bigInt(-2n, BigInt(width + 1)), nearPower);
  const words = new Array(arity).fill(value.map((n) => word(width, n)));
  return fc.sample(fc.tuple(...words), { seed: width, numRuns: count });
}
