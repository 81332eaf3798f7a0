// The version of the format, which a certificate gives in its first command. Version 2 adds integers,
// declared sorts and objectives. A certificate of version 1 is checked as it always was: it may use
// none of them, and its problem is read with each declared sort as 32 bits.
import { fail } from "./mismatch";

export class Version {
  private number = 2;

  set(number: number): void {
    if (number !== 1 && number !== 2) fail("version 1 or 2", number);
    this.number = number;
  }

  get isFirst(): boolean {
    return this.number === 1;
  }

  /** Whether a problem's declared sorts are read as bit-vectors. */
  get readsSortsAsBits(): boolean {
    return this.isFirst;
  }

  /** Fails in version 1, which lacks the feature. */
  requireSecond(feature: string): void {
    if (this.isFirst) fail("only what version 1 has", feature);
  }
}
