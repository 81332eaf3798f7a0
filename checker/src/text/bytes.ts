// A text as a stream of bytes that can be looked into. The scanner knows the tokens of certificates
// and of SMT-LIB 2. The other formats have tokens of their own, and cut them from this stream.
import { fail } from "../support/mismatch";
import { chunks, type Source } from "./encoding";
import type { Place } from "./expression";

export const END = -1;
export const [LF, CR, SPACE] = [10, 13, 32];
const TAB = 9;

/** The most bytes in a word, or in a line that is read whole. */
const LONGEST = 2 ** 24;

export function isBlank(byte: number): boolean {
  return byte === SPACE || (byte >= TAB && byte <= CR);
}

export function endsLine(byte: number): boolean {
  return byte === LF || byte === CR || byte === END;
}

export class Bytes {
  line = 1;
  column = 1;
  private readonly pieces: Generator<Uint8Array>;
  /** The bytes that have arrived, of which those before `at` have been taken. */
  private window: Uint8Array = new Uint8Array(0);
  private at = 0;
  private sawLineFeed = false;
  private sawLoneReturn = false;

  constructor(source: Source) {
    this.pieces = chunks(source);
  }

  get place(): Place {
    return { line: this.line, column: this.column };
  }

  /** The next byte, or the one that many bytes after it; END if the text is shorter. */
  peek(offset = 0): number {
    while (this.at + offset >= this.window.length) if (!this.widen()) return END;
    return this.window[this.at + offset];
  }

  /** Up to `length` of the bytes from an offset on, as Latin-1. They are not taken. */
  preview(length: number, offset = 0): string {
    this.peek(offset + length);
    const start = this.at + offset;
    return String.fromCharCode(...this.window.subarray(start, start + length));
  }

  take(): number {
    const byte = this.peek();
    if (byte === END) return END;
    this.at++;
    this.column++;
    if (byte === LF || (byte === CR && this.peek() !== LF)) this.countLine(byte);
    return byte;
  }

  /** Takes the bytes that pass the test, as Latin-1. The test must refuse END. */
  takeWhile(test: (byte: number) => boolean): string {
    let text = "";
    while (test(this.peek())) {
      text += String.fromCharCode(this.take());
      if (text.length > LONGEST) fail("a word or line of at most 2^24 bytes", "a longer one");
    }
    return text;
  }

  /** Takes the rest of the line, but not its end. */
  skipLine(): void {
    while (!endsLine(this.peek())) this.take();
  }

  /** Takes blanks, and the comments that start with this byte. Returns the byte after them. */
  skipBlanks(comment: number): number {
    for (;;) {
      const byte = this.peek();
      if (byte === comment) this.skipLine();
      else if (isBlank(byte)) this.take();
      else return byte;
    }
  }

  /** Hands over all that has not been taken. */
  *rest(): Generator<Uint8Array> {
    yield this.window.subarray(this.at);
    yield* this.pieces;
  }

  /** Most tools let a comment run on past a lone CR, so a text must not mix that with LF. */
  private countLine(last: number): void {
    if (last === LF) this.sawLineFeed = true;
    else if (this.peek() !== CR && this.peek() !== END) this.sawLoneReturn = true;
    if (this.sawLineFeed && this.sawLoneReturn) {
      fail("one kind of line end", `CR alone and LF by line ${this.line}`);
    }
    this.line++;
    this.column = 1;
  }

  /** Lets more bytes arrive. The window at least doubles, so a long look ahead takes linear time. */
  private widen(): boolean {
    // A source may overwrite a piece once the next is asked for, so what is kept is copied.
    const parts: Uint8Array[] = [new Uint8Array(this.window.subarray(this.at))];
    const kept = parts[0].length;
    let length = kept;
    while (length <= 2 * kept) {
      const next = this.pieces.next();
      if (next.done) break;
      length += next.value.length;
      parts.push(length <= 2 * kept ? new Uint8Array(next.value) : next.value);
    }
    this.window = kept === 0 ? parts[parts.length - 1] : joined(parts, length);
    this.at = 0;
    return length > kept;
  }
}

function joined(parts: readonly Uint8Array[], length: number): Uint8Array {
  const whole = new Uint8Array(length);
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}
