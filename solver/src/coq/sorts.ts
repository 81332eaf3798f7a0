/**
 * How the library sees a sort. A *finite* sort is a bit-vector, or an array made of nothing else, and
 * each of its values is one number. Any other array is a *map*, which is a Coq function.
 */
import { Op } from "../term/operators";
import { isArray, isVector, type Sort, type Sorts } from "../term/sorts";
import type { Term, Terms } from "../term/terms";

/** A number, or the width of an array given by the widths of its indices and elements. */
export type Integer = number | bigint | readonly [Integer, Integer];

/** The sorts in a sort that are not arrays. */
export function leavesOf(sorts: Sorts, sort: Sort): Sort[] {
  if (!isArray(sort)) return [sort];
  return [...leavesOf(sorts, sorts.index(sort)), ...leavesOf(sorts, sorts.element(sort))];
}

export function isFiniteSort(sorts: Sorts, sort: Sort): boolean {
  if (!isArray(sort)) return isVector(sort);
  return isFiniteSort(sorts, sorts.index(sort)) && isFiniteSort(sorts, sorts.element(sort));
}

export function isMap(sorts: Sorts, sort: Sort): boolean {
  return isArray(sort) && !isFiniteSort(sorts, sort);
}

/** The width of a finite sort. The library gives the integers the width 0. */
export function widthOf(sorts: Sorts, sort: Sort): Integer {
  if (!isArray(sort)) return isVector(sort) ? sort : 0;
  return [widthOf(sorts, sorts.index(sort)), widthOf(sorts, sorts.element(sort))];
}

/** The number by which the library knows a declared sort. */
export function placeOf(declared: Sort): number {
  return -declared;
}

export function equatesMaps(terms: Terms, term: Term): boolean {
  return terms.op(term) === Op.Equal && isMap(terms.sorts, terms.sort(terms.operand(term, 0)));
}

/**
 * Whether the term itself needs classical logic, as Domain.v explains: it quantifies over a sort that
 * is not finite, has a map for an index, or takes an equation between maps as a bit. A proof by
 * congruence also equates maps, but only in the conclusions of its steps, and that needs nothing.
 */
export function isClassical(terms: Terms, term: Term): boolean {
  const { sorts } = terms;
  const op = terms.op(term);
  const operands = terms.operands(term);
  if (operands.some((operand) => equatesMaps(terms, operand))) return true;
  if (op === Op.Forall || op === Op.Diff || op === Op.Witness) {
    return isMap(sorts, terms.sort(operands[0]));
  }
  if (op === Op.Lambda) return isMap(sorts, sorts.index(terms.sort(term)));
  return (op === Op.Select || op === Op.Store) && isMap(sorts, terms.sort(operands[1]));
}
