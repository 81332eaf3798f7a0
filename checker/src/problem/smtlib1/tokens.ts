// The tokens of SMT-LIB 1.2. Unlike version 2 it quotes text in braces, lets a backslash escape, and
// has no names in bars. Where tools would end a quotation at different places, the text is refused.
import { fail } from "../../support/mismatch";
import { type Bytes, END, SPACE } from "../../text/bytes";
import type { Place } from "../../text/expression";

/** What stands for a string or a text in braces, since nothing depends on its content. */
export const QUOTATION = "a quotation";
export const END_OF_FILE = "the end of the file";

const [OPEN, CLOSE, SEMICOLON, QUOTE, LEFT_BRACE, RIGHT_BRACE, BACKSLASH, BAR] = Array.from(
  '();"{}\\|',
  (character) => character.charCodeAt(0),
);
const DELIMITERS = [OPEN, CLOSE, SEMICOLON, QUOTE, LEFT_BRACE, RIGHT_BRACE, BACKSLASH, BAR];
const DELETE = 127;

function isInWord(byte: number): boolean {
  return byte > SPACE && byte < DELETE && !DELIMITERS.includes(byte);
}

export class Tokens {
  /** Where the token that was taken last starts, or else the one that could not be read. */
  place: Place = { line: 1, column: 1 };
  private readonly ahead: { text: string; place: Place }[] = [];

  constructor(private readonly input: Bytes) {}

  /** The next token, or the one that many tokens after it. */
  peek(offset = 0): string {
    const { input, ahead, place } = this;
    while (ahead.length <= offset) {
      const first = input.skipBlanks(SEMICOLON);
      this.place = input.place;
      ahead.push({ place: this.place, text: this.scan(first) });
    }
    this.place = place;
    return ahead[offset].text;
  }

  take(): string {
    this.peek();
    const { text, place } = this.ahead.shift()!;
    this.place = place;
    return text;
  }

  /** Takes the next token if it is this one. */
  accept(token: string): boolean {
    const isNext = this.peek() === token;
    if (isNext) this.take();
    return isNext;
  }

  expect(token: string): void {
    const found = this.take();
    if (found !== token) fail(token, found);
  }

  private scan(first: number): string {
    const { input } = this;
    if (first === END) return END_OF_FILE;
    if (first === OPEN || first === CLOSE) return String.fromCharCode(input.take());
    if (first === QUOTE) return this.quotation(QUOTE);
    if (first === LEFT_BRACE) return this.quotation(RIGHT_BRACE);
    return isInWord(first) ? input.takeWhile(isInWord) : fail("a token", `the byte ${first}`);
  }

  private quotation(closer: number): string {
    const { input } = this;
    const opener = input.take();
    for (let byte = input.take(); byte !== closer; byte = input.take()) {
      if (byte === END) fail("the quotation to be closed", END_OF_FILE);
      // Some tools count nested braces, and some do not.
      if (byte === opener) fail("a backslash before a brace inside braces", "none");
      if (byte !== BACKSLASH) continue;
      // To some tools a backslash escapes a backslash, and to others only the delimiters.
      if (input.take() === BACKSLASH && input.peek() === closer) {
        fail("a quotation whose end is clear", "two backslashes before it");
      }
    }
    return QUOTATION;
  }
}
