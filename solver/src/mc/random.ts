/** A seeded generator that gives the same numbers everywhere: a Weyl sequence through a hash. */
export class Random {
  private state: number;

  constructor(seed: number) {
    this.state = Math.imul(seed, 0x2c1b3c6d) ^ (seed >>> 13);
  }

  /** A whole number from 0 to `limit` - 1. */
  below(limit: number): number {
    let word = (this.state = (this.state + 0x9e3779b9) | 0);
    word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
    word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
    return Math.floor((((word ^ (word >>> 16)) >>> 0) / 2 ** 32) * limit);
  }

  oneIn(count: number): boolean {
    return this.below(count) === 0;
  }

  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)];
  }

  bits(width: number): bigint {
    let digits = "0x";
    for (let i = 0; i < width; i += 16)
      digits += (0x10000 + this.below(0x10000)).toString(16).slice(1);
    return BigInt.asUintN(width, BigInt(digits));
  }

  /** Like `bits`, but half the time 0, 1 or all ones, where bugs are. */
  cornerBits(width: number): bigint {
    return this.oneIn(2) ? BigInt.asUintN(width, this.pick([0n, 1n, -1n])) : this.bits(width);
  }
}
