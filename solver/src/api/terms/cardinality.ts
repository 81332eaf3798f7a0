/**
 * Constraints on how many of some formulas hold. They are built from ordinary operators, so neither
 * the solver nor the checker knows of them, and they are certified like any other formula.
 *
 * A small bound is counted in unary, by a sequential counter: once the bound is reached, unit
 * propagation fixes all the other formulas. That takes a gate for each formula and each number up to
 * the bound, so a large bound is compared with a binary sum, which takes a few gates a formula.
 */
import { Op } from "../../term/operators";
import { FALSE, type Term, type Terms, TRUE } from "../../term/terms";
import { type Builder, expectType } from "../../typed/builder";
import type { Expression } from "../../typed/types";

export type Cardinality = "at-most" | "at-least" | "exactly";

/** The greatest number that is counted in unary. */
const UNARY_LIMIT = 16;

export function cardinality(
  { terms, types }: Builder,
  relation: Cardinality,
  formulas: readonly Expression[],
  count: number,
): Expression {
  formulas.forEach((it, i) => expectType(`operand ${i + 1} of ${relation}`, it, types.bool));
  const bits = formulas.map(({ term }) => term);
  const enough = relation === "at-most" ? TRUE : atLeast(terms, bits, count);
  if (relation === "at-least") return { term: enough, type: types.bool };
  const tooMany = atLeast(terms, bits, count + 1);
  return { term: and(terms, enough, terms.not(tooMany)), type: types.bool };
}

function atLeast(terms: Terms, bits: readonly Term[], count: number): Term {
  if (count <= 0) return TRUE;
  if (count > bits.length) return FALSE;
  // So many must be false for the constraint to fail.
  const failures = bits.length - count + 1;
  if (count <= Math.min(failures, UNARY_LIMIT)) return unaryAtLeast(terms, bits, count);
  if (failures <= UNARY_LIMIT) {
    const negated = bits.map((bit) => terms.not(bit));
    return terms.not(unaryAtLeast(terms, negated, failures));
  }
  const sum = binarySum(terms, bits);
  return terms.make(Op.Uge, sum, terms.constant(terms.width(sum), BigInt(count)));
}

function unaryAtLeast(terms: Terms, bits: readonly Term[], count: number): Term {
  // `reached[n]` says that at least n of the bits so far are set.
  const reached = [TRUE, ...Array<Term>(count).fill(FALSE)];
  bits.forEach((bit, seen) => {
    for (let n = Math.min(count, seen + 1); n > 0; n--) {
      const now = and(terms, reached[n - 1], bit);
      reached[n] = reached[n] === FALSE ? now : terms.make(Op.Or, reached[n], now);
    }
  });
  return reached[count];
}

/** Adds neighbours round by round, each time one bit wider, so that no sum overflows. */
function binarySum(terms: Terms, bits: readonly Term[]): Term {
  let sums = bits;
  while (sums.length > 1) {
    const wider = sums.map((sum) => terms.zeroExtend(sum, 1));
    const next: Term[] = [];
    for (let i = 0; i < wider.length; i += 2) {
      next.push(i + 1 < wider.length ? terms.make(Op.Add, wider[i], wider[i + 1]) : wider[i]);
    }
    sums = next;
  }
  return sums[0];
}

function and(terms: Terms, a: Term, b: Term): Term {
  return a === TRUE ? b : terms.make(Op.And, a, b);
}
