// Sorts: bit-vectors, the integers, declared sorts, and arrays from any sort to any sort. `Bool` is
// the bit-vector of width 1. Each sort is made only once, so sorts are compared with `===`.
import { keep } from "../support/limits";
import { brief, fail } from "../support/mismatch";

export interface Sort {
  readonly id: number;
  readonly kind: "vector" | "integer" | "declared" | "array";
  /** Whether it is a declared sort whose name marks it as a datatype. */
  readonly isDatatype?: boolean;
  /** 0 for all but a bit-vector. */
  readonly width: number;
  readonly parts?: readonly [index: Sort, element: Sort];
  /**
   * How many values it has: exact below 2^53, and possibly Infinity above. Where a declared sort is
   * involved, only a model can tell.
   */
  readonly size: number | undefined;
  /** In SMT-LIB. A declared sort has a name of our own there, which can clash with no other. */
  readonly text: string;
  /** The start of that text, for messages. With `define-sort`, the whole can double at each line. */
  readonly shortText: string;
}

/** The name of a datatype's sort starts with this. No name that `declare-sort` gives does. */
export const DATATYPE_MARK = "%d";

const MAX_WIDTH = 2 ** 22;
const byId: Sort[] = [];
const byKey = new Map<number | string, Sort>();

/** The sort that has this key. It is made, with these fields, when it is first asked for. */
function sortOf(key: number | string, fields: () => Pick<Sort, "kind"> & Partial<Sort>): Sort {
  const known = byKey.get(key);
  if (known) return known;
  keep(256 + 2 * String(key).length);
  const id = byId.length;
  const { kind, isDatatype, width = 0, parts, size, ...names } = fields();
  const { text = `$sort${id}`, shortText = text } = names;
  byId.push({ id, kind, isDatatype, width, parts, size, text, shortText });
  byKey.set(key, byId[id]);
  return byId[id];
}

export function sortWithId(id: number): Sort {
  return byId[id];
}

export function bitVec(width: number): Sort {
  if (!(width >= 1 && width <= MAX_WIDTH)) fail(`a width from 1 to ${MAX_WIDTH}`, width);
  const size = 2 ** width;
  return sortOf(width, () => ({ kind: "vector", width, size, text: `(_ BitVec ${width})` }));
}

/** A sort of which nothing is known but that it is not empty. */
export function declaredSort(name: string): Sort {
  const key = `|${name}|`;
  const isDatatype = name.startsWith(DATATYPE_MARK);
  return sortOf(key, () => ({ kind: "declared", isDatatype, shortText: brief(key) }));
}

export function arrayOf(index: Sort, element: Sort): Sort {
  return sortOf(`${index.id} ${element.id}`, () => ({
    kind: "array",
    parts: [index, element],
    size: element.size && index.size ? element.size ** index.size : undefined,
    text: `(Array ${index.text} ${element.text})`,
    shortText: brief(`(Array ${index.shortText} ${element.shortText})`),
  }));
}

export const BOOL = bitVec(1);
export const INT = sortOf("Int", () => ({ kind: "integer", size: Infinity, text: "Int" }));

export function widthOf(sort: Sort): number {
  return sort.kind === "vector" ? sort.width : fail("a bit-vector", sort.shortText);
}

export function declaredOf(sort: Sort): Sort {
  return sort.kind === "declared" ? sort : fail("a declared sort", sort.shortText);
}

export function partsOf(sort: Sort): readonly [index: Sort, element: Sort] {
  return sort.parts ?? fail("an array", sort.shortText);
}

/** Fails unless the two are one sort, and gives it. */
export function sameSort(expected: Sort, found: Sort): Sort {
  return expected === found ? found : fail(`the sort ${expected.shortText}`, found.shortText);
}
