/**
 * The guard on reading a declared sort as 32 bits, as version 1 of the format does. Where the kernel
 * has the sort itself, no type counts as `declared`, and nothing here has any effect.
 *
 * A model of that reading is a model of the problem. But a refutation shows only that no model has
 * exactly 2^32 values in the sort. It refutes the problem if any model can be brought to that size,
 * and this file watches a script for whatever could prevent that.
 *
 * **A small model can be enlarged** by values that nothing mentions, unless a term speaks of all
 * values of the sort: a binder over it, or a constant array indexed by it.
 *
 * **A large model can be shrunk**: keep some values, and merge all others into one. Equal things stay
 * equal, so it is enough to keep apart the values of terms that differ. One more term of a declared
 * sort costs one kept value. One more array costs one index at which it differs from the array that
 * it would be merged with, and one of the two elements there. By induction on the sort, a term costs
 * at most as many values as its sort has occurrences of declared sorts. That is its _weight_, and
 * the model fits if the weights of all terms, with macros expanded, sum to less than 2^32.
 *
 * A binder over any other sort stands for more terms than are written. That is harmless if no symbol
 * maps into a declared sort, since all those terms then draw on the values of the written symbols.
 * Otherwise the problem could say that a map from 64 bits into the sort is one-to-one.
 */
import { mapLoose } from "../../term/substitution";
import type { Term, Terms } from "../../term/terms";
import type { Type, Typed } from "./types";

export const DECLARED_WIDTH = 32;

/**
 * The terms that one use of a macro stands for. Macros that use each other often reach one term on
 * exponentially many paths, so terms are listed, and count once. When the list grows too long only
 * its weight is kept, which can only overestimate.
 */
export class Expansion {
  /** Terms over the macro's parameters, each with its weight; nothing once there are too many. */
  listed: Map<Term, number> | undefined = new Map();
  weight = 0;

  constructor(readonly parameters: number) {}

  add(term: Term, weight: number): void {
    const known = this.listed?.get(term) ?? 0;
    if (weight <= known) return;
    this.weight += weight - known;
    this.listed?.set(term, weight);
    if (this.listed && this.listed.size > MAX_LISTED) this.listed = undefined;
  }
}

const MAX_LISTED = 512;

/** Nothing is forgotten when a scope is popped, which errs on the side of refusing. */
export class SortSize {
  private rangesOverDeclared = false;
  private hasBinder = false;
  private mapsIntoDeclared = false;
  /** The weight of the symbols, and of the closed terms with their macros expanded. */
  private weight = 0;
  /** Of the macro whose body is being read. */
  private current: Expansion | undefined;

  constructor(private readonly terms: Terms) {}

  /** Whether the reading may have lost a model of what has been read so far. */
  get matters(): boolean {
    if (this.rangesOverDeclared) return true;
    if (this.hasBinder && this.mapsIntoDeclared) return true;
    return this.weight >= 2 ** DECLARED_WIDTH;
  }

  noteSymbol(type: Type): void {
    this.weight += type.declared;
    let values = type.map?.element;
    while (values?.kind === "function") values = values.map!.element;
    if (values && values.declared > 0) this.mapsIntoDeclared = true;
  }

  /** A function that stands without arguments can be given only its first, like an array. */
  noteBareFunction(type: Type): void {
    if (type.map!.element.declared > 0) this.mapsIntoDeclared = true;
  }

  noteBinder(variables: readonly Type[]): void {
    this.hasBinder = true;
    this.noteRange(variables);
  }

  /** A binder or a constant array speaks of all values of these sorts. */
  noteRange(indices: readonly Type[]): void {
    if (indices.some((type) => type.declared > 0)) this.rangesOverDeclared = true;
  }

  /** Notes an application of anything but a macro. `depth` variables are in scope. */
  noteTerm({ term, type }: Typed, depth: number): void {
    if (type.declared > 0) this.count(term, type.declared, depth);
  }

  /** Notes an application of a macro to one argument for each of its parameters. */
  noteCall(macro: Expansion, args: readonly Term[], depth: number): void {
    if (macro.weight === 0) return;
    const { current } = this;
    if (current?.parameters !== depth || args.every((arg) => arg.loose.length === 0)) {
      this.weight += macro.weight;
      return;
    }
    if (!macro.listed) {
      current.weight += macro.weight;
      current.listed = undefined;
      return;
    }
    for (const [term, weight] of macro.listed) {
      const instance = mapLoose(this.terms, term, (index) => args[args.length - 1 - index]);
      this.count(instance, weight, depth);
    }
  }

  /** What is noted until `endMacro` belongs to the body of a macro. */
  beginMacro(parameters: number): Expansion {
    this.current = new Expansion(parameters);
    return this.current;
  }

  endMacro(): void {
    this.current = undefined;
  }

  /** A closed term is the same at each use of its macro. One under a binder is the binder's affair. */
  private count(term: Term, weight: number, depth: number): void {
    if (this.current?.parameters === depth && term.loose.length > 0) this.current.add(term, weight);
    else this.weight += weight;
  }
}
