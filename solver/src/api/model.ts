/**
 * A model that is independent of its solver. The engine's own model lives in its SAT core and its
 * preprocessor, and goes with the next change. So the value of each symbol is copied to a term store
 * of the model's own, and each term that the model is asked about is copied there to be evaluated.
 */
import { Engine } from "../engine/engine";
import { evaluatorOf } from "../procedures/model";
import type { Options } from "../procedures/options";
import type { Evaluator } from "../term/evaluator";
import type { Term as StoredTerm } from "../term/terms";
import { universeOf } from "../term/universe";
import { replace, symbolsOf } from "../term/walk";
import type { Expression } from "../typed/types";
import { refuseSurplusIn } from "./arguments";
import { SolverError } from "./errors";
import type { BitVec } from "./kinds/bit-vector";
import { type Context, expectClosed } from "./terms/context";
import type { Opaque } from "./kinds/declared";
import type { Sort } from "./sorts";
import { Store } from "./terms/store";
import type { Term } from "./terms/term";
import { type Translate, translator } from "./terms/translate";
import type { Base } from "./text";
import { type AnyValue, type Valuation, type ValueOf, ValueReader } from "./values";

/**
 * The values that one check found. It stays valid whatever happens to the solver, `dispose`
 * included. A symbol that was declared later is zero in it.
 *
 * @example
 * const model = solver.model();
 * solver.assert(x.ne(model.value(x)));
 * solver.check();
 * model.value(x); // still the first solution
 */
export class Model {
  static {
    refuseSurplusIn(this.prototype);
  }

  readonly #context: Context;
  readonly #options: Options;
  readonly #store = new Store();
  readonly #translators = new WeakMap<Store, Translate>();
  /** The values of the symbols that there were at the check, as terms without symbols. */
  readonly #values = new Map<StoredTerm, StoredTerm>();
  readonly #symbolCount: number;
  readonly #evaluator: Evaluator;
  readonly #reader: ValueReader;

  /** @internal */
  constructor(context: Context, found: Valuation, options: Options) {
    this.#context = context;
    this.#options = { ...options, produceProofs: false };
    const translate = this.#translatorFrom(context.store);
    for (const [name, { term, type }] of context.store.symbols) {
      const value = translate({ term: found.valueTerm(term), type });
      this.#values.set(this.#store.symbols.get(name)!.term, value.term);
    }
    this.#symbolCount = this.#values.size;
    for (const [term, { type }] of context.builder.reservations) {
      const value = translate({ term: found.valueTerm(term), type });
      this.#values.set(translate({ term, type }).term, value.term);
    }
    const [{ sorts }, { terms }] = [context.store.terms, this.#store];
    for (const sort of sorts.allDeclared()) {
      const size = terms.integer(BigInt(found.sizeOf(sort)));
      this.#values.set(terms.sizeSymbol(terms.sorts.declared(sorts.name(sort))), size);
    }
    this.#evaluator = evaluatorOf(
      this.#store.terms,
      (symbol) => this.#values.get(symbol),
      (formula) => this.#holds(formula),
    );
    this.#reader = new ValueReader(this.#store, this.#evaluator, this.#options);
  }

  /** The value of any term of the solver. That of a bit-vector is unsigned. */
  value<T extends Term>(term: T): ValueOf<T> {
    return this.#reader.value(this.#copy(term)) as ValueOf<T>;
  }

  /** The value of a bit-vector in two's complement: `-1n` for all ones. */
  signedValue(term: BitVec): bigint {
    return this.#reader.signedValue(this.#copy(term));
  }

  /**
   * How many values a declared sort has. They are the numbers below that.
   *
   * @example
   * model.size(Sort.declared("User")); // 2
   */
  size(sort: Sort<Opaque>): number {
    const type = this.#store.typeOf(sort);
    if (type.kind !== "declared") {
      throw new SolverError("sort", `only a declared sort has a size in a model, not ${sort}`);
    }
    return this.#evaluator.sizeOf(type.sort);
  }

  /** A value in SMT-LIB's notation, such as `#b1111`, `#xf` or `(_ bv15 4)`. */
  valueText(term: Term, base?: Base): string {
    return this.#reader.valueText(this.#copy(term), base);
  }

  /**
   * The name and value of each symbol, oldest first.
   *
   * @example
   * Object.fromEntries(model.entries()); // { x: 171n, p: true }
   */
  entries(): [name: string, value: AnyValue][] {
    const symbols = this.#store.named().slice(0, this.#symbolCount);
    return symbols.map((symbol) => [symbol.name, this.#reader.value(symbol)]);
  }

  /** Every symbol's value, as `get-model` prints them. */
  toString(base?: Base): string {
    return this.#reader.modelText(base, this.#symbolCount);
  }

  /** @internal What Node's `console.log` shows. */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }

  #copy(term: Term): Expression {
    const { store, expression } = this.#context.member(term).lastKnown;
    return this.#translatorFrom(store)(expectClosed(expression));
  }

  #translatorFrom(source: Store): Translate {
    if (source.symbols.size > this.#store.symbols.size) this.#store.inherit(source);
    if (!this.#translators.has(source)) {
      this.#translators.set(source, translator(source, this.#store));
    }
    return this.#translators.get(source)!;
  }

  /** A quantified formula cannot be computed, so it is solved with its symbols' values put in. */
  #holds(formula: StoredTerm): boolean {
    const { terms } = this.#store;
    const symbols = symbolsOf(terms, [formula]);
    const values = new Map(symbols.map((symbol) => [symbol, this.#evaluator.valueTerm(symbol)]));
    const engine = new Engine(terms, this.#options);
    try {
      const sentence = replace(terms, formula, values);
      engine.assert(universeOf(terms, sentence, this.#evaluator.sizeOf));
      const answer = engine.check([sentence]);
      if (answer.status !== "unknown") return answer.status === "sat";
      throw new SolverError("limit", `a quantified formula was not decided: ${answer.reason}`);
    } finally {
      engine.release();
    }
  }
}
