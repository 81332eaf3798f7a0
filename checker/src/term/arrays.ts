import { Mismatch } from "../support/mismatch";
import type { Task } from "../support/task";
import { partsOf, type Sort } from "./sorts";
import type { Term } from "./terms";

export type Value = bigint | ArrayValue | Probe;

/** The values of the bound variables, innermost first, and of the open terms computed from them. */
export interface Frame {
  readonly value: Value;
  readonly outer: Frame | undefined;
  readonly known: Map<Term, Value>;
  /** Whether a probe is among the values. */
  readonly generic: boolean;
}

/** A `lambda` with the results of its applications, so that nested macros are run only once. */
interface Closure {
  readonly lambda: Term;
  readonly frame: Frame | undefined;
  readonly results: Map<string | Value, Value>;
}

export interface ArrayValue {
  readonly base: Closure;
  readonly writes: Writes | undefined;
  readonly generic: boolean;
}

export function isGeneric(value: Value | Frame | undefined): boolean {
  return typeof value === "object" && value.generic;
}

/** Arrays that a probe cannot compare are compared at each index, if there are at most this many. */
const MOST_INDICES = 2 ** 16;

/**
 * Stands for every index but those in `compared`. It may only be tested for equality, which says
 * "no" and notes the other side, so whatever is computed from it holds at all the other indices.
 */
class Probe {
  readonly compared = new Set<number>();
  readonly generic = true;
}

/** Thrown where a result would depend on which index a probe stands for. */
class Undecided extends Mismatch {
  constructor() {
    super("arrays that can be compared at finitely many points", "a lambda over too many indices");
  }
}

export function concrete<T extends Value>(value: Value): T {
  if (value instanceof Probe) throw new Undecided();
  return value as T;
}

/** A persistent search tree that branches on the bits of its keys, so at most 32 deep. */
interface Writes {
  readonly key: number;
  readonly value: Value;
  readonly even: Writes | undefined;
  readonly odd: Writes | undefined;
}

function write(node: Writes | undefined, key: number, value: Value, path = key): Writes {
  if (!node || node.key === key) return { key, value, even: node?.even, odd: node?.odd };
  const even = path & 1 ? node.even : write(node.even, key, value, path >> 1);
  const odd = path & 1 ? write(node.odd, key, value, path >> 1) : node.odd;
  return { key: node.key, value: node.value, even, odd };
}

function written(node: Writes | undefined, key: number): Value | undefined {
  for (let path = key; node && node.key !== key; path >>= 1) node = path & 1 ? node.odd : node.even;
  return node?.value;
}

function addKeys(node: Writes | undefined, keys: Set<number>): void {
  if (!node) return;
  keys.add(node.key);
  addKeys(node.even, keys);
  addKeys(node.odd, keys);
}

/** Writing, reading and comparing the values of arrays, each a closure with writes on top. */
export class Arrays {
  /** The indices met so far. A key is a position in this list, and equal indices have one key. */
  private readonly indices: Value[] = [];
  private readonly bitKeys = new Map<string, number>();
  private readonly arrayKeys = new Map<Sort, number[]>();

  constructor(private readonly select: (array: ArrayValue, index: Value) => Task<Value>) {}

  *store({ base, writes, generic }: ArrayValue, index: Value, value: Value): Task<Value> {
    const next = write(writes, yield* this.key(index), value);
    return { base, writes: next, generic: generic || isGeneric(value) };
  }

  /** What was written at the index, if anything was. */
  *written(writes: Writes, index: Value): Task<Value, Value | undefined> {
    if (index instanceof Probe) return void addKeys(writes, index.compared);
    return written(writes, yield* this.key(index));
  }

  *equal(x: Value, y: Value): Task<Value> {
    if (x === y) return 1n;
    if (x instanceof Probe) x.compared.add(yield* this.key(y));
    else if (y instanceof Probe) y.compared.add(yield* this.key(x));
    else if (typeof x === "object") return yield this.equalArrays(x, y as ArrayValue);
    return 0n;
  }

  /** Compares at a probe, which covers most indices, and then at each index that it does not. */
  private *equalArrays(a: ArrayValue, b: ArrayValue): Task<Value> {
    const { size, width } = partsOf(a.base.lambda.sort)[0];
    const probe = new Probe();
    let points: Value[];
    try {
      if (a.base === b.base) for (const { writes } of [a, b]) addKeys(writes, probe.compared);
      else if (!(yield this.equalAt(a, b, probe)) && probe.compared.size < size) return 0n;
      points = Array.from(probe.compared, (key) => this.indices[key]);
    } catch (error) {
      if (!(error instanceof Undecided) || width === 0 || size > MOST_INDICES) throw error;
      points = Array.from({ length: size }, (_, index) => BigInt(index));
    }
    for (const point of points) if (!(yield this.equalAt(a, b, point))) return 0n;
    return 1n;
  }

  private *equalAt(a: ArrayValue, b: ArrayValue, index: Value): Task<Value> {
    return yield this.equal(yield this.select(a, index), yield this.select(b, index));
  }

  private *key(index: Value): Task<Value, number> {
    if (isGeneric(index)) throw new Undecided();
    if (typeof index === "bigint") {
      const text = index.toString(16);
      if (!this.bitKeys.has(text)) this.bitKeys.set(text, this.indices.push(index) - 1);
      return this.bitKeys.get(text)!;
    }
    const { sort } = (index as ArrayValue).base.lambda;
    const keys = this.arrayKeys.get(sort) ?? [];
    this.arrayKeys.set(sort, keys);
    for (const key of keys) if (yield this.equal(index, this.indices[key])) return key;
    keys.push(this.indices.length);
    return this.indices.push(index) - 1;
  }
}
