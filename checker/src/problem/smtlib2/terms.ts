/**
 * Reads the terms of SMT-LIB 2, checks their types, and translates them into the kernel's terms.
 *
 * It reads straight from the scanner, since the syntax tree of a large term would dwarf the term.
 * The methods that read nested terms are tasks, so depth costs no stack. A bound variable becomes a
 * de Bruijn index, which is why a local name remembers how many variables were in scope.
 *
 * A text that solvers read in different ways is refused: a verdict on one reading would mislead.
 */
import { decimal } from "../../integers/numbers";
import { Match, testerName } from "../../datatypes/members";
import { lengthen } from "../../support/limits";
import { fail } from "../../support/mismatch";
import { run, type Task } from "../../support/task";
import { closed } from "../../term/show";
import { shift } from "../../term/substitution";
import type { Term, Terms } from "../../term/terms";
import {
  type Expression,
  itemsOf,
  nameOf,
  numeralOf,
  type Place,
  readExpression,
  readRest,
} from "../../text/expression";
import { CLOSE, COLON, OPEN, type Scanner } from "../../text/scanner";
import {
  INDEXED_INTEGER_OPERATORS,
  integer,
  INTEGER_OPERATORS,
  operateOnInteger,
} from "./integers";
import { choose, type Meaning, Names } from "./names";
import {
  constantArray,
  operate,
  operateIndexed,
  type Operator,
  OPERATORS,
  select,
  vector,
} from "./operators";
import type { SortReader } from "./sorts";
import { SortSize } from "./sort-size";
import { lackTheory, refuseForeign } from "./theories";
import {
  BOOLEAN,
  expectType,
  INTEGER,
  isSameType,
  mapOfAll,
  nestedArrays,
  resultFor,
  signatureOf,
  type Type,
  type Typed,
} from "./types";

/** What stands first in an application: `f`, `(as f S)`, `(_ f 1 0)` or a lambda. */
type Head =
  | { readonly kind: "name"; readonly name: string; readonly result?: Type }
  | { readonly kind: "indexed"; readonly name: string; readonly indices: bigint[] }
  | { readonly kind: "lambda"; readonly lambda: Typed };

interface Variable {
  readonly name: string;
  readonly type: Type;
}

/** At the head of a list, z3 takes these for reserved words even when they stand in bars. */
const RESERVED = new Set("_ ! as let forall exists lambda match".split(" "));

export class TermReader {
  readonly names = new Names();
  readonly sortSize: SortSize;
  /** The list being read, for messages. */
  place: Place = { line: 1, column: 1 };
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
    const term = this.lambdas(variables, body.term);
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
    let call = symbol;
    for (const [position, { type }] of variables.entries()) {
      call = terms.apply("select", [call, terms.bound(variables.length - 1 - position, type.sort)]);
    }
    let formula = terms.apply("=", [call, body.term]);
    for (const { type } of variables.toReversed()) {
      formula = terms.apply("forall", [terms.lambda(type.sort, formula)]);
    }
    return formula;
  }

  /** Forgets the local names of a term that was not read to its end. */
  abandonTerm(): void {
    this.names.unbindAll();
    this.sortSize.endMacro();
    this.depth = 0;
    this.openHeads.length = 0;
  }

  /** Takes an opening bracket, and notes its place. */
  open(): Place {
    const { scanner } = this;
    scanner.peek();
    this.place = { line: scanner.line, column: scanner.column };
    scanner.expect(OPEN);
    return this.place;
  }

  private *term(): Task<Typed> {
    return this.scanner.peek() === OPEN ? yield this.list() : this.atom();
  }

  private atom(): Typed {
    const word = this.scanner.atom();
    if (/^["#\d]/.test(word)) return this.constant(word);
    // To the standard `-1` is a name, and to z3 a number. It is the number if nothing has that name.
    const looksNegative = /^-\d/.test(word);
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
    if (literal) return vector(literal);
    refuseForeign(word);
    if (!/^-?\d+$/.test(word)) fail("a constant", word);
    if (this.hasRealNumerals) lackTheory(`${word}, which is a real in this logic`);
    return integer(this.terms.integer(decimal(word)));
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
    const place = this.open();
    const word = scanner.peek() === OPEN ? undefined : scanner.atom();
    let result: Typed;
    if (word === "_") {
      result = this.indexedConstant();
    } else if (word === "as") {
      result = this.qualified();
    } else if (word === "let") {
      result = yield* this.let();
    } else if (word === "match") {
      result = yield* this.match();
    } else if (word === "!") {
      result = yield* this.annotated();
    } else if (word === "forall" || word === "exists" || word === "lambda") {
      result = yield* this.binder(word);
    } else {
      const head = word === undefined ? yield* this.compoundHead() : plainHead(word);
      const args: Typed[] = [];
      if (word !== undefined) this.openHeads.push(nameOf(word));
      // This does what `term` does, without the cost of a task for each operand.
      while (scanner.peek() !== CLOSE) {
        lengthen(args.length);
        args.push(scanner.peek() === OPEN ? yield this.list() : this.atom());
        this.place = place;
      }
      result = this.apply(head, args);
      if (word !== undefined) this.openHeads.pop();
    }
    this.place = place;
    scanner.expect(CLOSE);
    return result;
  }

  private *compoundHead(): Task<Typed, Head> {
    const { scanner } = this;
    this.open();
    const word = scanner.atom();
    let head: Head;
    if (word === "lambda") {
      head = { kind: "lambda", lambda: yield* this.binder(word) };
    } else if (word === "as") {
      const name = nameOf(scanner.atom());
      head = { kind: "name", name, result: this.sorts.read() };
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
    refuseForeign(name);
    const indices = readRest(this.scanner, () => numeralOf(this.scanner.atom()));
    return { kind: "indexed", name, indices };
  }

  /** The rest of `(_ is C)`. z3 and SBV also write the constructor with its sorts. */
  private tester(): Head {
    const written = readExpression(this.scanner);
    const name = nameOf(typeof written === "string" ? written : itemsOf(written, 3)[0]);
    return { kind: "name", name: testerName(name) };
  }

  /** Applies a member of a datatype, if the name means one for these arguments. */
  private member(name: string, args: readonly Typed[], result?: Type): Typed | undefined {
    const { names } = this;
    let members = names.members(name);
    if (members.length === 0 && name.startsWith("is-") && names.meanings(name).length === 0) {
      members = names.members(testerName(name.slice("is-".length)));
    }
    if (members.length === 0) return undefined;
    const fitting = members.flatMap((member) => member(args, result) ?? []);
    const others = names.meanings(name).filter(({ type }) => {
      const bare = isNoFunction(type) ? type : undefined;
      const found = args.length === 0 ? bare : resultFor(type, args);
      return found !== undefined && isSameType(result ?? found, found);
    });
    const count = fitting.length + others.length;
    if (count !== 1) fail(`one meaning of ${name} that fits here`, count);
    return fitting[0];
  }

  /** The rest of a `match`. */
  private *match(): Task<Typed> {
    const { scanner, depth } = this;
    const match = new Match(this.terms, yield* this.term());
    this.open();
    do {
      this.open();
      const bound = [...match.pattern(readExpression(scanner))];
      match.body(yield* this.body(new Map(bound.map(([name, it]) => [name, { ...it, depth }]))));
      scanner.expect(CLOSE);
    } while (!scanner.accept(CLOSE));
    return match.result();
  }

  private apply(head: Head, args: readonly Typed[]): Typed {
    if (head.kind === "lambda") return this.counted(select(this.terms, head.lambda, args));
    const { name } = head;
    if (head.kind === "indexed") {
      const operand = this.builtInOperand(name, args);
      const build = INDEXED_INTEGER_OPERATORS.has(name) ? operateOnInteger : operateIndexed;
      return build(this.terms, name, head.indices, operand);
    }
    if (name === "const" && head.result) {
      const element = this.builtInOperand(name, args);
      this.sortSize.noteConstantArray(signatureOf(head.result).indices);
      return this.counted(constantArray(this.terms, head.result, element));
    }
    const member = args.length > 0 && this.member(name, args, head.result);
    if (member) return member;
    const meanings = this.names.meanings(name);
    const application =
      meanings.length === 0
        ? this.counted(operate(this.terms, operatorNamed(name), name, args))
        : this.call(name, meanings, args, head.result);
    if (head.result) expectType(head.result, application.type);
    return application;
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
  private call(
    name: string,
    meanings: readonly Meaning[],
    args: readonly Typed[],
    result: Type | undefined,
  ): Typed {
    const meaning = choose(name, meanings, (type) => {
      const found = resultFor(type, args);
      return found !== undefined && isSameType(result ?? found, found);
    });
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
    refuseForeign(name);
    if (!/^bv\d+$/.test(name)) fail("a term", "an operator");
    const width = this.scanner.natural();
    // 2^width divides 10^width, so only the last digits count. Converting millions takes seconds.
    const digits = name.slice(2).slice(-width);
    return vector(this.terms.constant(width, BigInt(digits)));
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
        if (this.names.isDeclared(name)) fail("a new name", `${name}, which is already declared`);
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
    this.open();
    do {
      this.open();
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
    for (const [name, meaning] of locals) this.names.bind(name, meaning);
    const body = yield* this.term();
    for (const name of locals.keys()) this.names.unbind(name);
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

  private lambdas(variables: readonly Variable[], body: Term): Term {
    return variables.reduceRight((inner, { type }) => this.terms.lambda(type.sort, inner), body);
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
      return { term: this.lambdas(variables, body.term), type };
    }
    expectType(BOOLEAN, body.type);
    let term = kind === "exists" ? terms.apply("not", [body.term]) : body.term;
    for (const { type } of variables.toReversed()) {
      term = terms.apply("forall", [terms.lambda(type.sort, term)]);
    }
    return { term: kind === "exists" ? terms.apply("not", [term]) : term, type: BOOLEAN };
  }
}

function unknown(expected: string, name: string): never {
  refuseForeign(name);
  return fail(expected, name);
}

function operatorNamed(name: string): Operator {
  const operator = OPERATORS.get(name) ?? INTEGER_OPERATORS.get(name);
  return operator ?? unknown("a declared symbol or an operator", name);
}

/** A script is free to use the names of the integers' operators away from integers. */
function mayBeBuiltIn(name: string, args: readonly Typed[], result: Typed): boolean {
  if (!INTEGER_OPERATORS.has(name)) return OPERATORS.has(name);
  return [...args, result].some(({ type }) => type === INTEGER);
}

function plainHead(word: string): Head {
  const name = nameOf(word);
  if (RESERVED.has(name)) fail("a function that is not named like a reserved word", word);
  return { kind: "name", name };
}

function isNoFunction(type: Type): boolean {
  return type.kind !== "function";
}

function typesOf(variables: readonly Variable[]): Type[] {
  return variables.map((variable) => variable.type);
}
