import { fail } from "../support/mismatch";

/** Sorts of the same structure are the same object. */
export interface Sort {
  readonly id: number;
  /** 0 for an array. */
  readonly width: number;
  readonly parts?: readonly [index: Sort, element: Sort];
  /** How many values it has: exact below 2^53, and possibly Infinity above. */
  readonly size: number;
  /** In SMT-LIB. */
  readonly text: string;
}

const MAX_WIDTH = 2 ** 22;
const byId: Sort[] = [];
const byKey = new Map<number | string, Sort>();

function create(key: number | string, fields: Omit<Sort, "id">): Sort {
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
  if (byKey.has(width)) return byKey.get(width)!;
  return create(width, { width, parts: undefined, size: 2 ** width, text: `(_ BitVec ${width})` });
}

export function arrayOf(index: Sort, element: Sort): Sort {
  const key = `${index.id} ${element.id}`;
  const text = `(Array ${index.text} ${element.text})`;
  const size = element.size ** index.size;
  return byKey.get(key) ?? create(key, { width: 0, parts: [index, element], size, text });
}

export const BOOL = bitVec(1);

export function widthOf(sort: Sort): number {
  return sort.width || fail("a bit-vector", sort.text);
}

export function partsOf(sort: Sort): readonly [index: Sort, element: Sort] {
  return sort.parts ?? fail("an array", sort.text);
}

export function sameSort(expected: Sort, found: Sort): Sort {
  return expected === found ? found : fail(`the sort ${expected.text}`, found.text);
}
