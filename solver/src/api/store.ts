import type { Named } from "../formats/commands";
import { Builder } from "../typed/builder";
import { typeText } from "../typed/print";
import { type Expression, signatureOf, type Type } from "../typed/types";
import { Terms } from "../term/terms";
import { expectArgument, shown, SolverError, translatingErrors } from "./errors";
import { checkName, Sort } from "./sorts";
import type { Term } from "./terms";

/** A term store, with the symbols and sorts that the caller knows in it. */
export class Store {
  readonly terms = new Terms();
  readonly builder = new Builder(this.terms);
  readonly symbols = new Map<string, Expression>();
  private readonly types = new Map<string, Type>();
  private readonly sorts = new Map<Type, Sort>();

  typeOf(sort: Sort): Type {
    expectArgument(sort instanceof Sort, "a sort", sort);
    const { types } = this.builder;
    if (sort.kind === "bool") return types.bool;
    if (sort.kind === "bitvector") return types.bitVector(sort.width!);
    let type = this.types.get(String(sort));
    if (type === undefined) {
      const parts = sort.parts.map((part) => this.typeOf(part));
      type = translatingErrors(() => {
        if (sort.kind === "declared") return types.declare(sort.name!);
        const result = parts.pop()!;
        if (sort.kind === "array") return types.array(parts[0], result);
        return types.function(parts, result);
      });
      this.types.set(String(sort), type);
    }
    return type;
  }

  sortOf(type: Type): Sort {
    if (!this.sorts.has(type)) this.sorts.set(type, this.newSort(type));
    return this.sorts.get(type)!;
  }

  /** The symbol of this name, which is declared if it is new. */
  declare(name: string, type: Type): Expression {
    this.expectDeclarable(name, type);
    if (!this.symbols.has(name)) this.symbols.set(name, this.builder.symbol(name, type));
    return this.symbols.get(name)!;
  }

  /** Declares the symbols of another store. */
  inherit(other: Store): void {
    for (const [name, { type }] of other.symbols)
      this.declare(name, this.typeOf(other.sortOf(type)));
  }

  expectDeclarable(name: string, type: Type): void {
    checkName(name);
    const earlier = this.symbols.get(name)?.type ?? type;
    if (earlier === type) return;
    const sorts = `${typeText(earlier)}, not ${typeText(type)}`;
    throw new SolverError("sort", `${shown(name)} is already a symbol of sort ${sorts}`);
  }

  /** All symbols, oldest first. */
  named(): Named[] {
    return [...this.symbols].map(([name, symbol]) => ({ name, ...symbol }));
  }

  private newSort(type: Type): Sort {
    if (type.kind === "bool") return Sort.bool;
    if (type.kind === "bitvector") return Sort.bitVec(type.width);
    if (type.kind === "declared") return Sort.declared(type.name);
    if (type.kind === "array")
      return Sort.array(this.sortOf(type.index), this.sortOf(type.element));
    const { parameters, result } = signatureOf(type);
    const sorts = parameters.map((parameter) => this.sortOf(parameter));
    return Sort.fun<readonly Term[], Term>(sorts, this.sortOf(result));
  }
}
