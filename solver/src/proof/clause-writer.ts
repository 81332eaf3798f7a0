/**
 * Most of a large certificate is lists of literals and clause numbers, so these have a fast path.
 * Digits are copied three at a time from a table, straight into the output buffer.
 */
import { Writer } from "@tsbtor/proofs-format/writer";

/** A space, a sign, ten digits, and the byte that a word of three digits spills. */
const LONGEST_NUMBER = 13;
const [SPACE, MINUS] = [32, 45];

/** The three digits of each number below 1000, as a little-endian word. */
const TRIPLES = new Int32Array(1000);

export class ClauseWriter extends Writer {
  private readonly view = new DataView(this.bytes.buffer);

  /** Writes each number of a range after a space, as `number` would. */
  numbers(values: Int32Array, start: number, end: number): void {
    if (TRIPLES[0] === 0) fillTriples();
    const { bytes, view } = this;
    const limit = bytes.length - LONGEST_NUMBER;
    let at = this.length;
    for (let i = start; i < end; i++) {
      if (at > limit) {
        this.length = at;
        this.flush();
        at = 0;
      }
      const value = values[i];
      const size = Math.abs(value) | 0;
      if (size >= 1e6) {
        this.length = at;
        this.number(value);
        at = this.length;
        continue;
      }
      // No branch depends on the sign or on the count of digits, which cannot be predicted.
      view.setUint16(at, SPACE | (MINUS << 8), true);
      at += 1 + (value >>> 31);
      const high = (size / 1000) | 0;
      const low = size - 1000 * high;
      const isShort = (high - 1) >> 31;
      const first = high | (low & isShort);
      const zeros = ((first - 100) >>> 31) + ((first - 10) >>> 31);
      view.setInt32(at, TRIPLES[first] >> (8 * zeros), true);
      at += 3 - zeros;
      view.setInt32(at, TRIPLES[low], true);
      at += 3 & ~isShort;
    }
    this.length = at;
  }
}

function fillTriples(): void {
  for (let n = 0; n < 1000; n++) {
    TRIPLES[n] = 0x303030 + ((n / 100) | 0) + ((((n / 10) | 0) % 10) << 8) + ((n % 10) << 16);
  }
}
