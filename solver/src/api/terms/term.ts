/**
 * The object that a caller holds for a term, and what terms of all sorts can do. Each kind of sort
 * adds its operators in a subclass, in ../kinds. The object is only a handle: the work is done by
 * its solver's `Context`.
 */
import { ANY_NUMBER, refuseSurplusIn } from "../arguments";
import type { BitVec } from "../kinds/bit-vector";
import type { Bool } from "../kinds/bool";
import type { Int } from "../kinds/int";
import type { Sort } from "../sorts";
import type { Context } from "./context";
import type { Store } from "./store";
import type { Written } from "./written";

/**
 * A term of class `T`, or a plain value that stands for a constant of the sort that is expected.
 *
 * @example
 * const below = (x: BitVec, limit: Operand<BitVec>) => x.ult(limit); // takes 5, 5n or a term
 */
export type Operand<T extends Term> = T extends BitVec
  ? BitVec | bigint | number
  : T extends Int
    ? Int | bigint | number
    : T extends Bool
      ? Bool | boolean
      : T;

/**
 * An immutable expression of one solver. Its methods build further terms and solve nothing.
 *
 * @example
 * const size = (term: Term): number => term.operands.reduce((sum, it) => sum + size(it), 1);
 */
export abstract class Term {
  static {
    refuseSurplusIn(this.prototype, { substitute: ANY_NUMBER });
  }

  #store: Store;
  #expression: Written;

  /** @internal */
  constructor(
    /** @internal */
    readonly context: Context,
    expression: Written,
  ) {
    this.#store = context.store;
    this.#expression = expression;
  }

  /** @internal The term in its solver's present store. */
  get expression(): Written {
    const { store } = this.context;
    if (this.#store !== store) {
      this.#expression = this.context.mover(this.#store)(this.#expression);
      this.#store = store;
    }
    return this.#expression;
  }

  /** @internal The term in the store that it was last used in, which outlives the solver. */
  get lastKnown(): { readonly store: Store; readonly expression: Written } {
    return { store: this.#store, expression: this.#expression };
  }

  /** The term's sort. */
  get sort(): Sort<this> {
    return this.#store.sortOf(this.#expression.type) as Sort<this>;
  }

  /** The name, if this is a symbol. */
  get name(): string | undefined {
    return this.context.store.nameOf(this.expression);
  }

  /** The value, if this is a constant. That of a bit-vector is unsigned. */
  get value(): boolean | bigint | undefined {
    return this.context.constantValue(this);
  }

  /**
   * The outermost operator, by its name in SMT-LIB where it has one. A term without operands gives
   * `symbol`, `constant` or `parameter`.
   *
   * @example
   * x.add(y, 1).operator; // "bvadd"
   */
  get operator(): string {
    return this.context.structureOf(this).operator;
  }

  /**
   * What the operator is applied to. The only operand of a binder is its body.
   *
   * @example
   * x.add(y, 1).operands.join(" "); // "x y #x01"
   */
  get operands(): Term[] {
    return this.context.structureOf(this).operands.map((it) => this.context.wrap(it));
  }

  /**
   * The numbers that belong to the operator.
   *
   * @example
   * x.extract(7, 4).indices; // [7, 4]
   */
  get indices(): number[] {
    return [...(this.context.structureOf(this).indices ?? [])];
  }

  /** What a binder binds. These terms, and those with one in them, can be looked at but not used. */
  get parameters(): Term[] {
    const { parameters = [] } = this.context.structureOf(this);
    return parameters.map((it) => this.context.wrap(it));
  }

  /** The formula that the two are equal. */
  eq<T extends Term>(this: T, other: Operand<T>): Bool {
    return this.context.operate("=", [this, other]);
  }

  /** The formula that the two differ. */
  ne<T extends Term>(this: T, other: Operand<T>): Bool {
    return this.context.operate("distinct", [this, other]);
  }

  /** Whether the two were built alike, which makes them the same term. */
  same(other: Term): boolean {
    if (!(other instanceof Term) || other.context !== this.context) return false;
    const { term, type } = other.expression;
    return term === this.expression.term && type === this.expression.type;
  }

  /**
   * The term with the first of each pair replaced by the second, which must have the same sort. All
   * are replaced at once and outermost first, so nothing is replaced in what has been put in.
   *
   * @example
   * x.sub(y).substitute([x, y], [y, 1]); // (bvsub y #x01)
   */
  substitute<T extends Term>(
    this: T,
    ...pairs: (readonly [from: Term, to: Term | bigint | number | boolean])[]
  ): T {
    return this.context.substitute(this, pairs);
  }

  /**
   * A term that is equal to this one whatever its symbols stand for, and smaller if the solver's
   * rewrite rules find one. The assertions play no part.
   *
   * @example
   * x.add(y).sub(y).simplify(); // x
   */
  simplify<T extends Term>(this: T): T {
    return this.context.simplify(this);
  }

  /** The term in SMT-LIB's notation. */
  toString(): string {
    return this.context.print(this);
  }

  /** @internal What Node's `console.log` shows. */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.context.isDisposed ? `<a term of sort ${this.sort}>` : this.toString();
  }
}
