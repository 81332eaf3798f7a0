import { fail } from "../support/mismatch";
import type { Terms } from "../term/terms";
import { nameOf, type Place, readExpression, readRest } from "../text/expression";
import { CLOSE, END, OPEN, type Scanner } from "../text/scanner";
import { embeddedOnly, type Event, type Problem } from "./events";
import type { Meaning } from "./smtlib-names";
import { declaredSort, type SortDefinition, SortReader } from "./smtlib-sorts";
import { TermReader } from "./smtlib-terms";
import { BOOLEAN, expectType } from "./types";

/** Reads an SMT-LIB 2 script. */
export class ScriptReader {
  private sorts!: SortReader;
  private reader!: TermReader;
  /** For each open scope, how to forget the names that it declared. */
  private scopes!: (() => void)[][];
  private global!: boolean;

  constructor(
    private readonly scanner: Scanner,
    private readonly terms: Terms,
  ) {
    this.reset();
  }

  get place(): Place {
    return this.reader.place;
  }

  *events(): Problem {
    const { scanner } = this;
    while (scanner.peek() !== END) {
      const place = this.reader.open();
      const name = scanner.atom();
      if (name === "exit") return scanner.leave();
      if (name === "assert") yield this.assertion(place);
      else if (!this.declaration(name)) yield* this.statement(name, place);
      this.reader.place = place;
      scanner.expect(CLOSE);
    }
  }

  private *statement(name: string, place: Place): Problem {
    const { scanner, reader } = this;
    const { line } = place;
    if (name === "check-sat" || name === "check-sat-assuming") {
      const assumptions = name === "check-sat" ? [] : this.list(() => this.assertion(place));
      if (assumptions.length > 0) yield* [{ kind: "push", line }, ...assumptions];
      yield { kind: "check", line, sizeMatters: reader.sortSize.matters };
      if (assumptions.length > 0) yield { kind: "pop", line };
    } else if (name === "push" || name === "pop") {
      for (let n = scanner.peek() === CLOSE ? 1 : scanner.natural(); n > 0; n--) {
        if (name === "push") this.scopes.push([]);
        else if (this.scopes.length === 1) fail("a scope to pop", "none");
        else for (const forget of this.scopes.pop()!) forget();
        yield { kind: name, line };
      }
    } else if (name === "reset" || name === "reset-assertions") {
      for (const forget of this.scopes.splice(0, Infinity, []).flat()) forget();
      if (name === "reset") this.reset();
      yield { kind: "reset", line };
    } else if (name === "benchmark") throw embeddedOnly("SMT-LIB 1.2", place);
    else if (/^((get|set)-.*|echo)$/.test(name)) readRest(scanner, readExpression);
    else fail("a command", name);
  }

  private assertion(place: Place): Event {
    const { term, type } = this.reader.read();
    this.reader.place = place;
    expectType(BOOLEAN, type);
    return { kind: "assert", line: place.line, term };
  }

  /** Carries out the command if it only affects how later ones are read. */
  private declaration(kind: string): boolean {
    const { scanner, sorts, reader } = this;
    if (kind === "declare-fun" || kind === "declare-const") {
      const name = nameOf(scanner.atom());
      const indices = kind === "declare-fun" ? this.list(() => sorts.read()) : [];
      this.bind(name, reader.symbol(name, indices, sorts.read()));
    } else if (kind === "define-fun" || kind === "define-const") {
      const name = nameOf(scanner.atom());
      this.bind(name, reader.defined(kind === "define-fun" ? readExpression(scanner) : []));
    } else if (kind === "declare-sort") {
      const name = nameOf(scanner.atom());
      const arity = scanner.peek() === CLOSE ? 0 : scanner.natural();
      this.bindSort(name, declaredSort(name, arity));
    } else if (kind === "define-sort") {
      const name = nameOf(scanner.atom());
      const parameters = this.list(() => nameOf(scanner.atom()));
      this.bindSort(name, sorts.defined(parameters, readExpression(scanner)));
    } else if (kind === "set-option") {
      const [name, value] = readRest(scanner, readExpression);
      if (name !== ":global-declarations") return true;
      // A global definition must not outlive what it mentions.
      if (!this.global && value === "true" && this.scopes.flat().length > 0) {
        fail(`${name} before the first declaration`, "it after one");
      }
      this.global = value === "true";
    } else return false;
    return true;
  }

  private list<T>(item: () => T): T[] {
    this.scanner.expect(OPEN);
    const items = readRest(this.scanner, item);
    this.scanner.expect(CLOSE);
    return items;
  }

  private bind(name: string, meaning: Meaning): void {
    this.atPop(this.reader.names.declare(name, meaning));
  }

  private bindSort(name: string, definition: SortDefinition): void {
    const { names } = this.sorts;
    if (names.has(name)) fail("a new name", `${name}, which is already declared`);
    names.set(name, definition);
    this.atPop(() => names.delete(name));
  }

  private atPop(forget: () => void): void {
    if (!this.global) this.scopes[this.scopes.length - 1].push(forget);
  }

  private reset(): void {
    this.sorts = new SortReader(this.scanner);
    this.reader = new TermReader(this.scanner, this.terms, this.sorts, this.bind.bind(this));
    this.scopes = [[]];
    this.global = false;
  }
}
