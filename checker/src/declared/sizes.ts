// Declared sorts in a model. No rule knows how many values a declared sort has, nor which of them
// `(element K SORT)` is, so a refutation holds whatever they are. A model says both: with the size N,
// the values are the numbers below N, and `(element K SORT)` is K.
//
// The invariant is that evaluation learns of a declared sort only by asking here, and that a question
// about a sort without a size is rejected. The rule `evaluate` gives no sizes. So whatever it computes
// is right for every size.
//
// A datatype has neither a given size nor elements. Its size follows from its constructors.
import type { Datatypes } from "../datatypes/registry";
import { fail } from "../support/mismatch";
import { run, type Task } from "../support/task";
import { declaredOf, type Sort } from "../term/sorts";
import type { Term } from "../term/terms";

export class Sizes {
  /** Those given for declared sorts, and those worked out for array sorts and datatypes. */
  private readonly sizes = new Map<Sort, number>();

  /** @param datatypes Only a model has them. */
  constructor(readonly datatypes?: Datatypes) {}

  give(sort: Sort, size: number): void {
    if (sort.isDatatype) fail("a sort that is no datatype", sort.shortText);
    if (this.sizes.has(declaredOf(sort))) fail(`one size for ${sort.shortText}`, "a second");
    if (size < 1) fail("a sort that is not empty", `the size ${size}`);
    this.sizes.set(sort, size);
  }

  /** The value of `(element K SORT)`. */
  element({ sort, numbers: [position] }: Term): bigint {
    if (sort.isDatatype) fail("a constructor", `an element of ${sort.shortText}`);
    const size = this.of(sort);
    if (position >= size) fail(`an element of ${sort.shortText} below ${size}`, position);
    return BigInt(position);
  }

  /** How many values any sort has: exact below 2^53, and possibly Infinity above. */
  of(sort: Sort): number {
    return sort.size ?? run(this.count(sort));
  }

  private *count(sort: Sort): Task<number> {
    const known = sort.size ?? this.sizes.get(sort);
    if (known !== undefined) return known;
    const size = yield sort.isDatatype ? this.countConstructed(sort) : this.countArrays(sort);
    this.sizes.set(sort, size);
    return size;
  }

  private *countArrays(sort: Sort): Task<number> {
    if (!sort.parts) return fail(`a size for ${sort.shortText}`, "none");
    const indices = yield this.count(sort.parts[0]);
    const elements = yield this.count(sort.parts[1]);
    // There is one array into a single value, but in JavaScript 1 ** Infinity is NaN.
    return elements === 1 ? 1 : elements ** indices;
  }

  private *countConstructed(sort: Sort): Task<number> {
    const datatype = this.datatypes?.declared.get(sort) ?? fail("a declaration", sort.shortText);
    let size = 0;
    for (const { fields } of datatype.variants) {
      let product = 1;
      for (const field of fields) product *= yield this.count(field.sort);
      size += product;
    }
    return size;
  }
}
