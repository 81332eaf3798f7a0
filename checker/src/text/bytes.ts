// A text as a stream of bytes that can be looked into, with its lines and columns. Every format cuts
// its tokens from this stream: `scanner.ts` those of certificates and SMT-LIB 2, the others their own.
import { fail } from "../support/mismatch";
import { chunks, type Source } from "./encoding";

export interface Place {
  readonly line: number;
  readonly column: number;
}

/** The byte of each character. */
export function codes(characters: string): number[] {
  return Array.from(characters, (character) => character.charCodeAt(0));
}

export const END = -1;
export const [OPEN, CLOSE, SEMICOLON, QUOTE, BAR, BACKSLASH] = codes('();"|\\');
export const [SPACE, ZERO] = codes(" 0");
const [TAB, LF, CR] = codes("\t\n\r");

/** The most bytes in a word, or in a line that is read whole. */
export const LONGEST = 2 ** 24;

export function isBlank(byte: number): boolean {
  return byte === SPACE || (byte >= TAB && byte <= CR);
}

export function endsLine(byte: number): boolean {
  return byte === LF || byte === CR || byte === END;
}

export function isDigit(byte: number): boolean {
  return byte >= ZERO && byte <= ZERO + 9;
}

export class Bytes {
  line = 1;
  /** Where the construct that is being read starts. A fault is reported there, or else `here`. */
  mark: Place | undefined = undefined;
  /** The bytes that have arrived, of which those before `at` have been taken. */
  protected window = new Uint8Array(0);
  protected at = 0;
  /** The position in the window at which the line starts. It is negative if that lies before. */
  private lineStart = 0;
  private sawLineFeed = false;
  private sawLoneReturn = false;
  private readonly pieces: Generator<Uint8Array>;

  constructor(source: Source) {
    this.pieces = chunks(source);
  }

  get here(): Place {
    return { line: this.line, column: this.at - this.lineStart + 1 };
  }

  /** The next byte, or the one that many bytes after it; END if the text is shorter. */
  byte(offset = 0): number {
    while (this.at + offset >= this.window.length) if (!this.widen()) return END;
    return this.window[this.at + offset];
  }

  /** Up to `length` of the bytes from an offset on, as Latin-1. They are not taken. */
  preview(length: number, offset = 0): string {
    this.byte(offset + length);
    const start = this.at + offset;
    return String.fromCharCode(...this.window.subarray(start, start + length));
  }

  take(): number {
    const byte = this.byte();
    if (byte !== END) this.at++;
    if (byte === LF || (byte === CR && this.byte() !== LF)) this.countLine(byte);
    return byte;
  }

  /** Takes the bytes that pass the test, as Latin-1. The test must refuse END. */
  takeWhile(test: (byte: number) => boolean): string {
    let text = "";
    while (test(this.byte())) {
      text += String.fromCharCode(this.take());
      if (text.length > LONGEST) fail("a word or line of at most 2^24 bytes", "a longer one");
    }
    return text;
  }

  /** Takes the rest of the line, but not its end. */
  skipLine(): void {
    while (!endsLine(this.byte())) this.at++;
  }

  /** Takes blanks, and the comments that start with this byte. Returns the byte after them. */
  skipBlanks(comment = SEMICOLON): number {
    for (;;) {
      const byte = this.at < this.window.length ? this.window[this.at] : this.byte();
      if (byte === SPACE) this.at++;
      else if (byte === comment) this.skipLine();
      else if (byte >= TAB && byte <= CR) this.take();
      else return byte;
    }
  }

  /** Hands over all that has not been taken. */
  *rest(): Generator<Uint8Array> {
    yield this.window.subarray(this.at);
    yield* this.pieces;
  }

  /**
   * Stops reading before the end. To most solvers a lone CR does not end a comment, so if there has
   * been one, an LF in the rest is where they would go on.
   */
  leave(): void {
    while (this.sawLoneReturn && this.byte() !== END) this.take();
  }

  /** Most tools let a comment run on past a lone CR, so a text must not mix that with LF. */
  private countLine(last: number): void {
    if (last === LF) this.sawLineFeed = true;
    else if (this.byte() !== CR && this.byte() !== END) this.sawLoneReturn = true;
    if (this.sawLineFeed && this.sawLoneReturn) {
      fail("one kind of line end", `CR alone and LF by line ${this.line}`);
    }
    this.line++;
    this.lineStart = this.at;
  }

  /** Lets a piece arrive. The window's buffer doubles, so a long look ahead takes linear time. */
  private widen(): boolean {
    const { done, value: piece } = this.pieces.next();
    if (done) return false;
    const kept = this.window.subarray(this.at);
    const length = kept.length + piece.length;
    const buffer = length <= kept.buffer.byteLength ? kept.buffer : new ArrayBuffer(2 * length);
    this.window = new Uint8Array(buffer, 0, length);
    if (this.at > 0 || buffer !== kept.buffer) this.window.set(kept);
    this.window.set(piece, kept.length);
    this.lineStart -= this.at;
    this.at = 0;
    return true;
  }
}
