/**
 * Splits the formats that have one item to a line, such as BTOR2 and its witnesses, into words. A
 * semicolon starts a comment. Lines that have been read are released, so a large file need not stay
 * in memory.
 */
import { excerpt, type InputError, type Source } from "./source";

const LF = 10;
const SEMICOLON = 59;
const BLANKS = [32, 9, 11, 12];

export class LineLexer {
  /** Where the last word starts. */
  start = 0;
  private end = 0;
  private begun = false;

  constructor(readonly source: Source) {}

  /** The bytes in the last word. */
  get length(): number {
    return this.end - this.start;
  }

  /** Moves to the next line that has a word, leaving what is unread of this one. */
  nextLine(): boolean {
    const { source } = this;
    do {
      if (this.begun) {
        this.end = source.lineEnd(this.end);
        if (source.at(this.end) < 0) return false;
        this.end = source.forget(this.end + 1);
      }
      this.begun = true;
    } while (!this.hasWord());
    return true;
  }

  hasWord(): boolean {
    const { source } = this;
    let byte = source.at(this.end);
    while (BLANKS.includes(byte)) byte = source.at(++this.end);
    this.start = this.end;
    return byte >= 0 && byte !== LF && byte !== SEMICOLON;
  }

  word(expected: string): string {
    if (!this.hasWord()) throw this.error(`expected ${expected}, but found the end of the line`);
    const { source } = this;
    let byte = source.at(this.end);
    if (byte < 32)
      throw this.error(`expected ${expected}, but found the control character ${byte}`);
    while (byte > 32 && byte !== SEMICOLON) byte = source.at(++this.end);
    return source.text(this.start, this.end);
  }

  matching(pattern: RegExp, expected: string): string {
    const word = this.word(expected);
    if (!pattern.test(word)) throw this.error(`expected ${expected}, but found ${excerpt(word)}`);
    return word;
  }

  natural(expected: string): number {
    return this.safe(this.matching(/^\d+$/, expected));
  }

  /** A whole number other than zero. */
  reference(expected: string): number {
    return this.safe(this.matching(/^-?0*[1-9]\d*$/, expected));
  }

  expectLineEnd(): void {
    if (!this.hasWord()) return;
    throw this.error(`expected the end of the line, but found ${excerpt(this.word(""))}`);
  }

  error(reason: string): InputError {
    return this.source.error(this.start, reason);
  }

  private safe(text: string): number {
    if (Number.isSafeInteger(Number(text))) return Number(text);
    throw this.error(`the number ${excerpt(text)} is above the limit of 2^53 - 1`);
  }
}
