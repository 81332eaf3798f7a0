// Growing tables of 32-bit integers. A certificate decides how large they get, so each enlargement
// is announced to the limits before it is made, and is copied in portions that a time limit can end.
import { keepTable, spend } from "./limits";

/** Copying gigabytes at once would overrun a time limit. */
const COPIED_AT_ONCE = 2 ** 20;

/** A new table of `capacity` integers, which starts with the first `used` of the old one. */
export function enlarged(old: Int32Array, used: number, capacity: number): Int32Array<ArrayBuffer> {
  keepTable(4 * capacity);
  const table = new Int32Array(capacity);
  for (let start = 0; start < used; start += COPIED_AT_ONCE) {
    const part = old.subarray(start, Math.min(used, start + COPIED_AT_ONCE));
    spend(part.byteLength);
    table.set(part, start);
  }
  return table;
}

/** A growing list of 32-bit integers that can be emptied and refilled without allocating. */
export class IntList {
  items = new Int32Array(16);
  length = 0;

  push(item: number): void {
    if (this.length === this.items.length) this.grow();
    this.items[this.length++] = item;
  }

  private grow(): void {
    // Positions in a list are themselves stored as 32-bit integers.
    if (this.length >= 2 ** 30) throw new RangeError("a table is full");
    this.items = enlarged(this.items, this.length, 2 * this.length);
  }
}
