import type { Binder, Builder } from "../typed/builder";
import { operate } from "../typed/operators";
import { typeText } from "../typed/print";
import { type Expression, signatureOf, type Type } from "../typed/types";
import { loosen } from "../term/binders";
import { Op } from "../term/operators";
import { expectArgument, shown, SolverError, translatingErrors } from "./errors";
import { sortList } from "./sorts";
import { Store } from "./store";
import { ArrayTerm, BitVec, Bool, Fun, Opaque, Term } from "./terms";
import { termText } from "./text";
import { type Translate, translator } from "./translate";

/** One call of a binder's callback. Its parameters may be used while it is open. */
export interface Binding {
  open: boolean;
}

const CLOSED: readonly Binding[] = [];
const CLASSES: Record<Type["kind"], new (...args: ConstructorParameters<typeof Term>) => Term> = {
  bool: Bool,
  bitvector: BitVec,
  array: ArrayTerm,
  function: Fun,
  declared: Opaque,
};

/**
 * The terms of one solver, and the checks that stand between a caller and the term store. The store
 * can be replaced: a term moves to the new one when it is next used, and the garbage collector frees
 * the old one once no term is left in it.
 */
export class Context {
  private live: Store | undefined = new Store();
  private movers = new WeakMap<Store, Translate>();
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
    this.live.builder.signs = earlier.builder.signs;
    this.movers = new WeakMap();
  }

  /** What copies the expressions of an earlier store to the present one. */
  mover(earlier: Store): Translate {
    if (!this.movers.has(earlier)) this.movers.set(earlier, translator(earlier, this.store));
    return this.movers.get(earlier)!;
  }

  dispose(): void {
    this.live = undefined;
    this.movers = new WeakMap();
  }

  wrap<T extends Term>(expression: Expression, bindings = CLOSED): T {
    return new CLASSES[expression.type.kind](this, expression, bindings) as T;
  }

  /** Checks that a value is a term that may be used here and now. */
  own(value: unknown): Term {
    if (!(value instanceof Term)) {
      throw new SolverError("argument", `expected a term, but got ${shown(value)}`);
    }
    if (value.context !== this) {
      throw new SolverError("foreign", "the term belongs to another solver; see Solver.match");
    }
    if (value.bindings.some(({ open }) => !open)) {
      throw new SolverError("foreign", "a parameter is used outside the callback that binds it");
    }
    return value;
  }

  /** Like `own`, for a term that must have a meaning by itself. */
  closed(value: unknown): Expression {
    const { expression, bindings } = this.own(value);
    if (bindings.length === 0) return expression;
    throw new SolverError("foreign", "a term with a parameter in it can only be part of a body");
  }

  /** A term as it is, or a plain value as a constant of the type. */
  operand(value: unknown, type: Type): Term {
    if (typeof value === "boolean") return this.wrap(this.builder.boolean(value));
    if (typeof value !== "number" && typeof value !== "bigint") return this.own(value);
    if (type.kind !== "bitvector") {
      throw new SolverError("sort", `the number ${value} cannot have sort ${typeText(type)}`);
    }
    const exact = typeof value === "bigint" || Number.isSafeInteger(value);
    expectArgument(exact, "a bigint or a whole number below 2^53", value);
    const number = BigInt(value);
    const fits = number === BigInt[number < 0n ? "asIntN" : "asUintN"](type.width, number);
    if (!fits) throw new SolverError("sort", `${value} does not fit in ${type.width} bits`);
    return this.wrap(this.builder.constant(type.width, number));
  }

  /** An array or function, then the values as terms of the sorts that it has level by level. */
  withParts(target: Term, values: readonly unknown[]): Term[] {
    let { type } = target.expression;
    const isStore = type.kind === "array" && values.length === 2;
    const parts = values.map((value, i) => {
      if (!("index" in type) || (isStore && i === 1)) return this.operand(value, type);
      const { index } = type;
      type = type.element;
      return this.operand(value, index);
    });
    return [target, ...parts];
  }

  /** Applies an SMT-LIB operator. Plain values take the sort of the first operand. */
  operate<T extends Term>(name: string, values: readonly unknown[], indices?: number[]): T {
    const { type } = this.own(values[0]).expression;
    const operands = values.map((value) => this.operand(value, type));
    return this.derive(operands, (args) => operate(this.builder, name, args, indices));
  }

  applied<T extends Term>(target: Term, values: readonly unknown[]): T {
    const { length } = signatureOf(this.own(target).expression.type).parameters;
    const name = this.nameOf(target) ?? "the function";
    if (values.length !== length) {
      const wanted = `${length} argument${length === 1 ? "" : "s"}`;
      throw new SolverError("argument", `${name} takes ${wanted}, not ${values.length}`);
    }
    return this.derive(this.withParts(target, values), ([fun, ...args]) =>
      this.builder.apply(name, fun, args),
    );
  }

  /** A formula as one bit, or the reverse: the term store does not tell them apart. */
  retyped<T extends Term>(value: Term, kind: "bool" | "bitvector"): T {
    const { types } = this.builder;
    const type = kind === "bool" ? types.bool : types.bitVector(1);
    return this.derive([this.own(value)], ([{ term }]) => ({ term, type }));
  }

  /** Calls `body` on new parameters of the sorts, and binds them in what it returns. */
  bind<T extends Term>(binder: Binder, sorts: unknown, body: unknown): T {
    const types = sortList(sorts).map((sort) => this.store.typeOf(sort));
    expectArgument(typeof body === "function", "a function that builds the body", body);
    const symbols = types.map(({ sort }) => this.builder.terms.symbol(sort));
    const binding: Binding = { open: true };
    this.openBinders++;
    try {
      const parameters = symbols.map((term, i) => this.wrap({ term, type: types[i] }, [binding]));
      const { expression, bindings } = this.operand(body(...parameters), this.builder.types.bool);
      if (expression.type.kind === "function") {
        throw new SolverError("sort", "a body cannot be a function");
      }
      const term = loosen(this.builder.terms, symbols, expression.term);
      const loose = { term, type: expression.type };
      const bound = translatingErrors(() => this.builder.bind(binder, types, loose));
      return this.wrap(
        bound,
        bindings.filter((other) => other !== binding),
      );
    } finally {
      binding.open = false;
      this.openBinders--;
    }
  }

  nameOf({ expression: { term, type } }: Term): string | undefined {
    const { terms, symbols } = this.store;
    const name = terms.op(term) === Op.Symbol ? terms.name(term) : undefined;
    return name !== undefined && symbols.get(name)?.type === type ? name : undefined;
  }

  print(term: Term): string {
    return termText(this.store, term.expression);
  }

  /** What `build` makes of the operands; it has the parameters of them all. */
  derive<T extends Term>(operands: readonly Term[], build: (args: Expression[]) => Expression): T {
    const expression = translatingErrors(() => build(operands.map((it) => it.expression)));
    if (operands.every(({ bindings }) => bindings.length === 0)) return this.wrap(expression);
    return this.wrap(expression, [...new Set(operands.flatMap(({ bindings }) => bindings))]);
  }
}
