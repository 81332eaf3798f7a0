/**
 * Sorts as SMT-LIB has them, here called types to keep them apart from the kernel's sorts.
 *
 * The kernel knows fewer: to it `Bool` is one bit, and a function is an array. A text that confuses
 * these has no meaning in SMT-LIB, though its translation would be well sorted. So the reader carries
 * a type beside each term, and checks the text against the types.
 */
import { fail } from "../../support/mismatch";
import { arrayOf, BOOL, INT, type Sort } from "../../term/sorts";
import type { Term } from "../../term/terms";

export interface Type {
  readonly kind: "bool" | "vector" | "integer" | "declared" | "array" | "function" | "parameter";
  /** The kernel's sort for terms of this type. */
  readonly sort: Sort;
  /** In SMT-LIB, for messages and for the names of declared sorts. */
  readonly text: string;
  /** How many sorts it is written with, and how many are declared sorts that are read as bits. */
  readonly parts: number;
  readonly declared: number;
  /** For an array or a function. */
  readonly map?: MapType;
  /** For a declared sort of the kernel: its declaration, and the sorts that it is applied to. */
  readonly instance?: { readonly head: Constructor; readonly args: readonly Type[] };
}

/** What the name of a sort stands for. */
export interface Constructor {
  readonly arity: number;
  apply(args: readonly Type[]): Type;
}

/** A map of several indices is curried: its element is the map that takes the other indices. */
export interface MapType {
  readonly index: Type;
  readonly element: Type;
  /** How many indices must be given together, this one included. */
  readonly arity: number;
  /** Whether it is written with `->`, or is the sort of a `lambda`. */
  readonly isArrow?: boolean;
}

export interface Typed {
  readonly term: Term;
  readonly type: Type;
}

/** This bounds every recursion on types. */
const MAX_PARTS = 2048;

export function boundedParts(parts: number): number {
  return parts <= MAX_PARTS ? parts : fail(`a sort of at most ${MAX_PARTS} parts`, "a larger one");
}

export const BOOLEAN: Type = { kind: "bool", sort: BOOL, text: "Bool", parts: 1, declared: 0 };

export const INTEGER: Type = { kind: "integer", sort: INT, text: "Int", parts: 1, declared: 0 };

const vectorTypes: Type[] = [];

export function vectorType(sort: Sort): Type {
  vectorTypes[sort.id] ??= { kind: "vector", sort, text: sort.text, parts: 1, declared: 0 };
  return vectorTypes[sort.id];
}

export function mapType(kind: Type["kind"], map: MapType): Type {
  const { index, element } = map;
  const parts = boundedParts(index.parts + element.parts);
  const sort = arrayOf(index.sort, element.sort);
  const text = `(${kind === "array" ? "Array" : "->"} ${index.text} ${element.text})`;
  return { kind, sort, text, parts, declared: index.declared + element.declared, map };
}

/** The map that takes all these indices together. Without indices, it is the result itself. */
export function mapOfAll(kind: "array" | "function", indices: readonly Type[], result: Type): Type {
  const wrap = (element: Type, index: Type, position: number): Type =>
    mapType(kind, { index, element, arity: indices.length - position });
  return indices.reduceRight(wrap, result);
}

/** Arrays inside arrays, which take these indices one at a time. */
export function nestedArrays(indices: readonly Type[], result: Type): Type {
  const arrow = (element: Type, index: Type): Type =>
    mapType("array", { index, element, arity: 1, isArrow: true });
  return indices.reduceRight(arrow, result);
}

/** The indices that a map takes together, and what it then gives. Any other type gives itself. */
export function signatureOf(type: Type): { indices: Type[]; result: Type } {
  const indices: Type[] = [];
  let result = type;
  while (indices.length < (type.map?.arity ?? 0)) {
    indices.push(result.map!.index);
    result = result.map!.element;
  }
  return { indices, result };
}

/** Solvers differ on which maps are arrays and which are functions, so all maps compare as curried. */
export function isSameType(a: Type, b: Type): boolean {
  if (a === b) return true;
  if (a.instance && b.instance) {
    const { head, args } = b.instance;
    return a.instance.head === head && a.instance.args.every((arg, i) => isSameType(arg, args[i]));
  }
  if (!a.map || !b.map) return false;
  return isSameType(a.map.index, b.map.index) && isSameType(a.map.element, b.map.element);
}

export function expectType(expected: Type, found: Type, role = ""): void {
  if (!isSameType(expected, found)) fail(`${role}the sort ${expected.text}`, found.text);
}

/** A bit-vector or an integer, whose type its sort tells. */
export function numeric(term: Term): Typed {
  return { term, type: term.sort === INT ? INTEGER : vectorType(term.sort) };
}

/** The type that a map gives for these arguments, or nothing if it does not take them. */
export function resultFor(type: Type, args: readonly Typed[]): Type | undefined {
  let result = type;
  let isComplete = false;
  for (const arg of args) {
    if (!result.map || !isSameType(result.map.index, arg.type)) return undefined;
    isComplete = result.map.arity === 1;
    result = result.map.element;
  }
  return isComplete ? result : undefined;
}
