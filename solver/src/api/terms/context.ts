/**
 * The terms of one solver, and the checks that stand between a caller and the term store: that a
 * term is this solver's, that a parameter is still inside its binder, and that a number fits.
 *
 * The store can be replaced, as ../garbage.ts explains. A term moves to the new one when it is next
 * used, and JavaScript's garbage collector frees the old one once no term is left in it.
 */
import { type Binder, type Builder, expectType } from "../../typed/builder";
import { typeText } from "../../typed/print";
import type { Type } from "../../typed/types";
import { expectArgument } from "../arguments";
import { shown, SolverError, translatingErrors } from "../errors";
import { kindOf } from "../kinds";
import type { Bool } from "../kinds/bool";
import { sortList } from "../sorts";
import { termText } from "../text";
import { plainValue } from "../values";
import { Store } from "./store";
import { substitute } from "./substitute";
import { Term } from "./term";
import { type CopyWritten, writtenCopier } from "./translate";
import { type Binding, compose, type Structure, unwritten, type Written } from "./written";

export class Context {
  private live: Store | undefined = new Store();
  private movers = new WeakMap<Store, CopyWritten>();
  /** How many callbacks of binders are running. */
  private openBinders = 0;

  get store(): Store {
    if (this.live === undefined) throw new SolverError("state", "the solver has been disposed of");
    return this.live;
  }

  get builder(): Builder {
    return this.store.builder;
  }

  get isDisposed(): boolean {
    return this.live === undefined;
  }

  /** A parameter is a nameless symbol of the present store, so it must not move. */
  get canRenew(): boolean {
    return this.openBinders === 0;
  }

  /** Goes on in a new store that holds only the symbols. */
  renew(): void {
    const earlier = this.store;
    this.live = new Store();
    this.live.inherit(earlier);
    this.movers = new WeakMap();
  }

  /** What copies the expressions of an earlier store to the present one. */
  mover(earlier: Store): CopyWritten {
    if (!this.movers.has(earlier)) this.movers.set(earlier, writtenCopier(earlier, this.store));
    return this.movers.get(earlier)!;
  }

  dispose(): void {
    this.live = undefined;
    this.movers = new WeakMap();
  }

  wrap<T extends Term>(expression: Written): T {
    const { termClass } = kindOf(expression.type);
    return new termClass(this, expression) as T;
  }

  /** Checks that a value is a term of this solver. */
  member(value: unknown): Term {
    if (!(value instanceof Term)) {
      throw new SolverError("argument", `expected a term, but got ${shown(value)}`);
    }
    if (value.context !== this) {
      throw new SolverError("foreign", "the term belongs to another solver; see Solver.match");
    }
    return value;
  }

  /** Checks that a value is a term that may be used here and now. */
  own(value: unknown): Term {
    const term = this.member(value);
    if (term.expression.bindings.some(({ open }) => !open)) {
      throw new SolverError("foreign", "a parameter is used outside the callback that binds it");
    }
    return term;
  }

  /** Like `own`, for a term that must have a meaning by itself. */
  closed(value: unknown): Written {
    return expectClosed(this.own(value).expression);
  }

  /** A term as it is, or a plain value as a constant of the type. */
  operand(value: unknown, type: Type): Term {
    if (typeof value === "boolean") return this.wrap(unwritten(this.builder.boolean(value)));
    if (typeof value !== "number" && typeof value !== "bigint") return this.own(value);
    const { numeral } = kindOf(type);
    if (numeral === undefined) {
      throw new SolverError("sort", `the number ${value} cannot have sort ${typeText(type)}`);
    }
    const exact = typeof value === "bigint" || Number.isSafeInteger(value);
    expectArgument(exact, "a bigint or a whole number below 2^53", value);
    return this.wrap(unwritten(numeral(this.builder, type, BigInt(value))));
  }

  /** Checks that the values can be asserted. */
  formulas(values: readonly unknown[]): Bool[] {
    const { bool } = this.builder.types;
    return values.map((value) => {
      const formula = this.operand(value, bool);
      translatingErrors(() => expectType("the formula", this.closed(formula), bool));
      return formula as Bool;
    });
  }

  /** Applies an operator. Plain values take the sort of the first operand. */
  operate<T extends Term>(operator: string, values: readonly unknown[], indices?: number[]): T {
    const { type } = this.own(values[0]).expression;
    const operands = values.map((value) => this.operand(value, type).expression);
    return this.compose({ operator, operands, indices });
  }

  compose<T extends Term>(structure: Structure, type?: Type): T {
    return this.wrap(translatingErrors(() => compose(this.builder, structure, type)));
  }

  /** Calls `build` on new parameters of the sorts, and binds them in what it returns. */
  bind<T extends Term>(operator: Binder, sorts: unknown, build: unknown): T {
    const { builder, store } = this;
    const types = sortList(sorts).map((sort) => store.typeOf(sort));
    expectArgument(typeof build === "function", "a function that builds the body", build);
    const binding: Binding = { open: true };
    const parameters = types.map((type) =>
      unwritten({ term: builder.terms.symbol(type.sort), type }, [binding]),
    );
    this.openBinders++;
    try {
      const returned: unknown = build(...parameters.map((parameter) => this.wrap(parameter)));
      const body = this.operand(returned, builder.types.bool).expression;
      if (body.type.kind === "function") {
        throw new SolverError("sort", "a body cannot be a function");
      }
      return this.compose({ operator, operands: [body], parameters });
    } finally {
      binding.open = false;
      this.openBinders--;
    }
  }

  structureOf({ expression }: Term): Structure {
    return expression.structure ?? this.store.inspector.structureOf(expression);
  }

  constantValue({ expression }: Term): boolean | bigint | undefined {
    const { terms } = this.store;
    const { term, type, structure } = expression;
    if (structure !== undefined) return undefined;
    if (!terms.isConstant(term) && !terms.isNumeral(term)) return undefined;
    return plainValue(type, terms.value(term)) as boolean | bigint;
  }

  substitute<T extends Term>(term: T, pairs: readonly unknown[]): T {
    const { expression } = this.own(term);
    const checked = pairs.map((pair, i): [Written, Written] => {
      const isPair = Array.isArray(pair) && pair.length === 2;
      expectArgument(isPair, "a pair of a term and its replacement", pair);
      const from = this.own(pair[0]).expression;
      const to = this.operand(pair[1], from.type).expression;
      translatingErrors(() => expectType(`the replacement in pair ${i + 1}`, to, from.type));
      return [from, to];
    });
    return this.wrap(translatingErrors(() => substitute(this.builder, expression, checked)));
  }

  simplify<T extends Term>(original: T): T {
    const { term, type, bindings } = this.own(original).expression;
    const simpler = this.store.simplifier.simplify(term);
    const isLeaf = this.store.terms.arity(simpler) === 0;
    if (simpler === term && !isLeaf) return original;
    return this.wrap(unwritten({ term: simpler, type }, bindings));
  }

  print(term: Term): string {
    return termText(this.store, term.expression);
  }
}

export function expectClosed(expression: Written): Written {
  if (expression.bindings.length === 0) return expression;
  throw new SolverError("foreign", "a term with a parameter in it can only be part of a body");
}
