/** Reads the sorts of SMT-LIB 2, and keeps the names that a script gives to sorts. */
import { fail } from "../../support/mismatch";
import { run, type Task } from "../../support/task";
import type { Version } from "../../support/version";
import { bitVec } from "../../term/sorts";
import type { Expression } from "../../text/expression";
import { describe, nameOf, numeralOf, readExpression } from "../../text/expression";
import type { Scanner } from "../../text/scanner";
import { lackTheory, refuseForeign } from "./theories";
import type { Constructor, Type } from "./types";
import { BOOLEAN, INTEGER, isSameType, mapOfAll, mapType, nestedArrays, vectorType } from "./types";

/** Stands for a sort that was passed over, since it is recursive or needs a theory that we lack. */
export const UNREAD = Symbol("unread");

/** A sort that is written with parameters. */
export interface Alias extends Constructor {
  readonly pattern: Type;
  readonly parameters: readonly Type[];
}

export class SortReader {
  /** `Int` is not among them, since a script without integers may define that name. */
  readonly names = new Map<string, Constructor | typeof UNREAD>([
    ["Bool", { arity: 0, apply: () => BOOLEAN }],
  ]);
  /** For a parameter of a `define-sort` that has the name of a sort, that sort. */
  private readonly hidden = new Map<Type, Type>();

  constructor(
    private readonly scanner: Scanner,
    private readonly version: Version,
  ) {}

  read(expression = readExpression(this.scanner)): Type {
    return run(this.type(expression, new Map()));
  }

  /** What `define-sort` defines. */
  defined(names: readonly string[], body: Expression): Alias {
    // A parameter is replaced before any term has it, so its kernel sort is never used.
    const parameterType = (text: string): Type => ({ ...BOOLEAN, kind: "parameter", text });
    const byName = new Map(names.map((name) => [name, parameterType(name)]));
    if (byName.size < names.length) fail("distinct parameters", "one listed twice");
    const parameters = [...byName.values()];
    const type = run(this.type(body, byName));
    const apply = (args: readonly Type[]): Type =>
      args.length === 0 ? type : this.instance(type, parameters, args);
    return { arity: names.length, apply, pattern: type, parameters };
  }

  private *type(expression: Expression, parameters: Map<string, Type>): Task<Type> {
    if (typeof expression === "string") return this.named(nameOf(expression), parameters);
    const [head, ...rest] = expression;
    if (head === "_") {
      const name = nameOf(rest[0]);
      if (name !== "BitVec" || rest.length !== 2) return this.unknown(name, expression);
      return vectorType(bitVec(Number(numeralOf(rest[1]))));
    }
    const args: Type[] = [];
    for (const item of rest) args.push(yield this.type(item, parameters));
    return this.applied(nameOf(head), args) ?? this.unknown(nameOf(head), expression);
  }

  private unknown(name: string, expression: Expression): never {
    if (!this.names.has(name)) refuseForeign(name);
    return fail("a sort", describe(expression));
  }

  private named(name: string, parameters: Map<string, Type>): Type {
    const sort = this.applied(name, []);
    const parameter = parameters.get(name);
    // A script without integers is free to call a parameter `Int`.
    if (parameter && sort && this.names.has(name)) this.hidden.set(parameter, sort);
    return parameter ?? sort ?? this.unknown(name, name);
  }

  private applied(name: string, args: readonly Type[]): Type | undefined {
    const named = this.names.get(name);
    if (named === UNREAD) lackTheory(`${name}, which is recursive or needs another`);
    if (named) return named.arity === args.length ? named.apply(args) : undefined;
    if (name === "Int" && args.length === 0 && !this.version.isFirst) return INTEGER;
    if (args.length < 2) return undefined;
    const indices = args.slice(0, -1);
    const element = args[args.length - 1];
    if (name === "Array") return mapOfAll("array", indices, element);
    return name === "->" ? nestedArrays(indices, element) : undefined;
  }

  /** A part of a definition, with the arguments in place of the parameters. */
  private instance(type: Type, parameters: readonly Type[], args: readonly Type[]): Type {
    if (type.map) {
      const index = this.instance(type.map.index, parameters, args);
      const element = this.instance(type.map.element, parameters, args);
      return mapType(type.kind, { ...type.map, index, element });
    }
    if (type.instance) {
      const parts = type.instance.args.map((part) => this.instance(part, parameters, args));
      return type.instance.head.apply(parts);
    }
    const position = parameters.indexOf(type);
    if (position < 0) return type;
    // The standard lets a parameter hide a sort, but z3 reads the name as that sort.
    const hidden = this.hidden.get(type);
    if (hidden && !isSameType(hidden, args[position])) {
      fail("a parameter that hides no sort, as solvers differ on that", type.text);
    }
    return args[position];
  }
}
