/**
 * An input as bytes, fetched only as far as a reader asks for them, so that the same readers serve
 * a string, a large file and a pipe. Readers work with byte offsets. Lines and columns are counted
 * only when an error needs them.
 */
import { Meter } from "../../term/meter";
import { TypingError } from "../../typed/types";
import { normalised, type Pieces, textOf } from "./encoding";

const LF = 10;

/** The most bytes in one token. */
export const MAX_TOKEN = 1 << 24;

/** The most bytes in a word that is remembered, and how many are. */
const SHORT = 48;
const REMEMBERED = 1 << 12;

export interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** A fault in the input. Its message is `file:line:column: cause`. */
export class InputError extends Error {
  /** Whether the command at fault was a question, so that the problem is the same without it. */
  harmless = false;

  constructor(
    readonly place: Place,
    readonly reason: string,
  ) {
    super(`${place.file}:${place.line}:${place.column}: ${reason}`);
    this.name = "InputError";
  }
}

/** An offset into a source stays valid until the next `forget`. */
export class Source {
  bytes: Uint8Array = new Uint8Array(0);
  /** How many of the bytes are filled. */
  length = 0;
  /** Reading is counted on this meter. A reader puts that of its term store here. */
  meter = new Meter();
  private ended = false;
  private readonly pieces: Pieces;
  private readonly recent = new Array<string>(REMEMBERED).fill("");
  /** The line and column of offset 0, and of the offset that was last located. */
  private origin = { offset: 0, line: 1, column: 1 };
  private cursor = this.origin;

  constructor(
    readonly name: string,
    pieces: Pieces,
  ) {
    this.pieces = normalised(pieces);
  }

  /** The byte at an offset, or -1 past the end. */
  at(offset: number): number {
    while (offset >= this.length) if (!this.fill()) return -1;
    return this.bytes[offset];
  }

  /** The offset of the next line feed, or of the end. */
  lineEnd(start: number): number {
    let end = start;
    for (let byte = this.at(end); byte !== LF && byte >= 0;) byte = this.at(++end);
    return end;
  }

  text(start: number, end: number): string {
    this.meter.spend(1 + ((end - start) >> 4));
    if (end - start <= SHORT) return this.word(start, end);
    if (end - start > MAX_TOKEN) {
      throw this.error(start, `a token is longer than the limit of ${MAX_TOKEN} bytes`);
    }
    return textOf(this.bytes, start, end);
  }

  /** Lets go of what lies before an offset, if that pays. Returns the offset's new number. */
  forget(offset: number): number {
    if (offset < 1 << 16 || offset * 2 < this.length) return offset;
    const { line, column } = this.place(offset);
    this.cursor = this.origin = { offset: 0, line, column };
    this.bytes = this.bytes.subarray(offset);
    this.length -= offset;
    return 0;
  }

  place(offset: number): Place {
    const from = offset < this.cursor.offset ? this.origin : this.cursor;
    const passed = this.bytes.subarray(from.offset, offset);
    let { line, column } = from;
    let start = 0;
    for (let end = passed.indexOf(LF); end >= 0; end = passed.indexOf(LF, start)) {
      line++;
      column = 1;
      start = end + 1;
    }
    for (; start < passed.length; start += MAX_TOKEN) {
      column += textOf(passed, start, Math.min(start + MAX_TOKEN, passed.length)).length;
    }
    this.cursor = { offset, line, column };
    return { file: this.name, line, column };
  }

  error(offset: number, reason: string): InputError {
    return new InputError(this.place(offset), reason);
  }

  /** A typing error as an error at this offset. Any other error stays as it is. */
  located(error: unknown, offset: number): unknown {
    return error instanceof TypingError ? this.error(offset, error.message) : error;
  }

  /** Short words are cached. A repeated one then needs no new string, and no hashing by a `Map`. */
  private word(start: number, end: number): string {
    const { bytes, recent } = this;
    let hash = 0;
    for (let at = start; at < end; at++) hash = (Math.imul(hash, 131) + bytes[at]) | 0;
    const slot = (hash ^ (hash >>> 13)) & (recent.length - 1);
    const known = recent[slot];
    if (known.length === end - start) {
      let at = start;
      while (at < end && bytes[at] < 0x80 && bytes[at] === known.charCodeAt(at - start)) at++;
      if (at === end) return known;
    }
    return (recent[slot] = textOf(bytes, start, end));
  }

  private fill(): boolean {
    const piece = this.ended ? undefined : this.meter.waitFor(this.pieces);
    if (piece === undefined) {
      this.ended = true;
    } else if (this.length === 0) {
      this.bytes = piece;
    } else {
      if (this.length + piece.length > this.bytes.length) {
        const larger = new Uint8Array(2 * this.length + piece.length);
        larger.set(this.bytes.subarray(0, this.length));
        this.bytes = larger;
      }
      this.bytes.set(piece, this.length);
    }
    this.length += piece?.length ?? 0;
    return !this.ended;
  }
}

/** A piece of the input, short and printable enough for a message. */
export function excerpt(text: string): string {
  const short = text.length > 60 ? `${text.slice(0, 57)}...` : text;
  return short.replace(/[\p{C}\p{Z}]/gu, (character) =>
    character === " " ? " " : `\\u{${character.codePointAt(0)!.toString(16)}}`,
  );
}
