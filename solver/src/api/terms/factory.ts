/**
 * The methods of `Solver` that make terms which no other term could make: symbols, constants, binders
 * and operators over lists. They stand apart because they have nothing to do with solving.
 */
import { expectArgument, listOf, refuseSurplusIn } from "../arguments";
import type { ArrayTerm } from "../kinds/array";
import type { BitVec } from "../kinds/bit-vector";
import type { Bool } from "../kinds/bool";
import { constructed, type Data, type Fields, type Variants } from "../kinds/datatype";
import type { Fun } from "../kinds/function";
import type { Int } from "../kinds/int";
import { Sort, type SortsOf } from "../sorts";
import type { Cardinality } from "./cardinality";
import { Context } from "./context";
import { type Operand, Term } from "./term";
import { writtenCopier } from "./translate";
import { unwritten, type Written } from "./written";

/** The part of a solver that makes terms. Symbols stay declared across `pop` and `reset`. */
export abstract class TermFactory {
  static {
    refuseSurplusIn(this.prototype);
  }

  /** @internal */
  readonly context = new Context();
  private unnamed = 0;

  /**
   * The symbol of this name, which is declared if it is new. One name has one sort.
   *
   * @example
   * const hash = solver.declare("hash", Sort.fun([Sort.bitVec(32)], Sort.bitVec(8)));
   */
  declare<T extends Term>(name: string, sort: Sort<T>): T {
    const { store } = this.context;
    return this.context.wrap(unwritten(store.declare(name, store.typeOf(sort))));
  }

  /** A new symbol, with a name that no other has. */
  fresh<T extends Term>(sort: Sort<T>): T {
    while (this.context.store.symbols.has(`_${this.unnamed}`)) this.unnamed++;
    return this.declare(`_${this.unnamed}`, sort);
  }

  /** Declares a Boolean symbol. */
  bool(name: string): Bool {
    return this.declare(name, Sort.bool);
  }

  /** Declares a bit-vector symbol. */
  bitVec(name: string, width: number): BitVec {
    return this.declare(name, Sort.bitVec(width));
  }

  /** Declares an integer symbol. */
  int(name: string): Int {
    return this.declare(name, Sort.int);
  }

  /** Declares an array symbol. */
  array<I extends Term, E extends Term>(
    name: string,
    index: Sort<I>,
    element: Sort<E>,
  ): ArrayTerm<I, E> {
    return this.declare(name, Sort.array(index, element));
  }

  /** The symbol of this name, declared or parsed, if there is one. Given a sort, it must have it. */
  lookup<T extends Term = Term>(name: string, sort?: Sort<T>): T | undefined {
    const { store } = this.context;
    const symbol = store.symbols.get(name);
    if (symbol && sort) store.expectDeclarable(name, store.typeOf(sort));
    return symbol && this.context.wrap<T>(unwritten(symbol));
  }

  /** All symbols, oldest first. */
  symbols(): Term[] {
    return this.context.store.named().map((symbol) => this.context.wrap(unwritten(symbol)));
  }

  /**
   * A constant. A string is SMT-LIB's `#b…` or `#x…`, whose digits give the width.
   *
   * @example
   * solver.constant(-1, 8).same(solver.constant("#xff")); // true
   */
  constant(value: boolean): Bool;
  constant(value: bigint | number, width: number): BitVec;
  constant(text: string): BitVec;
  constant(value: boolean | bigint | number | string, width?: number): Term {
    const { context } = this;
    if (typeof value === "boolean") {
      expectArgument(width === undefined, "no width for a Boolean constant", width);
      return context.operand(value, context.builder.types.bool);
    }
    if (typeof value !== "string") {
      expectArgument(typeof value === "number" || typeof value === "bigint", "a constant", value);
      return context.operand(value, context.store.typeOf(Sort.bitVec(width!)));
    }
    const isLiteral = /^#(b[01]+|x[\da-fA-F]+)$/.test(value);
    expectArgument(isLiteral, "#b and binary digits, or #x and hexadecimal ones", value);
    const bits = (value.length - 2) * (value[1] === "b" ? 1 : 4);
    expectArgument((width ?? bits) === bits, `no width or ${bits}, as the digits give it`, width);
    return this.constant(BigInt(`0${value.slice(1)}`), bits);
  }

  /**
   * An integer constant. Where an integer is expected, a plain number or `bigint` does as well.
   *
   * @example
   * const cost = isExpress.ite(solver.integer(12), 5);
   */
  integer(value: bigint | number): Int {
    expectArgument(typeof value === "number" || typeof value === "bigint", "a number", value);
    return this.context.operand(value, this.context.builder.types.int) as Int;
  }

  /**
   * The value of a datatype that a variant makes of its fields.
   *
   * @example
   * solver.construct(Light, "red");
   * solver.construct(Point, "Point", { x: 1, y: height });
   */
  construct<V extends Variants, Name extends keyof V & string>(
    sort: Sort<Data<V>>,
    variant: Name,
    fields?: Fields<V[Name]>,
  ): Data<V> {
    return constructed(this.context, sort, variant, fields ?? {});
  }

  /** The array that holds one element at every index. */
  constantArray<I extends Term, E extends Term>(index: Sort<I>, element: E): ArrayTerm<I, E> {
    const { context } = this;
    const type = context.store.typeOf(Sort.array(index, context.own(element).sort));
    return context.compose({ operator: "constant-array", operands: [element.expression] }, type);
  }

  /** The conjunction; `true` if there is no formula. */
  and(formulas: Iterable<Operand<Bool>>): Bool {
    return this.connective("and", formulas);
  }

  /** The disjunction; `false` if there is no formula. */
  or(formulas: Iterable<Operand<Bool>>): Bool {
    return this.connective("or", formulas);
  }

  /** The formula that no two of the terms are equal. */
  distinct<T extends Term>(terms: Iterable<T>): Bool {
    const list = listOf(terms).map((term) => this.context.own(term));
    return list.length < 2 ? this.constant(true) : this.context.operate("distinct", list);
  }

  /**
   * The formula that no more than `count` of the formulas hold. One that is listed twice counts twice.
   *
   * @example
   * solver.assert(solver.atMost(meetingsInRoom, 1));
   */
  atMost(formulas: Iterable<Operand<Bool>>, count: number): Bool {
    return this.cardinality("at-most", formulas, count);
  }

  /** The formula that `count` of the formulas hold, or more. */
  atLeast(formulas: Iterable<Operand<Bool>>, count: number): Bool {
    return this.cardinality("at-least", formulas, count);
  }

  /** The formula that `count` of the formulas hold, and no more. */
  exactly(formulas: Iterable<Operand<Bool>>, count: number): Bool {
    return this.cardinality("exactly", formulas, count);
  }

  /**
   * A function with a body, like `define-fun`. The callback runs once, on the parameters.
   *
   * @example
   * const max = solver.define([byte, byte], (a, b) => a.ugt(b).ite(a, b));
   */
  define<const P extends readonly Term[], R extends Term>(
    parameters: SortsOf<P>,
    body: (...parameters: P) => R,
  ): Fun<P, R> {
    return this.context.bind("function", parameters, body);
  }

  /**
   * The array whose element at each index is what the callback builds.
   *
   * @example
   * const cleared = solver.lambda(address, (i) => i.ult(length).ite(0, memory.select(i)));
   */
  lambda<I extends Term, E extends Term>(index: Sort<I>, body: (index: I) => E): ArrayTerm<I, E> {
    return this.context.bind("lambda", [index], body);
  }

  /**
   * The formula that the body holds for all values of the sorts.
   *
   * @example
   * solver.assert(solver.forall([byte], (x) => x.and(mask).eq(x)));
   */
  forall<const P extends readonly Term[]>(
    variables: SortsOf<P>,
    body: (...variables: P) => Operand<Bool>,
  ): Bool {
    return this.context.bind("forall", variables, body);
  }

  /** The formula that the body holds for some values of the sorts. */
  exists<const P extends readonly Term[]>(
    variables: SortsOf<P>,
    body: (...variables: P) => Operand<Bool>,
  ): Bool {
    return this.context.bind("exists", variables, body);
  }

  /**
   * This solver's copy of another's term. Each symbol in it must be declared here, with its sort.
   *
   * @example
   * const copy = solver.clone();
   * copy.assert(copy.match(x).eq(0));
   */
  match<T extends Term>(term: T): T {
    expectArgument(term instanceof Term, "a term", term);
    const expression = term.context.closed(term);
    if (term.context === this.context) return term;
    const copy = writtenCopier(term.context.store, this.context.store);
    return this.context.wrap(copy(expression));
  }

  private connective(name: "and" | "or", formulas: Iterable<Operand<Bool>>): Bool {
    const operands = this.operandsOf(formulas);
    if (operands.length === 0) return this.constant(name === "and");
    return this.context.compose({ operator: name, operands });
  }

  private cardinality(operator: Cardinality, formulas: Iterable<unknown>, count: number): Bool {
    const operands = this.operandsOf(formulas);
    expectArgument(Number.isSafeInteger(count) && count >= 0, "a count from 0 up", count);
    return this.context.compose({ operator, operands, indices: [count] });
  }

  private operandsOf(formulas: Iterable<unknown>): Written[] {
    const { bool } = this.context.builder.types;
    return listOf(formulas).map((formula) => this.context.operand(formula, bool).expression);
  }
}
