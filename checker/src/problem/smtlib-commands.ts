import { fail } from "../support/mismatch";
import { arrayOf, BOOL, sameSort } from "../term/sorts";
import type { Terms } from "../term/terms";
import {
  describe,
  type Expression,
  itemsOf,
  type List,
  nameOf,
  numeralOf,
  type Place,
  readList,
} from "../text/expression";
import { END, type Scanner } from "../text/scanner";
import { type Event, type Problem, ProblemError } from "./events";
import { declaredSort, SortReader } from "./smtlib-sorts";
import { type Binding, TermReader } from "./smtlib-terms";

const NO_PARAMETERS: List = { items: [], line: 0, column: 0 };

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
      this.reader.place = scanner;
      const command = (this.reader.place = readList(scanner));
      if (command.items[0] === "exit") return;
      if (!this.declaration(command)) yield* this.statement(command);
    }
  }

  private *statement(command: List): Problem {
    const { items, line, column } = command;
    const [name] = items;
    if (name === "assert") yield this.assertion(itemsOf(command, 2)[1], line);
    else if (name === "check-sat" || name === "check-sat-assuming") {
      const [, list] = itemsOf(command, name === "check-sat" ? 1 : 2);
      const assumptions = list ? itemsOf(list).map((item) => this.assertion(item, line)) : [];
      if (assumptions.length > 0) yield* [{ kind: "push", line }, ...assumptions];
      yield { kind: "check", line, sizeMatters: this.reader.sizeMatters };
      if (assumptions.length > 0) yield { kind: "pop", line };
    } else if (name === "push" || name === "pop") {
      for (let n = items.length === 1 ? 1n : numeralOf(itemsOf(command, 2)[1]); n > 0n; n--) {
        if (name === "push") this.scopes.push([]);
        else if (this.scopes.length === 1) fail("a scope to pop", "none");
        else for (const forget of this.scopes.pop()!) forget();
        yield { kind: name, line };
      }
    } else if (name === "reset" || name === "reset-assertions") {
      for (const forget of this.scopes.splice(0, Infinity, []).flat()) forget();
      if (name === "reset") this.reset();
      yield { kind: "reset", line };
    } else if (name === "benchmark") {
      const reason = "for SMT-LIB 1.2 only the embedded statement can be checked: give no problem";
      throw new ProblemError(line, column, reason);
    } else if (!/^((get|set)-.*|echo)$/.test(describe(name))) fail("a command", describe(name));
  }

  private assertion(expression: Expression, line: number): Event {
    const term = this.reader.read(expression);
    sameSort(BOOL, term.sort);
    return { kind: "assert", line, term };
  }

  /** Carries out the command if it only affects how later ones are read. */
  private declaration(command: List): boolean {
    const { sorts, reader } = this;
    const [kind, name, ...rest] = command.items;
    if (kind === "declare-fun" || kind === "declare-const") {
      itemsOf(command, kind === "declare-fun" ? 4 : 3);
      const parts = [...(rest.length > 1 ? itemsOf(rest[0]) : []), rest[rest.length - 1]];
      const sort = parts
        .map((part) => sorts.read(part).sort)
        .reduceRight((element, index) => arrayOf(index, element));
      this.bind(nameOf(name), { term: this.terms.symbol(nameOf(name), sort), depth: 0 });
    } else if (kind === "define-fun" || kind === "define-const") {
      itemsOf(command, kind === "define-fun" ? 5 : 4);
      const [parameters, sort, body] = kind === "define-fun" ? rest : [NO_PARAMETERS, ...rest];
      this.bind(nameOf(name), reader.defined(parameters, sort, body));
    } else if (kind === "declare-sort") {
      const arity = rest.length === 0 ? 0n : numeralOf(itemsOf(command, 3)[2]);
      this.declare(sorts.names, nameOf(name), declaredSort(Number(arity)));
    } else if (kind === "define-sort") {
      const [, , parameters, body] = itemsOf(command, 4);
      this.declare(sorts.names, nameOf(name), sorts.defined(itemsOf(parameters).map(nameOf), body));
    } else if (kind === "set-option" && name === ":global-declarations") {
      // A global definition must not outlive what it mentions.
      if (!this.global && rest[0] === "true" && this.scopes.flat().length > 0) {
        fail(`${name} before the first declaration`, "it after one");
      }
      this.global = rest[0] === "true";
    } else return false;
    return true;
  }

  private bind(name: string, binding: Binding): void {
    this.declare(this.reader.names, name, binding);
  }

  private declare<T>(names: Map<string, T | undefined>, name: string, meaning: T): void {
    if (names.get(name)) fail("a new name", `${name}, which is already declared`);
    names.set(name, meaning);
    if (!this.global) this.scopes[this.scopes.length - 1].push(() => names.delete(name));
  }

  private reset(): void {
    this.sorts = new SortReader();
    this.reader = new TermReader(this.terms, this.sorts, (name, bound) => this.bind(name, bound));
    this.scopes = [[]];
    this.global = false;
  }
}
