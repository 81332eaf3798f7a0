// Reading, writing and comparing the values of arrays.
//
// Two arrays are equal if they agree at every index, and there may be no end of them. But the arrays
// of a model treat all but a few indices alike. So both are first read at a probe: an index of which
// nothing is known. The one thing that a computation may do with a probe is to ask whether it equals
// some index. The answer is "no", and that index is noted as an exception. Any other use of a probe
// gives UNDECIDED, and so does whatever needs an UNDECIDED result.
//
// The invariant is that a value computed from a probe is the right value for every index that is not
// among the probe's exceptions. What remains is to compare the arrays at each exception.
import type { Sizes } from "../declared/sizes";
import { borrow } from "../support/limits";
import type { Task } from "../support/task";
import { partsOf, type Sort } from "./sorts";
import { type ArrayValue, type Closure, hasProbe, type Outcome, Probe } from "./values";
import { truth, UNDECIDED, type Value } from "./values";
import { collectKeys, write, writtenAt } from "./writes";

/**
 * Arrays that a probe cannot compare are compared at each index, if that is of a declared sort or has
 * at most this many bits. Integers, datatypes and arrays are never tried one by one.
 */
const WIDEST_TRIED = 16;

/** An index is known by a number, its key. Equal indices have the same key, and only they. */
type Key = number;

export class Arrays {
  /** The indices met so far, by key. None of them holds a probe. */
  private readonly indices: Value[] = [];
  /** By the index's digits, since V8 hashes only the low word of a bigint. */
  private readonly numberKeys = new Map<string, Key>();
  private readonly arrayKeys = new Map<Sort, Key[]>();

  constructor(
    private readonly apply: (closure: Closure, index: Value) => Task<Outcome>,
    private readonly sizes: Sizes,
  ) {}

  *store(array: ArrayValue, index: Value, value: Value): Task<Outcome> {
    const key = yield* this.keyOf(index);
    if (key === UNDECIDED) return UNDECIDED;
    const writes = write(array.writes, key, value);
    return { base: array.base, writes, hasProbe: array.hasProbe || hasProbe(value) };
  }

  *select({ base, writes }: ArrayValue, index: Value): Task<Outcome> {
    if (index instanceof Probe) {
      // The probe is taken to miss every write.
      collectKeys(writes, index.exceptions);
    } else if (writes) {
      const key = yield* this.keyOf(index);
      if (key === UNDECIDED) return UNDECIDED;
      const written = writtenAt(writes, key);
      if (written !== undefined) return written;
    }
    return yield this.apply(base, index);
  }

  /** Whether two values of one sort are equal: 1, 0 or UNDECIDED. */
  *equal(x: Value, y: Value): Task<Outcome> {
    if (x === y) return truth(true);
    if (x instanceof Probe) return yield this.assumeDifferent(x, y);
    if (y instanceof Probe) return yield this.assumeDifferent(y, x);
    if (typeof x === "bigint" || typeof y === "bigint") return truth(false);
    return yield this.equalArrays(x, y);
  }

  private *assumeDifferent(probe: Probe, index: Value): Task<Outcome> {
    const key = yield* this.keyOf(index);
    if (key === UNDECIDED) return UNDECIDED;
    probe.exceptions.add(key);
    return truth(false);
  }

  private *equalArrays(a: ArrayValue, b: ArrayValue): Task<Outcome> {
    const [indexSort] = partsOf(a.base.lambda.sort);
    const probe = new Probe();
    const atProbe = yield this.equalAtProbe(a, b, probe);
    if (atProbe === UNDECIDED) return yield this.equalAtEveryIndex(a, b, indexSort);
    // A difference at the probe counts only if some index is left for it to stand for.
    const differs = atProbe === truth(false) && probe.exceptions.size < this.sizes.of(indexSort);
    if (differs) return truth(false);
    // Either the arrays agree away from the exceptions, or the exceptions are all the indices.
    const exceptions = Array.from(probe.exceptions, (key) => this.indices[key]);
    return yield this.equalAtEach(a, b, exceptions);
  }

  private *equalAtProbe(a: ArrayValue, b: ArrayValue, probe: Probe): Task<Outcome> {
    if (a.base !== b.base) return yield this.equalAt(a, b, probe);
    // Arrays with one base can differ only where one of them was written.
    collectKeys(a.writes, probe.exceptions);
    collectKeys(b.writes, probe.exceptions);
    return truth(true);
  }

  private *equalAtEveryIndex(a: ArrayValue, b: ArrayValue, indexSort: Sort): Task<Outcome> {
    const { kind, width, isDatatype } = indexSort;
    const canBeTried =
      (kind === "declared" && !isDatatype) || (kind === "vector" && width <= WIDEST_TRIED);
    if (!canBeTried) return UNDECIDED;
    return yield this.equalAtEach(a, b, numbersBelow(this.sizes.of(indexSort)));
  }

  private *equalAtEach(a: ArrayValue, b: ArrayValue, indices: Iterable<Value>): Task<Outcome> {
    for (const index of indices) {
      const outcome = yield this.equalAt(a, b, index);
      if (outcome !== truth(true)) return outcome;
    }
    return truth(true);
  }

  private *equalAt(a: ArrayValue, b: ArrayValue, index: Value): Task<Outcome> {
    const x = yield this.select(a, index);
    if (x === UNDECIDED) return UNDECIDED;
    const y = yield this.select(b, index);
    if (y === UNDECIDED) return UNDECIDED;
    return yield this.equal(x, y);
  }

  *keyOf(index: Value): Task<Outcome, Key | typeof UNDECIDED> {
    if (typeof index === "bigint") return this.keyOfNumber(index);
    if (index instanceof Probe || index.hasProbe) return UNDECIDED;
    return yield* this.keyOfArray(index);
  }

  private keyOfNumber(index: bigint): Key {
    const digits = index.toString(16);
    borrow(digits.length);
    const key = this.numberKeys.get(digits) ?? this.newKey(index);
    this.numberKeys.set(digits, key);
    return key;
  }

  /** An array has no canonical form, so it is compared with each earlier index of its sort. */
  private *keyOfArray(index: ArrayValue): Task<Outcome, Key | typeof UNDECIDED> {
    const { sort } = index.base.lambda;
    const keys = this.arrayKeys.get(sort) ?? [];
    this.arrayKeys.set(sort, keys);
    for (const key of keys) {
      const outcome = yield this.equal(index, this.indices[key]);
      if (outcome === UNDECIDED) return UNDECIDED;
      if (outcome === truth(true)) return key;
    }
    const key = this.newKey(index);
    keys.push(key);
    return key;
  }

  private newKey(index: Value): Key {
    this.indices.push(index);
    return this.indices.length - 1;
  }
}

function* numbersBelow(count: number): Generator<bigint> {
  for (let number = 0; number < count; number++) yield BigInt(number);
}
