/**
 * Reads the terms of SMT-LIB 2, checks their types, and translates them into the kernel's terms.
 *
 * It reads straight from the scanner, since the syntax tree of a large term would dwarf the term.
 * The methods that read nested terms are tasks, so depth costs no stack. A bound variable becomes a
 * de Bruijn index, which is why a local name remembers how many variables were in scope.
 *
 * A text that solvers read in different ways is refused: a verdict on one reading would mislead.
 */
import { Match, testerName } from "../../datatypes/members";
import { decimal } from "../../integers/numbers";
import { lengthen } from "../../support/limits";
import { fail } from "../../support/mismatch";
import { run, type Task } from "../../support/task";
import { closed } from "../../term/show";
import type { Sort } from "../../term/sorts";
import { shift } from "../../term/substitution";
import type { Term, Terms } from "../../term/terms";
import { type Expression, itemsOf, nameOf, numeralOf, readExpression } from "../../text/expression";
import { CLOSE, COLON, OPEN, type Scanner } from "../../text/scanner";
import { nestLeft } from "../operators";
import { INDEXED_INTEGER_OPERATORS, INTEGER_OPERATORS } from "./integers";
import { choose, failAsDeclared, type Meaning, Names } from "./names";
import { constantArray, INDEXED_OPERATORS, OPERATORS, select } from "./operators";
import type { SortReader } from "./sorts";
import { SortSize } from "./sort-size";
import { lackTheory, refuseForeign } from "./theories";
import { BOOLEAN, expectType, INTEGER, isSameType, mapOfAll, nestedArrays, numeric } from "./types";
import { resultFor, signatureOf, type Type, type Typed } from "./types";

/** What stands first in an application, `f`, `(as f S)`, `(_ f 1 0)` or a lambda, applies so. */
type Head = (args: Typed[]) => Typed;

interface Variable {
  readonly name: string;
  readonly type: Type;
}

/** At the head of a list, z3 takes these for reserved words even when they stand in bars. */
const RESERVED = new Set("_ ! as let forall exists lambda match".split(" "));

export class TermReader {
  readonly names = new Names();
  readonly sortSize: SortSize;
  /** The functions and operators whose applications are being read, from the outermost. */
  readonly openHeads: string[] = [];
  /** Whether the script has set a logic in which numerals are reals. */
  hasRealNumerals = false;
  /** How many bound variables are in scope. */
  private depth = 0;
  /** The terms of local names under further variables, by the term and the number of those. */
  private readonly shifted = new Map<string, Term>();

  /** @param onNamed Declares a name that `:named` gives. */
  constructor(
    private readonly scanner: Scanner,
    private readonly terms: Terms,
    private readonly sorts: SortReader,
    private readonly onNamed: (name: string, meaning: Meaning) => void,
  ) {
    this.sortSize = new SortSize(terms);
  }

  read(): Typed {
    return run(this.term());
  }

  /** The meaning that a declaration is about to give to the name. */
  symbol(name: string, parameters: readonly Type[], result: Type): Meaning {
    const type = mapOfAll("function", parameters, result);
    this.sortSize.noteSymbol(type);
    return { term: this.terms.symbol(this.names.symbolName(name), type.sort), type };
  }

  /** Reads the sort and the body of a definition that has these parameters. */
  defined(parameters: Expression): Meaning {
    const variables = this.variables(parameters);
    const result = this.sorts.read();
    const macro = this.sortSize.beginMacro(variables.length);
    const body = run(this.under(variables));
    this.sortSize.endMacro();
    expectType(result, body.type);
    const term = this.terms.lambdas(sortsOf(variables), body.term);
    const type = mapOfAll("function", typesOf(variables), result);
    return variables.length === 0 ? { term, type } : { term, type, macro };
  }

  /** Reads the body of a recursive function, and gives the formula that the two agree everywhere. */
  equation(symbol: Term, parameters: Expression, result: Type): Term {
    const { terms } = this;
    const variables = this.variables(parameters);
    if (variables.length > 0) this.sortSize.noteBinder(typesOf(variables));
    const body = run(this.under(variables));
    expectType(result, body.type);
    const sorts = sortsOf(variables);
    const call = nestLeft(terms, "select", [symbol, ...terms.variables(sorts)]);
    return terms.forall(sorts, terms.apply("=", [call, body.term]));
  }

  /** Forgets the local names of a term that was not read to its end. */
  abandonTerm(): void {
    this.names.unbindAll();
    this.sortSize.endMacro();
    this.depth = 0;
    this.openHeads.length = 0;
  }

  private *term(): Task<Typed> {
    return this.scanner.peek() === OPEN ? yield this.list() : this.atom();
  }

  private atom(): Typed {
    const word = this.scanner.atom();
    if (/^["#\d]/.test(word)) return this.constant(word);
    // To the standard `-1` is a name, and to z3 a number. It is the number if nothing has that name.
    const looksNegative = word[0] === "-" && /^-\d/.test(word);
    if (looksNegative && this.names.meanings(word).length === 0) return this.constant(word);
    const name = nameOf(word);
    const named = this.member(name, []) ?? this.identifier(name, isNoFunction);
    if (looksNegative && named.type === INTEGER) {
      fail("bars around a name that z3 takes for a number", word);
    }
    return named;
  }

  private constant(word: string): Typed {
    const literal = this.terms.literal(word);
    if (literal) return numeric(literal);
    refuseForeign(word);
    if (!/^-?\d+$/.test(word)) fail("a constant", word);
    if (this.hasRealNumerals) lackTheory(`${word}, which is a real in this logic`);
    return numeric(this.terms.integer(decimal(word)));
  }

  /** A name that stands without arguments. */
  private identifier(name: string, fits: (type: Type) => boolean): Typed {
    const meanings = this.names.meanings(name);
    if (meanings.length === 0) {
      if (name !== "true" && name !== "false") unknown("a declared symbol", name);
      return { term: this.terms[name], type: BOOLEAN };
    }
    const meaning = choose(name, meanings, fits);
    if (meaning.macro) this.sortSize.noteBinder(signatureOf(meaning.type).indices);
    else if (meaning.type.kind === "function") this.sortSize.noteBareFunction(meaning.type);
    return this.inScope(meaning);
  }

  /** The term of a meaning, with its de Bruijn indices counted from here. */
  private inScope(meaning: Meaning): Typed {
    const { term, type, depth = 0 } = meaning;
    const distance = this.depth - depth;
    if (distance === 0 || term.loose.length === 0) return meaning;
    const key = `${term.id} ${distance}`;
    if (!this.shifted.has(key)) this.shifted.set(key, shift(this.terms, term, distance));
    return { term: this.shifted.get(key)!, type };
  }

  private *list(): Task<Typed> {
    const { scanner } = this;
    const place = scanner.open();
    const word = scanner.peek() === OPEN ? undefined : scanner.atom();
    let result: Typed;
    if (word === "_") result = this.indexedConstant();
    else if (word === "as") result = this.qualified();
    else if (word === "let") result = yield* this.let();
    else if (word === "match") result = yield* this.match();
    else if (word === "!") result = yield* this.annotated();
    else if (word === "forall" || word === "exists") result = yield* this.binder(word);
    else if (word === "lambda") result = yield* this.binder(word);
    else {
      const head = word === undefined ? yield* this.compoundHead() : this.plainHead(word);
      const args: Typed[] = [];
      // This does what `term` does, without the cost of a task for each operand.
      while (scanner.peek() !== CLOSE) {
        lengthen(args.length);
        args.push(scanner.peek() === OPEN ? yield this.list() : this.atom());
        scanner.mark = place;
      }
      result = head(args);
      if (word !== undefined) this.openHeads.pop();
    }
    scanner.mark = place;
    scanner.expect(CLOSE);
    return result;
  }

  private plainHead(word: string): Head {
    const name = nameOf(word);
    if (RESERVED.has(name)) fail("a function that is not named like a reserved word", word);
    this.openHeads.push(name);
    return (args) => this.apply(name, args);
  }

  private *compoundHead(): Task<Typed, Head> {
    const { scanner } = this;
    scanner.open();
    const word = scanner.atom();
    let head: Head;
    if (word === "lambda") {
      const lambda = yield* this.binder(word);
      head = (args) => this.counted(select(this.terms, lambda, args));
    } else if (word === "as") {
      const name = nameOf(scanner.atom());
      const result = this.sorts.read();
      head = (args) => this.apply(name, args, result);
    } else if (word === "_") {
      const name = nameOf(scanner.atom());
      head = name === "is" ? this.tester() : this.indexedHead(name);
    } else {
      return fail("an operator", `a list that starts with ${word}`);
    }
    scanner.expect(CLOSE);
    return head;
  }

  private indexedHead(name: string): Head {
    const operator = INDEXED_OPERATORS.get(name) ?? INDEXED_INTEGER_OPERATORS.get(name);
    if (!operator) refuseForeign(name);
    const indices = this.scanner.items(() => numeralOf(this.scanner.atom()));
    return (args) => {
      this.builtInOperand(name, args);
      return operator?.apply(this.terms, args, indices) ?? fail("an indexed operator", name);
    };
  }

  /** The rest of `(_ is C)`. z3 and SBV also write the constructor with its sorts. */
  private tester(): Head {
    const written = readExpression(this.scanner);
    const name = nameOf(typeof written === "string" ? written : itemsOf(written, 3)[0]);
    return (args) => this.apply(testerName(name), args);
  }

  /**
   * Applies a member of a datatype, if the name means one for these arguments. Gives nothing if the
   * name is no member, or if the one meaning that fits is an ordinary function or constant.
   */
  private member(name: string, args: readonly Typed[], result?: Type): Typed | undefined {
    const { names } = this;
    let members = names.members(name);
    if (members.length === 0 && name.startsWith("is-") && names.meanings(name).length === 0) {
      members = names.members(testerName(name.slice("is-".length)));
    }
    if (members.length === 0) return undefined;
    const fitting = members.flatMap((member) => member(args, result) ?? []);
    const others = names.meanings(name).filter(({ type }) => {
      if (args.length > 0) return gives(type, args, result);
      return isNoFunction(type) && isSameType(result ?? type, type);
    });
    const count = fitting.length + others.length;
    if (count !== 1) fail(`one meaning of ${name} that fits here`, count);
    return fitting[0];
  }

  /** The rest of a `match`. */
  private *match(): Task<Typed> {
    const { scanner, depth } = this;
    const match = new Match(this.terms, yield* this.term());
    scanner.open();
    do {
      scanner.open();
      const bound = [...match.pattern(readExpression(scanner))];
      match.body(yield* this.body(new Map(bound.map(([name, it]) => [name, { ...it, depth }]))));
      scanner.expect(CLOSE);
    } while (!scanner.accept(CLOSE));
    return match.result();
  }

  /** `result` is the sort that `as` asks for. */
  private apply(name: string, args: Typed[], result?: Type): Typed {
    if (name === "const" && result) {
      const element = this.builtInOperand(name, args);
      this.sortSize.noteRange(signatureOf(result).indices);
      return this.counted(constantArray(this.terms, result, element));
    }
    const member = args.length > 0 && this.member(name, args, result);
    if (member) return member;
    // A constant of the script takes no arguments, so it does not hide an operator on integers.
    const isOperator = this.names
      .meanings(name)
      .every(({ type, depth }) => INTEGER_OPERATORS.has(name) && !type.map && depth === undefined);
    const application = isOperator ? this.operation(name, args) : this.call(name, args, result);
    // The wording keeps `faults.ts` from taking this for a wrong width: z3 finds no fault here.
    if (result) expectType(result, application.type, "a result of ");
    return application;
  }

  private operation(name: string, args: Typed[]): Typed {
    const operator = OPERATORS.get(name) ?? INTEGER_OPERATORS.get(name);
    if (!operator) unknown("a declared symbol or an operator", name);
    return this.counted(operator.apply(this.terms, args, []));
  }

  /** The operand of `const` or of an indexed operator. z3 would prefer a function of that name. */
  private builtInOperand(name: string, args: readonly Typed[]): Typed {
    if (args.length !== 1) fail("one operand", args.length);
    const { names } = this;
    const isMember = names.members(name).some((member) => member(args));
    if (isMember || names.meanings(name).some((meaning) => resultFor(meaning.type, args))) {
      fail(`one meaning of ${name}, as solvers differ on which to take`, "a declared one too");
    }
    return args[0];
  }

  /** Applies a function or an array that the script has named. */
  private call(name: string, args: readonly Typed[], result: Type | undefined): Typed {
    const meaning = choose(name, this.names.meanings(name), (type) => gives(type, args, result));
    const isDeclaredFunction = meaning.type.kind === "function" && meaning.depth === undefined;
    const application = select(this.terms, this.inScope(meaning), args);
    if (!isDeclaredFunction && mayBeBuiltIn(name, args, application)) {
      fail(`one meaning of ${name}, as solvers differ on which to take`, "a variable's too");
    }
    const { macro } = meaning;
    if (!macro) return this.counted(application);
    const operands = args.slice(0, macro.parameters).map((arg) => arg.term);
    this.sortSize.noteCall(macro, operands, this.depth);
    // Further arguments read the array that the macro gives.
    return args.length > macro.parameters ? this.counted(application) : application;
  }

  private counted(application: Typed): Typed {
    this.sortSize.noteTerm(application, this.depth);
    return application;
  }

  /** The rest of `(_ bv5 8)`. */
  private indexedConstant(): Typed {
    const name = nameOf(this.scanner.atom());
    if (!/^bv\d+$/.test(name)) unknown("a term", name, "an operator");
    const width = this.scanner.natural();
    // 2^width divides 10^width, so only the last digits count. Converting millions takes seconds.
    const digits = name.slice(2).slice(-width);
    return numeric(this.terms.constant(width, BigInt(digits)));
  }

  /** The rest of `(as x S)`. */
  private qualified(): Typed {
    const name = nameOf(this.scanner.atom());
    const type = this.sorts.read();
    const fits = (candidate: Type): boolean => isSameType(candidate, type);
    const value = this.member(name, [], type) ?? this.identifier(name, fits);
    expectType(type, value.type);
    return value;
  }

  /** The rest of `(! t attribute…)`. Only `:named` has a meaning. */
  private *annotated(): Task<Typed> {
    const { scanner } = this;
    const { term, type } = yield* this.term();
    while (scanner.peek() !== CLOSE) {
      if (scanner.peek() !== COLON) scanner.unexpected("an attribute");
      if (scanner.atom() === ":named") {
        const name = nameOf(scanner.atom());
        if (this.names.isDeclared(name)) failAsDeclared(name);
        this.onNamed(name, { term: closed(term), type });
      } else if (scanner.peek() !== COLON && scanner.peek() !== CLOSE) {
        readExpression(scanner);
      }
    }
    return { term, type };
  }

  /** The rest of a `let`. All its terms are read before any of its names is bound. */
  private *let(): Task<Typed> {
    const { scanner } = this;
    const locals = new Map<string, Meaning>();
    scanner.open();
    do {
      scanner.open();
      const name = nameOf(scanner.atom());
      const { term, type } = yield* this.term();
      if (locals.has(name)) fail("distinct names", `${name} bound twice`);
      locals.set(name, { term, type, depth: this.depth });
      scanner.expect(CLOSE);
    } while (!scanner.accept(CLOSE));
    return yield* this.body(locals);
  }

  /** Reads a term in which these names are bound. */
  private *body(locals: ReadonlyMap<string, Meaning>): Task<Typed> {
    const forgetters = Array.from(locals, ([name, meaning]) => this.names.bind(name, meaning));
    const body = yield* this.term();
    for (const forget of forgetters) forget();
    return body;
  }

  private variables(list: Expression): Variable[] {
    return itemsOf(list).map((item) => {
      const [name, sort] = itemsOf(item, 2);
      return { name: nameOf(name), type: this.sorts.read(sort) };
    });
  }

  /** Reads a term in the scope of these variables, of which the last is de Bruijn index 0. */
  private *under(variables: readonly Variable[]): Task<Typed> {
    const locals = new Map<string, Meaning>();
    for (const { name, type } of variables) {
      if (locals.has(name)) fail("distinct names", `${name} bound twice`);
      this.depth++;
      locals.set(name, { term: this.terms.bound(0, type.sort), type, depth: this.depth });
    }
    const body = yield* this.body(locals);
    this.depth -= variables.length;
    return body;
  }

  /** The rest of a quantifier or a lambda. */
  private *binder(kind: "forall" | "exists" | "lambda"): Task<Typed> {
    const { terms } = this;
    const variables = this.variables(readExpression(this.scanner));
    if (variables.length === 0) fail("a variable", "none");
    this.sortSize.noteBinder(typesOf(variables));
    const body = yield* this.under(variables);
    if (kind === "lambda") {
      const type = nestedArrays(typesOf(variables), body.type);
      return { term: this.terms.lambdas(sortsOf(variables), body.term), type };
    }
    expectType(BOOLEAN, body.type);
    const sorts = sortsOf(variables);
    if (kind === "forall") return { term: terms.forall(sorts, body.term), type: BOOLEAN };
    const never = terms.forall(sorts, terms.apply("not", [body.term]));
    return { term: terms.apply("not", [never]), type: BOOLEAN };
  }
}

function unknown(expected: string, name: string, found = name): never {
  refuseForeign(name);
  return fail(expected, found);
}

/** Whether a map takes these arguments, and then gives the result that is asked for, if one is. */
function gives(type: Type, args: readonly Typed[], result: Type | undefined): boolean {
  const found = resultFor(type, args);
  return found !== undefined && isSameType(result ?? found, found);
}

/** A script is free to use the names of the integers' operators away from integers. */
function mayBeBuiltIn(name: string, args: readonly Typed[], result: Typed): boolean {
  if (!INTEGER_OPERATORS.has(name)) return OPERATORS.has(name);
  return [...args, result].some(({ type }) => type === INTEGER);
}

function isNoFunction(type: Type): boolean {
  return type.kind !== "function";
}

function sortsOf(variables: readonly Variable[]): Sort[] {
  return variables.map((variable) => variable.type.sort);
}

function typesOf(variables: readonly Variable[]): Type[] {
  return variables.map((variable) => variable.type);
}
