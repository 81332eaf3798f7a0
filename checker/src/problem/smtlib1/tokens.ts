// The tokens of SMT-LIB 1.2. Unlike version 2 it quotes text in braces, lets a backslash escape, and
// has no names in bars. Where tools would end a quotation at different places, the text is refused.
import { fail } from "../../support/mismatch";
import { BACKSLASH, type Bytes, codes, END, type Place, QUOTE, SPACE } from "../../text/bytes";

/** What stands for a string or a text in braces, since nothing depends on its content. */
export const QUOTATION = "a quotation";
export const END_OF_FILE = "the end of the file";

const [LEFT_BRACE, RIGHT_BRACE] = codes("{}");
const BRACKETS = codes("()");
const DELIMITERS = codes('();"{}\\|');
const DELETE = 127;

function isInWord(byte: number): boolean {
  return byte > SPACE && byte < DELETE && !DELIMITERS.includes(byte);
}

export class Tokens {
  private readonly ahead: { text: string; place: Place }[] = [];

  /** @param input Its mark is at the token that was taken last, or at one that cannot be read. */
  constructor(readonly input: Bytes) {}

  /** The next token, or the one that many tokens after it. */
  peek(offset = 0): string {
    const { input, ahead } = this;
    const { mark } = input;
    while (ahead.length <= offset) {
      const first = input.skipBlanks();
      input.mark = input.here;
      ahead.push({ place: input.mark, text: this.scan(first) });
    }
    input.mark = mark;
    return ahead[offset].text;
  }

  take(): string {
    this.peek();
    const { text, place } = this.ahead.shift()!;
    this.input.mark = place;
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
    if (BRACKETS.includes(first)) return String.fromCharCode(input.take());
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
      if (input.take() === BACKSLASH && input.byte() === closer) {
        fail("a quotation whose end is clear", "two backslashes before it");
      }
    }
    return QUOTATION;
  }
}
