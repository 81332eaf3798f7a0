/**
 * What the library must know about one kind of sort, such as bit-vectors or arrays.
 *
 * To add a kind, write a file in this folder with the class of its terms and its `Kind`. Then give
 * it a line in `KINDS`, in `ValueOf` and in api/index.ts, a static method of `Sort`, and a line in
 * `Operand` if plain values can stand for its constants.
 */
import type { Value } from "../../term/values";
import type { Builder } from "../../typed/builder";
import type { Expression, Type, Types } from "../../typed/types";
import type { Sort } from "../sorts";
import type { Term } from "../terms/term";
import type { AnyValue } from "../values";

type TypeOfKind<Name> = Type & { readonly kind: Name };

export interface Kind<Name extends Type["kind"] = Type["kind"]> {
  readonly termClass: new (...args: ConstructorParameters<typeof Term>) => Term;
  /** A caller's sort as a type of one store. `parts` are the types of the sort's parts. */
  typeOf(types: Types, sort: Sort, parts: readonly Type[], typeOfField: (sort: Sort) => Type): Type;
  /** The reverse of `typeOf`. */
  sortOf(type: TypeOfKind<Name>, sortOfPart: (part: Type) => Sort): Sort;
  /** A value of the evaluator as the caller gets it. */
  plainValue(
    type: TypeOfKind<Name>,
    value: Value,
    plainPart: (type: Type, value: Value) => AnyValue,
  ): AnyValue;
  /** The constant that a whole number stands for, in a kind that has such constants. */
  numeral?(builder: Builder, type: TypeOfKind<Name>, number: bigint): Expression;
}
