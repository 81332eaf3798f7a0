/**
 * Writes what depends on a sort: its Coq type, the condition that a value is in its range, and
 * equality. Each has a counterpart in the library's Spelling.v, and Coq checks that the two agree.
 */
import { isArray, isDeclared, isVector, type Sort, type Sorts } from "../term/sorts";
import type { Names } from "./names";
import { type Integer, isFiniteSort, isMap, leavesOf, widthOf } from "./sorts";

/** Numbers from here up are written in hexadecimal. */
const DECIMAL_LIMIT = 1 << 16;

export function integerText(integer: Integer): string {
  if (typeof integer === "object") return `(array_width ${integer.map(integerText).join(" ")})`;
  return integer < DECIMAL_LIMIT ? String(integer) : `0x${integer.toString(16)}`;
}

/** An integer is read as a quantity and not as a pattern of bits, so it stays decimal while it can. */
export function numeralText(value: bigint): string {
  if (value < 0n) return `(-${numeralText(-value)})`;
  return value < 2n ** 64n ? String(value) : integerText(value);
}

/** A declared sort as a variable of the theorem, and the name of its test of equality. */
export interface TypeNames {
  readonly type: string;
  readonly test: string;
}

/** A piece of text, with holes of the type `Hole` in it. */
type Text<Hole> = (string | Hole)[];

export class Spelling {
  private readonly variables: string[] = [];

  constructor(
    private readonly sorts: Sorts,
    private readonly names: Names,
    private readonly types: ReadonlyMap<Sort, TypeNames>,
    private readonly isClassical: boolean,
  ) {}

  type(sort: Sort): string {
    const { sorts } = this;
    if (isDeclared(sort)) return this.types.get(sort)!.type;
    if (!isMap(sorts, sort)) return "Z";
    return `${this.simpleType(sorts.index(sort))} -> ${this.type(sorts.element(sort))}`;
  }

  /** The type, in parentheses if it is that of a function. */
  simpleType(sort: Sort): string {
    return isMap(this.sorts, sort) ? `(${this.type(sort)})` : this.type(sort);
  }

  /** The hypothesis that a variable is in range, with its arrow; or nothing, if every value is. */
  guard(sort: Sort, variable: string, depth = 0): string {
    let result = sort;
    while (isMap(this.sorts, result)) result = this.sorts.element(result);
    if (!isFiniteSort(this.sorts, result)) return "";
    const range = this.range(sort, variable, depth);
    return isMap(this.sorts, sort) ? `(${range}) -> ` : `${range} -> `;
  }

  /** A value where it is an index. Only a map with bit-vectors in it has to be reduced. */
  index<Hole>(sort: Sort, value: Text<Hole>, depth = 0): Text<Hole> {
    return this.isPointwise(sort) ? this.reduced(sort, value, depth) : value;
  }

  /** Whether two maps of the sort are compared at each index, since they may differ out of range. */
  isPointwise(sort: Sort): boolean {
    return isMap(this.sorts, sort) && leavesOf(this.sorts, sort).some(isVector);
  }

  /** The proposition that two values are equal. They must need no parentheses to be applied. */
  equation<Hole>(sort: Sort, left: Text<Hole>, right: Text<Hole>, depth = 0): Text<Hole> {
    if (!this.isPointwise(sort)) return [...left, " = ", ...right];
    const [index, variable] = [this.sorts.index(sort), this.variable(depth)];
    const at = [" ", ...this.index<Hole>(index, [variable], depth + 1)];
    return [
      this.binder(index, depth),
      ...this.equation(this.sorts.element(sort), [...left, ...at], [...right, ...at], depth + 1),
    ];
  }

  /** A function that gives the equality of two values as a bit. */
  equality(sort: Sort): string {
    if (!isDeclared(sort) && !isMap(this.sorts, sort)) return "bveq";
    if (!this.isClassical) return `(equal_by ${this.types.get(sort)!.test})`;
    const [x, y] = [this.variable(0), this.variable(1)];
    return `(fun ${x} ${y} : ${this.type(sort)} => bit_of (${this.equation(sort, [x], [y], 2).join("")}))`;
  }

  private range(sort: Sort, value: string, depth: number): string {
    const { sorts } = this;
    if (!isMap(sorts, sort)) {
      return `fits ${integerText(widthOf(sorts, sort))} ${value.includes(" ") ? `(${value})` : value}`;
    }
    const element = this.range(sorts.element(sort), `${value} ${this.variable(depth)}`, depth + 1);
    return this.binder(sorts.index(sort), depth) + element;
  }

  private binder(sort: Sort, depth: number): string {
    const variable = this.variable(depth);
    return `forall ${variable} : ${this.type(sort)}, ${this.guard(sort, variable, depth + 1)}`;
  }

  private reduced<Hole>(sort: Sort, value: Text<Hole>, depth: number): Text<Hole> {
    const { sorts } = this;
    if (isFiniteSort(sorts, sort)) {
      return ["(", ...value, ` mod 2 ^ ${integerText(widthOf(sorts, sort))})`];
    }
    if (!isArray(sort)) return value;
    const [index, variable] = [sorts.index(sort), this.variable(depth)];
    const read = [...value, " ", ...this.reduced<Hole>(index, [variable], depth + 1)];
    return [
      `(fun ${variable} : ${this.type(index)} => `,
      ...this.reduced(sorts.element(sort), read, depth + 1),
      ")",
    ];
  }

  private variable(depth: number): string {
    return (this.variables[depth] ??= this.names.claim(`j${depth}`));
  }
}
