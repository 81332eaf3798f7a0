/**
 * Cuts a stream of bytes into the tokens of s-expressions, for problems and certificates alike.
 *
 * A certificate may be gigabytes of numbers, so the source is read in chunks, and numbers never
 * become strings. A problem decides what a verdict means, so wherever solvers disagree on where a
 * comment or a quotation ends, or on whether two names are the same, the text is refused.
 */
import { IntList } from "../support/int-list";
import { borrow } from "../support/limits";
import { fail } from "../support/mismatch";
import { chunks, decode, type Source } from "./encoding";

const code = (character: string): number => character.charCodeAt(0);

export const END = -1;
export const OPEN = code("(");
export const CLOSE = code(")");
export const COLON = code(":");
const TAB = code("\t");
const LF = code("\n");
const CR = code("\r");
const SPACE = code(" ");
const QUOTE = code('"');
const HASH = code("#");
const MINUS = code("-");
const ZERO = code("0");
const SEMICOLON = code(";");
const BACKSLASH = code("\\");
const BAR = code("|");

/** 1 for each byte that can be part of a word. */
const IN_WORD = new Uint8Array(256).fill(1, SPACE + 1);
for (const byte of [OPEN, CLOSE, SEMICOLON, BAR, QUOTE]) IN_WORD[byte] = 0;

/** Recent words by their hash, so that an operator is not decoded anew at each use. */
const WORDS = new Array<string>(4096).fill("");

const PLAIN = /^[ -~]*$/;

export function isDigit(byte: number): boolean {
  return byte >= ZERO && byte <= ZERO + 9;
}

function spells(bytes: Uint8Array, start: number, end: number, word: string): boolean {
  if (word.length !== end - start) return false;
  for (let i = 0; i < word.length; i++) if (word.charCodeAt(i) !== bytes[start + i]) return false;
  return true;
}

/** The source in chunks of which none ends inside a word, so that a word is read in a plain loop. */
function* wholeWords(source: Source): Generator<Uint8Array> {
  let held: number[] = [];
  for (const chunk of chunks(source)) {
    let start = 0;
    while (start < chunk.length && IN_WORD[chunk[start]]) held.push(chunk[start++]);
    if (held.length > 2 ** 24) throw new RangeError("a word is longer than 2^24 bytes");
    if (start === chunk.length) continue;
    const end = chunk.findLastIndex((byte) => !IN_WORD[byte]) + 1;
    // The held word goes out with the byte that ends it.
    yield new Uint8Array(held.concat(chunk[start]));
    yield chunk.subarray(start + 1, end);
    held = [...chunk.subarray(end)];
  }
  yield new Uint8Array(held);
}

export class Scanner {
  line = 1;
  private lineStart = 0;
  /** How many brackets are open. */
  private depth = 0;
  private readonly rest: Iterator<Uint8Array>;
  private bytes: Uint8Array = new Uint8Array(0);
  /** The position in `bytes`, and how many bytes came before them. */
  private at = 0;
  private before = 0;
  /** Whether a line has ended in LF, and whether one has ended in CR alone. */
  private hasLineFeed = false;
  private hasLoneReturn = false;
  /** The bytes of each name so far that has a line end or is not ASCII. */
  private readonly spellings = new Map<string, string>();

  constructor(source: Source) {
    this.rest = wholeWords(source);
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
    this.depth += bracket === OPEN ? 1 : -1;
    return true;
  }

  /** Passes over tokens up to the bracket that would leave fewer than this many open. */
  skipToDepth(depth: number, onAtom?: (atom: string) => void): void {
    while (this.depth > depth || this.peek() !== CLOSE) {
      if (this.accept(OPEN) || this.accept(CLOSE)) continue;
      const atom = this.atom();
      onAtom?.(atom);
    }
  }

  expect(bracket: number): void {
    if (!this.accept(bracket)) this.unexpected(`"${String.fromCharCode(bracket)}"`);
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
    const { bytes, at: start } = this;
    let end = start;
    let hash = 0;
    for (; IN_WORD[bytes[end]] === 1; end++) hash = (hash * 31 + bytes[end]) & (WORDS.length - 1);
    this.at = end;
    if (bytes[end] === BAR && bytes[end - 1] === HASH) {
      fail("no #|, which only some solvers take for the start of a comment", "one");
    }
    if (spells(bytes, start, end, WORDS[hash])) return WORDS[hash];
    const word = this.text(bytes.subarray(start, end));
    // Only ASCII can be compared with bytes.
    if (PLAIN.test(word)) WORDS[hash] = word;
    return word;
  }

  /**
   * Stops reading before the end. To most solvers a lone CR does not end a comment, so if there has
   * been one, an LF in the rest is where they would go on.
   */
  leave(): void {
    while (this.hasLoneReturn && this.byte() !== END) this.take();
  }

  restOfLine(): string {
    let text = "";
    for (let byte = this.byte(); byte !== END && byte !== LF && byte !== CR; byte = this.byte()) {
      text += String.fromCharCode(this.take());
    }
    return text;
  }

  natural(): number {
    this.peek();
    return this.digits(0, "a number");
  }

  integer(): number {
    if (this.peek() !== MINUS) return this.digits(0, "a number");
    // Subtracting, unlike negating, never gives -0.
    return 0 - this.digits(1, "a number");
  }

  /** Replaces the list's items by the numbers up to a closing bracket, which is left. */
  naturals(list: IntList): void {
    list.length = 0;
    while (this.peek() !== CLOSE) list.push(this.digits(0, "a number"));
  }

  /** Whether a name such as `t7` comes next. */
  atNumbered(letter: string): boolean {
    return this.peek() === letter.charCodeAt(0) && isDigit(this.bytes[this.at + 1]);
  }

  /** The number in such a name. */
  numbered(letter: string): number {
    if (!this.atNumbered(letter)) this.unexpected(`a name like ${letter}1`);
    return this.digits(1, "a name");
  }

  /** The number that the word here spells after its first `skip` bytes. */
  private digits(skip: number, expected: string): number {
    const { bytes } = this;
    const start = this.at + skip;
    let at = start;
    let value = 0;
    for (; isDigit(bytes[at]); at++) value = value * 10 + (bytes[at] - ZERO);
    if (at === start || IN_WORD[bytes[at]] === 1) this.unexpected(expected);
    if (value > 0x7fffffff) this.unexpected("a number below 2^31");
    this.at = at;
    return value | 0;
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

  /** Takes one byte, and counts lines. */
  private take(): number {
    const byte = this.byte();
    if (byte !== END) this.at++;
    const endsLine = byte === LF || (byte === CR && this.byte() !== LF);
    if (!endsLine) return byte;
    // Most tools let a comment run on past a CR, and would not see what follows it on the line.
    if (byte === LF) this.hasLineFeed = true;
    else if (this.byte() !== CR && this.byte() !== END) this.hasLoneReturn = true;
    if (this.hasLineFeed && this.hasLoneReturn) {
      fail("one kind of line end", `CR alone and LF by line ${this.line}`);
    }
    this.line++;
    this.lineStart = this.before + this.at;
    return byte;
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
