import type { Command, Named, Script } from "../commands";
import { excerpt, InputError, type Source } from "../text/source";
import { type Builder, expectType } from "../../typed/builder";
import type { Expression, Type } from "../../typed/types";
import { Lexer, Token } from "./lexer";
import { Scope } from "./scope";
import { SortReader } from "./sorts";
import { TermReader } from "./terms";

/** The most assertion levels that may be open at once. */
export const MAX_LEVELS = 1 << 20;

const NOTED: Command = { kind: "noted" };
const UNSUPPORTED = /^(declare-(datatypes?|codatatypes?|sort-parameter)|define-funs?-rec)$/;

/** Reads SMT-LIB 2 command by command, and keeps its names. It goes on after an error. */
export class SmtLibReader implements Script {
  private readonly lexer: Lexer;
  private readonly scope = new Scope();
  private readonly sorts: SortReader;
  private readonly terms: TermReader;
  private start = 0;
  /** Set by stray text between commands, which gives one error however long it is. */
  private astray = false;
  private stopped = false;
  private wasHarmless = false;

  constructor(
    private readonly source: Source,
    private readonly builder: Builder,
  ) {
    this.lexer = new Lexer(source);
    this.sorts = new SortReader(this.lexer, this.scope, builder.types);
    this.terms = new TermReader(this.lexer, this.scope, this.sorts, builder);
  }

  next(): Command | undefined {
    const { lexer, scope } = this;
    if (this.stopped) return undefined;
    // The rest of a faulty command is skipped only now, so that its error did not have to wait.
    while (lexer.depth > 0) {
      if (lexer.next() !== Token.End) continue;
      this.stopped = true;
      // A faulty question that never ends has swallowed whatever the input went on to state.
      if (this.wasHarmless) throw this.error(unfinished(""));
      return undefined;
    }
    lexer.end = this.source.forget(lexer.end);
    let token = lexer.next();
    while (this.astray && token !== Token.Open && token !== Token.End) token = lexer.next();
    if (token === Token.End) return undefined;
    this.start = lexer.start;
    this.astray = token !== Token.Open;
    scope.begin();
    let name = "";
    try {
      if (this.astray) throw lexer.unexpected("a command in parentheses");
      lexer.next();
      name = lexer.name("a command");
      return this.command(name);
    } catch (thrown) {
      scope.rollBack();
      const error = this.source.located(thrown, this.start);
      if (!(error instanceof InputError)) throw error;
      // A control byte means that this is not text, and that all that follows would be errors too.
      this.stopped = lexer.token === Token.Invalid && this.source.bytes[lexer.start] < 32;
      const whole = !this.stopped && lexer.token !== Token.End && lexer.token !== Token.Invalid;
      error.harmless = this.wasHarmless = whole && (name.startsWith("get-") || name === "echo");
      throw lexer.token === Token.End ? this.error(unfinished(name)) : error;
    }
  }

  symbols(): Named[] {
    return this.scope.list("symbol");
  }

  labels(): Named[] {
    return this.scope.list("label");
  }

  error(reason: string): InputError {
    return this.source.error(this.start, reason);
  }

  /** Reads a command up to its closing parenthesis. */
  private command(name: string): Command {
    const { lexer, scope } = this;
    switch (name) {
      case "assert":
        return this.assertion();
      case "declare-const":
      case "declare-fun":
        return this.declaration(name === "declare-fun");
      case "define-const":
      case "define-fun":
        return this.definition(name === "define-fun");
      case "declare-sort":
        return this.sortDeclaration();
      case "define-sort":
        return this.sortDefinition();
      case "push":
      case "pop":
        return this.levelChange(name);
      case "check-sat":
        lexer.close(name);
        return { kind: "check", assumptions: [] };
      case "check-sat-assuming": {
        const assumptions = this.termList("the assumptions");
        for (const each of assumptions) expectType("an assumption", each, this.builder.types.bool);
        return { kind: "check", assumptions };
      }
      case "get-value":
        return { kind: name, terms: this.termList("the terms of get-value") };
      case "set-logic":
        lexer.next();
        lexer.name("a logic");
        lexer.close("the logic");
        return NOTED;
      case "set-info":
        this.keyword();
        while (lexer.next() !== Token.Close) lexer.skipExpression();
        return NOTED;
      case "set-option":
        return this.option();
      case "get-option":
      case "get-info": {
        const keyword = this.keyword();
        lexer.close("the keyword");
        return { kind: name, keyword };
      }
      case "echo": {
        if (lexer.next() !== Token.String) throw lexer.unexpected("a string");
        const text = lexer.text();
        lexer.close("the string");
        return { kind: name, text };
      }
      case "reset":
      case "reset-assertions":
        lexer.close(name);
        if (name === "reset") scope.reset();
        else scope.popTo(-1);
        return { kind: name };
      case "exit":
      case "get-model":
      case "get-assertions":
      case "get-assignment":
      case "get-proof":
      case "get-unsat-core":
      case "get-unsat-assumptions":
        lexer.close(name);
        this.stopped = name === "exit";
        return { kind: name };
      default:
        throw lexer.error(
          UNSUPPORTED.test(name) ? `${name} is not supported` : `unknown command ${excerpt(name)}`,
        );
    }
  }

  private assertion(): Command {
    const { lexer } = this;
    lexer.next();
    const { start } = lexer;
    const formula = this.terms.read();
    const { end } = lexer;
    expectType("the assertion", formula, this.builder.types.bool);
    lexer.close("the assertion");
    const text = (): string => lexer.spelling(start, end);
    return {
      kind: "assert",
      formula: formula.term,
      labels: this.terms.labelsOf(formula.term),
      text,
    };
  }

  private declaration(hasParameters: boolean): Command {
    const { lexer, builder } = this;
    lexer.next();
    const name = this.terms.newName();
    const parameters: Type[] = [];
    if (hasParameters) {
      lexer.open("the sorts of the parameters");
      while (lexer.next() !== Token.Close) parameters.push(this.sorts.read());
    }
    lexer.next();
    const type = builder.types.function(parameters, this.sorts.read());
    lexer.close("the sort");
    this.scope.declare(name, "symbol", builder.symbol(name, type));
    return NOTED;
  }

  private definition(hasParameters: boolean): Command {
    const { lexer, scope } = this;
    lexer.next();
    const name = this.terms.newName();
    const value = hasParameters ? this.terms.readFunction() : this.sortedTerm();
    lexer.close("the body");
    if (scope.isDeclared(name)) throw this.error(`the body gives the name ${excerpt(name)} again`);
    scope.declare(name, "definition", value);
    return NOTED;
  }

  private sortedTerm(): Expression {
    this.lexer.next();
    const type = this.sorts.read();
    this.lexer.next();
    const value = this.terms.read();
    expectType("the body", value, type);
    return value;
  }

  private newSortName(): string {
    this.lexer.next();
    const name = this.lexer.name();
    if (this.scope.sort(name) !== undefined || name === "Bool") {
      throw this.lexer.error(`the sort ${excerpt(name)} is already declared`);
    }
    return name;
  }

  private sortDeclaration(): Command {
    const { lexer } = this;
    const name = this.newSortName();
    if (lexer.next() !== Token.Close) {
      if (lexer.numeral("an arity") > 0) {
        throw lexer.error("declared sorts with parameters are not supported");
      }
      lexer.close("the arity");
    }
    this.scope.declareSort(name, { parameters: [], type: this.builder.types.declare(name) });
    return NOTED;
  }

  private sortDefinition(): Command {
    const { lexer } = this;
    const name = this.newSortName();
    const parameters = new Map<string, Type>();
    lexer.open("the parameters");
    while (lexer.next() !== Token.Close) {
      const parameter = lexer.name();
      if (parameters.has(parameter)) throw lexer.error(`${excerpt(parameter)} is listed twice`);
      parameters.set(parameter, this.builder.types.declare(parameter));
    }
    lexer.next();
    const type = this.sorts.read(parameters);
    lexer.close("the sort");
    this.scope.declareSort(name, { parameters: [...parameters.values()], type });
    return NOTED;
  }

  private levelChange(kind: "push" | "pop"): Command {
    const { lexer, scope } = this;
    let levels = 1;
    if (lexer.next() !== Token.Close) {
      levels = lexer.numeral("a number of levels");
      lexer.close("the number of levels");
    }
    if (kind === "pop") {
      if (levels > scope.level)
        throw this.error(`cannot pop ${levels} of ${scope.level} open levels`);
      scope.popTo(scope.level - levels);
    } else {
      if (scope.level + levels > MAX_LEVELS) {
        throw this.error(`more levels would be open than the limit of ${MAX_LEVELS}`);
      }
      scope.level += levels;
    }
    return { kind, levels };
  }

  private termList(what: string): Named[] {
    const { lexer } = this;
    const list: Named[] = [];
    lexer.open(what);
    while (lexer.next() !== Token.Close) {
      const { start } = lexer;
      list.push({ ...this.terms.read(), name: lexer.spelling(start, lexer.end) });
    }
    lexer.close(what);
    return list;
  }

  private keyword(): string {
    if (this.lexer.next() !== Token.Keyword) throw this.lexer.unexpected("a keyword");
    return this.lexer.text().slice(1);
  }

  private option(): Command {
    const { lexer } = this;
    const keyword = this.keyword();
    if (lexer.next() === Token.Close) throw lexer.unexpected("the value of the option");
    const { start } = lexer;
    lexer.skipExpression();
    const value = lexer.spelling(start, lexer.end);
    lexer.close("the value");
    if (keyword === "global-declarations") {
      if (value !== "true" && value !== "false")
        throw this.error(`:${keyword} takes true or false`);
      this.scope.global = value === "true";
    }
    return { kind: "set-option", keyword, value };
  }
}

function unfinished(command: string): string {
  return `the input ends before the closing parenthesis of this ${excerpt(command) || "command"}`;
}
