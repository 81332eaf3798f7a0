import { fail } from "../support/mismatch";
import { run, type Task } from "../support/task";
import { closed } from "../term/show";
import { partsOf, sameSort, type Sort } from "../term/sorts";
import { shift } from "../term/substitution";
import type { Term, Terms } from "../term/terms";
import {
  describe,
  type Expression,
  itemsOf,
  type List,
  nameOf,
  numeralOf,
  type Place,
} from "../text/expression";
import { applyIndexed, applyOperator, nestLeft } from "./operators";
import type { SortReader } from "./smtlib-sorts";

export interface Binding {
  readonly term: Term;
  /** How many lambdas were open when the term was read. */
  readonly depth: number;
  /** With fewer arguments than this, a function is a lambda over a declared sort. */
  readonly safeArity?: number;
}

export class TermReader {
  readonly names = new Map<string, Binding | undefined>();
  /** The list being read, for messages. */
  place: Place = { line: 1, column: 1 };
  /** Whether some term could tell how large a declared sort is. */
  sizeMatters = false;
  private depth = 0;
  private readonly shifted = new Map<string, Term>();

  constructor(
    private readonly terms: Terms,
    private readonly sorts: SortReader,
    private readonly onNamed: (name: string, binding: Binding) => void,
  ) {}

  read(expression: Expression): Term {
    return typeof expression === "string" ? this.atom(expression) : run(this.list(expression));
  }

  /** What `define-fun` defines. */
  defined(parameters: Expression, result: Expression, body: Expression): Binding {
    const { sort } = this.sorts.read(result);
    const { variables, safeArity } = this.variables(parameters);
    const term = run(this.under(variables, body, (lambda) => lambda));
    sameSort(
      sort,
      variables.reduce((outer) => partsOf(outer)[1], term.sort),
    );
    return { term, depth: 0, safeArity };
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
    const { term, depth, safeArity = 0 } = binding;
    if (argumentCount < safeArity) this.sizeMatters = true;
    if (depth === this.depth || term.loose.length === 0) return term;
    const key = `${term.id} ${this.depth - depth}`;
    if (!this.shifted.has(key)) this.shifted.set(key, shift(this.terms, term, this.depth - depth));
    return this.shifted.get(key);
  }

  /** Reads an atom at once, which saves making a task for it. */
  private *term(expression: Expression): Task<Term> {
    return typeof expression === "string" ? this.atom(expression) : yield this.list(expression);
  }

  private *list(list: List): Task<Term> {
    this.place = list;
    const { items } = list;
    const [head, first] = items;
    if (head === "let") return yield* this.let(itemsOf(list, 3));
    if (head === "forall" || head === "exists" || head === "lambda")
      return yield* this.binder(head, itemsOf(list, 3));
    if (head === "!" && items.length > 1) return this.annotated(yield* this.term(first), items);
    if (head === "as") {
      const term = yield* this.term(itemsOf(list, 3)[1]);
      sameSort(this.sorts.read(items[2]).sort, term.sort);
      return term;
    }
    if (head === "_") {
      const digits = /^bv(\d+)$/.exec(describe(first)) ?? fail("a term", describe(list));
      return this.terms.constant(Number(numeralOf(itemsOf(list, 3)[2])), BigInt(digits[1]));
    }
    const args: Term[] = [];
    for (let i = 1; i < items.length; i++) {
      const item = items[i];
      args.push(typeof item === "string" ? this.atom(item) : yield this.list(item));
      this.place = list;
    }
    if (typeof head === "object") return yield* this.applyList(head, args);
    const name = nameOf(head);
    const array = this.lookUp(name, args.length);
    return array ? this.call(array, args) : applyOperator(this.terms, name, args);
  }

  private call(array: Term, args: Term[]): Term {
    if (args.length === 0) fail("an argument", "none");
    return nestLeft(this.terms, "select", [array, ...args]);
  }

  private *applyList(head: List, args: Term[]): Task<Term> {
    const [kind, name, ...rest] = head.items;
    if (kind !== "_" && (kind !== "as" || name !== "const"))
      return this.call(yield this.list(head), args);
    if (args.length !== 1) fail(`one operand for ${describe(head)}`, args.length);
    if (kind === "_") return applyIndexed(this.terms, nameOf(name), rest.map(numeralOf), args[0]);
    const { sort, declaredIndex } = this.sorts.read(itemsOf(head, 3)[2]);
    if (declaredIndex) this.sizeMatters = true;
    const [index, element] = partsOf(sort);
    sameSort(element, args[0].sort);
    return this.terms.lambda(index, shift(this.terms, args[0], 1));
  }

  private annotated(term: Term, items: Expression[]): Term {
    for (let i = 2; i < items.length; i++) {
      if (items[i] === ":named")
        this.onNamed(nameOf(items[i + 1]), { term: closed(term), depth: 0 });
    }
    return term;
  }

  private *let([, bindings, body]: Expression[]): Task<Term> {
    const named: [string, Binding][] = [];
    for (const binding of itemsOf(bindings)) {
      const [name, value] = itemsOf(binding, 2);
      named.push([nameOf(name), { term: yield* this.term(value), depth: this.depth }]);
    }
    return yield* this.with(named, body);
  }

  private *with(named: [string, Binding][], body: Expression): Task<Term> {
    if (named.length > 1 && new Map(named).size < named.length)
      fail("distinct names", "one bound twice");
    const hidden = named.map(([name]) => this.names.get(name));
    for (const [name, binding] of named) this.names.set(name, binding);
    const term = yield* this.term(body);
    named.forEach(([name], i) => this.names.set(name, hidden[i]));
    return term;
  }

  private variables(list: Expression): { variables: [string, Sort][]; safeArity: number } {
    let safeArity = 0;
    const variables = itemsOf(list).map((item, i): [string, Sort] => {
      const [name, expression] = itemsOf(item, 2);
      const { sort, declared } = this.sorts.read(expression);
      if (declared) safeArity = i + 1;
      return [nameOf(name), sort];
    });
    return { variables, safeArity };
  }

  private *binder(kind: string, [, list, body]: Expression[]): Task<Term> {
    const { terms } = this;
    const { variables, safeArity } = this.variables(list);
    if (variables.length === 0) fail("a variable", "none");
    if (safeArity > 0) this.sizeMatters = true;
    if (kind === "lambda") return yield* this.under(variables, body, (lambda) => lambda);
    const negate = (p: Term): Term => (kind === "exists" ? terms.apply("not", [p]) : p);
    const forall = (lambda: Term): Term => terms.apply("forall", [lambda]);
    return negate(yield* this.under(variables, body, forall, negate));
  }

  /** One lambda for each variable, each passed through `outside`, around `inside` of the body. */
  private *under(
    variables: [string, Sort][],
    body: Expression,
    outside: (lambda: Term) => Term,
    inside = (term: Term): Term => term,
  ): Task<Term> {
    const named = variables.map(([name, sort]): [string, Binding] => [
      name,
      { term: this.terms.bound(0, sort), depth: ++this.depth },
    ]);
    const term = inside(yield* this.with(named, body));
    this.depth -= variables.length;
    return variables.reduceRight(
      (inner, [, sort]) => outside(this.terms.lambda(sort, inner)),
      term,
    );
  }
}
