/**
 * Reads the sorts of SMT-LIB 2, and expands those that `define-sort` has named. Unlike the reader
 * of terms it recurses, which is safe because the size of a sort is limited.
 */
import { typeText } from "../../typed/print";
import { MAX_SORT_SIZE, type Type, type Types, TypingError } from "../../typed/types";
import { excerpt, InputError, type Place } from "../text/source";
import { type Lexer, Token } from "./lexer";
import type { Scope, SortDefinition } from "./scope";
import { missingTheory, unreadName } from "./theories";

const NO_PARAMETERS: ReadonlyMap<string, Type> = new Map();

export class SortReader {
  /** For a parameter of a `define-sort` that has the name of a sort, that sort. */
  private readonly hidden = new Map<Type, Type>();

  constructor(
    private readonly lexer: Lexer,
    private readonly scope: Scope,
    private readonly types: Types,
  ) {}

  /** Reads the sort that starts at the current token. `parameters` are those of a `define-sort`. */
  read(parameters = NO_PARAMETERS, depth = 0): Type {
    const { lexer } = this;
    const { start } = lexer;
    if (depth > MAX_SORT_SIZE) {
      throw lexer.error(`a sort has more parts than the limit of ${MAX_SORT_SIZE}`);
    }
    try {
      if (lexer.token !== Token.Open) {
        const name = lexer.name("a sort");
        const parameter = parameters.get(name);
        if (parameter === undefined) return this.applied(name, [], start);
        this.noteHidden(name, parameter);
        return parameter;
      }
      lexer.next();
      if (lexer.is("_")) return this.indexed();
      const name = lexer.name("a sort");
      const args: Type[] = [];
      while (lexer.next() !== Token.Close) args.push(this.read(parameters, depth + 1));
      return this.applied(name, args, start);
    } catch (error) {
      throw lexer.source.located(error, start);
    }
  }

  private indexed(): Type {
    const { lexer } = this;
    lexer.next();
    const name = lexer.name("BitVec");
    if (name !== "BitVec") throw unknownSort(name, lexer.place());
    lexer.next();
    const type = this.types.bitVector(lexer.numeral("a width"));
    lexer.close("the width");
    return type;
  }

  private noteHidden(name: string, parameter: Type): void {
    const definition = this.scope.sort(name);
    if (name === "Bool") this.hidden.set(parameter, this.types.bool);
    if (definition?.parameters.length === 0) this.hidden.set(parameter, definition.type);
  }

  private applied(name: string, args: readonly Type[], start: number): Type {
    const { types } = this;
    const { source } = this.lexer;
    const wrongCount = (expected: number | string): Error =>
      source.error(start, `the sort ${excerpt(name)} takes ${expected} sorts, not ${args.length}`);
    const lack = this.scope.lack("unread sort", name);
    if (lack !== undefined) throw unreadName(name, lack, source.place(start));
    const definition = this.scope.sort(name);
    if (definition !== undefined) {
      const { length } = definition.parameters;
      if (args.length !== length) throw wrongCount(length);
      return length === 0 ? definition.type : this.instance(definition.type, definition, args);
    }
    if (name === "Bool" || name === "Int") {
      if (args.length > 0) throw wrongCount(0);
      return name === "Int" ? types.int : types.bool;
    }
    if (name !== "Array" && name !== "->") throw unknownSort(name, source.place(start));
    if (args.length < 2) throw wrongCount("at least 2");
    const indices = args.slice(0, -1);
    const element = args[args.length - 1];
    if (name === "Array") return types.joinedArray(indices, element);
    return indices.reduceRight((rest, index) => types.array(index, rest, "arrow"), element);
  }

  /** A part of a definition, with the arguments in place of the parameters. */
  private instance(type: Type, definition: SortDefinition, args: readonly Type[]): Type {
    if (type.kind === "array") {
      const index = this.instance(type.index, definition, args);
      return this.types.array(index, this.instance(type.element, definition, args), type.notation);
    }
    if ("args" in type && type.args.length > 0) {
      const parts = type.args.map((part) => this.instance(part, definition, args));
      return this.types.instance(type.declaration, parts);
    }
    const argument = args[definition.parameters.indexOf(type)] ?? type;
    const hidden = this.hidden.get(type);
    if (hidden === undefined || hidden.family === argument.family) return argument;
    // The standard lets a parameter hide a sort, but z3 reads the name as that sort.
    const reason = `the parameter ${typeText(type)} hides a sort, and solvers differ on which is meant`;
    throw new TypingError("sort", reason);
  }
}

function unknownSort(name: string, place: Place): InputError {
  const reason =
    name === "BitVec"
      ? "a bit-vector sort is written (_ BitVec WIDTH)"
      : `unknown sort ${excerpt(name)}`;
  return missingTheory("sort", name, place) ?? new InputError(place, reason);
}
