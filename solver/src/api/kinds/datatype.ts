/**
 * Datatypes without recursion: enumerations, records, and sums of records such as options. A value is
 * made by one of the datatype's variants, each of which has its own fields.
 */
import type { DatatypeValue } from "../../term/values";
import { typeText } from "../../typed/print";
import type { DatatypeType } from "../../typed/types";
import { expectArgument, refuseSurplusIn } from "../arguments";
import { shown, SolverError } from "../errors";
import { Sort } from "../sorts";
import type { Context } from "../terms/context";
import { type Operand, Term } from "../terms/term";
import type { Bool } from "./bool";
import type { Kind } from "./kind";

/** For each variant of a datatype, the classes of its fields' terms by their names. */
export type Variants = { readonly [variant: string]: { readonly [field: string]: Term } };

/** The names of the fields of all variants. */
type FieldName<V extends Variants> = { [K in keyof V]: keyof V[K] }[keyof V] & string;

type FieldOf<V extends Variants, Name> = {
  [K in keyof V]: Name extends keyof V[K] ? V[K][Name] : never;
}[keyof V];

/** A term or a plain value for each field of a variant. */
export type Fields<F extends Variants[string]> = { readonly [Name in keyof F]: Operand<F[Name]> };

/**
 * A term of a datatype.
 *
 * @example
 * const point = solver.declare("point", Sort.record("Point", { x: Sort.int, y: Sort.int }));
 * solver.assert(point.field("x").gt(point.field("y")));
 */
export class Data<V extends Variants = Variants> extends Term {
  static {
    refuseSurplusIn(this.prototype);
  }

  /** The formula that this variant has made the value. */
  is(variant: keyof V & string): Bool {
    const { context } = this;
    const { expression } = context.own(this);
    const indices = [variantIn(expression.type as DatatypeType, variant)];
    return context.compose({ operator: "is", operands: [expression], indices });
  }

  /** A field. On a value of another variant it is unspecified, so a model may give it any value. */
  field<Name extends FieldName<V>>(name: Name): FieldOf<V, Name> {
    const { context } = this;
    const { expression } = context.own(this);
    const type = expression.type as DatatypeType;
    const places = type.variants.map(({ fields }) => fields.findIndex((it) => it.name === name));
    const variant = places.findIndex((place) => place >= 0);
    expectArgument(variant >= 0, `a field of ${typeText(type)}`, name);
    const indices = [variant, places[variant]];
    return context.compose({ operator: "field", operands: [expression], indices });
  }
}

function variantIn(type: DatatypeType, name: unknown): number {
  const variant = type.variants.findIndex((it) => it.name === name);
  expectArgument(variant >= 0, `a variant of ${typeText(type)}`, name);
  return variant;
}

/** What `Solver.construct` does. */
export function constructed<T extends Term>(
  context: Context,
  sort: Sort,
  name: string,
  values: object,
): T {
  const type = context.store.typeOf(sort);
  if (type.kind !== "datatype") throw new SolverError("sort", `${sort} is no datatype`);
  const variant = variantIn(type, name);
  expectArgument(typeof values === "object" && values !== null, "an object of fields", values);
  const given = new Map(Object.entries(values));
  const operands = type.variants[variant].fields.map((field) => {
    const value: unknown = given.get(field.name);
    expectArgument(given.delete(field.name), `the field ${shown(field.name)}`, value);
    return context.operand(value, field.type).expression;
  });
  const [surplus] = given.keys();
  expectArgument(surplus === undefined, `only fields of ${shown(name)}`, surplus);
  return context.compose({ operator: "construct", operands, indices: [variant] }, type);
}

/** A datatype of the library has no parameters. One that was parsed keeps its arguments as its `parts`. */
export const DATATYPE: Kind<"datatype"> = {
  termClass: Data,
  typeOf(types, sort, args, typeOfField) {
    const variants = sort.variants!.map(({ name, fields }) => ({
      name,
      fields: fields.map((field) => ({ name: field.name, type: typeOfField(field.sort) })),
    }));
    return types.instance(types.datatypeDeclaration(sort.name!, 1, [], variants), args);
  },
  sortOf(type, sortOfPart) {
    const variants = type.variants.map(({ name, fields }) => ({
      name,
      fields: fields.map((field) => ({ name: field.name, sort: sortOfPart(field.type) })),
    }));
    return Sort.ofVariants(type.name, variants, type.args.map(sortOfPart));
  },
  plainValue(type, value, plainPart) {
    const { variant, fields } = value as DatatypeValue;
    const { name, fields: declared } = type.variants[variant];
    const entries = declared.map(
      (field, i) => [field.name, plainPart(field.type, fields[i])] as const,
    );
    return { variant: name, fields: Object.fromEntries(entries) };
  },
};
