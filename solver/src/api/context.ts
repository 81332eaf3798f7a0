import type { Named } from "../formats/script";
import { Builder, type Binder } from "../formats/typed/builder";
import { operate } from "../formats/typed/operators";
import { typeText } from "../formats/typed/print";
import { type Expression, signatureOf, type Type } from "../formats/typed/types";
import { loosen } from "../term/binders";
import { Op } from "../term/operators";
import { Terms } from "../term/terms";
import { expectArgument, shown, SolverError, translatingErrors } from "./errors";
import { checkName, Sort, sortList } from "./sorts";
import { ArrayTerm, BitVec, Bool, Fun, Opaque, Term } from "./terms";
import { termText } from "./text";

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

/** The terms of one solver, and the checks that stand between a caller and the term store. */
export class Context {
  readonly symbols = new Map<string, Expression>();
  private readonly types = new Map<string, Type>();
  private readonly sorts = new Map<Type, Sort>();
  private live: Builder | undefined = new Builder(new Terms());

  get builder(): Builder {
    if (this.live === undefined) throw new SolverError("state", "the solver has been disposed of");
    return this.live;
  }

  /** Terms that the caller still holds keep this object alive, but not what it held. */
  dispose(): void {
    this.live = undefined;
    this.symbols.clear();
  }

  typeOf(sort: Sort): Type {
    expectArgument(sort instanceof Sort, "a sort", sort);
    const { types } = this.builder;
    if (sort.kind === "bool") return types.bool;
    if (sort.kind === "bitvector") return types.bitVector(sort.width!);
    let type = this.types.get(String(sort));
    if (type === undefined) {
      const parts = sort.parts.map((part) => this.typeOf(part));
      type = translatingErrors(() => {
        if (sort.kind === "declared") return types.declare(sort.name!);
        const result = parts.pop()!;
        return sort.kind === "array"
          ? types.array(parts[0], result)
          : types.function(parts, result);
      });
      this.types.set(String(sort), type);
    }
    return type;
  }

  sortOf(type: Type): Sort {
    if (!this.sorts.has(type)) this.sorts.set(type, this.newSort(type));
    return this.sorts.get(type)!;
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

  apply<T extends Term>(target: Term, values: readonly unknown[]): T {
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

  /** The symbol of this name, which is declared if it is new. */
  declare<T extends Term>(name: string, type: Type): T {
    checkName(name);
    this.expectUnclaimed(name, type);
    if (!this.symbols.has(name)) this.symbols.set(name, this.builder.symbol(name, type));
    return this.wrap(this.symbols.get(name)!);
  }

  expectUnclaimed(name: string, type: Type): void {
    const earlier = this.symbols.get(name)?.type ?? type;
    if (earlier === type) return;
    const sorts = `${typeText(earlier)}, not ${typeText(type)}`;
    throw new SolverError("sort", `${shown(name)} is already a symbol of sort ${sorts}`);
  }

  /** Calls `body` on new parameters of the sorts, and binds them in what it returns. */
  bind<T extends Term>(binder: Binder, sorts: unknown, body: unknown): T {
    const types = sortList(sorts).map((sort) => this.typeOf(sort));
    expectArgument(typeof body === "function", "a function that builds the body", body);
    const symbols = types.map(({ sort }) => this.builder.terms.symbol(sort));
    const binding: Binding = { open: true };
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
    }
  }

  /** All symbols, oldest first. */
  named(): Named[] {
    return [...this.symbols].map(([name, symbol]) => ({ name, ...symbol }));
  }

  nameOf({ expression: { term, type } }: Term): string | undefined {
    const { terms } = this.builder;
    const name = terms.op(term) === Op.Symbol ? terms.name(term) : undefined;
    return name !== undefined && this.symbols.get(name)?.type === type ? name : undefined;
  }

  print(term: Term): string {
    return termText(this, term.expression);
  }

  /** What `build` makes of the operands; it has the parameters of them all. */
  derive<T extends Term>(operands: readonly Term[], build: (args: Expression[]) => Expression): T {
    const expression = translatingErrors(() => build(operands.map((it) => it.expression)));
    if (operands.every(({ bindings }) => bindings.length === 0)) return this.wrap(expression);
    return this.wrap(expression, [...new Set(operands.flatMap(({ bindings }) => bindings))]);
  }

  private newSort(type: Type): Sort {
    if (type.kind === "bool") return Sort.bool;
    if (type.kind === "bitvector") return Sort.bitVec(type.width);
    if (type.kind === "declared") return Sort.declared(type.name);
    if (type.kind === "array")
      return Sort.array(this.sortOf(type.index), this.sortOf(type.element));
    const { parameters, result } = signatureOf(type);
    const sorts = parameters.map((parameter) => this.sortOf(parameter));
    return Sort.fun<readonly Term[], Term>(sorts, this.sortOf(result));
  }
}
