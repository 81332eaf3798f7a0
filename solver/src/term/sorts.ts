/**
 * Sorts are integers. A bit-vector sort is its width, which makes the common case cheap. Every other
 * sort is negative: its low two bits give its kind, and the rest its place in one `Sorts`.
 */
export type Sort = number & { readonly brand: "Sort" };

const KINDS = 4;
const ARRAY = 0;
const DECLARED = 1;

/** Formulas are one-bit vectors; only the readers and the library tell the two apart. */
export const BOOL = 1 as Sort;
export const INT = -1 as Sort;

export function bitVector(width: number): Sort {
  return width as Sort;
}

export function isVector(sort: Sort): boolean {
  return sort > 0;
}

export function isArray(sort: Sort): boolean {
  return sort < 0 && (sort & (KINDS - 1)) === ARRAY;
}

/** Whether it is a sort that the user has declared, of which nothing is known but that it has a value. */
export function isDeclared(sort: Sort): boolean {
  return sort < 0 && (sort & (KINDS - 1)) === DECLARED;
}

function sortAt(place: number, kind: number): Sort {
  return (~place * KINDS + kind) as Sort;
}

function placeOf(sort: Sort): number {
  return ~(sort >> 2);
}

/** Interns array sorts and declared ones. A function of several arguments is an array of arrays. */
export class Sorts {
  private readonly parts: [index: Sort, element: Sort][] = [];
  private readonly names: string[] = [];
  private readonly arrays = new Map<string, Sort>();
  private readonly named = new Map<string, Sort>();

  array(index: Sort, element: Sort): Sort {
    const key = `${index} ${element}`;
    let sort = this.arrays.get(key);
    if (sort === undefined) {
      sort = sortAt(this.parts.push([index, element]) - 1, ARRAY);
      this.arrays.set(key, sort);
    }
    return sort;
  }

  /** The declared sort that a certificate knows by this name. */
  declared(name: string): Sort {
    let sort = this.named.get(name);
    if (sort === undefined)
      this.named.set(name, (sort = sortAt(this.names.push(name) - 1, DECLARED)));
    return sort;
  }

  /** The declared sorts so far. */
  allDeclared(): Sort[] {
    return [...this.named.values()];
  }

  get hasDeclared(): boolean {
    return this.names.length > 0;
  }

  name(declared: Sort): string {
    return this.names[placeOf(declared)];
  }

  index(array: Sort): Sort {
    return this.parts[placeOf(array)][0];
  }

  element(array: Sort): Sort {
    return this.parts[placeOf(array)][1];
  }

  /** How many values a sort has if each declared sort has `sizeOf` many. Above 2^53 it is rough. */
  count(sort: Sort, sizeOf: (declared: Sort) => number): number {
    if (isDeclared(sort)) return sizeOf(sort);
    if (!isArray(sort)) return isVector(sort) ? 2 ** sort : Infinity;
    const elements = this.count(this.element(sort), sizeOf);
    // There is one array into a single value, but in JavaScript 1 ** Infinity is NaN.
    return elements === 1 ? 1 : elements ** this.count(this.index(sort), sizeOf);
  }

  /** The base-2 logarithm of the number of the sort's values. It is `Infinity` if there is no bound. */
  bits(sort: Sort): number {
    if (!isArray(sort)) return isVector(sort) ? sort : Infinity;
    return 2 ** this.bits(this.index(sort)) * this.bits(this.element(sort));
  }
}
