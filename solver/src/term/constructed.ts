/**
 * The values of datatypes inside one evaluator. Each gets a number when a constructor first makes it,
 * and two have the same number exactly if they have the same constructor and equal fields. So the
 * evaluator compares them, and indexes arrays by them, as it does with any number.
 */
import type { MemberCall } from "./datatypes";
import type { Sort, Sorts } from "./sorts";

export interface Made<Result> {
  readonly variant: number;
  readonly fields: readonly Result[];
}

export class Constructed<Result> {
  private readonly made: Made<Result>[] = [];
  private readonly numbers = new Map<string, bigint>();

  /** @param keyOf Gives a number that equal values of a sort share. */
  constructor(
    private readonly sorts: Sorts,
    private readonly keyOf: (sort: Sort, value: Result) => bigint,
  ) {}

  make({ head, datatype, variant }: MemberCall, fields: readonly Result[]): bigint {
    const declared = this.sorts.variants(datatype)[variant].fields;
    const keys = fields.map((field, i) => this.keyOf(declared[i].sort, field).toString(32));
    const text = `${head} ${keys.join(" ")}`;
    if (!this.numbers.has(text)) {
      this.numbers.set(text, BigInt(this.made.push({ variant, fields }) - 1));
    }
    return this.numbers.get(text)!;
  }

  partsOf(value: bigint): Made<Result> {
    return this.made[Number(value)];
  }
}
