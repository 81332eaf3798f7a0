/**
 * Reads the terms of SMT-LIB 2. Real files nest `let` 100,000 deep, so the reader keeps a stack of
 * its own: a frame for each term that has been opened and not yet closed. What the names in a term
 * mean is the job of symbols.ts.
 */
import { PAUSE, QUANTUM, type Work } from "../../term/meter";
import type { Term } from "../../term/terms";
import { type Binder, type Builder, expectType } from "../../typed/builder";
import { decimal, INTEGER_ROWS } from "../../typed/integers";
import {
  MANY_OPERANDS,
  NO_INDICES,
  type Operator,
  prepare,
  TYPED_OPERATORS,
} from "../../typed/operators";
import { checkWidth, type Expression, type Type } from "../../typed/types";
import { excerpt } from "../text/source";
import { type Lexer, Token } from "./lexer";
import { PatternReader } from "./patterns";
import { Match } from "./match";
import { testerName } from "./members";
import type { Binding, Scope } from "./scope";
import { SortReader } from "./sorts";
import { type Head, shown, Symbols } from "./symbols";
import { missingTheory, realNumeral, unreadName } from "./theories";

/** A term whose opening parenthesis, at `start`, has been read. */
type Frame = { readonly start: number } & (
  | { readonly kind: "application"; head: Head | undefined; readonly args: Expression[] }
  | { readonly kind: "let"; readonly names: string[]; readonly values: Expression[] }
  | { readonly kind: "binder"; readonly binder: Binder; readonly variables: Type[] }
  | { readonly kind: "match"; readonly match: Match }
  | { readonly kind: "annotation" }
);

const CORE: ReadonlySet<string> = new Set("true false not and or xor => = distinct ite".split(" "));

/** At the head of a list, z3 takes these for reserved words even when they stand in bars. */
const RESERVED: ReadonlySet<string> = new Set("_ ! as let forall exists lambda match".split(" "));

/** To the standard such a word is a symbol, and to z3 a number. It is the number if it names nothing. */
const NEGATIVE = /^-\d/;

export class TermReader {
  /** Whether the script has set a logic in which numerals are reals. */
  hasRealNumerals = false;
  /** The names that `:named` gave in the last term, each with what it names. */
  private named: [string, Term][] = [];
  private readonly frames: Frame[] = [];
  private readonly symbols: Symbols;
  private readonly patterns: PatternReader;
  /** Where the name that is being declared stands. */
  private nameStart = 0;
  /** Where a typing error would be reported. */
  private blamed = 0;
  /** The constant that each literal stood for when it was last read. */
  private readonly constants = new Map<string, Expression>();

  constructor(
    private readonly lexer: Lexer,
    private readonly scope: Scope,
    private readonly sorts: SortReader,
    private readonly builder: Builder,
  ) {
    this.symbols = new Symbols(scope, builder);
    this.patterns = new PatternReader(builder.terms, (other) => this.readAside(other));
  }

  /** Reads the term that starts at the current token, and stops at its last. */
  read(): Expression {
    return this.builder.terms.meter.finish(this.readWithPauses());
  }

  readWithPauses(): Work<Expression> {
    this.symbols.binders = 0;
    return this.term();
  }

  /** The names that `:named` gave to this term while the last one was read. */
  labelsOf(whole: Term): string[] {
    return this.named.flatMap(([name, term]) => (term === whole ? name : []));
  }

  /** Reads the parameters, result sort and body of a `define-fun`. */
  readFunction(): Work<Expression> {
    this.symbols.binders = 0;
    return this.readBody(this.variables());
  }

  /** Reads the sort and the body of a `define-const`. */
  readConstant(): Work<Expression> {
    this.symbols.binders = 0;
    return this.readBody([]);
  }

  /** The current token, which must be a name that has no meaning yet. */
  newName(): string {
    const name = this.lexer.name();
    if (this.scope.isDeclared(name) || CORE.has(name)) {
      throw this.alreadyDeclared(name, this.lexer.start);
    }
    return name;
  }

  /** The current token, as a name that a command is about to give one more meaning. */
  overloadableName(): string {
    const name = this.lexer.name();
    this.nameStart = this.lexer.start;
    if (CORE.has(name)) throw this.alreadyDeclared(name, this.nameStart);
    return name;
  }

  /** Declares the name that `overloadableName` gave as a symbol. */
  declare(name: string, type: Type): Expression {
    this.expectNewType(name, type);
    const symbol = this.builder.symbol(name, type, this.scope.nextOrdinal(name));
    this.scope.declare(name, "symbol", symbol);
    return symbol;
  }

  /** Defines the name that `overloadableName` gave. */
  define(name: string, value: Expression): void {
    this.expectNewType(name, value.type);
    this.scope.declare(name, "definition", value);
  }

  private expectNewType(name: string, type: Type): void {
    if (
      this.scope.declared(name).some(({ expression }) => expression.type.family === type.family)
    ) {
      throw this.alreadyDeclared(name, this.nameStart);
    }
  }

  private alreadyDeclared(name: string, start: number): Error {
    return this.lexer.source.error(start, `the symbol ${shown(name)} is already declared`);
  }

  private *readBody(parameters: readonly Type[]): Work<Expression> {
    const { lexer, builder } = this;
    lexer.next();
    const type = this.sorts.read();
    lexer.next();
    const body = yield* this.term();
    this.scope.unbind(parameters.length);
    expectType("the body", body, type);
    return builder.bind("function", parameters, { term: body.term, type });
  }

  private *term(): Work<Expression> {
    this.frames.length = 0;
    this.patterns.clear();
    this.named = [];
    for (;;) {
      const value = this.proceed();
      if (value !== undefined) return value;
      const frame = this.frames.at(-1);
      if (this.lexer.token === Token.Close && frame?.kind === "application") {
        const { head, args } = frame;
        if (head?.kind === "operator") yield* prepare(this.builder, head.operator, args);
      }
      yield PAUSE;
    }
  }

  /** Reads on from the current token, to the end of the term or until a pause is due. */
  private proceed(): Expression | undefined {
    const { lexer, frames } = this;
    const { meter } = this.builder.terms;
    try {
      do {
        let value = this.begin();
        while (value !== undefined) {
          if (frames.length === 0) return value;
          value = this.resume(frames[frames.length - 1], value);
        }
      } while (!meter.isDue(lexer.next() === Token.Close ? this.costOfClosing() : 1));
      return undefined;
    } catch (error) {
      throw lexer.source.located(error, this.blamed);
    }
  }

  /** A long application counts as a quantum, so that a pause, and `prepare`, come before it. */
  private costOfClosing(): number {
    const frame = this.frames[this.frames.length - 1];
    return frame?.kind === "application" && frame.args.length > MANY_OPERANDS ? QUANTUM + 1 : 1;
  }

  /** Takes the current token. Returns a term if one ends here; otherwise a term comes next. */
  private begin(): Expression | undefined {
    const { lexer, frames } = this;
    this.blamed = lexer.start;
    if (lexer.token === Token.Symbol) return this.symbolToken();
    if (lexer.token === Token.Constant) return this.constant(lexer.text());
    if (lexer.token === Token.Open) {
      const { start } = lexer;
      lexer.next();
      return this.opened(start);
    }
    const frame = frames[frames.length - 1];
    if (lexer.token === Token.Close && frame?.kind === "application") {
      frames.pop();
      this.blamed = frame.start;
      return this.symbols.apply(frame.head!, frame.args);
    }
    if (lexer.token !== Token.Number && lexer.token !== Token.String) {
      throw lexer.unexpected("a term");
    }
    return this.number(lexer.text());
  }

  private number(literal: string): Expression {
    const { lexer, builder } = this;
    if (!/^-?\d+$/.test(literal)) {
      throw missingTheory("literal", literal, lexer.place()) ?? lexer.unexpected("a term");
    }
    if (this.hasRealNumerals) throw realNumeral(literal, lexer.place());
    return builder.integer(decimal(builder, literal));
  }

  private symbolToken(): Expression {
    const { lexer } = this;
    const name = lexer.name();
    if (name[0] !== "-" || lexer.isQuoted() || !NEGATIVE.test(name)) return this.identifier(name);
    if (this.lookUp(name) === undefined) return this.number(name);
    const value = this.identifier(name);
    if (value.type.kind === "int") {
      throw lexer.error(`solvers differ on whether ${excerpt(name)} is a name or a number`);
    }
    return value;
  }

  /** What a name stands for here. It is refused if its declaration was passed over. */
  private lookUp(name: string): Binding | undefined {
    const lack = this.scope.lack("unread symbol", name);
    if (lack !== undefined) throw unreadName(name, lack, this.lexer.place());
    return this.scope.lookUp(name);
  }

  /** Takes the token after an opening parenthesis. */
  private opened(start: number): Expression | undefined {
    const { lexer, frames } = this;
    if (lexer.token === Token.Open) return this.compoundHead(start);
    const name = lexer.name("an operator");
    switch (lexer.isQuoted() ? "" : name) {
      case "_":
        return this.indexedConstant();
      case "as":
        return this.ascription();
      case "!":
        frames.push({ kind: "annotation", start });
        return undefined;
      case "let":
        lexer.open("the bindings of let");
        lexer.open("a binding of let");
        lexer.next();
        frames.push({ kind: "let", start, names: [lexer.name()], values: [] });
        return undefined;
      case "match": {
        const match = new Match(lexer, this.scope, this.builder, this.symbols.binders);
        frames.push({ kind: "match", start, match });
        return undefined;
      }
      case "forall":
      case "exists":
      case "lambda": {
        const variables = this.variables();
        if (variables.length === 0) throw lexer.error(`${name} needs a variable`);
        this.patterns.enter(variables, this.symbols.binders - variables.length);
        frames.push({ kind: "binder", start, binder: name as Binder, variables });
        return undefined;
      }
      default:
        if (lexer.isQuoted() && RESERVED.has(name)) {
          throw lexer.error(`solvers differ on whether ${lexer.text()} is a reserved word`);
        }
        frames.push({ kind: "application", start, head: this.head(name), args: [] });
        return undefined;
    }
  }

  /** An indexed operator, a name with its sort, or a lambda at the head of an application. */
  private compoundHead(start: number): Expression | undefined {
    const { lexer } = this;
    const inner = lexer.start;
    const frame: Frame = { kind: "application", start, head: undefined, args: [] };
    this.frames.push(frame);
    lexer.next();
    if (lexer.is("lambda")) return this.opened(inner);
    if (lexer.is("_")) {
      lexer.next();
      frame.head = this.indexedHead(lexer.name("an operator"));
    } else if (lexer.is("as")) {
      lexer.next();
      const name = lexer.name();
      this.lookUp(name);
      const head = name === "const" ? undefined : this.head(name);
      lexer.next();
      const type = this.sorts.read();
      frame.head = head ? { ...head, result: type } : { kind: "constant-array", type };
      lexer.close("the sort");
    } else {
      throw lexer.source.error(inner, "expected an operator, but found an opening parenthesis");
    }
    return undefined;
  }

  /** Reads the indices of an operator, and the parenthesis after them. */
  private indexedHead(name: string): Head {
    const { lexer } = this;
    if (name === "is") return this.tester();
    const operator = this.operator(name);
    this.lookUp(name);
    if (name === "divisible") {
      lexer.next();
      if (!/^\d+$/.test(lexer.text())) throw lexer.unexpected("an index");
      const divisor = decimal(this.builder, lexer.text());
      lexer.close("the index");
      return { kind: name, divisor };
    }
    const indices: number[] = [];
    while (lexer.next() !== Token.Close) indices.push(lexer.numeral("an index"));
    if (indices.length === 0) throw lexer.unexpected("an index");
    return { kind: "operator", operator, indices };
  }

  /** The rest of `(_ is C)`. z3 and SBV also write the constructor with its sorts. */
  private tester(): Head {
    const { lexer } = this;
    const hasSorts = lexer.next() === Token.Open;
    if (hasSorts) lexer.next();
    const constructor = lexer.name("a constructor");
    const name = testerName(constructor);
    if (this.scope.lack("unread symbol", name)) this.lookUp(constructor);
    if (!this.symbols.hasMembers(name))
      throw lexer.error(`unknown constructor ${shown(constructor)}`);
    while (hasSorts && lexer.next() !== Token.Close) lexer.skipExpression();
    lexer.close("the constructor");
    return { kind: "member", name };
  }

  private head(name: string): Head {
    const binding = this.lookUp(name);
    if (this.symbols.hasMembers(name)) return { kind: "member", name };
    if (binding !== undefined && !this.leavesOperator(name, binding)) {
      return { kind: "function", name, binding };
    }
    return { kind: "operator", operator: this.operator(name), indices: NO_INDICES };
  }

  /** A constant of the script takes no arguments, so it does not hide an operator on integers. */
  private leavesOperator(name: string, binding: Binding): boolean {
    if (binding.ordinal === 0 || !Object.hasOwn(INTEGER_ROWS, name)) return false;
    return this.scope.declared(name).every(({ expression }) => !("index" in expression.type));
  }

  private operator(name: string): Operator {
    const operator = TYPED_OPERATORS.get(name);
    if (operator === undefined) throw this.unknown("function", name);
    return operator;
  }

  private unknown(role: string, name: string): Error {
    const { lexer } = this;
    const missing = missingTheory("symbol", name, lexer.place());
    return missing ?? lexer.error(`unknown ${role} ${shown(name)}`);
  }

  /** Hands a finished term to the frame that waits for it. Returns that frame's term if it ends. */
  private resume(frame: Frame, value: Expression): Expression | undefined {
    const { lexer, scope } = this;
    this.blamed = frame.start;
    switch (frame.kind) {
      case "application":
        if (frame.head !== undefined) frame.args.push(value);
        else frame.head = { kind: "lambda", lambda: value };
        return undefined;
      case "let":
        if (frame.values.length < frame.names.length) {
          frame.values.push(value);
          this.nextBinding(frame.names, frame.values);
          return undefined;
        }
        lexer.close("the body of let");
        scope.unbind(frame.names.length);
        this.frames.pop();
        return value;
      case "binder": {
        lexer.close(`the body of ${frame.binder}`);
        scope.unbind(frame.variables.length);
        this.symbols.binders -= frame.variables.length;
        this.frames.pop();
        const whole = this.builder.bind(frame.binder, frame.variables, value);
        this.patterns.leave(whole.term);
        return whole;
      }
      case "match": {
        const whole = frame.match.resume(value);
        if (whole !== undefined) this.frames.pop();
        return whole;
      }
      case "annotation":
        this.frames.pop();
        this.attributes(value);
        return value;
    }
  }

  /** Goes on to the next binding of a `let`, or binds them all at once before its body. */
  private nextBinding(names: string[], values: readonly Expression[]): void {
    const { lexer } = this;
    lexer.close("the bound term");
    if (lexer.next() === Token.Open) {
      lexer.next();
      names.push(lexer.name());
      return;
    }
    if (lexer.token !== Token.Close) throw lexer.unexpected("another binding of let");
    this.expectDifferent(names);
    names.forEach((name, i) => this.scope.bind(name, values[i], this.symbols.binders));
  }

  /** Reads a list of sorted variables and brings them into scope. */
  private variables(): Type[] {
    const { lexer } = this;
    const names: string[] = [];
    const types: Type[] = [];
    lexer.open("the variables");
    while (lexer.next() !== Token.Close) {
      if (lexer.token !== Token.Open)
        throw lexer.unexpected("a variable and its sort in parentheses");
      lexer.next();
      const name = lexer.name();
      lexer.next();
      const type = this.sorts.read();
      lexer.close("the sort of the variable");
      const variable = { term: this.builder.terms.bound(0, type.sort), type };
      this.scope.bind(name, variable, ++this.symbols.binders);
      names.push(name);
      types.push(type);
    }
    this.expectDifferent(names);
    return types;
  }

  private expectDifferent(names: readonly string[]): void {
    if (names.length < 2) return;
    const seen = new Set<string>();
    for (const name of names) {
      if (seen.has(name)) throw this.lexer.error(`${shown(name)} is bound twice in this list`);
      seen.add(name);
    }
  }

  /** Reads attributes up to the closing parenthesis. Only `:named` has a meaning, and patterns are advice. */
  private attributes(value: Expression): void {
    const { lexer } = this;
    let token = lexer.next();
    while (token !== Token.Close) {
      if (token !== Token.Keyword) throw lexer.unexpected("an attribute");
      const named = lexer.is(":named");
      const isPattern = lexer.is(":pattern");
      const isAdvice = isPattern || lexer.is(":no-pattern");
      token = lexer.next();
      const { start } = lexer;
      if (named) this.label(value);
      else if (token === Token.Keyword || token === Token.Close) continue;
      lexer.skipExpression();
      if (isAdvice) this.patterns.advise(isPattern, lexer, start, this.symbols.binders);
      token = lexer.next();
    }
  }

  /** Reads a term with another lexer, under the binders that are open here. */
  private readAside(lexer: Lexer): Term {
    const { scope, builder } = this;
    const sorts = new SortReader(lexer, scope, builder.types);
    const reader = new TermReader(lexer, scope, sorts, builder);
    reader.symbols.binders = this.symbols.binders;
    return builder.terms.meter.finish(reader.term()).term;
  }

  private label(value: Expression): void {
    const name = this.newName();
    if (this.builder.terms.loose(value.term) > 0) {
      throw this.lexer.error(`the term named ${shown(name)} holds a bound variable`);
    }
    if (TYPED_OPERATORS.has(name) && this.frames.some((frame) => appliesOperator(frame, name))) {
      // A reader may look the head up before its operands or after them.
      throw this.lexer.error(`solvers differ on what ${shown(name)} means around this name`);
    }
    this.scope.declare(name, "label", { term: value.term, type: value.type });
    this.named.push([name, value.term]);
  }

  private identifier(name: string): Expression {
    const binding = this.lookUp(name);
    if (this.symbols.hasMembers(name)) return this.symbols.member(name, []);
    if (binding !== undefined) return this.symbols.value(name, binding);
    if (name === "true" || name === "false") return this.builder.boolean(name === "true");
    if (!TYPED_OPERATORS.has(name)) throw this.unknown("symbol", name);
    throw this.lexer.error(`operands are missing for ${shown(name)}`);
  }

  private constant(text: string): Expression {
    const known = this.constants.get(text);
    if (known !== undefined) return known;
    if (!/^#(b[01]+|x[\da-fA-F]+)$/.test(text)) {
      throw (
        missingTheory("literal", text, this.lexer.place()) ??
        this.lexer.error(`${excerpt(text)} is not a binary or hexadecimal constant`)
      );
    }
    const width = (text.length - 2) * (text[1] === "b" ? 1 : 4);
    checkWidth(width);
    return this.newConstant(text, width, `0${text.slice(1)}`);
  }

  private newConstant(literal: string, width: number, digits: string): Expression {
    const constant = this.builder.constant(width, BigInt(digits));
    this.constants.set(literal, constant);
    return constant;
  }

  private indexedConstant(): Expression {
    const { lexer } = this;
    lexer.next();
    const name = lexer.name();
    const known = name[0] === "b" ? this.constants.get(name) : undefined;
    if (!known && !/^bv\d+$/.test(name)) {
      const missing = missingTheory("symbol", name, lexer.place());
      throw missing ?? lexer.unexpected("a constant such as bv5");
    }
    lexer.next();
    const width = lexer.numeral("a width");
    lexer.close("the width");
    return known?.type.sort === width ? known : this.newConstant(name, width, name.slice(2));
  }

  private ascription(): Expression {
    const { lexer } = this;
    lexer.next();
    const name = lexer.name();
    const binding = this.lookUp(name);
    const isMember = this.symbols.hasMembers(name);
    const builtIn = binding === undefined && !isMember ? this.identifier(name) : undefined;
    lexer.next();
    const type = this.sorts.read();
    const value = isMember
      ? this.symbols.member(name, [], type)
      : (builtIn ?? this.symbols.value(name, binding!, type));
    expectType(shown(name), value, type);
    lexer.close("the sort");
    return value;
  }
}

function appliesOperator(frame: Frame, name: string): boolean {
  if (frame.kind !== "application" || frame.head?.kind !== "operator") return false;
  return frame.head.operator.name === name && frame.head.indices.length === 0;
}
