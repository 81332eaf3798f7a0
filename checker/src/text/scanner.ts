/**
 * Cuts a stream of bytes into the tokens of s-expressions, for problems and certificates alike.
 *
 * A certificate may be gigabytes of numbers, so the source is read in chunks, and numbers never
 * become strings. A problem decides what a verdict means, so wherever solvers disagree on where a
 * comment or a quotation ends, or on whether two names are the same, the text is refused.
 */
import { IntList } from "../support/int-list";
import { borrow, lengthen } from "../support/limits";
import { fail } from "../support/mismatch";
import { BACKSLASH, BAR, Bytes, codes, END, isDigit, LONGEST, QUOTE, SPACE, ZERO } from "./bytes";
import type { Place } from "./bytes";
import { decode } from "./encoding";

export { END };
export const [OPEN, CLOSE, COLON] = codes("():");
const [HASH, MINUS] = codes("#-");

/** 1 for each byte that can be part of a word. */
const IN_WORD = new Uint8Array(256).fill(1, SPACE + 1);
for (const byte of codes('();|"')) IN_WORD[byte] = 0;

const HASHES = 4096;

/** Recent words by their hash, so that an operator is not decoded anew at each use. */
const WORDS = new Array<string>(HASHES).fill("");

const PLAIN = /^[ -~]*$/;

function spells(bytes: Uint8Array, start: number, end: number, word: string): boolean {
  if (word.length !== end - start) return false;
  for (let i = 0; i < word.length; i++) if (word.charCodeAt(i) !== bytes[start + i]) return false;
  return true;
}

export class Scanner extends Bytes {
  /** Whether `:named` stood in an expression that was not read as a term, as in a `get-value`. */
  hasUnreadName = false;
  /** How many brackets are open. */
  private depth = 0;
  /** The bytes of each name so far that has a line end or is not ASCII. */
  private readonly spellings = new Map<string, string>();

  /** The first byte of the next token, or END. */
  peek(): number {
    return this.skipBlanks();
  }

  /** Takes the next token if it is this bracket. */
  accept(bracket: number): boolean {
    if (this.peek() !== bracket) return false;
    this.at++;
    this.depth += bracket === OPEN ? 1 : -1;
    return true;
  }

  /**
   * Passes over tokens up to the bracket that would leave fewer than this many open. If it meets the
   * word `stop`, it goes no further and returns true.
   */
  skipToDepth(depth: number, stop?: string): boolean {
    while (this.depth > depth || this.peek() !== CLOSE) {
      if (!this.accept(OPEN) && !this.accept(CLOSE) && this.atom() === stop) return true;
    }
    return false;
  }

  expect(bracket: number): void {
    if (!this.accept(bracket)) this.unexpected(`"${String.fromCharCode(bracket)}"`);
  }

  /** Takes an opening bracket, and marks its place as that of any fault. */
  open(): Place {
    this.peek();
    this.mark = this.here;
    this.expect(OPEN);
    return this.mark;
  }

  /** Reads items up to the closing bracket, which is left. */
  items<T>(item: () => T): T[] {
    const items: T[] = [];
    while (this.peek() !== CLOSE) {
      lengthen(items.length);
      items.push(item());
    }
    return items;
  }

  /** Reads something that stands in brackets. */
  bracketed<T>(content: () => T): T {
    this.expect(OPEN);
    const result = content();
    this.expect(CLOSE);
    return result;
  }

  /** Reads a list of items, with its brackets. */
  list<T>(item: () => T): T[] {
    return this.bracketed(() => this.items(item));
  }

  unexpected(expected: string): never {
    const byte = this.peek();
    if (byte === END) fail(expected, "the end of the file");
    if (byte < SPACE) fail(expected, `the control character ${byte}`);
    const token = byte === OPEN || byte === CLOSE ? String.fromCharCode(byte) : this.atom();
    return fail(expected, `"${token}"`);
  }

  /** A word, or a quoted symbol or a string with its delimiters. */
  atom(): string {
    const first = this.peek();
    if (first === BAR || first === QUOTE) return this.quoted(first);
    if (first === END || !IN_WORD[first]) this.unexpected("a word");
    const { window: bytes, at: start } = this;
    let end = start;
    let hash = 0;
    while (end < bytes.length && IN_WORD[bytes[end]] === 1)
      hash = (hash * 31 + bytes[end++]) % HASHES;
    if (end === bytes.length && this.arrives(end - start)) return this.atom();
    this.at = end;
    if (bytes[end - 1] === HASH && bytes[end] === BAR) {
      fail("no #|, which only some solvers take for the start of a comment", "one");
    }
    if (spells(bytes, start, end, WORDS[hash])) return WORDS[hash];
    const word = this.text(bytes.subarray(start, end));
    // Only ASCII can be compared with bytes.
    if (PLAIN.test(word)) WORDS[hash] = word;
    return word;
  }

  natural(): number {
    this.peek();
    return this.digits(0);
  }

  integer(): number {
    if (this.peek() !== MINUS) return this.digits(0);
    // Subtracting, unlike negating, never gives -0.
    return 0 - this.digits(1);
  }

  /** Replaces the list's items by the numbers up to a closing bracket, which is left. */
  naturals(list: IntList): void {
    list.length = 0;
    while (this.peek() !== CLOSE) list.push(this.digits(0));
  }

  /** Whether a name such as `t7` comes next. */
  atNumbered(letter: string): boolean {
    return this.peek() === letter.charCodeAt(0) && isDigit(this.byte(1));
  }

  /** The number in such a name. */
  numbered(letter: string): number {
    if (!this.atNumbered(letter)) this.unexpected(`a name like ${letter}1`);
    return this.digits(1, "a name");
  }

  /** The number that the word here spells after its first `skip` bytes. */
  private digits(skip: number, expected = "a number"): number {
    const bytes = this.window;
    const start = this.at + skip;
    let at = start;
    let value = 0;
    while (at < bytes.length && isDigit(bytes[at])) value = value * 10 + (bytes[at++] - ZERO);
    if (at === bytes.length && this.arrives(at - this.at)) return this.digits(skip, expected);
    if (at === start || IN_WORD[bytes[at]] === 1) this.unexpected(expected);
    if (value > 0x7fffffff) this.unexpected("a number below 2^31");
    this.at = at;
    return value | 0;
  }

  /**
   * A word has run into the end of the window after this many bytes. Tells whether more have now
   * arrived, so that it must be read anew. The look ahead doubles each time.
   */
  private arrives(length: number): boolean {
    if (length > LONGEST) throw new RangeError("a word is longer than 2^24 bytes");
    this.byte(Math.min(2 * length, LONGEST));
    return this.byte(length) !== END;
  }

  /** A quoted symbol, or a string, in which a doubled quote stands for a quote. */
  private quoted(delimiter: number): string {
    const { line } = this;
    const text = new IntList();
    do {
      text.push(this.take());
      while (this.byte() !== delimiter) {
        if (this.byte() === END) this.unexpected(`the quotation of line ${line} to be closed`);
        text.push(this.take());
      }
      if (delimiter === BAR && text.items[text.length - 1] === BACKSLASH) {
        fail("no backslash before a bar, which z3 takes for an escape", "one");
      }
      text.push(this.take());
    } while (delimiter === QUOTE && this.byte() === QUOTE);
    borrow(2 * text.length);
    return this.text(new Uint8Array(text.items.subarray(0, text.length)));
  }

  /** CR and CRLF read as LF. Two spellings of a name are refused: to other tools they are two names. */
  private text(bytes: Uint8Array): string {
    const raw = decode(bytes);
    if (PLAIN.test(raw)) return raw;
    borrow(16 * bytes.length);
    const text = raw.replace(/\r\n?/g, "\n");
    const name = text.replaceAll("|", "");
    const spelling = bytes.filter((byte) => byte !== BAR).join();
    if ((this.spellings.get(name) ?? spelling) !== spelling) fail("one spelling of a name", text);
    this.spellings.set(name, spelling);
    return text;
  }
}
