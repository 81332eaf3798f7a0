import { excerpt, InputError, type Place } from "../text/source";
import { MAX_SORT_SIZE, type Type, type Types } from "../../typed/types";
import { type Lexer, Token } from "./lexer";
import type { Scope, SortDefinition } from "./scope";
import { missingTheory } from "./theories";

const NO_PARAMETERS: ReadonlyMap<string, Type> = new Map();

/** Reads sorts. It recurses, but no deeper than a sort may be large. */
export class SortReader {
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
        return parameters.get(name) ?? this.applied(name, [], start);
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

  private applied(name: string, args: readonly Type[], start: number): Type {
    const { source } = this.lexer;
    const definition = this.scope.sort(name);
    const arity = definition?.parameters.length ?? (name === "Array" ? 2 : 0);
    if (definition === undefined && name !== "Array" && name !== "Bool") {
      throw unknownSort(name, source.place(start));
    }
    if (args.length !== arity) {
      throw source.error(
        start,
        `the sort ${excerpt(name)} takes ${arity} sorts, not ${args.length}`,
      );
    }
    if (definition !== undefined) return this.instance(definition.type, definition, args);
    return name === "Bool" ? this.types.bool : this.types.array(args[0], args[1]);
  }

  private instance(type: Type, definition: SortDefinition, args: readonly Type[]): Type {
    if (args.length === 0) return type;
    if (type.kind !== "array") return args[definition.parameters.indexOf(type)] ?? type;
    const index = this.instance(type.index, definition, args);
    return this.types.array(index, this.instance(type.element, definition, args));
  }
}

function unknownSort(name: string, place: Place): InputError {
  const reason =
    name === "BitVec"
      ? "a bit-vector sort is written (_ BitVec WIDTH)"
      : `unknown sort ${excerpt(name)}`;
  return missingTheory("sort", name, place) ?? new InputError(place, reason);
}
