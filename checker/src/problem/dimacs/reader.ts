// DIMACS CNF: an assertion for each clause, and then one check. A file may have millions of clauses,
// so each is handed on as soon as it is read, and no number becomes a string.
import { fail } from "../../support/mismatch";
import { BOOL } from "../../term/sorts";
import type { Term, Terms } from "../../term/terms";
import { type Bytes, codes, END, endsLine, isBlank, isDigit, ZERO } from "../../text/bytes";
import type { Problem } from "../events";
import { termOf } from "../operators";

const [COMMENT, END_MARK, MINUS] = codes("c%-");
const HEADER = /^p[ \t\v\f]+cnf[ \t\v\f]+(\d+)[ \t\v\f]+(\d+)[ \t\v\f]*$/;
const MAX_VARIABLES = 2 ** 24;

export class DimacsReader {
  /** By variable: its symbol, once a clause has mentioned it. There is no variable 0. */
  private symbols: (Term | undefined)[] = [];

  constructor(
    private readonly input: Bytes,
    private readonly terms: Terms,
  ) {}

  /** Tools treat a wrong count of clauses in different ways, so it is refused. */
  *events(): Problem {
    const { input, terms } = this;
    const promised = this.header();
    for (let count = 0; count < promised; count++) {
      if (!this.hasClause()) fail(`the header's ${promised} clauses`, `only ${count}`);
      const { line } = input;
      const clause = this.clause();
      // The command tsbtor says that the literals are not all false, and its library that one is true.
      const allFalse = termOf(terms, "and", this.formulas(clause, -1));
      const alternative = (): Term => termOf(terms, "or", this.formulas(clause, 1));
      yield { kind: "assert", line, term: terms.apply("not", [allFalse]), alternative };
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
    if (Number(variables) > MAX_VARIABLES) fail("at most 2^24 variables", variables);
    this.symbols = new Array<Term | undefined>(Number(variables) + 1);
    return Number(clauses);
  }

  private hasClause(): boolean {
    const byte = this.input.skipBlanks(COMMENT);
    return byte !== END && byte !== END_MARK;
  }

  /** The files of SATLIB end with a per cent sign and a stray zero. */
  private ending(): void {
    const { input } = this;
    if (input.byte() === END_MARK) input.take();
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
    let byte = input.byte(length);
    for (; isDigit(byte); byte = input.byte(++length)) {
      variable = 10 * variable + (byte - ZERO);
    }
    const isNumber = length > sign && (isBlank(byte) || byte === END);
    if (!isNumber || (sign === 1 && variable === 0)) {
      this.unexpected("a literal, or the 0 that ends a clause");
    }
    const last = this.symbols.length - 1;
    if (variable > last) this.unexpected(`a variable up to ${last}`);
    for (; length > 0; length--) input.take();
    return sign === 1 ? -variable : variable;
  }

  /** The formula of each literal, or with the sign -1 that of its opposite. */
  private formulas(literals: readonly number[], sign: 1 | -1): Term[] {
    return literals.map((literal) => {
      const variable = Math.abs(literal);
      const symbol = (this.symbols[variable] ??= this.terms.symbol(`x${variable}`, BOOL));
      return sign * literal > 0 ? symbol : this.terms.apply("not", [symbol]);
    });
  }

  private unexpected(expected: string): never {
    const [word] = this.input.preview(40).split(/[ \t\r\n]/);
    return fail(expected, word === "" ? "the end of the file" : JSON.stringify(word));
  }
}
