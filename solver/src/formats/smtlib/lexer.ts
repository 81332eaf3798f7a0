/**
 * Splits SMT-LIB into tokens. A token is a range of the source's bytes, and no string is made
 * unless it is asked for. The lexer never looks past a parenthesis, because a client on a pipe
 * sends nothing more until its command is answered.
 *
 * Where solvers disagree on the end of a token, the token is invalid. Otherwise one file could
 * state different problems to different tools.
 */
import { excerpt, type InputError, type Place, type Source } from "../text/source";

export enum Token {
  End,
  Open,
  Close,
  /** A simple or quoted symbol. */
  Symbol,
  Keyword,
  /** Any word that starts with a digit. */
  Number,
  /** Any word that starts with `#`. */
  Constant,
  String,
  /** A byte that no token starts with, a quotation that never ends, or what solvers read differently. */
  Invalid,
}

const [OPEN, CLOSE, SEMICOLON, BAR, QUOTE, COLON, HASH, BACKSLASH] = Array.from(
  '();|":#\\',
  (character) => character.charCodeAt(0),
);

const SPACE = 32;

/** Whether each byte can be part of a word. Wider than the standard, as other solvers are. */
const IN_WORD = Uint8Array.from({ length: 256 }, (_, byte) =>
  Number(byte > 32 && byte < 127 && ![OPEN, CLOSE, SEMICOLON, BAR, QUOTE].includes(byte)),
);

function isSpace(byte: number): boolean {
  return byte === SPACE || (byte >= 9 && byte <= 13);
}

export class Lexer {
  token = Token.End;
  start = 0;
  end = 0;
  /** How many parentheses are open. */
  depth = 0;
  /** Whether `:named` stood inside an expression that was skipped. */
  hasSkippedName = false;
  /** If the last token is invalid because solvers differ on where it ends, its description. */
  private doubt: string | undefined;

  constructor(readonly source: Source) {}

  next(): Token {
    const { source } = this;
    let start = this.end;
    const { bytes, length } = source;
    while (start < length && bytes[start] === SPACE) start++;
    let byte = start < length ? bytes[start] : source.at(start);
    while (isSpace(byte) || byte === SEMICOLON) {
      start = byte === SEMICOLON ? source.lineEnd(start) : start + 1;
      byte = source.at(start);
    }
    this.start = start;
    this.end = start + 1;
    return (this.token = this.scan(byte));
  }

  /** The token as it was written. */
  text(): string {
    return this.source.text(this.start, this.end);
  }

  isQuoted(): boolean {
    return this.source.bytes[this.start] === BAR;
  }

  /** The current token, which must be a symbol, without its bars. */
  name(expected = "a symbol"): string {
    if (this.token !== Token.Symbol) throw this.unexpected(expected);
    return this.isQuoted() ? this.source.text(this.start + 1, this.end - 1) : this.text();
  }

  /** Whether the current token is this reserved word. */
  is(word: string): boolean {
    return this.end - this.start === word.length && this.text() === word;
  }

  /** The current token, which must be a numeral. */
  numeral(expected = "a numeral"): number {
    if (this.token !== Token.Number) throw this.unexpected(expected);
    let value = 0;
    for (let at = this.start; at < this.end; at++) {
      const digit = this.source.bytes[at] - 48;
      if (digit < 0 || digit > 9) throw this.unexpected(expected);
      value = value * 10 + digit;
    }
    if (value > Number.MAX_SAFE_INTEGER) {
      throw this.error(`the numeral ${excerpt(this.text())} is above the limit of 2^53 - 1`);
    }
    return value;
  }

  open(what: string): void {
    if (this.next() !== Token.Open) throw this.unexpected(`an opening parenthesis before ${what}`);
  }

  close(what: string): void {
    if (this.next() !== Token.Close) throw this.unexpected(`a closing parenthesis after ${what}`);
  }

  /** Moves to the last token of the s-expression that starts at the current one. */
  skipExpression(): void {
    const outside = this.token === Token.Open ? this.depth - 1 : this.depth;
    for (; ; this.next()) {
      if (this.token === Token.End || this.token === Token.Invalid) {
        throw this.unexpected("a closing parenthesis");
      }
      if (this.token === Token.Keyword && this.is(":named")) this.hasSkippedName = true;
      if (this.depth <= outside) return;
    }
  }

  /** The tokens between two offsets, as they were written, without comments and on one line. */
  spelling(start: number, end: number): string {
    const again = new Lexer(this.source);
    const parts: string[] = [];
    again.end = start;
    for (let previous = Token.Open; again.end < end; previous = again.token) {
      if (again.next() !== Token.Close && previous !== Token.Open) parts.push(" ");
      parts.push(again.text());
    }
    return parts.join("");
  }

  /** Where the current token starts. */
  place(): Place {
    return this.source.place(this.start);
  }

  error(reason: string): InputError {
    return this.source.error(this.start, reason);
  }

  unexpected(expected: string): InputError {
    return this.error(`expected ${expected}, but found ${this.description()}`);
  }

  private description(): string {
    const byte = this.source.bytes[this.start];
    switch (this.token) {
      case Token.End:
        return "the end of the input";
      case Token.Open:
        return "an opening parenthesis";
      case Token.Close:
        return "a closing parenthesis";
      case Token.Invalid:
        if (this.doubt !== undefined) return this.doubt;
        if (byte === BAR) return "a quoted symbol that is never closed";
        if (byte === QUOTE) return "a string that is never closed";
        if (byte < 0x80) return `the byte ${byte}, which is not text in UTF-8 or UTF-16`;
        return `${excerpt(this.text())}, which is not ASCII and needs bars around it`;
      default:
        return excerpt(this.text());
    }
  }

  private scan(byte: number): Token {
    if (byte === OPEN) {
      this.depth++;
      return Token.Open;
    }
    if (byte === CLOSE) {
      if (this.depth > 0) this.depth--;
      return Token.Close;
    }
    if (byte < 0) {
      this.end = this.start;
      return Token.End;
    }
    if (byte === BAR) return this.quotation(BAR, Token.Symbol);
    if (byte === QUOTE) return this.quotation(QUOTE, Token.String);
    const { source } = this;
    if (IN_WORD[byte] === 0) {
      this.doubt = undefined;
      while (byte >= 0x80 && source.at(this.end) >= 0x80) this.end++;
      return Token.Invalid;
    }
    let { end } = this;
    do {
      const { bytes, length } = source;
      while (end < length && IN_WORD[bytes[end]] === 1) end++;
    } while (end === source.length && source.at(end) >= 0);
    this.end = end;
    if (source.bytes[end - 1] === HASH && source.at(end) === BAR) {
      this.doubt = "#|, which only some solvers take for the start of a comment";
      return Token.Invalid;
    }
    if (byte === COLON) return Token.Keyword;
    if (byte === HASH) return Token.Constant;
    return byte >= 48 && byte <= 57 ? Token.Number : Token.Symbol;
  }

  private quotation(closer: number, token: Token): Token {
    const { source } = this;
    for (let byte = source.at(this.end); byte >= 0; byte = source.at(this.end)) {
      this.end++;
      if (byte === closer) {
        if (closer === BAR && source.bytes[this.end - 2] === BACKSLASH) {
          this.doubt =
            "a backslash before a bar, which only some solvers take for the end of a symbol";
          return Token.Invalid;
        }
        if (closer !== QUOTE || source.at(this.end) !== QUOTE) return token;
        this.end++;
      }
    }
    this.doubt = undefined;
    return Token.Invalid;
  }
}
