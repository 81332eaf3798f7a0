/**
 * Programs address memory as a pointer plus a constant. Two such indices with the same base are
 * equal exactly if their offsets are, whatever the base's value, so reads and writes at them can be
 * resolved without search. This file splits an index into base and offset, and proves the split by
 * the `ring` rule.
 */
import type { Fact, Proof } from "../../proof/facts";
import { Build } from "../../term/build";
import { Op } from "../../term/operators";
import { NONE, type Term, type Terms } from "../../term/terms";

export interface Address {
  /** NONE for a constant. A base that is narrower than the address gives its top bits. */
  readonly base: Term;
  /** Signed. */
  readonly offset: bigint;
}

export function addressOf(terms: Terms, index: Term): Address {
  const endsInConstant = (term: Term, op: Op): boolean =>
    terms.op(term) === op && terms.isConstant(terms.operand(term, 1));
  let [base, offset] = [index, 0n];
  for (let op = Op.Add; ; base = terms.operand(base, 0)) {
    if (terms.isConstant(base)) [base, offset] = [NONE, offset + terms.value(base)];
    if (base === NONE || op === Op.Concat) break;
    if (!endsInConstant(base, op) && !endsInConstant(base, (op = Op.Concat))) break;
    offset += terms.value(terms.operand(base, 1));
  }
  return { base, offset: BigInt.asIntN(terms.width(index), offset) };
}

/** The address with this base and the offset 0. */
export function originOf(terms: Terms, base: Term, width: number): Term {
  if (base === NONE) return terms.constant(width, 0n);
  const missing = width - terms.width(base);
  return missing === 0 ? base : terms.make(Op.Concat, base, terms.constant(missing, 0n));
}

/** The distance of an index from an origin. */
export function distance(terms: Terms, index: Term, origin: Term): Term {
  return new Build(terms).sub(index, origin);
}

/** Proves that two sums of one base and constants are equal. */
export function sameAddress(proof: Proof, left: Term, right: Term, base: Term): Fact {
  return proof.ring(left, right, base === NONE ? [] : [base]);
}

/** Proves that the distance of an index from its origin is its offset. This builds terms. */
export function proveOffset(proof: Proof, index: Term): Fact {
  const { terms } = proof;
  const { base, offset } = addressOf(terms, index);
  const width = terms.width(index);
  const difference = distance(terms, index, originOf(terms, base, width));
  return sameAddress(proof, difference, terms.constant(width, offset), base);
}

/** Whether an array's indices and elements are bit-vectors. */
export function isFlat(terms: Terms, array: Term): boolean {
  const sort = terms.sort(array);
  return terms.isArray(array) && terms.sorts.index(sort) > 0 && terms.sorts.element(sort) > 0;
}
