// Declared sorts in a model. No rule knows how many values a declared sort has, nor which of them
// `(element K SORT)` is, so a refutation holds whatever they are. A model says both: with the size N,
// the values are the numbers below N, and `(element K SORT)` is K.
//
// The invariant is that evaluation learns of a declared sort only by asking here, and that a question
// about a sort without a size is rejected. The rule `evaluate` gives no sizes. So whatever it computes
// is right for every size.
import { fail } from "../support/mismatch";
import { run, type Task } from "../support/task";
import { declaredOf, type Sort } from "../term/sorts";
import type { Term } from "../term/terms";

export class Sizes {
  private readonly declared = new Map<Sort, number>();
  /** The sizes of array sorts that have been worked out. */
  private readonly arrays = new Map<Sort, number>();

  give(sort: Sort, size: number): void {
    if (this.declared.has(declaredOf(sort))) fail(`one size for ${sort.shortText}`, "a second");
    if (size < 1) fail("a sort that is not empty", `the size ${size}`);
    this.declared.set(sort, size);
  }

  /** The value of `(element K SORT)`. */
  element({ sort, numbers: [position] }: Term): bigint {
    const size = this.of(sort);
    if (position >= size) fail(`an element of ${sort.shortText} below ${size}`, position);
    return BigInt(position);
  }

  /** How many values any sort has: exact below 2^53, and possibly Infinity above. */
  of(sort: Sort): number {
    return sort.size ?? run(this.count(sort));
  }

  private *count(sort: Sort): Task<number> {
    const known = sort.size ?? this.declared.get(sort) ?? this.arrays.get(sort);
    if (known !== undefined) return known;
    if (!sort.parts) return fail(`a size for ${sort.shortText}`, "none");
    const indices = yield this.count(sort.parts[0]);
    const elements = yield this.count(sort.parts[1]);
    // There is one array into a single value, but in JavaScript 1 ** Infinity is NaN.
    const size = elements === 1 ? 1 : elements ** indices;
    this.arrays.set(sort, size);
    return size;
  }
}
