/**
 * A term store, with the symbols and sorts that the caller knows in it. A caller's `Sort` belongs to
 * no solver, while a `Type` of the stages below belongs to one store; this is where they meet.
 */
import type { Named } from "../../formats/commands";
import { Op } from "../../term/operators";
import type { Sort as StoredSort } from "../../term/sorts";
import { Terms } from "../../term/terms";
import { Builder } from "../../typed/builder";
import { typeText } from "../../typed/print";
import { headOf } from "../../typed/sort-names";
import type { Expression, Type } from "../../typed/types";
import { expectArgument } from "../arguments";
import { shown, SolverError, translatingErrors } from "../errors";
import { kindOf } from "../kinds";
import { checkName, Sort } from "../sorts";
import { Inspector } from "./inspector";
import { Simplifier } from "./simplifier";

/** Where a sort has the integers. Its text does not tell them from a declared sort named `Int`. */
function integerPlaces({ kind, parts }: Sort): string {
  return kind === "int" ? "i" : `(${parts.map(integerPlaces).join("")})`;
}

export class Store {
  readonly terms = new Terms();
  readonly builder = new Builder(this.terms);
  readonly symbols = new Map<string, Expression>();
  private readonly types = new Map<string, { readonly sort: Sort; readonly type: Type }>();
  private readonly sorts = new Map<Type, Sort>();
  private madeInspector?: Inspector;
  private madeSimplifier?: Simplifier;

  get inspector(): Inspector {
    return (this.madeInspector ??= new Inspector(this));
  }

  get simplifier(): Simplifier {
    return (this.madeSimplifier ??= new Simplifier(this.terms));
  }

  typeOf(sort: Sort): Type {
    expectArgument(sort instanceof Sort, "a sort", sort);
    const key = `${sort} ${integerPlaces(sort)}`;
    const known = this.types.get(key);
    if (known && !known.sort.equals(sort)) {
      throw new SolverError("sort", `this solver already has another sort that is written ${sort}`);
    }
    if (known) return known.type;
    const typeOfPart = (part: Sort): Type => this.typeOf(part);
    const parts = sort.parts.map(typeOfPart);
    const { types } = this.builder;
    const type = translatingErrors(() => kindOf(sort).typeOf(types, sort, parts, typeOfPart));
    // A field may have taken the name meanwhile.
    if (this.types.has(key)) return this.typeOf(sort);
    this.types.set(key, { sort, type });
    return type;
  }

  sortOf(type: Type): Sort {
    if (!this.sorts.has(type)) {
      const sort = kindOf(type).sortOf(type, (part) => this.sortOf(part));
      this.sorts.set(type, sort);
    }
    return this.sorts.get(type)!;
  }

  /** The type of a declared sort. One that only a parsed quantifier mentions is made now. */
  declaredType(sort: StoredSort): Type {
    const known = [...this.types.values()].find(({ type }) => type.sort === sort)?.type;
    return known ?? this.typeOf(Sort.declared(headOf(this.terms.sorts.name(sort))));
  }

  /** The symbol of this name, which is declared if it is new. */
  declare(name: string, type: Type): Expression {
    this.expectDeclarable(name, type);
    if (!this.symbols.has(name)) this.symbols.set(name, this.builder.symbol(name, type));
    return this.symbols.get(name)!;
  }

  /** Declares the symbols of another store. */
  inherit(other: Store): void {
    for (const [name, { type }] of other.symbols) {
      this.declare(name, this.typeOf(other.sortOf(type)));
    }
  }

  expectDeclarable(name: string, type: Type): void {
    checkName(name);
    const earlier = this.symbols.get(name)?.type ?? type;
    if (earlier === type) return;
    const sorts = `${typeText(earlier)}, not ${typeText(type)}`;
    throw new SolverError("sort", `${shown(name)} is already a symbol of sort ${sorts}`);
  }

  /** The name of a symbol. A formula that is used as a vector is one term with it, but no symbol. */
  nameOf({ term, type }: Expression): string | undefined {
    const name = this.terms.op(term) === Op.Symbol ? this.terms.name(term) : undefined;
    return name !== undefined && this.symbols.get(name)?.type === type ? name : undefined;
  }

  /** All symbols, oldest first. */
  named(): Named[] {
    return [...this.symbols].map(([name, symbol]) => ({ name, ...symbol }));
  }
}
