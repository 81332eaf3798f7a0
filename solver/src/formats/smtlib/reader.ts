/**
 * Reads SMT-LIB 2 command by command, and keeps its names. A faulty command has no effect, and
 * reading can go on after it.
 */
import { type LimitError, PAUSE, type Work } from "../../term/meter";
import { type Builder, expectType } from "../../typed/builder";
import { MAX_SORT_SIZE, type Type } from "../../typed/types";
import type { Command, Named, Script } from "../commands";
import { excerpt, InputError, type Source } from "../text/source";
import { DatatypeReader } from "./datatypes";
import { Faults } from "./faults";
import { Lexer, Token } from "./lexer";
import { changesMeaning } from "./meaning";
import { RecursionReader } from "./recursion";
import { Scope, type Unread } from "./scope";
import { SortReader } from "./sorts";
import { TermReader } from "./terms";
import { hasOnlyReals, MissingTheory, missingTheory } from "./theories";

/** The most assertion levels that may be open at once. */
export const MAX_LEVELS = 1 << 20;

const NOTED: Command = { kind: "noted" };
const QUESTION = /^(get-.*|echo|eval)$/;
/** The commands that hold sorts or terms. The others are read whatever the limits say. */
const COSTLY = /^(assert|de(clare|fine)-.*|m..imize|check-sat(-assuming)?|get-value|eval)$/;

type Definition = Extract<Command, { kind: "define" }>;

export class SmtLibReader implements Script {
  private readonly lexer: Lexer;
  private readonly scope = new Scope();
  private readonly sorts: SortReader;
  private readonly terms: TermReader;
  private readonly datatypes: DatatypeReader;
  private start = 0;
  /** Set by stray text between commands, which gives one error however long it is. */
  private astray = false;
  private stopped = false;
  private wasHarmless = false;
  private readonly faults = new Faults();
  /** The last error that every solver would have given too. */
  private universal: InputError | undefined;
  /**
   * The symbols that were in scope when names became global. A global definition may mention one
   * after it is forgotten, and a new symbol of its name would be taken for it.
   */
  private readonly reserved = new Set<string>();
  /**
   * The outermost level that lacks a command which was refused for its theory. It is -1 for a
   * global declaration, which only `reset` would have removed.
   */
  private lossLevel = Infinity;
  /** The outermost level at which a limit has ended the reading of a command. */
  private cut: { readonly reason: LimitError["reason"]; readonly level: number } | undefined;
  /** The name of the command that is being read. */
  private name = "";
  /** The name that it declares or defines, if it may be passed over for its theory. */
  private subject: { readonly role: Unread; readonly name: string } | undefined;
  /** The global recursive definitions, each with the level at which its equations now stand. */
  private readonly globals: { readonly definition: Definition; level: number }[] = [];
  /** Those whose level has just been closed. */
  private readonly restated: Definition[] = [];

  constructor(
    private readonly source: Source,
    private readonly builder: Builder,
  ) {
    this.lexer = new Lexer(source);
    this.sorts = new SortReader(this.lexer, this.scope, builder.types);
    this.terms = new TermReader(this.lexer, this.scope, this.sorts, builder);
    this.datatypes = new DatatypeReader(this.lexer, this.scope, builder.types, {
      newSort: () => this.unusedSortName(),
      newMember: () => this.terms.overloadableName(),
    });
  }

  next(): Command | undefined {
    return this.source.meter.finish(this.nextWithPauses());
  }

  *nextWithPauses(): Work<Command | undefined> {
    const { lexer, scope } = this;
    const { meter } = this.source;
    if (this.stopped) return undefined;
    if (this.restated.length > 0) return this.restated.shift();
    // The rest of a faulty command is skipped only now, so that its error did not have to wait.
    while (lexer.depth > 0) {
      if (lexer.next() !== Token.End) continue;
      this.stopped = true;
      // A faulty question that never ends has swallowed whatever the input went on to state.
      if (this.wasHarmless || this.universal) throw this.error(unfinished(""));
      return undefined;
    }
    this.universal = undefined;
    lexer.end = this.source.forget(lexer.end);
    let token = lexer.next();
    while (this.astray && token !== Token.Open && token !== Token.End) token = lexer.next();
    if (token === Token.End) return undefined;
    this.start = lexer.start;
    this.astray = token !== Token.Open;
    scope.begin();
    this.subject = undefined;
    let name = "";
    try {
      if (this.astray) throw lexer.unexpected("a command in parentheses");
      lexer.next();
      if (lexer.isQuoted()) throw lexer.unexpected("a command");
      this.name = name = meter.unwatched(() => lexer.name("a command"));
      if (!COSTLY.test(name)) return meter.unwatched(() => this.command(name));
      if (this.cut) return this.skip(this.cut.reason);
      if (meter.isDue(0)) yield PAUSE;
      if (name === "assert") return yield* this.assertion();
      if (name !== "define-fun" && name !== "define-const") return this.command(name);
      return yield* this.definition(name === "define-fun");
    } catch (thrown) {
      // z3 keeps a name that `:named` gave before the fault.
      const gaveName = scope.rollBack();
      if (thrown instanceof MissingTheory && !gaveName && this.passOver(thrown)) return NOTED;
      const error = this.source.located(thrown, this.start);
      if (!(error instanceof InputError)) throw error;
      // A control byte means that this is not text, and that all that follows would be errors too.
      this.stopped = lexer.token === Token.Invalid && this.source.bytes[lexer.start] < 32;
      const whole = !this.stopped && lexer.token !== Token.End && lexer.token !== Token.Invalid;
      error.harmless = this.wasHarmless = whole && QUESTION.test(name);
      if (error instanceof MissingTheory && !error.harmless) this.lose(name);
      const namesAgree = !gaveName && !lexer.hasSkippedName;
      if (whole && namesAgree && this.faults.isUniversal(name, error)) this.universal = error;
      throw lexer.token === Token.End ? this.error(unfinished(name)) : error;
    }
  }

  abandon({ reason, message }: LimitError): Command {
    this.scope.rollBack();
    this.wasHarmless = QUESTION.test(this.name);
    if (this.wasHarmless) throw Object.assign(this.error(message), { harmless: true });
    return this.skip(reason);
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

  /** What stands in for a command that is left unread. The next call moves past the rest of it. */
  private skip(reason: LimitError["reason"]): Command {
    const { name } = this;
    this.wasHarmless = false;
    if (name.startsWith("check-sat")) return { kind: "check", assumptions: [], cut: reason };
    // The last answer was unknown, so this question is refused just as the real one would be.
    if (QUESTION.test(name)) return { kind: "get-model" };
    this.cut = { reason, level: Math.min(this.cut?.level ?? Infinity, this.levelOf(name)) };
    return NOTED;
  }

  isUniversal(error: InputError): boolean {
    return error === this.universal;
  }

  /**
   * Skips the rest of a declaration or a definition, and has the uses of its name refused. That
   * cannot be done if it holds `:named`, which declares a name of its own.
   */
  private passOver({ theory }: MissingTheory): boolean {
    const { lexer, subject } = this;
    if (subject === undefined) return false;
    while (lexer.depth > 0) {
      const token = lexer.next();
      if (token === Token.End || token === Token.Invalid || lexer.is(":named")) return false;
    }
    this.scope.declareUnread(subject.role, subject.name, theory);
    return true;
  }

  private lose(command: string): void {
    this.lossLevel = Math.min(this.lossLevel, this.levelOf(command));
  }

  /** The level whose closing would undo a command; -1 if only `reset` would. */
  private levelOf(command: string): number {
    const isGlobal = this.scope.global && /^(declare|define)-/.test(command);
    return isGlobal ? -1 : this.scope.level;
  }

  /** Closes the levels above this one; with -1, the outermost too. */
  private popTo(level: number): void {
    this.scope.popTo(level);
    this.faults.solversDiffer ||= level < 0;
    if (this.cut && this.cut.level > level) this.cut = undefined;
    if (this.lossLevel > level) this.lossLevel = Infinity;
    for (const global of this.globals.filter((each) => each.level > level)) {
      global.level = this.scope.level;
      this.restated.push({ ...global.definition, restated: true });
    }
  }

  private reset(): void {
    this.setGlobal(false);
    this.scope.reset();
    this.terms.hasRealNumerals = false;
    this.reserved.clear();
    this.lossLevel = Infinity;
    this.cut = undefined;
    this.globals.length = 0;
  }

  /** Reads a command up to its closing parenthesis. */
  private command(name: string): Command {
    const { lexer } = this;
    switch (name) {
      case "declare-const":
      case "declare-fun":
        return this.declaration(name === "declare-fun");
      case "define-fun-rec":
      case "define-funs-rec":
        return this.recursiveDefinition(name === "define-funs-rec");
      case "maximize":
      case "minimize":
        return { kind: name, objective: this.objective() };
      case "declare-sort-parameter":
        throw this.parametricSort();
      case "declare-sort":
        return this.sortDeclaration();
      case "declare-datatype":
      case "declare-datatypes":
        // Solvers give a datatype further names of their own, so an unknown name is no sure fault.
        this.faults.solversDiffer = true;
        this.datatypes.read(name === "declare-datatypes");
        return NOTED;
      case "define-sort":
        return this.sortDefinition();
      case "push":
      case "pop":
        return this.levelChange(name);
      case "check-sat":
        return this.check(this.termsToClose());
      case "check-sat-assuming":
        return this.check(this.termList("the assumptions"));
      case "check-sat-using":
        this.skipTactic();
        return this.check([]);
      case "eval": {
        lexer.next();
        const term = this.namedTerm();
        // z3 takes parameters here. They tell it to complete its models, and ours are complete.
        while (lexer.next() !== Token.Close) lexer.skipExpression();
        this.noteQuestion();
        return { kind: name, term };
      }
      case "get-value": {
        const terms = this.termList("the terms of get-value");
        this.noteQuestion();
        return { kind: name, terms };
      }
      case "set-logic": {
        lexer.next();
        const logic = lexer.name("a logic");
        lexer.close("the logic");
        this.terms.hasRealNumerals ||= hasOnlyReals(logic);
        return NOTED;
      }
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
        if (name === "reset") this.reset();
        else this.popTo(-1);
        return { kind: name };
      case "exit":
      case "get-model":
      case "get-objectives":
      case "get-assertions":
      case "get-assignment":
      case "get-proof":
      case "get-unsat-core":
      case "get-unsat-assumptions":
        lexer.close(name);
        this.stopped = name === "exit";
        return { kind: name };
      default:
        throw (
          missingTheory("command", name, this.source.place(lexer.start)) ??
          lexer.error(`unknown command ${excerpt(name)}`)
        );
    }
  }

  private check(assumptions: readonly Named[]): Command {
    for (const each of assumptions) expectType("an assumption", each, this.builder.types.bool);
    const check = {
      kind: "check",
      assumptions,
      ...(this.cut && { cut: this.cut.reason }),
    } as const;
    return this.lossLevel === Infinity ? check : { ...check, partial: true };
  }

  /** A tactic tells z3 how to search, but its parameters can also change what is searched for. */
  private skipTactic(): void {
    const { lexer } = this;
    let keyword = "";
    if (lexer.next() === Token.Close) throw lexer.unexpected("a tactic");
    for (; lexer.depth > 0; lexer.next()) {
      if (lexer.token === Token.End || lexer.token === Token.Invalid) {
        throw lexer.unexpected("a closing parenthesis");
      }
      if (changesMeaning(keyword, lexer.text())) {
        throw lexer.error(`:${keyword} would change the meaning, and is not supported`);
      }
      keyword = lexer.token === Token.Keyword ? lexer.text().slice(1) : "";
    }
  }

  private objective(): Named {
    this.lexer.next();
    const objective = this.namedTerm();
    if (objective.type.kind !== "bitvector" && objective.type.kind !== "int") {
      throw this.error("an objective must be a bit-vector or an integer");
    }
    this.lexer.close("the objective");
    return objective;
  }

  private recursiveDefinition(several: boolean): Command {
    const { lexer, scope, sorts, terms, builder } = this;
    const reader = new RecursionReader(lexer, scope, sorts, terms, builder);
    const { functions, equations } = reader.read(several);
    for (const { name, type } of functions) this.admit(name, type);
    const symbols = functions.map(({ term }) => term);
    const definition: Definition = { kind: "define", functions: symbols, equations };
    if (scope.global) this.globals.push({ definition, level: scope.level });
    return definition;
  }

  private parametricSort(): InputError {
    const place = this.source.place(this.lexer.start);
    const reason = "sort parameters, which make a symbol polymorphic, are not supported";
    return new MissingTheory(place, reason, "parametric sorts");
  }

  private *assertion(): Work<Command> {
    const { lexer } = this;
    lexer.next();
    const { start } = lexer;
    const formula = yield* this.terms.readWithPauses();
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
    const name = this.terms.overloadableName();
    this.subject = { role: "unread symbol", name };
    const parameters: Type[] = [];
    if (hasParameters) {
      lexer.open("the sorts of the parameters");
      while (lexer.next() !== Token.Close) parameters.push(this.sorts.read());
    }
    lexer.next();
    const type = builder.types.function(parameters, this.sorts.read());
    lexer.close("the sort");
    this.admit(name, type);
    this.terms.declare(name, type);
    return NOTED;
  }

  private *definition(hasParameters: boolean): Work<Command> {
    const { lexer } = this;
    lexer.next();
    const name = this.terms.overloadableName();
    this.subject = { role: "unread symbol", name };
    const value = yield* hasParameters ? this.terms.readFunction() : this.terms.readConstant();
    lexer.close("the body");
    this.faults.noteName(name, value.type);
    this.terms.define(name, value);
    return NOTED;
  }

  private newSortName(): string {
    this.lexer.next();
    return this.unusedSortName();
  }

  private unusedSortName(): string {
    const name = this.lexer.name();
    const isKnown = this.scope.sort(name) ?? this.scope.lack("unread sort", name);
    if (isKnown !== undefined || name === "Bool") {
      throw this.lexer.error(`the sort ${excerpt(name)} is already declared`);
    }
    return name;
  }

  private sortDeclaration(): Command {
    const { lexer } = this;
    const name = this.newSortName();
    const { types } = this.builder;
    const { start } = lexer;
    let arity = 0;
    if (lexer.next() !== Token.Close) {
      arity = lexer.numeral("an arity");
      if (arity >= MAX_SORT_SIZE) {
        throw lexer.error(`a sort has more parts than the limit of ${MAX_SORT_SIZE}`);
      }
      lexer.close("the arity");
    }
    const parameters = Array.from({ length: arity }, (_, i) => types.parameter(`T${i}`));
    try {
      const type = types.instance(types.declaration(name), parameters);
      this.scope.declareSort(name, { parameters, type });
    } catch (error) {
      throw lexer.source.located(error, start);
    }
    return NOTED;
  }

  private sortDefinition(): Command {
    const { lexer } = this;
    const name = this.newSortName();
    this.subject = { role: "unread sort", name };
    const parameters = new Map<string, Type>();
    lexer.open("the parameters");
    while (lexer.next() !== Token.Close) {
      const parameter = lexer.name();
      if (parameters.has(parameter)) throw lexer.error(`${excerpt(parameter)} is listed twice`);
      parameters.set(parameter, this.builder.types.parameter(parameter));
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
      this.popTo(scope.level - levels);
    } else {
      if (scope.level + levels > MAX_LEVELS) {
        throw this.error(`more levels would be open than the limit of ${MAX_LEVELS}`);
      }
      scope.level += levels;
    }
    return { kind, levels };
  }

  /** The checker skips a question, and so does not know a name that `:named` gives in one. */
  private noteQuestion(): void {
    this.faults.solversDiffer ||= this.source.text(this.start, this.lexer.end).includes(":named");
  }

  private termList(what: string): Named[] {
    this.lexer.open(what);
    const list = this.termsToClose();
    this.lexer.close(what);
    return list;
  }

  private termsToClose(): Named[] {
    const list: Named[] = [];
    while (this.lexer.next() !== Token.Close) list.push(this.namedTerm());
    return list;
  }

  /** The term that starts at the current token, under its own text as its name. */
  private namedTerm(): Named {
    const { lexer } = this;
    const { start } = lexer;
    return { ...this.terms.read(), name: lexer.spelling(start, lexer.end) };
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
      this.setGlobal(value === "true");
    }
    return { kind: "set-option", keyword, value };
  }

  private setGlobal(isGlobal: boolean): void {
    const { scope } = this;
    if (isGlobal && !scope.global) for (const { name } of this.symbols()) this.reserved.add(name);
    this.faults.solversDiffer ||= scope.global && !isGlobal;
    scope.global = isGlobal;
  }

  /** Vets the name of a new symbol. */
  private admit(name: string, type: Type): void {
    if (this.reserved.has(name)) {
      throw this.error(`${excerpt(name)} was in use before :global-declarations was set`);
    }
    this.faults.noteName(name, type);
  }
}

function unfinished(command: string): string {
  return `the input ends before the closing parenthesis of this ${excerpt(command) || "command"}`;
}
