/**
 * Computes the value of a term in a model. Every `sat` is confirmed this way against the original
 * assertions, so the evaluator applies no rewrite rule and builds no circuit: it is there to catch
 * their faults.
 *
 * An array may have 2^64 cells, so its value is never a full table. It is a lambda, which is
 * applied when a cell is read, under a list of writes. Two arrays are compared at the written
 * indices and by the value that they have elsewhere. If a lambda depends on its index, its cells
 * are listed, which is possible only over a small index sort.
 */
import { operate } from "./arithmetic";
import { atEveryIndex, betaReduce } from "./binders";
import { Constructed } from "./constructed";
import { asLambda, callIn, CONSTRUCTOR, Datatype, type MemberCall, TAG } from "./datatypes";
import { roughLength } from "./integers";
import { costOfBits, PAUSE, type Work } from "./meter";
import { NAMES, Op } from "./operators";
import { isDatatype, isDeclared, type Sort } from "./sorts";
import type { Term, Terms } from "./terms";
import { Enumeration } from "./enumeration";
import { nthValue, type Value, valueTerm } from "./values";
import { replace, symbolsOf } from "./walk";

/** A lambda, with the arguments that its outer lambdas have been given. */
interface Closure {
  readonly lambda: Term;
  readonly args: readonly Term[];
}

/**
 * Stores made one on top of the other. Every array along the way shares the run and sees the cells
 * up to its own depth, so a store and a read cost little however long the chain.
 */
interface Run {
  readonly base: Evaluated;
  readonly cells: Map<bigint, { depth: number; index: Result; element: Result }[]>;
  depth: number;
}

type Evaluated = Closure | { readonly run: Run; readonly depth: number };
type Result = bigint | Evaluated;

/** The widest index sort over which a lambda is tabulated. */
export const TABULATED_BITS = 12;

const MOST_CELLS = 1 << 20;

/** A term's value would take a search over too many indices. */
export class Unevaluable extends Error {}

/** Evaluates closed terms under an interpretation of the symbols, without recursion on depth. */
export class Evaluator {
  /**
   * Whether two arrays had to be compared by `decide`, which the checker's evaluator cannot repeat.
   */
  hasDecidedEquation = false;
  private readonly results = new Map<Term, Result>();
  private readonly indexArrays = new Map<Sort, Result[]>();
  private madeConstructed?: Constructed<Result>;
  private enumeration?: Enumeration;
  /** For a quantified formula whose instances are being tried, how many have held so far. */
  private readonly tried = new Map<Term, number>();

  /**
   * `interpret` gives each symbol a term with its value; following them must come to an end.
   * `decide` says whether a quantified formula holds under it.
   */
  constructor(
    private readonly terms: Terms,
    private readonly interpret: (symbol: Term) => Term,
    private readonly decide?: (formula: Term) => boolean,
  ) {}

  /** The value of a term that is no array. */
  bits(term: Term): bigint {
    return this.result(term) as bigint;
  }

  /** Lambdas are tabulated, unless one would take more than `mostCells` with its inner ones. */
  value(term: Term, mostCells: number = MOST_CELLS): Value {
    return this.finite(this.terms.sort(term), this.result(term), mostCells);
  }

  /** The value as a term without symbols. Unlike `value`, this works for any lambda. */
  valueTerm(term: Term): Term {
    return this.reify(this.terms.sort(term), this.result(term));
  }

  /** How many values the model gives to a declared sort. One that it leaves open has one. */
  readonly sizeOf = (sort: Sort): number => {
    const size: Term | undefined = this.interpret(this.terms.sizeSymbol(sort));
    if (size === undefined) throw new Unevaluable("the size of a declared sort is not known");
    return Math.max(1, Number(this.terms.value(size)));
  };

  /** Whether the quantifiers of a term range over so few values that trying them all is quick. */
  canEnumerate(term: Term): boolean {
    if (!this.terms.sorts.hasDeclared) return false;
    return (this.enumeration ??= new Enumeration(this.terms, this.sizeOf)).isQuick(term);
  }

  /** Evaluates a term with pauses, so that asking for its value afterwards is quick. */
  *prepare(root: Term): Work {
    for (const stack = [root]; !this.proceed(stack);) yield PAUSE;
  }

  private result(root: Term): Result {
    return this.results.get(root) ?? this.computed(root);
  }

  private computed(root: Term): Result {
    this.terms.meter.finish(this.prepare(root));
    return this.results.get(root)!;
  }

  /** Evaluates the terms on the stack until a pause is due. Tells whether all are done. */
  private proceed(stack: Term[]): boolean {
    const { terms, results } = this;
    while (stack.length > 0) {
      const term = stack[stack.length - 1];
      const outcome = results.get(term) ?? this.advance(term);
      if (typeof outcome === "number") stack.push(outcome);
      else results.set(stack.pop()!, outcome);
      if (
        terms.meter.isDue(
          typeof outcome === "bigint" ? costOfBits(Math.max(0, terms.width(term))) : 1,
        )
      )
        return false;
    }
    return true;
  }

  /** The term's result, or a term whose result it needs first. */
  private advance(term: Term): Result | Term {
    const { terms, results } = this;
    const op = terms.op(term);
    const call = op === Op.Select || op === Op.Member ? callIn(terms, term) : undefined;
    if (call) return this.called(call);
    if (op === Op.Member) return this.known(asLambda(terms, term));
    // A candidate's class of datatype terms stands for the value that its model gives it.
    if (op === Op.Element && isDatatype(terms.sort(term))) return this.known(this.interpret(term));
    if (op === Op.Constant || op === Op.Numeral || op === Op.Element) return terms.value(term);
    if (op === Op.Symbol) return this.known(this.interpret(term));
    if (op === Op.Lambda) return { lambda: term, args: [] };
    const first = terms.operand(term, 0);
    const a = results.get(first);
    if (a === undefined) return first;
    if (op === Op.Ite) return this.known(terms.operand(term, a === 1n ? 1 : 2));
    if (op === Op.And && a === 0n) return a;
    if (op === Op.Forall && this.isTried(term)) return this.everyInstance(term, a as Evaluated);
    if (op === Op.Forall && this.decide) return this.decide(term) ? 1n : 0n;
    if (op === Op.Forall || op === Op.Witness) {
      throw new Unevaluable(`cannot evaluate ${NAMES[op]}`);
    }
    if (terms.arity(term) === 1) return operate(terms, term, a as bigint);
    const b = results.get(terms.operand(term, 1));
    if (b === undefined) return terms.operand(term, 1);
    if (typeof a === "bigint") {
      // A comparison's result is one bit, whatever it took.
      terms.meter.spend(costOfBits(terms.isVector(first) ? terms.width(first) : roughLength(a)));
      return operate(terms, term, a, b as bigint);
    }
    const sort = terms.sort(first);
    if (op === Op.Equal) return this.equal(term, a, b) ? 1n : 0n;
    if (op === Op.Diff) return this.difference(sort, a, b as Evaluated);
    if (op === Op.Select) return this.read(sort, a, b);
    const c = results.get(terms.operand(term, 2));
    return c === undefined ? terms.operand(term, 2) : this.write(sort, a, b, c);
  }

  private get constructed(): Constructed<Result> {
    const keyOf = (sort: Sort, value: Result): bigint => this.key(sort, value);
    return (this.madeConstructed ??= new Constructed(this.terms.sorts, keyOf));
  }

  /** What a member of a datatype gives, or a term whose result that needs first. */
  private called(call: MemberCall): Result | Term {
    const { results, constructed } = this;
    const missing = call.args.find((arg) => !results.has(arg));
    if (missing !== undefined) return missing;
    const args = call.args.map((arg) => results.get(arg)!);
    if (call.field === CONSTRUCTOR) return constructed.make(call, args);
    const { variant, fields } = constructed.partsOf(args[0] as bigint);
    if (call.field === TAG) return BigInt(variant);
    if (variant === call.variant) return fields[call.field];
    // No assertion depends on a getter of another constructor, but a lemma may. The model's own table
    // keeps that true.
    return this.known(this.terms.make(Op.Select, this.interpret(call.head), call.args[0]));
  }

  private isTried(formula: Term): boolean {
    return this.tried.has(formula) || this.canEnumerate(formula);
  }

  /** Whether a predicate holds of every value, or the instance whose result that needs next. */
  private everyInstance(formula: Term, predicate: Evaluated): Result | Term {
    const { terms, tried } = this;
    const sort = terms.sort(terms.operand(formula, 0));
    const count = this.count(terms.sorts.index(sort));
    for (let position = tried.get(formula) ?? 0; position < count; position++) {
      tried.set(formula, position);
      const outcome = this.read(sort, predicate, BigInt(position));
      if (outcome !== 1n) return outcome;
    }
    return 1n;
  }

  private count(sort: Sort): number {
    return this.terms.sorts.count(sort, this.sizeOf);
  }

  private nth(sort: Sort, position: number): Result {
    const { terms } = this;
    return this.result(valueTerm(terms, sort, nthValue(terms, sort, position, this.sizeOf)));
  }

  private equal(equation: Term, a: Evaluated, b: Result): boolean {
    const { terms, decide } = this;
    try {
      return this.same(terms.sort(terms.operand(equation, 0)), a, b);
    } catch (error) {
      if (!(error instanceof Unevaluable) || !decide) throw error;
      this.hasDecidedEquation = true;
      return decide(atEveryIndex(terms, equation));
    }
  }

  private known(term: Term): Result | Term {
    return this.results.get(term) ?? term;
  }

  private read(sort: Sort, array: Evaluated, index: Result): Result | Term {
    const { terms } = this;
    const indexSort = terms.sorts.index(sort);
    while ("run" in array) {
      terms.meter.spend();
      const key = this.key(indexSort, index);
      const { run, depth } = array;
      const cell = run.cells.get(key)?.findLast((written) => written.depth <= depth);
      if (cell) return cell.element;
      array = run.base;
    }
    const body = this.bodyOf(array);
    if (terms.loose(body) === 0) return this.known(body);
    const args = [...array.args, this.reify(indexSort, index)];
    if (terms.op(body) === Op.Lambda) return { lambda: array.lambda, args };
    return this.known(betaReduce(terms, array.lambda, args));
  }

  private readNow(sort: Sort, array: Evaluated, index: Result): Result {
    const outcome = this.read(sort, array, index);
    return typeof outcome === "number" ? this.result(outcome) : outcome;
  }

  private write(sort: Sort, array: Evaluated, index: Result, element: Result): Evaluated {
    const key = this.key(this.terms.sorts.index(sort), index);
    const atTip = "run" in array && array.run.depth === array.depth;
    const run: Run = atTip ? array.run : { base: array, cells: new Map(), depth: 0 };
    const cell = { depth: ++run.depth, index, element };
    if (!run.cells.get(key)?.push(cell)) run.cells.set(key, [cell]);
    return { run, depth: run.depth };
  }

  private bodyOf({ lambda, args }: Closure): Term {
    return args.reduce((body) => this.terms.operand(body, 0), this.terms.operand(lambda, 0));
  }

  /** A number that equal values of the sort share. */
  private key(sort: Sort, value: Result): bigint {
    if (typeof value === "bigint") return value;
    const seen = this.indexArrays.get(sort) ?? [];
    this.indexArrays.set(sort, seen);
    const position = seen.findIndex((other) => this.same(sort, value, other));
    return BigInt(position >= 0 ? position : seen.push(value) - 1);
  }

  /** The indices that have been written, by key, and the lambda under the writes. */
  private written(array: Evaluated): [Map<bigint, Result>, Closure] {
    const indices = new Map<bigint, Result>();
    for (; "run" in array; array = array.run.base) {
      this.terms.meter.spend(array.run.cells.size);
      for (const [key, [first]] of array.run.cells) {
        if (first.depth <= array.depth) indices.set(key, first.index);
      }
    }
    return [indices, array];
  }

  /** Indices outside which the array has just one value, and that value. */
  private support(sort: Sort, array: Evaluated): [Map<bigint, Result>, Result] {
    const [indices, base] = this.written(array);
    const body = this.bodyOf(base);
    if (this.terms.loose(body) === 0) return [indices, this.result(body)];
    const indexSort = this.terms.sorts.index(sort);
    const count = this.count(indexSort);
    if (count > 2 ** TABULATED_BITS && !isDeclared(indexSort)) {
      throw new Unevaluable("cannot list the values of a lambda over a large index sort");
    }
    for (let position = 0; position < count; position++) {
      const index = this.nth(indexSort, position);
      indices.set(this.key(indexSort, index), index);
    }
    return [indices, this.readNow(sort, base, this.nth(indexSort, 0))];
  }

  private same(sort: Sort, a: Result, b: Result): boolean {
    if (typeof a === "bigint" || typeof b === "bigint") return a === b;
    const { sorts } = this.terms;
    const element = sorts.element(sort);
    if ((sorts.hasDeclared || sorts.hasDatatypes) && this.count(element) === 1) return true;
    const agreeAt = (indices: Map<bigint, Result>): boolean =>
      [...indices.values()].every((index) =>
        this.same(element, this.readNow(sort, a, index), this.readNow(sort, b, index)),
      );
    const [[supportA, restA], [supportB, restB]] = [this.support(sort, a), this.support(sort, b)];
    const indices = new Map([...supportA, ...supportB]);
    const covered = indices.size === this.count(sorts.index(sort));
    return agreeAt(indices) && (covered || this.same(element, restA, restB));
  }

  /** An index at which two arrays differ, if they do. */
  private difference(sort: Sort, a: Evaluated, b: Evaluated): Result {
    const { terms } = this;
    const [indexSort, element] = [terms.sorts.index(sort), terms.sorts.element(sort)];
    const indices = [a, b].flatMap((array) => [...this.support(sort, array)[0].values()]);
    // Among this many further indices is one that neither array lists, if the sort has such an
    // index.
    const more = Math.min(indices.length + 1, this.count(indexSort));
    for (let position = 0; position < more; position++) {
      indices.push(this.nth(indexSort, position));
    }
    const differ = (index: Result): boolean =>
      !this.same(element, this.readNow(sort, a, index), this.readNow(sort, b, index));
    return indices.find(differ) ?? indices[0];
  }

  /** `room` is how many cells may still be tabulated, those of inner tables included. */
  private finite(sort: Sort, value: Result, room: number): Value {
    if (isDatatype(sort)) {
      const { variant, fields } = this.constructed.partsOf(value as bigint);
      const declared = this.terms.sorts.variants(sort)[variant].fields;
      return { variant, fields: fields.map((it, i) => this.finite(declared[i].sort, it, room)) };
    }
    if (typeof value === "bigint") return value;
    const { sorts } = this.terms;
    const [index, element] = [sorts.index(sort), sorts.element(sort)];
    const [written, base] = this.written(value);
    const uniform = this.uniformElement(base);
    const inner = uniform === undefined ? room / this.count(index) : room;
    if (inner < 1)
      throw new Unevaluable("cannot list the values of a lambda over a large index sort");
    const [indices, otherwise] =
      uniform === undefined ? this.support(sort, value) : [written, uniform];
    return {
      cells: [...indices.values()].map((at) => [
        this.finite(index, at, room),
        this.finite(element, this.readNow(sort, value, at), inner),
      ]),
      otherwise: this.finite(element, otherwise, inner),
    };
  }

  /** The element of a lambda that does not use its own variable, though it may use outer ones. */
  private uniformElement(closure: Closure): Result | undefined {
    const { terms } = this;
    let body = this.bodyOf(closure);
    if (terms.loose(body) > 0 && closure.args.length > 0) {
      body = terms.operand(betaReduce(terms, closure.lambda, closure.args), 0);
    }
    return terms.loose(body) === 0 ? this.result(body) : undefined;
  }

  private reify(sort: Sort, value: Result): Term {
    const { terms } = this;
    if (isDatatype(sort)) {
      const { variant, fields } = this.constructed.partsOf(value as bigint);
      const datatype = new Datatype(terms, sort);
      const declared = datatype.variants[variant].fields;
      return datatype.make(
        variant,
        fields.map((it, i) => this.reify(declared[i].sort, it)),
      );
    }
    if (typeof value === "bigint") return valueTerm(terms, sort, value);
    const [index, element] = [terms.sorts.index(sort), terms.sorts.element(sort)];
    const [indices, base] = this.written(value);
    const lambda = betaReduce(terms, base.lambda, base.args);
    const body = terms.operand(lambda, 0);
    let array =
      terms.loose(body) === 0
        ? terms.lambda(index, this.valueTerm(body))
        : replace(
            terms,
            lambda,
            new Map(symbolsOf(terms, [lambda]).map((symbol) => [symbol, this.valueTerm(symbol)])),
          );
    for (const at of indices.values()) {
      const cell = this.reify(element, this.readNow(sort, value, at));
      array = terms.make(Op.Store, array, this.reify(index, at), cell);
    }
    return array;
  }
}
