/**
 * Types are the sorts that users write. The term store knows fewer sorts, which keeps the solver
 * and the checker small: to it `Bool` is one bit, and a function is an array. But input must be
 * checked, and values printed, by the sorts that were written. So the readers and the library carry
 * a type beside each term, and nothing after them needs one.
 */
import { BOOL, bitVector, INT, type Sort, type Sorts } from "../term/sorts";
import { MAX_WIDTH, type Term } from "../term/terms";
import { ambiguityOf, datatypeName, hasPlainMaps, kernelName } from "./sort-names";

/** The most sorts that one sort may be written with. It bounds every recursion on sorts. */
export const MAX_SORT_SIZE = 2048;

/** Types are interned: two of one `Types` are equal only if they are the same object. */
export type Type = {
  readonly id: number;
  /** The sort of the terms of this type. */
  readonly sort: Sort;
  /** How many sorts it is written with. */
  readonly size: number;
  /**
   * Solvers differ on which maps are arrays and which are functions, and on how their indices are
   * grouped. Types that differ only in that are of one family, and each can stand for the others.
   */
  readonly family: number;
} & Shape;

/**
 * How an array is written: `(Array I E)`, or SMT-LIB 2.7's `(-> I E)`. z3's `(Array I J E)` is
 * `joined` to its element, the array that takes J, and is read at both indices at once.
 */
export type Notation = "plain" | "arrow" | "joined";

type Shape =
  | { readonly kind: "bool" }
  | { readonly kind: "int" }
  | { readonly kind: "bitvector"; readonly width: number }
  | {
      readonly kind: "declared";
      readonly name: string;
      readonly declaration: Declaration;
      /** The sorts that stand for the declaration's parameters. */
      readonly args: readonly Type[];
    }
  | {
      readonly kind: "datatype";
      readonly name: string;
      readonly declaration: DatatypeDeclaration;
      readonly args: readonly Type[];
      /** The declaration's constructors, with the arguments in place of its parameters. */
      readonly variants: readonly TypedVariant[];
    }
  | {
      readonly kind: "array";
      readonly index: Type;
      readonly element: Type;
      readonly notation: Notation;
    }
  /** A function of `index`; `element` is a function too if there are more parameters. */
  | { readonly kind: "function"; readonly index: Type; readonly element: Type };

/** One `declare-sort`. Its types differ from those of any other, even of the same name. */
export interface Declaration {
  readonly id: number;
  readonly name: string;
}

/** A constructor of a datatype, with its fields. */
export interface TypedVariant {
  readonly name: string;
  readonly fields: readonly { readonly name: string; readonly type: Type }[];
}

/** The declaration of a datatype. Its `parameters` are placeholders inside the types of the fields. */
export interface DatatypeDeclaration extends Declaration {
  /** Counts from 1 among the datatypes of this name. It tells them apart in a certificate. */
  readonly ordinal: number;
  readonly parameters: readonly Type[];
  readonly variants: readonly TypedVariant[];
  /** How deep datatypes lie in its fields, itself included. */
  readonly depth: number;
}

export type DatatypeType = Type & { readonly kind: "datatype" };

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

const OWNERS = new WeakMap<Sorts, Types>();

/** Interns types. */
export class Types {
  private count = 0;
  private readonly vectors = new Map<number, Type>();
  private readonly maps = new Map<string, Type>();
  private readonly datatypes = new Map<Sort, DatatypeType>();
  private readonly families = new Map<string, number>();
  readonly bool: Type = this.create({ kind: "bool" }, BOOL, 1);
  readonly int: Type = this.create({ kind: "int" }, INT, 1);

  constructor(private readonly sorts: Sorts) {
    OWNERS.set(sorts, this);
  }

  /** The types that were built over a term store's sorts. */
  static of(sorts: Sorts): Types {
    return OWNERS.get(sorts)!;
  }

  bitVector(width: number): Type {
    let type = this.vectors.get(width);
    if (type === undefined) {
      checkWidth(width);
      type = this.create({ kind: "bitvector", width }, bitVector(width), 1);
      this.vectors.set(width, type);
    }
    return type;
  }

  /** A new uninterpreted sort, which takes sorts of its own if it is given some by `instance`. */
  declaration(name: string): Declaration {
    return { id: this.count++, name };
  }

  /** A new uninterpreted sort without parameters. */
  declare(name: string): Type {
    return this.instance(this.declaration(name), []);
  }

  /** A parameter of a sort's definition. It is replaced before any term has it as its type. */
  parameter(name: string): Type {
    const declaration = this.declaration(name);
    return this.create({ kind: "declared", name, declaration, args: [] }, BOOL, 1);
  }

  datatypeDeclaration(
    name: string,
    ordinal: number,
    parameters: readonly Type[],
    variants: readonly TypedVariant[],
  ): DatatypeDeclaration {
    const fields = variants.flatMap((variant) => variant.fields);
    const depth = 1 + fields.reduce((most, { type }) => Math.max(most, depthOf(type)), 0);
    return { ...this.declaration(name), ordinal, parameters, variants, depth };
  }

  /** The type of a datatype of the term store. */
  datatypeOf(sort: Sort): DatatypeType {
    return this.datatypes.get(sort)!;
  }

  instance(declaration: Declaration | DatatypeDeclaration, args: readonly Type[]): Type {
    const key = `declared ${declaration.id} ${args.map(({ id }) => id).join(" ")}`;
    let type = this.maps.get(key);
    if (type === undefined) {
      const { name } = declaration;
      const size = checkedSize(args.reduce((sum, arg) => sum + arg.size, 1));
      const reason = ambiguityOf(name, args);
      if (reason !== undefined) throw new TypingError("sort", reason);
      if ("variants" in declaration) {
        type = this.datatype(declaration, args, size);
      } else {
        if (!args.every(hasPlainMaps)) {
          const rule = `a map in a parameter of ${name} must be written (Array I E)`;
          throw new TypingError("sort", `${rule}, as solvers differ on the other forms`);
        }
        const sort = this.sorts.declared(kernelName(name, args));
        type = this.create({ kind: "declared", name, declaration, args }, sort, size);
      }
      this.maps.set(key, type);
    }
    return type;
  }

  array(index: Type, element: Type, notation: Notation = "plain"): Type {
    return this.map({ kind: "array", index, element, notation });
  }

  /** An array that is read at all of its indices at once. */
  joinedArray(indices: readonly Type[], element: Type): Type {
    const last = this.array(indices[indices.length - 1], element);
    return indices
      .slice(0, -1)
      .reduceRight((rest, index) => this.array(index, rest, "joined"), last);
  }

  /** The type of functions; `result` itself if there is no parameter. */
  function(parameters: readonly Type[], result: Type): Type {
    return parameters.reduceRight(
      (element, index) => this.map({ kind: "function", index, element }),
      result,
    );
  }

  private datatype(declaration: DatatypeDeclaration, args: readonly Type[], size: number): Type {
    const { name, parameters } = declaration;
    const shape = { kind: "datatype", name, declaration, args } as const;
    // Like a parameter, this is replaced before any term has it as its type.
    if (args.some(holdsParameter)) return this.create({ ...shape, variants: [] }, BOOL, size);
    const variants = declaration.variants.map((variant) => ({
      name: variant.name,
      fields: variant.fields.map((it) => ({ ...it, type: this.filled(it.type, parameters, args) })),
    }));
    const sort = this.sorts.datatype(
      datatypeName(declaration, args),
      variants.map((variant) => ({
        name: variant.name,
        fields: variant.fields.map((it) => ({ name: it.name, sort: it.type.sort })),
      })),
    );
    const type = this.create({ ...shape, variants }, sort, size) as DatatypeType;
    this.datatypes.set(sort, type);
    return type;
  }

  /** The type with arguments in the place of parameters. */
  private filled(type: Type, parameters: readonly Type[], args: readonly Type[]): Type {
    if (parameters.includes(type)) return args[parameters.indexOf(type)];
    const parts = partsOf(type).map((part) => this.filled(part, parameters, args));
    if (type.kind === "array") return this.array(parts[0], parts[1], type.notation);
    return "args" in type && parts.length > 0 ? this.instance(type.declaration, parts) : type;
  }

  private map(shape: Extract<Shape, { index: Type }>): Type {
    const { kind, index, element } = shape;
    const key = `${kind === "array" ? shape.notation : kind} ${index.id} ${element.id}`;
    let type = this.maps.get(key);
    if (type === undefined) {
      if (index.kind === "function" || (kind === "array" && element.kind === "function")) {
        throw new TypingError("sort", "a function cannot be an index, an element or a parameter");
      }
      const size = checkedSize(index.size + element.size);
      const sort = this.sorts.array(index.sort, element.sort);
      type = this.create(shape, sort, size);
      this.maps.set(key, type);
    }
    return type;
  }

  private create(shape: Shape, sort: Sort, size: number): Type {
    const id = this.count++;
    const key = familyKey(shape);
    if (key === undefined) return { id, sort, size, family: id, ...shape };
    const family = this.families.get(key) ?? id;
    this.families.set(key, family);
    return { id, sort, size, family, ...shape };
  }
}

/** What the types of one family share, if a type of this shape can have relatives. */
function familyKey(shape: Shape): string | undefined {
  if ("index" in shape) return `${shape.index.family} ${shape.element.family}`;
  if (shape.kind !== "declared") return undefined;
  return `declared ${shape.declaration.id} ${shape.args.map(({ family }) => family).join(" ")}`;
}

function checkedSize(size: number): number {
  if (size <= MAX_SORT_SIZE) return size;
  throw new TypingError("limit", `a sort has more parts than the limit of ${MAX_SORT_SIZE}`);
}

function partsOf(type: Type): readonly Type[] {
  if ("index" in type) return [type.index, type.element];
  return "args" in type ? type.args : [];
}

function holdsParameter(type: Type): boolean {
  return (type.kind === "declared" && type.sort === BOOL) || partsOf(type).some(holdsParameter);
}

function depthOf(type: Type): number {
  const own = type.kind === "datatype" ? type.declaration.depth : 0;
  return own + Math.max(0, ...partsOf(type).map(depthOf));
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

/** The indices at which an array is read at once, and the element that is found there. */
export function indicesOf(array: Type): { indices: Type[]; element: Type } {
  const indices: Type[] = [];
  let element = array;
  for (let more = true; more && element.kind === "array"; element = element.element) {
    indices.push(element.index);
    more = element.notation === "joined";
  }
  return { indices, element };
}

/** Whether a map needs another argument after the one that it takes first. */
export function needsMore(map: Type): boolean {
  if (map.kind === "array") return map.notation === "joined";
  return map.kind === "function" && map.element.kind === "function";
}

/** The type that a map gives for these arguments, or nothing if it does not take them. */
export function resultFor(map: Type, args: readonly Expression[]): Type | undefined {
  let type = map;
  let isComplete = false;
  for (const arg of args) {
    if (!("index" in type) || type.index.family !== arg.type.family) return undefined;
    isComplete = !needsMore(type);
    type = type.element;
  }
  return isComplete ? type : undefined;
}
