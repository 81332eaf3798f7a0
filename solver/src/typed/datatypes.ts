/**
 * The constructors, selectors and testers of datatypes, over the members of term/datatypes.ts.
 *
 * SMT-LIB leaves a selector unspecified on a value of another constructor: there it is some function
 * of the value. So a selector tests the constructor, and otherwise reads a reserved symbol, which a
 * model gives like any other.
 */
import { Datatype } from "../term/datatypes";
import { Op } from "../term/operators";
import { type Builder, expectType } from "./builder";
import { symbolText } from "./print";
import {
  type DatatypeDeclaration,
  type DatatypeType,
  type Expression,
  type Type,
  TypingError,
} from "./types";

export function construct(
  builder: Builder,
  type: DatatypeType,
  variant: number,
  args: readonly Expression[],
): Expression {
  const { name, fields } = type.variants[variant];
  if (args.length !== fields.length) {
    const message = `${symbolText(name)} takes ${fields.length} arguments, not ${args.length}`;
    throw new TypingError("arity", message);
  }
  args.forEach((arg, i) =>
    expectType(`argument ${i + 1} of ${symbolText(name)}`, arg, fields[i].type),
  );
  const operands = args.map(({ term }) => term);
  return { term: new Datatype(builder.terms, type.sort).make(variant, operands), type };
}

/** The formula that a constructor has made a value of a datatype. */
export function test({ terms, types }: Builder, value: Expression, variant: number): Expression {
  return { term: new Datatype(terms, value.type.sort).test(variant, value.term), type: types.bool };
}

/** A field of a value of a datatype. */
export function select(
  builder: Builder,
  value: Expression,
  variant: number,
  field: number,
): Expression {
  const { terms } = builder;
  const { sort, variants } = value.type as DatatypeType;
  const { name, type } = variants[variant].fields[field];
  const datatype = new Datatype(terms, sort);
  const proper = datatype.get(variant, field, value.term);
  if (variants.length === 1) return { term: proper, type };
  const table = builder.reserved(`else ${name}`, builder.types.array(value.type, type));
  const unspecified = terms.make(Op.Select, table, value.term);
  return {
    term: terms.make(Op.Ite, datatype.test(variant, value.term), proper, unspecified),
    type,
  };
}

/** The sorts for a declaration's parameters, if a constructor's arguments tell them all. */
export function inferred(
  { parameters, variants }: DatatypeDeclaration,
  variant: number,
  args: readonly Expression[],
): Type[] | undefined {
  const found = new Map<Type, Type>();
  const pairs = args.map((arg, i) => [variants[variant].fields[i].type, arg.type]);
  for (const [pattern, type] of pairs) {
    if (parameters.includes(pattern)) found.set(pattern, found.get(pattern) ?? type);
    else if ("index" in pattern && "index" in type) {
      pairs.push([pattern.index, type.index], [pattern.element, type.element]);
    } else if ("args" in pattern && "args" in type && pattern.declaration === type.declaration) {
      pattern.args.forEach((part, i) => pairs.push([part, type.args[i]]));
    }
  }
  return found.size < parameters.length ? undefined : parameters.map((it) => found.get(it)!);
}
