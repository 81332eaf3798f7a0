/** Values as the caller gets them: booleans, bigints, and tables for arrays and functions. */
import type { Options } from "../procedures/options";
import { ModelPrinter, blockText } from "../script/responses";
import type { Sort as StoredSort } from "../term/sorts";
import type { Term as StoredTerm } from "../term/terms";
import type { Value } from "../term/values";
import { typeText } from "../typed/print";
import type { Expression, Type } from "../typed/types";
import { SolverError } from "./errors";
import { kindOf } from "./kinds";
import type { ArrayTerm } from "./kinds/array";
import type { BitVec } from "./kinds/bit-vector";
import type { Bool } from "./kinds/bool";
import type { Data, Variants } from "./kinds/datatype";
import type { Opaque } from "./kinds/declared";
import type { Fun } from "./kinds/function";
import type { Int } from "./kinds/int";
import { limited } from "./limits";
import type { Store } from "./terms/store";
import type { Term } from "./terms/term";
import { type Base, checkedBase } from "./text";

/**
 * The value of an array: finitely many entries, and one element at every other index.
 *
 * @example
 * const { entries, otherwise } = solver.value(memory);
 * const at = (index: bigint) => new Map(entries).get(index) ?? otherwise;
 */
export interface Table<Index, Element> {
  readonly entries: readonly (readonly [Index, Element])[];
  readonly otherwise: Element;
}

/** A function's value is a table for its first parameter, whose elements are tables for the rest. */
type FunctionValue<P, R extends Term> = P extends readonly []
  ? ValueOf<R>
  : P extends readonly [infer First extends Term, ...infer Rest]
    ? Table<ValueOf<First>, FunctionValue<Rest, R>>
    : Table<AnyValue, AnyValue>;

/**
 * The value of a datatype: the name of a variant, and the values of its fields.
 *
 * @example
 * const { variant, fields } = solver.value(reply); // "some", { payload: 7n }
 */
export type DataValue<V extends Variants> = {
  [Name in keyof V]: {
    readonly variant: Name;
    readonly fields: { readonly [Field in keyof V[Name]]: ValueOf<V[Name][Field]> };
  };
}[keyof V];

interface AnyDataValue {
  readonly variant: string;
  readonly fields: { readonly [field: string]: AnyValue };
}

export type AnyValue = boolean | bigint | Table<AnyValue, AnyValue> | AnyDataValue;

/**
 * The value of a term of class `T`. A bit-vector's is unsigned. A declared sort's values are numbers
 * that tell them apart.
 *
 * @example
 * const values: ValueOf<BitVec>[] = registers.map((it) => solver.value(it)); // bigint[]
 */
export type ValueOf<T extends Term> = T extends Bool
  ? boolean
  : T extends BitVec | Int | Opaque
    ? bigint
    : T extends ArrayTerm<infer I, infer E>
      ? Table<ValueOf<I>, ValueOf<E>>
      : T extends Fun<infer P, infer R>
        ? FunctionValue<P, R>
        : T extends Data<infer V>
          ? DataValue<V>
          : AnyValue;

export function plainValue(type: Type, value: Value): AnyValue {
  return kindOf(type).plainValue(type, value, plainValue);
}

/** What gives the terms of a store their values: an engine after `sat`, or an evaluator. */
export interface Valuation {
  value(term: StoredTerm, mostCells?: number): Value;
  valueTerm(term: StoredTerm): StoredTerm;
  sizeOf(declared: StoredSort): number;
}

/** Reads a valuation in each of the forms that `Solver` and `Model` offer. */
export class ValueReader {
  constructor(
    private readonly store: Store,
    private readonly valuation: Valuation,
    private readonly options: Options,
  ) {}

  value({ term, type }: Expression): AnyValue {
    const value = this.within(() => this.valuation.value(term));
    return plainValue(type, value);
  }

  signedValue(expression: Expression): bigint {
    const { type } = expression;
    if (type.kind !== "bitvector") {
      throw new SolverError("sort", `only a bit-vector has a signed value, not ${typeText(type)}`);
    }
    return BigInt.asIntN(type.width, this.value(expression) as bigint);
  }

  valueText(expression: Expression, base?: Base): string {
    return this.within(() => this.printer(base).value(expression));
  }

  /** The definitions of the first `count` symbols, or of all. */
  modelText(base?: Base, count?: number): string {
    const printer = this.printer(base);
    const symbols = this.store.named().slice(0, count);
    return this.within(() => blockText(symbols.map((it) => printer.definition(it))));
  }

  private within<T>(action: () => T): T {
    return limited(this.options, this.store.terms.meter, "evaluating", action);
  }

  private printer(base?: Base): ModelPrinter {
    return new ModelPrinter(this.store.terms, this.valuation, checkedBase(base));
  }
}
