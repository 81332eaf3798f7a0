/**
 * Builds symbols, constants, applications and binders, and checks their types; the operators are in
 * operators.ts. The readers and the library all build through here, so they accept the same terms
 * and give the same errors. Nothing is simplified, since tscheck reads the user's file by itself
 * and must arrive at the same terms.
 */
import { shift } from "../term/binders";
import { Op } from "../term/operators";
import type { Sort } from "../term/sorts";
import { FALSE, type Term, type Terms, TRUE } from "../term/terms";
import { typeText } from "./print";
import {
  type Expression,
  indicesOf,
  needsMore,
  signatureOf,
  type Type,
  Types,
  TypingError,
} from "./types";

export type Binder = "forall" | "exists" | "lambda" | "function";

export class Builder {
  readonly types: Types;
  /** The symbols that `reserved` has given, each with its name there. */
  readonly reservations = new Map<Term, { readonly name: string; readonly type: Type }>();
  private readonly symbols = new Map<Sort, Map<string, Term>>();

  constructor(readonly terms: Terms) {
    this.types = new Types(terms.sorts);
  }

  /**
   * The symbol of this name and sort. A certificate identifies a symbol by those two, so asking
   * again gives the same term. The meanings of an overloaded name may share a sort, so from the
   * second on their `ordinal` is added to the name, after a backslash, which no declared name
   * holds.
   */
  symbol(name: string, type: Type, ordinal = 1): Expression {
    if (/[|\\]/.test(name)) {
      throw new TypingError("operator", `the name ${name} holds a bar or a backslash`);
    }
    return { term: this.named(ordinal === 1 ? name : `${name}\\${ordinal}`, type.sort), type };
  }

  /** A symbol for something that the standard leaves open. No problem can declare its name. */
  reserved(name: string, type: Type): Term {
    const term = this.named(`\\${name}`, type.sort);
    this.reservations.set(term, { name, type });
    return term;
  }

  integer(value: bigint): Expression {
    return { term: this.terms.integer(value), type: this.types.int };
  }

  boolean(value: boolean): Expression {
    return { term: value ? TRUE : FALSE, type: this.types.bool };
  }

  /** The constant `value` modulo 2^width. */
  constant(width: number, value: bigint): Expression {
    const type = this.types.bitVector(width);
    return { term: this.terms.constant(width, value), type };
  }

  /** The array of this type that holds `element` everywhere. */
  constantArray(type: Type, element: Expression): Expression {
    if (type.kind !== "array") {
      throw new TypingError("sort", `a constant array needs an array sort, not ${typeText(type)}`);
    }
    const { terms } = this;
    const { indices, element: elementType } = indicesOf(type);
    expectType("the element of the constant array", element, elementType);
    const body = shift(terms, element.term, indices.length);
    return {
      term: indices.reduceRight((inner, { sort }) => terms.lambda(sort, inner), body),
      type,
    };
  }

  /**
   * Applies a function to all its arguments, or reads an array at one index or more.
   *
   * @param partly Whether arguments may be left for later.
   */
  apply(name: string, target: Expression, args: readonly Expression[], partly = false): Expression {
    let { term, type } = target;
    for (let i = 0; i < args.length; i++) {
      if (type.kind !== "array" && type.kind !== "function") throw wrongCount(name, target, args);
      if (args[i].type !== type.index) {
        expectType(`argument ${i + 1} of ${name}`, args[i], type.index);
      }
      if (i === args.length - 1 && needsMore(type) && !partly) throw wrongCount(name, target, args);
      term = this.terms.make(Op.Select, term, args[i].term);
      type = type.element;
    }
    return { term, type };
  }

  /** Binds the body's loose variables, which have these types; the last is de Bruijn index 0. */
  bind(binder: Binder, variables: readonly Type[], body: Expression): Expression {
    const { terms, types } = this;
    if (binder === "function" || binder === "lambda") {
      const type =
        binder === "function"
          ? types.function(variables, body.type)
          : variables.reduceRight(
              (element, index) => types.array(index, element),
              this.asValue(body).type,
            );
      const term = variables.reduceRight((inner, { sort }) => terms.lambda(sort, inner), body.term);
      return { term, type };
    }
    expectType(`the body of ${binder}`, body, types.bool);
    const polarise = (term: Term): Term => (binder === "exists" ? terms.not(term) : term);
    const universal = variables.reduceRight(
      (inner, { sort }) => terms.make(Op.Forall, terms.lambda(sort, inner)),
      polarise(body.term),
    );
    return { term: polarise(universal), type: types.bool };
  }

  /** The same map as an array, since a function cannot be a part of another type. */
  asValue(expression: Expression): Expression {
    if (expression.type.kind !== "function") return expression;
    const { parameters, result } = signatureOf(expression.type);
    const type = parameters.reduceRight((rest, it) => this.types.array(it, rest, "arrow"), result);
    return { term: expression.term, type };
  }

  private named(name: string, sort: Sort): Term {
    let named = this.symbols.get(sort);
    if (named === undefined) this.symbols.set(sort, (named = new Map()));
    let term = named.get(name);
    if (term === undefined) named.set(name, (term = this.terms.symbol(sort, name)));
    return term;
  }
}

export function expectType(what: string, found: Expression, expected: Type): void {
  if (found.type.family === expected.family) return;
  const message = `${what} has sort ${typeText(found.type)}, but ${typeText(expected)} is expected`;
  const lacksWidth = found.type.kind === "int" && expected.kind === "bitvector";
  const hint = lacksWidth ? ": a number has no width, so write (_ bvN WIDTH)" : "";
  throw new TypingError("sort", message + hint);
}

function wrongCount(name: string, target: Expression, args: readonly Expression[]): TypingError {
  const count = `${args.length} argument${args.length === 1 ? "" : "s"}`;
  const message = `${name} has sort ${typeText(target.type)} and cannot be applied to ${count}`;
  return new TypingError("arity", message);
}
