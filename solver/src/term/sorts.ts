/** A bit-vector sort is its width. An array sort is negative, and belongs to one `Sorts`. */
export type Sort = number & { readonly brand: "Sort" };

/** Formulas are one-bit vectors; only the readers and the library tell the two apart. */
export const BOOL = 1 as Sort;

export function bitVector(width: number): Sort {
  return width as Sort;
}

export function isArray(sort: Sort): boolean {
  return sort < 0;
}

/** Interns array sorts. A function of several arguments is an array of arrays. */
export class Sorts {
  private readonly parts: [index: Sort, element: Sort][] = [];
  private readonly known = new Map<string, Sort>();

  array(index: Sort, element: Sort): Sort {
    const key = `${index} ${element}`;
    let sort = this.known.get(key);
    if (sort === undefined) {
      sort = -this.parts.push([index, element]) as Sort;
      this.known.set(key, sort);
    }
    return sort;
  }

  index(array: Sort): Sort {
    return this.parts[~array][0];
  }

  element(array: Sort): Sort {
    return this.parts[~array][1];
  }

  /** The base-2 logarithm of the number of the sort's values; it may be `Infinity`. */
  bits(sort: Sort): number {
    return isArray(sort) ? 2 ** this.bits(this.index(sort)) * this.bits(this.element(sort)) : sort;
  }
}
