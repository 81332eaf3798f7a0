// The condition of the rule `combine`: a linear combination of facts, divided and rounded. It gives
// Farkas' lemma, the cuts of Chvátal and Gomory, and the totality of the order, all in one.
//
// Each formula says of a polynomial that it is at least zero, or that it is zero. Let the premises
// have the polynomials p1 … pn, the goal q, and let K1*p1 + … + Kn*pn - D*q be the constant c. No
// inequality has a negative multiplier, so the sum of the Ki*pi is at least zero, and D*q >= -c. If
// c < D, then q > -1, and since q is an integer, q >= 0. For an equation the sum is zero, and so is
// c. Then D*q = 0, and q = 0.
import { fail } from "../support/mismatch";
import { ONE } from "../term/polynomial";
import { minus, polynomialOf, type Summand } from "../term/ring";
import { show, showInteger } from "../term/show";
import { INT } from "../term/sorts";
import type { Term } from "../term/terms";
import { metered } from "./numbers";

/** A formula that has been proved, and its multiplier. */
export type Premise = readonly [multiplier: bigint, formula: Term];

/** Says that the summands and the offset add up to zero, or else to at least zero. */
interface Constraint {
  readonly summands: readonly Summand[];
  readonly offset: bigint;
  readonly isEquation: boolean;
}

function constraintOf(formula: Term): Constraint {
  const { op } = formula;
  const [a, b] = formula.args;
  if (op === "<=") return { summands: minus(b, a), offset: 0n, isEquation: false };
  if (op === "=" && a.sort === INT) return { summands: minus(b, a), offset: 0n, isEquation: true };
  if (op === "not" && a.op === "<=") {
    return { summands: minus(a.args[0], a.args[1]), offset: -1n, isEquation: false };
  }
  const isFalse = op === "constant" && formula.label === 0n;
  if (isFalse) return { summands: [], offset: -1n, isEquation: false };
  return fail("a comparison of integers, or false", show(formula));
}

/** The constant that a sum of multiples of the formulas' polynomials is. Fails if it is none. */
function constantOf(multiples: readonly Premise[], unknowns: ReadonlySet<Term>): bigint {
  const all: Summand[] = [];
  let offsets = 0n;
  for (const [multiplier, formula] of multiples) {
    const { summands, offset } = constraintOf(formula);
    for (const [factor, term] of summands) all.push([multiplier * factor, term]);
    offsets = metered(offsets + multiplier * offset);
  }
  const polynomial = polynomialOf(INT, all, unknowns);
  const left = polynomial.size - (polynomial.has(ONE) ? 1 : 0);
  if (left > 0) fail("a combination in which the unknowns cancel", `${left} monomials left`);
  return (polynomial.get(ONE) ?? 0n) + offsets;
}

/** Fails unless the goal follows. The goal and the premises are formulas. */
export function expectCombination(
  goal: Term,
  divisor: bigint,
  premises: readonly Premise[],
  unknowns: ReadonlySet<Term>,
): void {
  const { isEquation } = constraintOf(goal);
  if (divisor < 1n) fail("a positive divisor", showInteger(divisor));
  for (const [multiplier, formula] of premises) {
    if (constraintOf(formula).isEquation) continue;
    if (isEquation) fail("only equations as the premises of an equation", show(formula));
    if (multiplier < 0n) fail("no negative multiplier of an inequality", showInteger(multiplier));
  }
  const c = constantOf([...premises, [-divisor, goal]], unknowns);
  if (isEquation && c !== 0n) fail("the constant 0", showInteger(c));
  if (c >= divisor) fail(`a constant below the divisor ${showInteger(divisor)}`, showInteger(c));
}
