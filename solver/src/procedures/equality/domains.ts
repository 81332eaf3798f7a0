/**
 * Finds the small domains of ground problems. A problem about finite algebras names the elements,
 * and says of each cell of a table that it is one of them. Every class of every candidate then holds
 * one of those constants, so a lemma that is needed for one of them will be needed for the others.
 */
import { Op } from "../../term/operators";
import type { Sort } from "../../term/sorts";
import type { Term, Terms } from "../../term/terms";

/** Larger domains would bring too many lemmas at once. */
const MAX_CONSTANTS = 16;
/** So many terms must be confined to the same constants. */
const MIN_TERMS = 4;

/** For each sort, the constants to which the formulas confine most terms. */
export function domainsOf(terms: Terms, formulas: readonly Term[]): Map<Sort, readonly Term[]> {
  const counts = new Map<string, number>();
  const most = new Map<Sort, number>();
  const domains = new Map<Sort, readonly Term[]>();
  for (const conjunct of conjunctsOf(terms, formulas)) {
    const constants = choicesOf(terms, conjunct);
    if (!constants) continue;
    const key = constants.join(" ");
    const count = (counts.get(key) ?? 0) + 1;
    counts.set(key, count);
    const sort = terms.sort(constants[0]);
    if (count < MIN_TERMS || count <= (most.get(sort) ?? 0)) continue;
    most.set(sort, count);
    domains.set(sort, constants);
  }
  return domains;
}

function conjunctsOf(terms: Terms, formulas: readonly Term[], most = Infinity): Term[] {
  const parts = new Set(formulas);
  for (const part of parts) {
    if (parts.size > most) break;
    if (terms.op(part) === Op.And) parts.add(terms.operand(part, 0)).add(terms.operand(part, 1));
  }
  return [...parts].filter((part) => terms.op(part) !== Op.And);
}

/** The constants of a clause `t = a ∨ t = b ∨ …`, in order. */
function choicesOf(terms: Terms, clause: Term): Term[] | undefined {
  if (terms.op(clause) !== Op.Not) return undefined;
  const equations: Term[][] = [];
  for (const literal of conjunctsOf(terms, [terms.operand(clause, 0)], 2 * MAX_CONSTANTS)) {
    const atom = terms.op(literal) === Op.Not ? terms.operand(literal, 0) : undefined;
    if (!atom || terms.op(atom) !== Op.Equal) return undefined;
    equations.push(terms.operands(atom));
  }
  if (equations.length < 2 || equations.length > MAX_CONSTANTS) return undefined;
  const subject = equations[0].find((side) => equations.every((sides) => sides.includes(side)));
  if (!subject || !terms.isNamed(subject)) return undefined;
  const constants = equations.map(([x, y]) => (x === subject ? y : x));
  if (constants.some((constant) => terms.arity(constant) > 0)) return undefined;
  return constants.sort((a, b) => a - b);
}
