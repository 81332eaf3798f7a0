/**
 * What a name means where it is used, and what it gives when it is applied.
 *
 * A name is local, or declared, or an operator, and the first of these that it can be wins. A declared
 * name may be overloaded; a use must then fit exactly one of its meanings. Where solvers resolve a
 * name differently, the use is refused. Errors are `TypingError`s, which the reader gives a place.
 */
import { shift } from "../../term/binders";
import { type Builder, expectType } from "../../typed/builder";
import { divisibleBy, INTEGER_ROWS } from "../../typed/integers";
import { operate, type Operator, TYPED_OPERATORS } from "../../typed/operators";
import { symbolText } from "../../typed/print";
import { type Expression, resultFor, type Type, TypingError } from "../../typed/types";
import { excerpt } from "../text/source";
import { applyMember, membersNamed } from "./members";
import type { Binding, Scope } from "./scope";

/** What stands first in an application. `result` is the sort of `(as f S)`. */
export type Head = { readonly result?: Type } & (
  | { readonly kind: "operator"; readonly operator: Operator; readonly indices: readonly number[] }
  | { readonly kind: "function"; readonly name: string; readonly binding: Binding }
  /** Its index, unlike any other operator's, may be of any size. */
  | { readonly kind: "divisible"; readonly divisor: bigint }
  /** A name that some datatype has as a constructor, selector or tester. */
  | { readonly kind: "member"; readonly name: string }
  | { readonly kind: "lambda"; readonly lambda: Expression }
  | { readonly kind: "constant-array"; readonly type: Type }
);

export class Symbols {
  /** How many bound variables are in scope. */
  binders = 0;

  constructor(
    private readonly scope: Scope,
    private readonly builder: Builder,
  ) {}

  /** A name that stands without arguments, with the sort that `as` gives it, if any. */
  value(name: string, binding: Binding, sort?: Type): Expression {
    const chosen = this.isOverloaded(name, binding)
      ? this.choose(name, (type) => (sort ? type.family === sort.family : type.kind !== "function"))
      : binding;
    return this.inScope(chosen);
  }

  hasMembers(name: string): boolean {
    return membersNamed(this.scope, name).length > 0;
  }

  /** A name that has members, with or without arguments. A declared symbol of that name may fit instead. */
  member(name: string, args: readonly Expression[], result?: Type): Expression {
    const { builder, scope } = this;
    const value = applyMember(builder, scope, name, args, result);
    if (value !== undefined) return value;
    const binding = scope.lookUp(name)!;
    return args.length > 0
      ? this.call(name, binding, args, result)
      : this.value(name, binding, result);
  }

  apply(head: Head, args: readonly Expression[]): Expression {
    const value = this.applied(head, args);
    if (head.result !== undefined) expectType("the application", value, head.result);
    return value;
  }

  private applied(head: Head, args: readonly Expression[]): Expression {
    const { builder } = this;
    switch (head.kind) {
      case "operator":
        if (head.indices.length > 0) this.expectNoRival(head.operator.name, args);
        return operate(builder, head.operator, args, head.indices);
      case "divisible":
        if (args.length !== 1) throw new TypingError("arity", "divisible takes 1 operand");
        this.expectNoRival("divisible", args);
        expectType("operand 1 of divisible", args[0], builder.types.int);
        return divisibleBy(builder, args[0].term, head.divisor);
      case "function":
        return this.call(head.name, head.binding, args, head.result);
      case "member":
        expectArguments(head.name, args);
        return this.member(head.name, args, head.result);
      case "lambda":
        expectArguments("the lambda", args);
        return builder.apply("the lambda", head.lambda, args);
      case "constant-array":
        if (args.length !== 1) throw new TypingError("arity", "a constant array takes 1 operand");
        this.expectNoRival("const", args);
        return builder.constantArray(head.type, args[0]);
    }
  }

  private call(
    name: string,
    latest: Binding,
    args: readonly Expression[],
    result?: Type,
  ): Expression {
    expectArguments(name, args);
    const binding = this.isOverloaded(name, latest)
      ? this.choose(name, (type) => {
          const found = resultFor(type, args);
          return found !== undefined && found.family === (result ?? found).family;
        })
      : latest;
    const { expression } = binding;
    const value = this.builder.apply(name, this.inScope(binding), args);
    const isDeclaredFunction = expression.type.kind === "function" && binding.ordinal > 0;
    if (!isDeclaredFunction && mayBeBuiltIn(name, [...args, value])) throw twoReadings(name);
    return value;
  }

  /** In `(_ extract 1 0)` and `(as const S)`, z3 prefers a function of that name. */
  private expectNoRival(name: string, args: readonly Expression[]): void {
    const binding = this.scope.lookUp(name);
    if (binding === undefined) return;
    const rivals = binding.ordinal > 0 ? this.scope.declared(name) : [binding];
    if (rivals.some(({ expression }) => resultFor(expression.type, args))) throw twoReadings(name);
  }

  private isOverloaded(name: string, binding: Binding): boolean {
    return binding.ordinal > 0 && this.scope.isOverloaded(name);
  }

  private choose(name: string, fits: (type: Type) => boolean): Binding {
    const fitting = this.scope.declared(name).filter(({ expression }) => fits(expression.type));
    if (fitting.length === 1) return fitting[0];
    const reason =
      fitting.length === 0
        ? `none of the meanings of ${shown(name)} fits here`
        : `${shown(name)} has ${fitting.length} meanings here: choose one with (as ${shown(name)} SORT)`;
    throw new TypingError("sort", reason);
  }

  /** A binding's expression, with its de Bruijn indices counted from here. */
  private inScope(binding: Binding): Expression {
    const { terms } = this.builder;
    const { expression } = binding;
    const distance = this.binders - binding.binders;
    if (distance === 0 || terms.loose(expression.term) === 0) return expression;
    let shifted = (binding.shifted ??= new Map<number, Expression>()).get(distance);
    if (shifted === undefined) {
      shifted = { term: shift(terms, expression.term, distance), type: expression.type };
      binding.shifted.set(distance, shifted);
    }
    return shifted;
  }
}

/** Away from integers, a script may use the names of their operators for its own. */
function mayBeBuiltIn(name: string, argsAndResult: readonly Expression[]): boolean {
  if (TYPED_OPERATORS.get(name)?.indices !== 0) return false;
  const hasInteger = argsAndResult.some(({ type }) => type.kind === "int");
  return hasInteger || !Object.hasOwn(INTEGER_ROWS, name);
}

function expectArguments(name: string, args: readonly Expression[]): void {
  if (args.length > 0) return;
  throw new TypingError("arity", `${excerpt(name)} is applied to no argument`);
}

function twoReadings(name: string): TypingError {
  const reason = `${shown(name)} is both built in and named here, and solvers differ on which is meant`;
  return new TypingError("operator", reason);
}

export function shown(name: string): string {
  return excerpt(symbolText(name));
}
