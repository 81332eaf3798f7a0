/**
 * Reads the sorts, terms and numbers of a certificate into the solver's term store. It refuses, with
 * the place, whatever the Coq library cannot represent, so that the user does not learn it from `make`.
 */
import { ARITIES, Op, OPERATORS } from "../term/operators";
import { bitVector, BOOL, INT, isDeclared, type Sort } from "../term/sorts";
import { FALSE, type Term, Terms, TRUE } from "../term/terms";
import { Lexer, Token } from "../formats/smtlib/lexer";
import { excerpt, type Source } from "../formats/text/source";
import { Macros, MAX_INDEX_BITS } from "./macros";

const MAX_WIDTH = 1 << 22;
const MAX_NUMBER = 2 ** 31 - 1;

/** Encoding.v reads sorts to a depth of 1000. */
const MAX_SORT_DEPTH = 500;

/** Reads the parts of a certificate's commands. Each method starts at the current token. */
export class CertificateReader {
  readonly terms = new Terms();
  readonly macros = new Macros(this.terms);
  readonly lexer: Lexer;
  private readonly named: Term[] = [];
  private readonly symbols = new Map<string, Term>();

  constructor(source: Source) {
    this.lexer = new Lexer(source);
    this.lexer.next();
  }

  /** Moves past the token if it is there. */
  accept(token: Token): boolean {
    const found = this.lexer.token === token;
    if (found) this.lexer.next();
    return found;
  }

  open(): void {
    if (!this.accept(Token.Open)) throw this.lexer.unexpected("an opening parenthesis");
  }

  close(): void {
    if (!this.accept(Token.Close)) throw this.lexer.unexpected("a closing parenthesis");
  }

  /** Items up to a closing parenthesis, which stays. */
  rest<Item>(read: () => Item): Item[] {
    const items: Item[] = [];
    while (this.lexer.token !== Token.Close) items.push(read());
    return items;
  }

  /** Moves up to the closing parenthesis of the command. */
  skipRest(): void {
    const { lexer } = this;
    for (let depth = 0; depth > 0 || lexer.token !== Token.Close; lexer.next()) {
      if (lexer.token === Token.End) throw lexer.unexpected("a closing parenthesis");
      depth += Number(lexer.token === Token.Open) - Number(lexer.token === Token.Close);
    }
  }

  word(): string {
    return this.passing(this.lexer.name("a word"));
  }

  /** A word that is a key of the table. */
  choice<Value>(table: ReadonlyMap<string, Value>, what: string): Value {
    const word = this.lexer.name(`a ${what}`);
    const value = table.get(word);
    if (value !== undefined) return this.passing(value);
    throw this.lexer.error(`the ${what} ${excerpt(word)} is not replayed in Coq`);
  }

  /** A number, after a prefix if one is given. */
  number(prefix = "", expected = prefix === "" ? "a number" : `a name like ${prefix}1`): number {
    const { start, end, source } = this.lexer;
    const from = start + prefix.length;
    let value = from < end && (!prefix || source.bytes[start] === prefix.charCodeAt(0)) ? 0 : NaN;
    for (let i = from; i < end; i++) {
      const digit = source.bytes[i] - 48;
      value = digit >= 0 && digit <= 9 ? value * 10 + digit : NaN;
    }
    if (!(value <= MAX_NUMBER)) throw this.lexer.unexpected(expected);
    return this.passing(value);
  }

  /** A decimal integer of any length, after a prefix if one is given. */
  integer(prefix = ""): bigint {
    const digits = this.lexer.text().slice(prefix.length);
    if (!/^-?\d+$/.test(digits)) throw this.lexer.unexpected("an integer");
    return this.passing(BigInt(digits));
  }

  /** A literal, numbered as in Checker.v. */
  literal(): number {
    const negated = this.lexer.token !== Token.Number;
    const variable = this.number(negated ? "-" : "", "a literal");
    if (variable === 0) throw this.lexer.error("0 is not a literal");
    return 2 * (variable - 1) + Number(negated);
  }

  /** Reads a term's name, and gives it to the term that follows. */
  define(read: () => Term): void {
    const next = `t${this.named.length + 1}`;
    if (!this.lexer.is(next)) throw this.lexer.unexpected(next);
    this.lexer.next();
    this.named.push(read());
  }

  /** A name and a sort. */
  symbol(): Term {
    const [name, sort] = [this.word(), this.sort()];
    return this.symbolFor(`${sort} ${name}`, sort, name);
  }

  private symbolFor(key: string, sort: Sort, name: string): Term {
    if (!this.symbols.has(key)) this.symbols.set(key, this.terms.symbol(sort, name));
    return this.symbols.get(key)!;
  }

  sort(depth = 0): Sort {
    const { lexer } = this;
    if (lexer.is("Bool")) return this.passing(BOOL);
    if (lexer.is("Int")) return this.passing(INT);
    if (!this.accept(Token.Open)) throw lexer.unexpected("a sort");
    if (depth > MAX_SORT_DEPTH) throw lexer.error(`a sort is over ${MAX_SORT_DEPTH} levels deep`);
    const sort = this.compoundSort(depth);
    this.close();
    return sort;
  }

  private compoundSort(depth: number): Sort {
    const { lexer, terms } = this;
    if (!["BitVec", "Array", "Sort"].some((word) => lexer.is(word))) {
      throw lexer.unexpected("BitVec, Array or Sort");
    }
    const word = this.word();
    if (word === "Sort") return terms.sorts.declared(this.word());
    if (word === "BitVec") return bitVector(this.width());
    const { start } = lexer;
    const sort = terms.sorts.array(this.sort(depth + 1), this.sort(depth + 1));
    if (this.macros.isVast(sort)) throw this.vastIndex(start);
    return sort;
  }

  private width(): number {
    const width = this.number();
    if (width < 1 || width > MAX_WIDTH) throw this.lexer.error(`a width is from 1 to ${MAX_WIDTH}`);
    return width;
  }

  /** A name or a constant, as Coq gets it. */
  operand(): Term {
    const { start } = this.lexer;
    return this.representable(start, this.macros.expanded(this.writtenOperand()));
  }

  representable(offset: number, term: Term): Term {
    if (this.macros.hasVastPart(term)) throw this.vastIndex(offset);
    return term;
  }

  private writtenOperand(): Term {
    const { lexer, terms } = this;
    const text = lexer.text();
    if (text === "true" || text === "false") return this.passing(text === "true" ? TRUE : FALSE);
    if (text.startsWith("#i")) return terms.integer(this.integer("#i"));
    if (/^#(b[01]+|x[\da-fA-F]+)$/.test(text)) {
      const width = (text.length - 2) * (text[1] === "x" ? 4 : 1);
      return this.passing(terms.constant(width, BigInt(`0${text.slice(1)}`)));
    }
    const term = /^t\d+$/.test(text) ? this.named[Number(text.slice(1)) - 1] : undefined;
    if (term === undefined) throw lexer.unexpected("a constant or the name of an earlier term");
    return this.passing(term);
  }

  /** A term as it is written, with no macro expanded. */
  term(): Term {
    const { start } = this.lexer;
    if (!this.accept(Token.Open)) return this.writtenOperand();
    const build = this.application(this.choice(OPERATORS, "operator"));
    this.close();
    return this.wellSorted(start, build);
  }

  /** Builds terms from the input, which the term store does not expect to be ill sorted. */
  wellSorted<Result>(offset: number, build: () => Result): Result {
    try {
      return build();
    } catch (error) {
      if (error instanceof RangeError) throw error;
      throw this.lexer.source.error(offset, "a term is ill sorted");
    }
  }

  private application(op: Op): () => Term {
    const { terms } = this;
    if (op === Op.Symbol || op === Op.Constant || op === Op.Numeral) {
      throw this.lexer.error("expected an operator");
    }
    if (op === Op.Element) return this.element();
    if (op === Op.ToVector) {
      const [width, operand] = [this.width(), this.writtenOperand()];
      return () => terms.toVector(operand, width);
    }
    const count = op === Op.Extract ? 2 : Number(op === Op.Bound || op === Op.SignExtend);
    const [first, second] = Array.from({ length: count }, () => this.number());
    const sort = op === Op.Bound || op === Op.Lambda ? this.sort() : BOOL;
    const [a, b, c] = Array.from({ length: ARITIES[op] }, () => this.writtenOperand());
    return () => {
      if (op === Op.Bound) return terms.bound(first, sort);
      if (op === Op.Lambda) return terms.lambda(sort, a);
      if (op === Op.Extract) return terms.extract(a, first, second);
      if (op !== Op.SignExtend) return terms.make(op, a, b, c);
      if (!terms.isVector(a) || first > MAX_WIDTH) throw new Error();
      return terms.signExtend(a, first);
    };
  }

  /** No rule knows anything about an element, so to a refutation it is one more symbol. */
  private element(): () => Term {
    const [position, sort] = [this.number(), this.sort()];
    return () => {
      if (!isDeclared(sort)) throw new Error();
      return this.symbolFor(`element ${position} ${sort}`, sort, `element_${position}`);
    };
  }

  /** The checker computes 2 to the power of an index's width. */
  private vastIndex(offset: number): Error {
    const message = `an index of more than ${MAX_INDEX_BITS} bits is not replayed in Coq`;
    return this.lexer.source.error(offset, message);
  }

  private passing<Value>(value: Value): Value {
    this.lexer.next();
    return value;
  }
}
