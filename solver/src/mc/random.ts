import { Random as Numbers } from "../engine/local/random";

/** The choices that random simulation and the generators make. */
export class Random extends Numbers {
  oneIn(count: number): boolean {
    return this.below(count) === 0;
  }

  /** Like `bits`, but half the time 0, 1 or all ones, where bugs are. */
  cornerBits(width: number): bigint {
    return this.oneIn(2) ? BigInt.asUintN(width, this.pick([0n, 1n, -1n])) : this.bits(width);
  }
}
