/** Receives a text piece by piece. The piece is only valid during the call. */
export type Sink = (bytes: Uint8Array) => void;

const CAPACITY = 1 << 16;
/** A space, a prefix, a sign and the ten digits of a 32-bit number. */
const LONGEST_NUMBER = 13;

/** Buffers a certificate as bytes: most of one is numbers, and strings for them cost too much. */
export class Writer {
  protected readonly bytes = new Uint8Array(CAPACITY);
  protected length = 0;

  constructor(private readonly sink: Sink) {}

  text(text: string): void {
    for (let i = 0; i < text.length; i++) {
      const code = text.charCodeAt(i);
      if (code > 127) {
        this.flush();
        return this.sink(new TextEncoder().encode(text.slice(i)));
      }
      if (this.length === CAPACITY) this.flush();
      this.bytes[this.length++] = code;
    }
  }

  /** Writes a space, then the character `prefix` unless that is 0, then a 32-bit integer. */
  number(value: number, prefix: number = 0): void {
    if (this.length > CAPACITY - LONGEST_NUMBER) this.flush();
    const bytes = this.bytes;
    let end = this.length;
    bytes[end++] = 32;
    if (prefix !== 0) bytes[end++] = prefix;
    if (value < 0) bytes[end++] = 45;
    let rest = Math.abs(value) | 0;
    for (let power = 10; power <= rest; power *= 10) end++;
    this.length = end + 1;
    do {
      const next = (rest / 10) | 0;
      bytes[end--] = 48 + rest - next * 10;
      rest = next;
    } while (rest > 0);
  }

  flush(): void {
    if (this.length > 0) this.sink(this.bytes.subarray(0, this.length));
    this.length = 0;
  }
}
