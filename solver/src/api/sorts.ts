/**
 * Sorts as the caller writes them. They belong to no solver, so that a program can keep them in
 * constants, and two are equal if their text in SMT-LIB is.
 */
import { symbolText } from "../typed/print";
import { checkWidth, type Type } from "../typed/types";
import { expectArgument, refuseSurplusIn } from "./arguments";
import { SolverError, translatingErrors } from "./errors";
import type { ArrayTerm } from "./kinds/array";
import type { BitVec } from "./kinds/bit-vector";
import type { Bool } from "./kinds/bool";
import type { Opaque } from "./kinds/declared";
import type { Fun } from "./kinds/function";
import type { Int } from "./kinds/int";
import type { Term } from "./terms/term";

/** A sort for each term of a list. */
export type SortsOf<Terms extends readonly Term[]> = {
  readonly [K in keyof Terms]: Sort<Terms[K]>;
};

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
    /** The name of a declared sort. */
    readonly name?: string,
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

  /** Whether the two are the same sort. */
  equals(other: Sort): boolean {
    return other instanceof Sort && this.text === other.text;
  }

  /** The sort in SMT-LIB's notation. */
  toString(): string {
    return this.text;
  }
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
