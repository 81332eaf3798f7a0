import { fail } from "../support/mismatch";
import { run, type Task } from "../support/task";
import { closed } from "../term/show";
import { partsOf, sameSort, type Sort } from "../term/sorts";
import { shift } from "../term/substitution";
import type { Term, Terms } from "../term/terms";
import { type Expression, itemsOf, nameOf, numeralOf, type Place } from "../text/expression";
import { readExpression, readRest } from "../text/expression";
import { CLOSE, OPEN, type Scanner } from "../text/scanner";
import { applyIndexed, applyOperator, nestLeft } from "./operators";
import type { SortReader } from "./smtlib-sorts";

export interface Binding {
  readonly term: Term;
  /** How many lambdas were open when the term was read. */
  readonly depth: number;
  /** With fewer arguments than this, a function is a lambda over a declared sort. */
  readonly safeArity?: number;
  /** With fewer than this, it is a lambda over some sort. */
  readonly arity?: number;
}

/** A list is a term, or an operator such as `(_ extract 1 0)` that waits for its operand. */
type Meaning = Term | ((operand: Term) => Term);

type Variables = { variables: [string, Sort][]; safeArity: number };

function asTerm(meaning: Meaning): Term {
  return typeof meaning === "function" ? fail("a term", "an operator") : meaning;
}

/** Reads terms straight from the scanner: the syntax tree of a large one would dwarf the term. */
export class TermReader {
  readonly names = new Map<string, Binding | undefined>();
  /** The list being read, for messages. */
  place: Place = { line: 1, column: 1 };
  /** Whether some term could tell how large a declared sort is. */
  sizeMatters = false;
  /** Whether some term speaks of all values of a variable at once. */
  hasBinder = false;
  private depth = 0;
  private readonly shifted = new Map<string, Term>();

  constructor(
    private readonly scanner: Scanner,
    private readonly terms: Terms,
    private readonly sorts: SortReader,
    private readonly onNamed: (name: string, binding: Binding) => void,
  ) {}

  read(): Term {
    return asTerm(run(this.term()));
  }

  /** Reads the sort and the body of a definition. */
  defined(parameters: Expression): Binding {
    const { variables, safeArity } = this.variables(parameters);
    const { sort } = this.sorts.read();
    const term = asTerm(run(this.under(variables, (lambda) => lambda)));
    const result = variables.reduce((outer) => partsOf(outer)[1], term.sort);
    sameSort(sort, result);
    return { term, depth: 0, safeArity, arity: variables.length };
  }

  /** Takes an opening bracket, and notes its place. */
  open(): Place {
    const { scanner } = this;
    scanner.peek();
    this.place = { line: scanner.line, column: scanner.column };
    scanner.expect(OPEN);
    return this.place;
  }

  private atom(word: string): Term {
    if (word[0] === "#") return this.terms.literal(word) ?? fail("a constant", word);
    const name = nameOf(word);
    const term = this.lookUp(name, 0);
    if (term) return term;
    return name === "true" || name === "false" ? this.terms[name] : fail("a declared symbol", word);
  }

  private lookUp(name: string, argumentCount: number): Term | undefined {
    const binding = this.names.get(name);
    if (!binding) return undefined;
    const { term, depth, safeArity = 0, arity = 0 } = binding;
    if (argumentCount < arity) this.hasBinder = true;
    if (argumentCount < safeArity) this.sizeMatters = true;
    if (depth === this.depth || term.loose.length === 0) return term;
    const key = `${term.id} ${this.depth - depth}`;
    if (!this.shifted.has(key)) this.shifted.set(key, shift(this.terms, term, this.depth - depth));
    return this.shifted.get(key);
  }

  private *term(): Task<Meaning, Term> {
    const { scanner } = this;
    return scanner.peek() === OPEN ? asTerm(yield this.list()) : this.atom(scanner.atom());
  }

  private *list(): Task<Meaning> {
    const { scanner } = this;
    const place = this.open();
    const head = scanner.peek() === OPEN ? yield this.list() : scanner.atom();
    let meaning: Meaning;
    if (head === "_") meaning = this.indexed();
    else if (head === "let") meaning = yield* this.let();
    else if (head === "!") meaning = this.annotated(yield* this.term());
    else if (head === "as") meaning = this.qualified(scanner.atom());
    else if (head === "forall" || head === "exists" || head === "lambda") {
      meaning = yield* this.binder(head);
    } else {
      const args: Term[] = [];
      // As `term` does, but without a task for each operand.
      for (let next; (next = scanner.peek()) !== CLOSE; this.place = place) {
        args.push(next === OPEN ? asTerm(yield this.list()) : this.atom(scanner.atom()));
      }
      meaning = this.apply(head, args);
    }
    this.place = place;
    scanner.expect(CLOSE);
    return meaning;
  }

  private apply(head: Meaning | string, args: Term[]): Term {
    if (typeof head === "function") {
      return args.length === 1 ? head(args[0]) : fail("one operand", args.length);
    }
    const array = typeof head === "string" ? this.lookUp(nameOf(head), args.length) : head;
    if (!array) return applyOperator(this.terms, nameOf(head as string), args);
    if (args.length === 0) fail("an argument", "none");
    return nestLeft(this.terms, "select", [array, ...args]);
  }

  private indexed(): Meaning {
    const { scanner, terms } = this;
    const name = nameOf(scanner.atom());
    if (/^bv\d+$/.test(name)) return terms.constant(scanner.natural(), BigInt(name.slice(2)));
    const indices = readRest(scanner, () => numeralOf(scanner.atom()));
    return (operand) => applyIndexed(terms, name, indices, operand);
  }

  private qualified(word: string): Meaning {
    const { sort, declaredIndex } = this.sorts.read();
    if (word !== "const") return sameSort(sort, this.atom(word).sort) && this.atom(word);
    if (declaredIndex) this.sizeMatters = true;
    const [index, element] = partsOf(sort);
    return (x) => sameSort(element, x.sort) && this.terms.lambda(index, shift(this.terms, x, 1));
  }

  private annotated(term: Term): Term {
    readRest(this.scanner, readExpression).forEach((item, i, items) => {
      if (item === ":named") this.onNamed(nameOf(items[i + 1]), { term: closed(term), depth: 0 });
    });
    return term;
  }

  private *let(): Task<Meaning, Term> {
    const { scanner } = this;
    const named: [string, Binding][] = [];
    for (this.open(); !scanner.accept(CLOSE); scanner.expect(CLOSE)) {
      this.open();
      named.push([nameOf(scanner.atom()), { term: yield* this.term(), depth: this.depth }]);
    }
    return yield* this.body(named);
  }

  /** Reads a term in which the names have these meanings. */
  private *body(named: [string, Binding][]): Task<Meaning, Term> {
    const repeated = named.length > 1 && new Map(named).size < named.length;
    if (repeated) fail("distinct names", "one bound twice");
    const hidden = named.map(([name]) => this.names.get(name));
    for (const [name, binding] of named) this.names.set(name, binding);
    const term = yield* this.term();
    named.forEach(([name], i) => this.names.set(name, hidden[i]));
    return term;
  }

  private variables(list: Expression): Variables {
    let safeArity = 0;
    const variables = itemsOf(list).map((item, i): [string, Sort] => {
      const [name, expression] = itemsOf(item, 2);
      const { sort, declared } = this.sorts.read(expression);
      if (declared) safeArity = i + 1;
      return [nameOf(name), sort];
    });
    return { variables, safeArity };
  }

  private *binder(kind: string): Task<Meaning, Term> {
    const { terms } = this;
    const { variables, safeArity } = this.variables(readExpression(this.scanner));
    if (variables.length === 0) fail("a variable", "none");
    this.hasBinder = true;
    if (safeArity > 0) this.sizeMatters = true;
    if (kind === "lambda") return yield* this.under(variables, (lambda) => lambda);
    const negate = (p: Term): Term => (kind === "exists" ? terms.apply("not", [p]) : p);
    return negate(yield* this.under(variables, (p) => terms.apply("forall", [p]), negate));
  }

  /** One lambda for each variable, each passed through `outside`, around `inside` of the body. */
  private *under(
    variables: [string, Sort][],
    outside: (lambda: Term) => Term,
    inside = (term: Term): Term => term,
  ): Task<Meaning, Term> {
    const named = variables.map(([name, sort]): [string, Binding] => [
      name,
      { term: this.terms.bound(0, sort), depth: ++this.depth },
    ]);
    let term = inside(yield* this.body(named));
    this.depth -= variables.length;
    for (const [, sort] of variables.toReversed()) term = outside(this.terms.lambda(sort, term));
    return term;
  }
}
