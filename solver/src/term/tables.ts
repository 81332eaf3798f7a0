/**
 * Tables from integers to integers, on typed arrays. Terms, gates and clauses are all numbers, and
 * there are millions of them, for which a `Map` would be slower and several times as large.
 */

/** A copy of the array with room for at least `length` items; the new ones are zero. */
export function grown<T extends Int32Array | Uint8Array>(array: T, length: number): T {
  const Type = array.constructor as new (length: number) => T;
  const larger = new Type(Math.max(length, array.length * 2));
  larger.set(array);
  return larger;
}

/** Mixes a node's fields for an open-addressing table. */
export function hash(kind: number, a: number, b: number, c: number): number {
  let mixed = Math.imul(a, 0x9e3779b1) + Math.imul(b, 0x85ebca6b);
  mixed = Math.imul(mixed ^ (mixed >>> 15), 0xc2b2ae35) + Math.imul(c, 0x27d4eb2f) + kind;
  return mixed ^ (mixed >>> 13);
}

/** A growing table from small dense integers, such as terms, to integers. Missing is zero. */
export class IntTable<Value extends number = number> {
  private items = new Int32Array(16);

  get(key: number): Value {
    return (key < this.items.length ? this.items[key] : 0) as Value;
  }

  set(key: number, value: Value): void {
    if (key >= this.items.length) this.items = grown(this.items, key + 1);
    this.items[key] = value;
  }
}

/** Like `IntTable` for positive keys, but its size follows the number of entries. */
export class IntMap<Value extends number = number> {
  /** Keys and values in turn. */
  private items = new Int32Array(32);
  private count = 0;

  get(key: number): Value {
    return this.items[this.slot(key) + 1] as Value;
  }

  set(key: number, value: Value): void {
    const slot = this.slot(key);
    this.items[slot + 1] = value;
    if (this.items[slot] === key) return;
    this.items[slot] = key;
    if (++this.count * 4 < this.items.length) return;
    const old = this.items;
    this.items = new Int32Array(old.length * 4);
    this.count = 0;
    for (let i = 0; i < old.length; i += 2) if (old[i] !== 0) this.set(old[i], old[i + 1] as Value);
  }

  private slot(key: number): number {
    const { items } = this;
    const mask = items.length - 2;
    let slot = (Math.imul(key, 0x9e3779b1) >>> Math.clz32(mask)) & mask;
    while (items[slot] !== key && items[slot] !== 0) slot = (slot + 2) & mask;
    return slot;
  }
}
