import { BOOL, bitVector, type Sort, type Sorts } from "../term/sorts";
import { MAX_WIDTH, type Term } from "../term/terms";

/** The most sorts that one sort may be written with. It bounds every recursion on sorts. */
export const MAX_SORT_SIZE = 2048;

/** A declared sort is read as a bit-vector of this width. */
export const DECLARED_WIDTH = 32;

/**
 * A sort as the user sees it. The term store knows fewer: to it `Bool` is one bit, a declared sort
 * is 32 bits and a function is an array. Types of one `Types` are equal only if identical.
 */
export type Type = {
  readonly id: number;
  /** The sort of the terms of this type. */
  readonly sort: Sort;
  /** How many sorts it is written with. */
  readonly size: number;
} & Shape;

type Shape =
  | { readonly kind: "bool" }
  | { readonly kind: "bitvector"; readonly width: number }
  | { readonly kind: "declared"; readonly name: string }
  | { readonly kind: "array"; readonly index: Type; readonly element: Type }
  /** A function of `index`; `element` is a function too if there are more parameters. */
  | { readonly kind: "function"; readonly index: Type; readonly element: Type };

/** A term with its type. */
export interface Expression {
  readonly term: Term;
  readonly type: Type;
}

/** A sort or an application that cannot be built. The message names the cause. */
export class TypingError extends Error {
  constructor(
    readonly code: "operator" | "arity" | "sort" | "index" | "limit",
    message: string,
  ) {
    super(message);
    this.name = "TypingError";
  }
}

/** Interns types. */
export class Types {
  private count = 0;
  private readonly vectors = new Map<number, Type>();
  private readonly maps = new Map<string, Type>();
  readonly bool: Type = this.create({ kind: "bool" }, BOOL, 1);

  constructor(private readonly sorts: Sorts) {}

  bitVector(width: number): Type {
    let type = this.vectors.get(width);
    if (type === undefined) {
      checkWidth(width);
      type = this.create({ kind: "bitvector", width }, bitVector(width), 1);
      this.vectors.set(width, type);
    }
    return type;
  }

  /** A new uninterpreted sort. */
  declare(name: string): Type {
    return this.create({ kind: "declared", name }, bitVector(DECLARED_WIDTH), 1);
  }

  array(index: Type, element: Type): Type {
    return this.map("array", index, element);
  }

  /** The type of functions; `result` itself if there is no parameter. */
  function(parameters: readonly Type[], result: Type): Type {
    return parameters.reduceRight((rest, first) => this.map("function", first, rest), result);
  }

  private map(kind: "array" | "function", index: Type, element: Type): Type {
    const key = `${kind} ${index.id} ${element.id}`;
    let type = this.maps.get(key);
    if (type === undefined) {
      if (index.kind === "function" || (kind === "array" && element.kind === "function")) {
        throw new TypingError("sort", "a function cannot be an index, an element or a parameter");
      }
      const size = index.size + element.size;
      if (size > MAX_SORT_SIZE) {
        throw new TypingError("limit", `a sort has more parts than the limit of ${MAX_SORT_SIZE}`);
      }
      const sort = this.sorts.array(index.sort, element.sort);
      type = this.create({ kind, index, element }, sort, size);
      this.maps.set(key, type);
    }
    return type;
  }

  private create(shape: Shape, sort: Sort, size: number): Type {
    return { id: this.count++, sort, size, ...shape };
  }
}

export function checkWidth(width: number): void {
  if (width > MAX_WIDTH) {
    throw new TypingError("limit", `the width ${width} is above the limit of ${MAX_WIDTH}`);
  }
  if (!Number.isInteger(width) || width < 1) {
    throw new TypingError("index", `a width must be a positive integer, not ${width}`);
  }
}

/** The parameters and the result of a function; any other type is its own result. */
export function signatureOf(type: Type): { parameters: Type[]; result: Type } {
  const parameters: Type[] = [];
  let result = type;
  for (; result.kind === "function"; result = result.element) parameters.push(result.index);
  return { parameters, result };
}

export function mentionsDeclared(type: Type): boolean {
  if (type.kind !== "array" && type.kind !== "function") return type.kind === "declared";
  return mentionsDeclared(type.index) || mentionsDeclared(type.element);
}
