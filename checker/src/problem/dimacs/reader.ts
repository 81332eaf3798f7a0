// DIMACS CNF: an assertion for each clause, and then one check. A file may have millions of clauses,
// so each is handed on as soon as it is read, and no number becomes a string.
import { fail } from "../../support/mismatch";
import { BOOL } from "../../term/sorts";
import type { Term, Terms } from "../../term/terms";
import { type Bytes, END, endsLine, isBlank } from "../../text/bytes";
import type { Place } from "../../text/expression";
import type { Problem } from "../events";

const [COMMENT, END_MARK, MINUS, ZERO] = Array.from("c%-0", (letter) => letter.charCodeAt(0));
const HEADER = /^p[ \t\v\f]+cnf[ \t\v\f]+(\d+)[ \t\v\f]+(\d+)[ \t\v\f]*$/;
const MAX_VARIABLES = 2 ** 24;

export class DimacsReader {
  private variables = 0;
  /** By variable: its symbol, once a clause has mentioned it. */
  private symbols: (Term | undefined)[] = [];

  constructor(
    private readonly input: Bytes,
    private readonly terms: Terms,
  ) {}

  get place(): Place {
    return this.input.place;
  }

  /** Tools treat a wrong count of clauses in different ways, so it is refused. */
  *events(): Problem {
    const { input } = this;
    const promised = this.header();
    for (let count = 0; count < promised; count++) {
      if (!this.hasClause()) fail(`the header's ${promised} clauses`, `only ${count}`);
      const { line } = input;
      const clause = this.clause();
      const alternative = (): Term => this.disjunction(clause);
      yield { kind: "assert", line, term: this.notAllFalse(clause), alternative };
    }
    if (this.hasClause()) this.unexpected(`nothing after the header's ${promised} clauses`);
    this.ending();
    yield { kind: "check", line: input.line };
  }

  /** Returns the number of clauses. */
  private header(): number {
    const { input } = this;
    input.skipBlanks(COMMENT);
    const line = input.takeWhile((byte) => !endsLine(byte));
    const [, variables, clauses] =
      HEADER.exec(line) ?? fail('the header "p cnf VARIABLES CLAUSES"', `"${line}"`);
    this.variables = Number(variables);
    if (this.variables > MAX_VARIABLES) fail("at most 2^24 variables", variables);
    this.symbols = new Array<Term | undefined>(this.variables + 1);
    return Number(clauses);
  }

  private hasClause(): boolean {
    const byte = this.input.skipBlanks(COMMENT);
    return byte !== END && byte !== END_MARK;
  }

  /** The files of SATLIB end with a per cent sign and a stray zero. */
  private ending(): void {
    const { input } = this;
    if (input.peek() === END_MARK) input.take();
    if (input.skipBlanks(COMMENT) === ZERO) input.take();
    if (input.skipBlanks(COMMENT) !== END) this.unexpected("the end of the file");
  }

  private clause(): number[] {
    const literals: number[] = [];
    for (let literal = this.literal(); literal !== 0; literal = this.literal()) {
      literals.push(literal);
    }
    return literals;
  }

  private literal(): number {
    const { input } = this;
    const sign = input.skipBlanks(COMMENT) === MINUS ? 1 : 0;
    let length = sign;
    let variable = 0;
    let byte = input.peek(length);
    for (; byte >= ZERO && byte <= ZERO + 9; byte = input.peek(++length)) {
      variable = 10 * variable + (byte - ZERO);
    }
    const isNumber = length > sign && (isBlank(byte) || byte === END);
    if (!isNumber || (sign === 1 && variable === 0)) {
      this.unexpected("a literal, or the 0 that ends a clause");
    }
    if (variable > this.variables) this.unexpected(`a variable up to ${this.variables}`);
    for (; length > 0; length--) input.take();
    return sign === 1 ? -variable : variable;
  }

  /** A clause as the command tsbtor states it: its literals are not all false. */
  private notAllFalse(literals: readonly number[]): Term {
    const { terms } = this;
    let allFalse = literals.length === 0 ? terms.true : this.formula(-literals[0]);
    for (let i = 1; i < literals.length; i++) {
      allFalse = terms.apply("and", [allFalse, this.formula(-literals[i])]);
    }
    return terms.apply("not", [allFalse]);
  }

  /** A clause as tsbtor's library states it. */
  private disjunction(literals: readonly number[]): Term {
    const { terms } = this;
    const formulas = literals.map((literal) => this.formula(literal));
    if (formulas.length === 0) return terms.false;
    return formulas.reduce((left, right) => terms.apply("or", [left, right]));
  }

  private formula(literal: number): Term {
    const variable = Math.abs(literal);
    const symbol = (this.symbols[variable] ??= this.terms.symbol(`x${variable}`, BOOL));
    return literal > 0 ? symbol : this.terms.apply("not", [symbol]);
  }

  private unexpected(expected: string): never {
    const [word] = this.input.preview(40).split(/[ \t\r\n]/);
    return fail(expected, word === "" ? "the end of the file" : JSON.stringify(word));
  }
}
