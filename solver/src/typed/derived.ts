/** Operators that have no node of their own, as the certificate format's specification reads them. */
import { Op } from "../term/operators";
import type { Term, Terms } from "../term/terms";

/** Rotates by a number of bits from 0 to the width. */
export function rotateLeft(terms: Terms, term: Term, amount: number): Term {
  const width = terms.width(term);
  if (amount % width === 0) return term;
  const low = terms.extract(term, width - amount - 1, 0);
  return terms.make(Op.Concat, low, terms.extract(term, width - 1, width - amount));
}

export function repeat(terms: Terms, term: Term, copies: number): Term {
  let result = term;
  for (let i = 1; i < copies; i++) result = terms.make(Op.Concat, result, term);
  return result;
}

/** Adds or subtracts one. */
export function step(terms: Terms, op: Op.Add | Op.Sub, term: Term): Term {
  return terms.make(op, term, terms.constant(terms.width(term), 1n));
}

export function parity(terms: Terms, term: Term): Term {
  let result = terms.extract(term, 0, 0);
  for (let bit = 1; bit < terms.width(term); bit++) {
    result = terms.make(Op.Xor, result, terms.extract(term, bit, bit));
  }
  return result;
}
