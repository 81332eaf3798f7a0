/** Random numbers from a seed, so that every run can be repeated: xorshift (Marsaglia, 2003). */
import { bitLength } from "./arithmetic";

export class Random {
  private state: number;

  constructor(seed: number) {
    this.state = Math.imul(seed, 0x9e3779b1) | 1;
  }

  /** An integer from 0 to `bound - 1`. */
  below(bound: number): number {
    return Math.floor((this.word() / 2 ** 32) * bound);
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)];
  }

  bits(width: number): bigint {
    if (width <= 32) return BigInt.asUintN(width, BigInt(this.word()));
    const half = width >> 1;
    return (this.bits(width - half) << BigInt(half)) | this.bits(half);
  }

  /** An integer from `low` to `high`. The two ends, which often matter, come up more often. */
  between(low: bigint, high: bigint): bigint {
    const kind = this.below(8);
    if (kind < 2) return kind === 0 ? low : high;
    return low + (this.bits(bitLength(high - low) + 2) % (high - low + 1n));
  }

  oneIn(count: number): boolean {
    return this.below(count) === 0;
  }

  /** Like `bits`, but half the time 0, 1 or all ones, where bugs are. */
  cornerBits(width: number): bigint {
    return this.oneIn(2) ? BigInt.asUintN(width, this.pick([0n, 1n, -1n])) : this.bits(width);
  }

  private word(): number {
    this.state ^= this.state << 13;
    this.state ^= this.state >>> 17;
    this.state ^= this.state << 5;
    return this.state >>> 0;
  }
}
