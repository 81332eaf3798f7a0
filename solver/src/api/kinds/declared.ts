/** Declared sorts, about whose values nothing is known but whether two are equal. */
import { Sort } from "../sorts";
import { Term } from "../terms/term";
import type { Kind } from "./kind";

/**
 * A term of a declared sort. It can only be compared, stored and passed to functions.
 *
 * @example
 * const owner: Opaque = solver.declare("owner", Sort.declared("User"));
 */
export class Opaque extends Term {
  /** Keeps other terms from passing for this class, which adds no member. */
  declare protected readonly opaque: true;
}

export const DECLARED: Kind<"declared"> = {
  termClass: Opaque,
  typeOf: (types, sort, parts) => types.instance(types.declaration(sort.name!), parts),
  sortOf: (type, sortOfPart) => Sort.declared(type.name, type.args.map(sortOfPart)),
  plainValue: (_, value) => value as bigint,
};
