/**
 * Sorts are integers. A bit-vector sort is its width, which makes the common case cheap. Every other
 * sort is negative: its low two bits give its kind, and the rest its place in one `Sorts`.
 */
export type Sort = number & { readonly brand: "Sort" };

const KINDS = 4;
const ARRAY = 0;
const DECLARED = 1;
const DATATYPE = 2;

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

export function isDatatype(sort: Sort): boolean {
  return sort < 0 && (sort & (KINDS - 1)) === DATATYPE;
}

/** Whether it is a declared sort or a datatype. A certificate knows either by a name. */
export function isNamed(sort: Sort): boolean {
  return isDeclared(sort) || isDatatype(sort);
}

/** A constructor of a datatype, with its fields. */
export interface Variant {
  readonly name: string;
  readonly fields: readonly { readonly name: string; readonly sort: Sort }[];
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
  private readonly datatypes = new Map<string, Sort>();
  private readonly definitions: { name: string; variants: readonly Variant[] }[] = [];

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

  /** The datatype that a certificate knows by this name. It keeps the constructors it was first given. */
  datatype(name: string, variants: readonly Variant[]): Sort {
    if (!this.datatypes.has(name)) {
      this.datatypes.set(name, sortAt(this.definitions.push({ name, variants }) - 1, DATATYPE));
    }
    return this.datatypes.get(name)!;
  }

  get hasDatatypes(): boolean {
    return this.definitions.length > 0;
  }

  variants(datatype: Sort): readonly Variant[] {
    return this.definitions[placeOf(datatype)].variants;
  }

  /** The sorts that a sort is made of: an array's index and element, or a datatype's fields. */
  partsOf(sort: Sort): readonly Sort[] {
    if (isArray(sort)) return this.parts[placeOf(sort)];
    if (!isDatatype(sort)) return [];
    return this.variants(sort).flatMap(({ fields }) => fields.map((field) => field.sort));
  }

  name(named: Sort): string {
    return isDatatype(named) ? this.definitions[placeOf(named)].name : this.names[placeOf(named)];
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
    if (isDatatype(sort)) {
      return this.variants(sort).reduce((sum, it) => sum + this.countMadeBy(it, sizeOf), 0);
    }
    if (!isArray(sort)) return isVector(sort) ? 2 ** sort : Infinity;
    const elements = this.count(this.element(sort), sizeOf);
    // There is one array into a single value, but in JavaScript 1 ** Infinity is NaN.
    return elements === 1 ? 1 : elements ** this.count(this.index(sort), sizeOf);
  }

  /** How many values a constructor makes. Beyond what a number can hold, no field is looked at. */
  countMadeBy({ fields }: Variant, sizeOf: (declared: Sort) => number): number {
    return fields.reduce(
      (product, { sort }) => (product === Infinity ? product : product * this.count(sort, sizeOf)),
      1,
    );
  }

  /** The base-2 logarithm of the number of the sort's values. It is `Infinity` if there is no bound. */
  bits(sort: Sort): number {
    if (!isArray(sort)) return isVector(sort) ? sort : Infinity;
    return 2 ** this.bits(this.index(sort)) * this.bits(this.element(sort));
  }
}
