import type { Bits } from "../bits/circuits";
import { type Literal, TRUE } from "../bits/graph";
import { IntList } from "../support/int-list";
import { fail } from "../support/mismatch";
import { type Scopes, VALID } from "../support/scopes";
import { run, type Task } from "../support/task";
import { arrayOf, bitVec, BOOL, type Sort } from "../term/sorts";
import type { Term, Terms } from "../term/terms";
import { readRest } from "../text/expression";
import { CLOSE, OPEN, type Scanner } from "../text/scanner";
import type { Fact } from "./rules";

export interface Vector {
  readonly term: Term;
  readonly bits: Bits;
}

/** The things of one kind, numbered from 1 in order of introduction. */
class Table<T> {
  private readonly items: T[] = [];

  constructor(
    private readonly letter: string,
    private readonly reader: Reader,
  ) {}

  /** Reads the new name, then adds what `make` reads and checks, which cannot yet refer to it. */
  define(make: () => T): void {
    const { letter, items, reader } = this;
    const number = reader.scanner.numbered(letter);
    reader.introduces(letter, number);
    if (number !== items.length + 1) fail(`the name ${letter}${items.length + 1}`, letter + number);
    items.push(make());
  }

  get(): T {
    const number = this.reader.scanner.numbered(this.letter);
    return this.items[number - 1] ?? fail("a name introduced earlier", this.letter + number);
  }
}

/** Reads the arguments of commands, and holds what the certificate has named so far. */
export class Reader {
  readonly namedTerms: Table<Term> = new Table("t", this);
  readonly facts: Table<Fact> = new Table("f", this);
  readonly vectors: Table<Vector> = new Table("b", this);
  /** The literal of the graph that each variable stands for, from variable 1 on. */
  private readonly variables = new IntList();
  /** For messages: what the current command introduces, and its rule. */
  letter = "";
  number = 0;
  rule = "";

  constructor(
    readonly scanner: Scanner,
    private readonly terms: Terms,
    private readonly scopes: Scopes,
  ) {
    this.variables.push(TRUE);
  }

  introduces(letter: string, number: number): number {
    this.letter = letter;
    return (this.number = number);
  }

  /** Reads items up to the closing bracket, which is left. */
  rest<T>(item: () => T): T[] {
    return readRest(this.scanner, item);
  }

  sort(): Sort {
    return run(this.nestedSort());
  }

  /** A name or a constant. */
  readonly operand = (): Term => {
    if (this.scanner.atNumbered("t")) return this.namedTerms.get();
    const word = this.scanner.atom();
    return this.terms.literal(word) ?? fail("a term's name or a constant", word);
  };

  term(): Term {
    const { scanner, terms } = this;
    if (!scanner.accept(OPEN)) return this.operand();
    const op = scanner.atom();
    let term: Term;
    if (op === "bound") term = terms.bound(scanner.natural(), this.sort());
    else if (op === "lambda") term = terms.lambda(this.sort(), this.operand());
    else if (op === "extract" || op === "sign_extend") {
      const numbers =
        op === "extract" ? [scanner.natural(), scanner.natural()] : [scanner.natural()];
      term = terms.apply(op, [this.operand()], numbers);
    } else term = terms.apply(op, this.rest(this.operand));
    scanner.expect(CLOSE);
    return term;
  }

  /** A fact of an open scope. */
  readonly fact = (): Fact => {
    const fact = this.facts.get();
    this.scopes.join(VALID, fact.scope);
    return fact;
  };

  readonly vector = (): Vector => this.vectors.get();

  literal(): Literal {
    const signed = this.scanner.integer();
    const variable = Math.abs(signed);
    if (variable < 1 || variable > this.variables.length) fail("a known variable", signed);
    return this.variables.items[variable - 1] ^ (signed >>> 31);
  }

  /** Reads the number of the next variable. */
  newVariable(): number {
    const variable = this.scanner.natural();
    const next = this.variables.length + 1;
    return variable === next ? variable : fail(`the new variable ${next}`, variable);
  }

  addVariable(literal: Literal): Literal {
    this.variables.push(literal);
    return literal;
  }

  private *nestedSort(): Task<Sort> {
    const { scanner } = this;
    const bracket = scanner.accept(OPEN);
    const word = scanner.atom();
    if (!bracket) return word === "Bool" ? BOOL : fail("a sort", word);
    if (word !== "BitVec" && word !== "Array") fail("BitVec or Array", word);
    const sort =
      word === "BitVec"
        ? bitVec(scanner.natural())
        : arrayOf(yield this.nestedSort(), yield this.nestedSort());
    scanner.expect(CLOSE);
    return sort;
  }
}
