import { fail } from "../support/mismatch";
import { run, type Task } from "../support/task";
import { arrayOf, bitVec, BOOL, type Sort } from "../term/sorts";
import { describe, type Expression, itemsOf, nameOf, numeralOf } from "../text/expression";
import { readExpression } from "../text/expression";
import type { Scanner } from "../text/scanner";

/** A sort, and whether a declared sort was part of it, of its index sort or of its element sort. */
export interface ReadSort {
  readonly sort: Sort;
  readonly declared: boolean;
  readonly declaredIndex?: boolean;
  readonly declaredElement?: boolean;
}

export interface SortConstructor {
  readonly arity: number;
  readonly apply: (args: ReadSort[]) => Task<ReadSort> | ReadSort;
}

const PLAIN: ReadSort = { sort: BOOL, declared: false };

export function array([index, element]: ReadSort[]): ReadSort {
  const [declaredIndex, declaredElement] = [index.declared, element.declared];
  const declared = declaredIndex || declaredElement;
  return { sort: arrayOf(index.sort, element.sort), declared, declaredIndex, declaredElement };
}

export function declaredSort(arity: number): SortConstructor {
  return { arity, apply: () => ({ sort: bitVec(32), declared: true }) };
}

export class SortReader {
  readonly names = new Map<string, SortConstructor>([
    ["Bool", { arity: 0, apply: () => PLAIN }],
    ["Array", { arity: 2, apply: array }],
  ]);

  constructor(private readonly scanner: Scanner) {}

  read(expression = readExpression(this.scanner)): ReadSort {
    return run(this.sort(expression));
  }

  /** What `define-sort` defines. The body is read at once, so it cannot mention the new name. */
  defined(parameters: string[], body: Expression): SortConstructor {
    const apply = (args: ReadSort[]): Task<ReadSort> =>
      this.sort(body, new Map(parameters.map((name, i) => [name, args[i]])));
    const sample = run(apply(parameters.map(() => PLAIN)));
    return { arity: parameters.length, apply: parameters.length > 0 ? apply : () => sample };
  }

  private *sort(expression: Expression, parameters?: Map<string, ReadSort>): Task<ReadSort> {
    const [head, ...rest] = typeof expression === "string" ? [expression] : itemsOf(expression);
    if (head === "_" && rest.length === 2 && rest[0] === "BitVec") {
      return { sort: bitVec(Number(numeralOf(rest[1]))), declared: false };
    }
    const name = nameOf(head);
    if (rest.length === 0 && parameters?.has(name)) return parameters.get(name)!;
    const constructor = this.names.get(name);
    if (constructor?.arity !== rest.length) fail("a sort", describe(expression));
    const args: ReadSort[] = [];
    for (const item of rest) args.push(yield this.sort(item, parameters));
    const result = constructor.apply(args);
    return "sort" in result ? result : yield result;
  }
}
