/**
 * Sorts as the caller writes them. They belong to no solver, so that a program can keep them in
 * constants, and two are equal if their text in SMT-LIB is, and their datatypes have the same variants.
 */
import { symbolText } from "../typed/print";
import { checkWidth, type Type } from "../typed/types";
import { expectArgument, refuseSurplusIn } from "./arguments";
import { SolverError, translatingErrors } from "./errors";
import type { ArrayTerm } from "./kinds/array";
import type { BitVec } from "./kinds/bit-vector";
import type { Bool } from "./kinds/bool";
import type { Data, Variants } from "./kinds/datatype";
import type { Opaque } from "./kinds/declared";
import type { Fun } from "./kinds/function";
import type { Int } from "./kinds/int";
import type { Term } from "./terms/term";

/** A sort for each term of a list. */
export type SortsOf<Terms extends readonly Term[]> = {
  readonly [K in keyof Terms]: Sort<Terms[K]>;
};

/** A sort for each field of a record. */
type FieldSorts<F extends Variants[string]> = { readonly [Name in keyof F]: Sort<F[Name]> };

/** One way to make a value of a datatype. */
interface Variant {
  readonly name: string;
  readonly fields: readonly { readonly name: string; readonly sort: Sort }[];
}

/**
 * The sort of terms of class `T`. Sorts belong to no solver.
 *
 * @example
 * const memory = Sort.array(Sort.bitVec(32), Sort.bitVec(8));
 * memory.parts[1].width; // 8
 */
export class Sort<T extends Term = Term> {
  static {
    refuseSurplusIn(this);
    refuseSurplusIn(this.prototype);
  }

  /** Ties a sort to the class of its terms, for the type checker alone. */
  declare protected readonly term: T;

  /** The sort of formulas. */
  static readonly bool: Sort<Bool> = new Sort("bool", "Bool");
  /** The integers. */
  static readonly int: Sort<Int> = new Sort("int", "Int");

  private constructor(
    readonly kind: Type["kind"],
    private readonly text: string,
    /** An array's index and element, or a function's parameters and then its result. */
    readonly parts: readonly Sort[] = [],
    /** The number of bits of a bit-vector. */
    readonly width?: number,
    /** The name of a declared sort or of a datatype. */
    readonly name?: string,
    /** The variants of a datatype. */
    readonly variants?: readonly Variant[],
  ) {}

  /** The sort of bit-vectors of one bit or more. */
  static bitVec(width: number): Sort<BitVec> {
    translatingErrors(() => checkWidth(width));
    return new Sort("bitvector", `(_ BitVec ${width})`, [], width);
  }

  /** The sort of arrays, which have an element at every index. */
  static array<I extends Term, E extends Term>(
    index: Sort<I>,
    element: Sort<E>,
  ): Sort<ArrayTerm<I, E>> {
    const parts = firstOrder([index, element]);
    return new Sort("array", `(Array ${parts.join(" ")})`, parts);
  }

  /** The sort of functions of one parameter or more. */
  static fun<const P extends readonly Term[], R extends Term>(
    parameters: SortsOf<P>,
    result: Sort<R>,
  ): Sort<Fun<P, R>> {
    const parts = firstOrder([...sortList(parameters), result]);
    return new Sort("function", `(-> ${parts.join(" ")})`, parts);
  }

  /**
   * An uninterpreted sort, as `declare-sort` makes. Those of one name and the same parameters are
   * the same.
   *
   * @example
   * Sort.declared("Box", [Sort.bool]); // (Box Bool)
   */
  static declared(name: string, parameters?: readonly Sort[]): Sort<Opaque> {
    checkName(name);
    if (name === "Bool") throw new SolverError("argument", "the sort Bool cannot be declared");
    expectArgument(Array.isArray(parameters ?? []), "a list of sorts", parameters);
    const parts = firstOrder([...(parameters ?? [])]);
    const text = parts.length === 0 ? symbolText(name) : `(${symbolText(name)} ${parts.join(" ")})`;
    return new Sort("declared", text, parts, undefined, name);
  }

  /**
   * A datatype whose values are these names. Within one solver, a name stands for one datatype.
   *
   * @example
   * const Light = Sort.enumeration("Light", ["red", "amber", "green"]);
   */
  static enumeration<const Name extends string>(
    name: string,
    names: readonly Name[],
  ): Sort<Data<Record<Name, Record<never, Term>>>> {
    expectArgument(Array.isArray(names), "a list of names", names);
    return Sort.ofVariants(
      name,
      names.map((it: string) => ({ name: it, fields: [] })),
      [],
    );
  }

  /**
   * A datatype with one variant, which has the datatype's name.
   *
   * @example
   * const Point = Sort.record("Point", { x: Sort.int, y: Sort.int });
   */
  static record<Name extends string, F extends Variants[string]>(
    name: Name,
    fields: FieldSorts<F>,
  ): Sort<Data<Record<Name, F>>> {
    return Sort.ofVariants(name, [variantOf(name, fields)], []);
  }

  /**
   * A datatype with the given variants. No two of its fields have one name.
   *
   * @example
   * const Reply = Sort.datatype("Reply", { none: {}, some: { payload: Sort.bitVec(8) } });
   */
  static datatype<const S extends Record<string, Record<string, Sort>>>(
    name: string,
    variants: S,
  ): Sort<
    Data<{ [V in keyof S]: { [F in keyof S[V]]: S[V][F] extends Sort<infer T> ? T : never } }>
  > {
    const all = entriesOf(variants, "an object of variants").map(([it, fields]) =>
      variantOf(it, fields),
    );
    return Sort.ofVariants(name, all, []);
  }

  /** @internal */
  static ofVariants<T extends Term>(
    name: string,
    variants: readonly Variant[],
    args: readonly Sort[],
  ): Sort<T> {
    const { text, parts } = Sort.declared(name, args);
    expectArgument(variants.length > 0, "one variant or more", variants);
    const fields = variants.flatMap((variant) => variant.fields);
    for (const named of [variants, fields]) {
      const seen = new Set<string>();
      for (const each of named) {
        checkName(each.name);
        expectArgument(!seen.has(each.name), "each name once", each.name);
        seen.add(each.name);
      }
    }
    firstOrder(fields.map((field) => field.sort));
    return new Sort("datatype", text, parts, undefined, name, variants);
  }

  /** Whether the two are the same sort. */
  equals(other: Sort): boolean {
    if (this === other) return true;
    if (!(other instanceof Sort) || this.text !== other.text || this.kind !== other.kind)
      return false;
    const [these, those] = [contentsOf(this), contentsOf(other)];
    return (
      these.length === those.length &&
      these.every((it, i) => (it instanceof Sort ? it.equals(those[i] as Sort) : it === those[i]))
    );
  }

  /** The sort in SMT-LIB's notation. */
  toString(): string {
    return this.text;
  }
}

function entriesOf(object: unknown, expected: string): [string, unknown][] {
  const isObject = typeof object === "object" && object !== null && !Array.isArray(object);
  expectArgument(isObject && !(object instanceof Sort), expected, object);
  return Object.entries(object as object);
}

function variantOf(name: string, sorts: unknown): Variant {
  const fields = entriesOf(sorts, "an object of fields and their sorts");
  return { name, fields: fields.map(([field, sort]) => ({ name: field, sort: sort as Sort })) };
}

/** What a sort's text does not settle: a datatype's variants, which may be those of a part. */
function contentsOf({ parts, variants = [] }: Sort): (Sort | string)[] {
  const declared = variants.flatMap(({ name, fields }) => [
    `(${name}`,
    ...fields.flatMap((field) => [field.name, field.sort]),
  ]);
  return [...parts, ...declared];
}

/** Names must survive SMT-LIB's quoting, in dumps and certificates. */
export function checkName(name: string): void {
  const isName = typeof name === "string" && !/[|\\\p{Cs}]|(?![\t\n])\p{Cc}/u.test(name);
  expectArgument(isName, "a name without a bar, backslash or control character", name);
}

export function sortList(sorts: unknown): Sort[] {
  expectArgument(Array.isArray(sorts) && sorts.length > 0, "a list of one sort or more", sorts);
  return firstOrder(sorts as Sort[]);
}

function firstOrder(sorts: Sort[]): Sort[] {
  for (const sort of sorts) {
    expectArgument(sort instanceof Sort, "a sort", sort);
    if (sort.kind === "function") {
      throw new SolverError("sort", `the function sort ${sort} cannot be part of another sort`);
    }
  }
  return sorts;
}
