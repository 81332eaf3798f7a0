/**
 * DIMACS CNF. Tools treat a damaged file in different ways: some stop at the header's count of
 * clauses or at a per cent sign, and others read on. So all that could make them differ is an error.
 */
import { PAUSE, type Work } from "../../term/meter";
import { Op } from "../../term/operators";
import { FALSE, type Term } from "../../term/terms";
import type { Builder } from "../../typed/builder";
import type { Named, Problem } from "../commands";
import { excerpt, type InputError, type Source } from "../text/source";

/** The most variables of a DIMACS file. */
export const MAX_VARIABLES = 1 << 24;

const [COMMENT, END_MARK, MINUS, ZERO] = Array.from("c%-0", (letter) => letter.charCodeAt(0));

const HEADER = /^p[ \t\v\f]+cnf[ \t\v\f]+(\d+)[ \t\v\f]+(\d+)[ \t\v\f]*$/;

/** Reads the header when it is made, and then a clause at each call. */
export class DimacsReader {
  readonly variables: number;
  private readonly promised: number;
  private count = 0;
  private offset = 0;

  constructor(private readonly source: Source) {
    this.skip();
    const end = source.lineEnd(this.offset);
    const header = HEADER.exec(source.text(this.offset, end));
    if (header === null) throw this.unexpected('the header "p cnf VARIABLES CLAUSES"');
    this.variables = Number(header[1]);
    this.promised = Number(header[2]);
    if (this.variables > MAX_VARIABLES) {
      throw source.error(
        this.offset,
        `there are more variables than the limit of ${MAX_VARIABLES}`,
      );
    }
    this.offset = end;
  }

  /** The next clause. A count that differs from the header's means a damaged file. */
  next(): number[] | undefined {
    const { source, promised } = this;
    this.offset = source.forget(this.offset);
    const first = this.skip();
    if (first < 0 || first === END_MARK) {
      if (this.count === promised) return void this.ending();
      throw source.error(this.offset, `the file ends after ${this.count} of ${promised} clauses`);
    }
    const start = this.offset;
    const clause: number[] = [];
    for (let literal = this.literal(); literal !== 0; literal = this.literal())
      clause.push(literal);
    if (++this.count <= promised) return clause;
    throw source.error(start, `there are more clauses than the header's ${promised}`);
  }

  /** The files of SATLIB end with a per cent sign and a stray zero. */
  private ending(): void {
    if (this.skip() === END_MARK) this.offset++;
    if (this.skip() === ZERO) this.offset++;
    if (this.skip() >= 0) throw this.unexpected("the end of the input after %");
  }

  private literal(): number {
    const { source } = this;
    const negative = this.skip() === MINUS;
    const first = negative ? this.offset + 1 : this.offset;
    let end = first;
    let value = 0;
    let byte = source.at(end);
    for (; byte >= ZERO && byte <= ZERO + 9; byte = source.at(++end)) {
      value = value * 10 + byte - ZERO;
    }
    if (end === first || byte > 32 || (negative && value === 0)) {
      throw this.unexpected("a literal, or the 0 that ends a clause");
    }
    if (value > this.variables) {
      const variable = excerpt(source.text(first, end));
      throw source.error(first, `the variable ${variable} is above the header's ${this.variables}`);
    }
    this.offset = end;
    return negative ? -value : value;
  }

  /** Skips blanks and comments, and returns the byte after them. */
  private skip(): number {
    const { source } = this;
    for (; ; this.offset++) {
      const byte = source.at(this.offset);
      if (byte === COMMENT) this.offset = source.lineEnd(this.offset) - 1;
      else if (byte !== 32 && (byte < 9 || byte > 13)) return byte;
    }
  }

  private unexpected(expected: string): InputError {
    const { source, offset } = this;
    const found = source.text(offset, Math.min(source.lineEnd(offset), offset + 80));
    const description = found === "" ? "the end of the input" : excerpt(found);
    return source.error(offset, `expected ${expected}, but found ${description}`);
  }
}

/** The clauses as formulas over the symbols `x1`, `x2` and so on. */
export function* readDimacs(source: Source, builder: Builder): Work<Problem> {
  const { terms, types } = builder;
  const reader = new DimacsReader(source);
  const symbols: Named[] = [];
  while (symbols.length < reader.variables) {
    const name = `x${symbols.length + 1}`;
    symbols.push({ name, ...builder.symbol(name, types.bool) });
    if (terms.meter.isDue()) yield PAUSE;
  }
  const formula = (literal: number): Term =>
    literal > 0 ? symbols[literal - 1].term : terms.not(symbols[-literal - 1].term);
  const assertions: Term[] = [];
  for (let clause = reader.next(); clause !== undefined; clause = reader.next()) {
    if (terms.meter.isDue()) yield PAUSE;
    if (clause.length === 0) assertions.push(FALSE);
    else assertions.push(clause.map(formula).reduce((a, b) => terms.make(Op.Or, a, b)));
  }
  return { assertions, symbols };
}
