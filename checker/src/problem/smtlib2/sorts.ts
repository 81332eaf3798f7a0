/** Reads the sorts of SMT-LIB 2, and keeps the names that a script gives to sorts. */
import { fail } from "../../support/mismatch";
import { bitVec } from "../../term/sorts";
import {
  describe,
  type Expression,
  nameOf,
  numeralOf,
  readExpression,
} from "../../text/expression";
import type { Scanner } from "../../text/scanner";
import {
  BOOLEAN,
  declaredType,
  isSameType,
  mapOfAll,
  mapType,
  MAX_PARTS,
  nestedArrays,
  type Type,
  vectorType,
} from "./types";

/** What the name of a sort stands for. Each parameter is a placeholder inside `type`. */
export interface SortDefinition {
  readonly parameters: readonly Type[];
  readonly type: Type;
}

/** What `declare-sort` declares. */
export function declaredSort(name: string, arity: number): SortDefinition {
  if (arity > 0) fail("a declared sort without parameters", name);
  return { parameters: [], type: declaredType(name) };
}

export class SortReader {
  readonly names = new Map<string, SortDefinition>([["Bool", { parameters: [], type: BOOLEAN }]]);
  /** For a parameter of a `define-sort` that has the name of a sort, that sort. */
  private readonly hidden = new Map<Type, Type>();

  constructor(private readonly scanner: Scanner) {}

  read(expression = readExpression(this.scanner)): Type {
    return this.type(expression, new Map(), 0);
  }

  /** What `define-sort` defines. */
  defined(names: readonly string[], body: Expression): SortDefinition {
    const parameters = new Map(names.map((name) => [name, declaredType(name)]));
    if (parameters.size < names.length) fail("distinct parameters", "one listed twice");
    return { parameters: [...parameters.values()], type: this.type(body, parameters, 0) };
  }

  private type(expression: Expression, parameters: Map<string, Type>, depth: number): Type {
    if (depth > MAX_PARTS) fail(`a sort of at most ${MAX_PARTS} parts`, "a larger one");
    if (typeof expression === "string") return this.named(nameOf(expression), parameters);
    const [head, ...rest] = expression;
    if (head === "_") {
      if (rest.length !== 2 || nameOf(rest[0]) !== "BitVec") fail("a sort", describe(expression));
      return vectorType(bitVec(Number(numeralOf(rest[1]))));
    }
    const args = rest.map((item) => this.type(item, parameters, depth + 1));
    return this.applied(nameOf(head), args) ?? fail("a sort", describe(expression));
  }

  private named(name: string, parameters: Map<string, Type>): Type {
    const sort = this.applied(name, []);
    const parameter = parameters.get(name);
    if (parameter && sort) this.hidden.set(parameter, sort);
    return parameter ?? sort ?? fail("a sort", name);
  }

  private applied(name: string, args: readonly Type[]): Type | undefined {
    const definition = this.names.get(name);
    if (definition) {
      if (definition.parameters.length !== args.length) return undefined;
      return args.length === 0 ? definition.type : this.instance(definition.type, definition, args);
    }
    if (args.length < 2) return undefined;
    const indices = args.slice(0, -1);
    const element = args[args.length - 1];
    if (name === "Array") return mapOfAll("array", indices, element);
    return name === "->" ? nestedArrays(indices, element) : undefined;
  }

  /** A part of a definition, with the arguments in place of the parameters. */
  private instance(type: Type, definition: SortDefinition, args: readonly Type[]): Type {
    if (type.map) {
      const index = this.instance(type.map.index, definition, args);
      const element = this.instance(type.map.element, definition, args);
      return mapType(type.kind, { index, element, arity: type.map.arity });
    }
    const position = definition.parameters.indexOf(type);
    if (position < 0) return type;
    // The standard lets a parameter hide a sort, but z3 reads the name as that sort.
    const hidden = this.hidden.get(type);
    if (hidden && !isSameType(hidden, args[position])) {
      fail("a parameter that hides no sort, as solvers differ on that", type.text);
    }
    return args[position];
  }
}
