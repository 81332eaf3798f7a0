// Sorts: bit-vectors, and arrays from any sort to any sort. `Bool` is the bit-vector of width 1.
// Each sort is made only once, so sorts are compared with `===`.
import { keep } from "../support/limits";
import { brief, fail } from "../support/mismatch";

export interface Sort {
  readonly id: number;
  /** 0 for an array. */
  readonly width: number;
  readonly parts?: readonly [index: Sort, element: Sort];
  /** How many values it has: exact below 2^53, and possibly Infinity above. */
  readonly size: number;
  /** In SMT-LIB. */
  readonly text: string;
  /** The start of that text, for messages. With `define-sort`, the whole can double at each line. */
  readonly shortText: string;
}

const MAX_WIDTH = 2 ** 22;
const byId: Sort[] = [];
const byKey = new Map<number | string, Sort>();

function create(key: number | string, fields: Omit<Sort, "id">): Sort {
  keep(256);
  const sort = { id: byId.length, ...fields };
  byId.push(sort);
  byKey.set(key, sort);
  return sort;
}

export function sortWithId(id: number): Sort {
  return byId[id];
}

export function bitVec(width: number): Sort {
  if (!(width >= 1 && width <= MAX_WIDTH)) fail(`a width from 1 to ${MAX_WIDTH}`, width);
  const known = byKey.get(width);
  if (known) return known;
  const text = `(_ BitVec ${width})`;
  return create(width, { width, parts: undefined, size: 2 ** width, text, shortText: text });
}

export function arrayOf(index: Sort, element: Sort): Sort {
  const key = `${index.id} ${element.id}`;
  const known = byKey.get(key);
  if (known) return known;
  return create(key, {
    width: 0,
    parts: [index, element],
    size: element.size ** index.size,
    text: `(Array ${index.text} ${element.text})`,
    shortText: brief(`(Array ${index.shortText} ${element.shortText})`),
  });
}

export const BOOL = bitVec(1);

export function widthOf(sort: Sort): number {
  return sort.width > 0 ? sort.width : fail("a bit-vector", sort.shortText);
}

export function partsOf(sort: Sort): readonly [index: Sort, element: Sort] {
  return sort.parts ?? fail("an array", sort.shortText);
}

/** Fails unless the two are one sort, and gives it. */
export function sameSort(expected: Sort, found: Sort): Sort {
  return expected === found ? found : fail(`the sort ${expected.shortText}`, found.shortText);
}
