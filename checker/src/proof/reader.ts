// Reads the arguments of commands, and holds what the certificate has named so far. A name is given
// only after its command has been checked, so nothing can be used in its own proof.
//
// Every method here consumes text. So that the order of reading is plain to see, the checker never
// reads twice in one expression: each argument gets a line of its own.
import type { Bits } from "../bits/circuits";
import { type Literal, TRUE } from "../bits/graph";
import { decimal } from "../integers/numbers";
import { INTEGER_OPERATORS } from "../integers/operators";
import { IntList } from "../support/int-list";
import { keep, lengthen } from "../support/limits";
import { fail } from "../support/mismatch";
import type { Scopes } from "../support/scopes";
import { run, type Task } from "../support/task";
import { arrayOf, bitVec, BOOL, declaredSort, INT, type Sort } from "../term/sorts";
import type { Term, Terms } from "../term/terms";
import { CLOSE, OPEN, type Scanner } from "../text/scanner";
import type { Fact } from "./rules";

/** A bit-vector term, and literals that have the values of its bits. */
export interface Vector {
  readonly term: Term;
  readonly bits: Bits;
}

/** The operators that take numbers before their one operand. */
const INDEX_COUNTS = new Map(Object.entries({ extract: 2, sign_extend: 1, int_to_bv: 1 }));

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
    lengthen(items.length);
    keep(64);
    items.push(make());
  }

  get(): T {
    const number = this.reader.scanner.numbered(this.letter);
    return this.items[number - 1] ?? fail("a name introduced earlier", this.letter + number);
  }
}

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

  introduces(letter: string, number: number): void {
    this.letter = letter;
    this.number = number;
  }

  /** Reads the number of the clause that the command adds. */
  newClause(): number {
    const id = this.scanner.natural();
    this.introduces("", id);
    return id;
  }

  /** Reads items up to the closing bracket, which is left. */
  rest<T>(item: () => T): T[] {
    return this.scanner.items(item);
  }

  /** Like `rest`, for items that each stand in brackets. */
  lists<T>(content: () => T): T[] {
    return this.rest(() => this.scanner.bracketed(content));
  }

  sort(): Sort {
    return run(this.nestedSort());
  }

  /** What stands between two bars. */
  quotedName(): string {
    const word = this.scanner.atom();
    return word.startsWith("|") ? word.slice(1, -1) : fail("a name in bars", word);
  }

  /** An integer of any length. */
  readonly decimal = (): bigint => decimal(this.scanner.atom());

  /** A name or a constant. */
  readonly operand = (): Term => {
    if (this.scanner.atNumbered("t")) return this.namedTerms.get();
    const word = this.scanner.atom();
    if (word.startsWith("#i")) {
      this.terms.version.requireSecond(word);
      return this.terms.integer(decimal(word.slice(2)));
    }
    return this.terms.literal(word) ?? fail("a term's name or a constant", word);
  };

  /** An operand, or an operator applied to operands. */
  term(): Term {
    const { scanner } = this;
    if (scanner.peek() !== OPEN) return this.operand();
    return scanner.bracketed(() => this.application(scanner.atom()));
  }

  /** A fact of an open scope. */
  readonly fact = (): Fact => {
    const fact = this.facts.get();
    this.scopes.requireOpen(fact.scope);
    return fact;
  };

  readonly vector = (): Vector => this.vectors.get();

  literal(): Literal {
    const signed = this.scanner.integer();
    const variable = Math.abs(signed);
    if (variable < 1 || variable > this.variables.length) fail("a known variable", signed);
    const literal = this.variables.items[variable - 1];
    return signed < 0 ? literal ^ 1 : literal;
  }

  /** Reads the number of the next variable. */
  newVariable(): number {
    const variable = this.scanner.natural();
    const next = this.variables.length + 1;
    return variable === next ? variable : fail(`the new variable ${next}`, variable);
  }

  /** Makes the next variable a name for the literal. */
  addVariable(literal: Literal): void {
    this.variables.push(literal);
  }

  private application(op: string): Term {
    const { scanner, terms } = this;
    if (INTEGER_OPERATORS.has(op)) terms.version.requireSecond(op);
    if (op === "element" || op === "bound") {
      const n = scanner.natural();
      return terms[op](n, this.sort());
    }
    if (op === "lambda") {
      const indexSort = this.sort();
      return terms.lambda(indexSort, this.operand());
    }
    const count = INDEX_COUNTS.get(op);
    if (count) {
      const numbers = Array.from({ length: count }, () => scanner.natural());
      return terms.apply(op, [this.operand()], numbers);
    }
    return terms.apply(op, this.rest(this.operand));
  }

  private *nestedSort(): Task<Sort> {
    const { scanner } = this;
    const isList = scanner.accept(OPEN);
    const word = scanner.atom();
    if (word === "Int" || word === "Sort") this.terms.version.requireSecond(word);
    if (!isList && word === "Int") return INT;
    if (!isList) return word === "Bool" ? BOOL : fail("a sort", word);
    const sort = yield* this.sortWithParameters(word);
    scanner.expect(CLOSE);
    return sort;
  }

  private *sortWithParameters(name: string): Task<Sort> {
    if (name === "BitVec") return bitVec(this.scanner.natural());
    if (name === "Sort") return declaredSort(this.quotedName());
    if (name !== "Array") fail("BitVec, Array or Sort", name);
    const index = yield this.nestedSort();
    const element = yield this.nestedSort();
    return arrayOf(index, element);
  }
}
