import { symbolText } from "../typed/print";
import { checkWidth } from "../typed/types";
import { expectArgument, SolverError, translatingErrors } from "./errors";
import type { ArrayTerm, BitVec, Bool, Fun, Opaque, Term } from "./terms";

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
  /** Ties a sort to the class of its terms, for the type checker alone. */
  declare protected readonly term: T;

  static readonly bool: Sort<Bool> = new Sort("bool", "Bool");

  private constructor(
    readonly kind: "bool" | "bitvector" | "array" | "function" | "declared",
    private readonly text: string,
    /** An array's index and element, or a function's parameters and then its result. */
    readonly parts: readonly Sort[] = [],
    /** The number of bits of a bit-vector. */
    readonly width?: number,
    /** The name of a declared sort. */
    readonly name?: string,
  ) {}

  static bitVec(width: number): Sort<BitVec> {
    translatingErrors(() => checkWidth(width));
    return new Sort("bitvector", `(_ BitVec ${width})`, [], width);
  }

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

  /** An uninterpreted sort, as `declare-sort` makes. Those of one name are the same. */
  static declared(name: string): Sort<Opaque> {
    checkName(name);
    if (name === "Bool") throw new SolverError("argument", "the sort Bool cannot be declared");
    return new Sort("declared", symbolText(name), [], undefined, name);
  }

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
