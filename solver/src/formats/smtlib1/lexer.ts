/**
 * The tokens of SMT-LIB 1.2. Unlike version 2 it quotes text in braces, lets a backslash escape, and
 * has no names in bars. A quotation can hide any attribute, so one that other tools would end at
 * another place is an error.
 */
import { Lexer, Token } from "../smtlib/lexer";

const [OPEN, CLOSE, SEMICOLON, QUOTE, COLON, HASH, BACKSLASH, LEFT_BRACE, RIGHT_BRACE] = Array.from(
  '();":#\\{}',
  (character) => character.charCodeAt(0),
);

/** Whether each byte can be part of a word. Wider than the standard, as other solvers are. */
const IN_WORD = Array.from({ length: 127 }, (_, byte) =>
  /[^\0- ();"{}\\|]/.test(String.fromCharCode(byte)),
);

export class BenchmarkLexer extends Lexer {
  override next(): Token {
    const { source } = this;
    let start = this.end;
    let byte = source.at(start);
    while (byte === 32 || (byte >= 9 && byte <= 13) || byte === SEMICOLON) {
      start = byte === SEMICOLON ? source.lineEnd(start) : start + 1;
      byte = source.at(start);
    }
    this.start = start;
    this.end = byte < 0 ? start : start + 1;
    return (this.token = this.tokenFrom(byte));
  }

  /** Moves past the annotations at the current token. Only a closing parenthesis may follow one. */
  skipAnnotations(): void {
    if (this.token !== Token.Keyword) return;
    for (let token: Token = this.token; token === Token.Keyword;) {
      token = this.next();
      if (token === Token.String) token = this.next();
      if (token !== Token.Keyword && token !== Token.Close) {
        throw this.unexpected("a closing parenthesis after the annotations");
      }
    }
  }

  private tokenFrom(first: number): Token {
    if (first < 0) return Token.End;
    if (first === OPEN) return Token.Open;
    if (first === CLOSE) return Token.Close;
    if (first === QUOTE) return this.quoted(QUOTE, QUOTE);
    if (first === LEFT_BRACE) return this.quoted(LEFT_BRACE, RIGHT_BRACE);
    if (!IN_WORD[first]) {
      const isPrintable = first > 32 && first < 127;
      const found = isPrintable ? String.fromCharCode(first) : `the byte ${first}`;
      throw this.error(`in SMT-LIB 1.2, ${found} can stand only in a quotation or a comment`);
    }
    while (IN_WORD[this.source.at(this.end)]) this.end++;
    if (first === COLON) return Token.Keyword;
    if (first === HASH) return Token.Constant;
    return first >= 48 && first <= 57 ? Token.Number : Token.Symbol;
  }

  private quoted(opener: number, closer: number): Token {
    const { source } = this;
    for (;;) {
      const at = this.end++;
      const byte = source.at(at);
      if (byte === closer) return Token.String;
      if (byte < 0) throw this.error("this quotation is never closed");
      if (byte === opener) throw source.error(at, "a brace inside braces needs a backslash");
      if (byte !== BACKSLASH) continue;
      if (source.at(this.end++) === BACKSLASH && source.at(this.end) === closer) {
        throw source.error(at, "tools differ on whether a quotation ends after two backslashes");
      }
    }
  }
}
