import type { IntList } from "../support/int-list";
import { fail } from "../support/mismatch";
import { chunks, decode, type Source } from "./encoding";

export const END = -1;
export const [OPEN, CLOSE] = [40, 41];
const [TAB, LF, CR, SPACE, QUOTE, MINUS, ZERO, SEMICOLON, BAR] = [
  9, 10, 13, 32, 34, 45, 48, 59, 124,
];

function isDigit(byte: number): boolean {
  return byte >= ZERO && byte <= ZERO + 9;
}

function endsWord(byte: number): boolean {
  if (byte <= SPACE || byte === CLOSE) return true;
  return byte === OPEN || byte === SEMICOLON || byte === BAR || byte === QUOTE;
}

/** Cuts a stream of bytes into the tokens of s-expressions. Numbers never become strings. */
export class Scanner {
  line = 1;
  private lineStart = 0;
  private readonly rest: Iterator<Uint8Array>;
  private bytes: Uint8Array = new Uint8Array(0);
  /** The position in `bytes`, and how many bytes came before them. */
  private at = 0;
  private before = 0;

  constructor(source: Source) {
    this.rest = chunks(source);
  }

  get column(): number {
    return this.before + this.at - this.lineStart + 1;
  }

  /** The first byte of the next token, or END. */
  peek(): number {
    for (;;) {
      const byte = this.byte();
      if (byte === SPACE) this.at++;
      else if (byte === SEMICOLON) this.restOfLine();
      else if (byte >= TAB && byte <= CR) this.take();
      else return byte;
    }
  }

  /** Takes the next token if it is this bracket. */
  accept(bracket: number): boolean {
    if (this.peek() !== bracket) return false;
    this.at++;
    return true;
  }

  expect(bracket: number): void {
    if (!this.accept(bracket)) this.unexpected(`"${String.fromCharCode(bracket)}"`);
  }

  unexpected(expected: string): never {
    const byte = this.peek();
    if (byte === END) fail(expected, "the end of the file");
    if (byte < SPACE) fail(expected, `the control character ${byte}`);
    return fail(
      expected,
      `"${byte === OPEN || byte === CLOSE ? String.fromCharCode(byte) : this.atom()}"`,
    );
  }

  /** A word, or a quoted symbol or a string with its delimiters. */
  atom(): string {
    const first = this.peek();
    if (first === BAR || first === QUOTE) return this.quoted(first);
    return this.word("");
  }

  /** The rest of a word that began with `text`. */
  word(text: string): string {
    if (!text && endsWord(this.byte())) this.unexpected("a word");
    let all = 0;
    for (let byte = this.byte(); !endsWord(byte); byte = this.byte()) {
      text += String.fromCharCode(byte);
      all |= byte;
      this.at++;
    }
    return all > 127 ? decode(text) : text;
  }

  restOfLine(): string {
    let text = "";
    for (let byte = this.byte(); byte !== END && byte !== LF && byte !== CR; byte = this.byte()) {
      text += String.fromCharCode(this.take());
    }
    return text;
  }

  natural(): number {
    if (!isDigit(this.peek())) this.unexpected("a number");
    return this.digits();
  }

  integer(): number {
    return this.accept(MINUS) ? 0 - this.digits() : this.natural();
  }

  /** Replaces the list's items by the numbers up to a closing bracket, which is left. */
  naturals(list: IntList): void {
    list.length = 0;
    while (this.peek() !== CLOSE) list.push(this.natural());
  }

  /** The number in a name such as `t7`. */
  numbered(letter: string): number {
    if (!this.accept(letter.charCodeAt(0))) this.unexpected(`a name like ${letter}1`);
    return this.digits();
  }

  atDigit(): boolean {
    return isDigit(this.byte());
  }

  digits(): number {
    let byte = this.byte();
    if (!isDigit(byte)) this.unexpected("a digit");
    let value = 0;
    for (; isDigit(byte); byte = this.byte()) {
      value = value * 10 + byte - ZERO;
      if (value > 0x7fffffff) fail("a number below 2^31", "a larger one");
      this.at++;
    }
    if (!endsWord(byte)) this.unexpected("a digit");
    return value;
  }

  /** A doubled quote in a string reads as two strings, which no caller minds. */
  private quoted(delimiter: number): string {
    const mark = String.fromCharCode(this.take());
    const line = this.line;
    let text = mark;
    for (let byte = this.take(); byte !== delimiter; byte = this.take()) {
      if (byte === END) fail(`the ${mark} of line ${line} to be closed`, "the end of the file");
      text += String.fromCharCode(byte);
    }
    return decode(text + mark);
  }

  /** Takes one byte, and counts lines. CR and CRLF read as LF. */
  private take(): number {
    const byte = this.byte();
    if (byte !== END) this.at++;
    if (byte !== CR && byte !== LF) return byte;
    if (byte === CR && this.byte() === LF) this.at++;
    this.line++;
    this.lineStart = this.before + this.at;
    return LF;
  }

  private byte(): number {
    return this.at < this.bytes.length ? this.bytes[this.at] : this.refill();
  }

  private refill(): number {
    while (this.at === this.bytes.length) {
      const next = this.rest.next();
      if (next.done) return END;
      this.before += this.at;
      this.at = 0;
      this.bytes = next.value;
    }
    return this.bytes[0];
  }
}
