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
    const items = new Int32Array(2 * this.length);
    items.set(this.items);
    this.items = items;
  }
}
