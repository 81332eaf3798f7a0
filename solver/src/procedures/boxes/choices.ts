/** What intervals say about a comparison, and about a choice between two integers. */
import type { Fact } from "../../proof/facts";
import { Op } from "../../term/operators";
import { FALSE, type Term } from "../../term/terms";
import { type Bound, derive, isTighter, needsOf, type Proved, weakened } from "./bound";
import type { Factor } from "./products";
import type { Case, Steps } from "./steps";

/** The fact is a formula if that holds, and otherwise its negation. */
export interface Decision extends Proved {
  readonly holds: boolean;
}

/** The truth of the atom `op x y`, if the intervals settle it. Equal points are left undecided. */
export function decide(s: Steps, op: Op, x: Factor, y: Factor): Decision | undefined {
  const decided = (holds: boolean, low: Bound, high: Bound): Decision => {
    const fact = s.proof.later(() => {
      const atom = s.atMost(holds ? high.term : low.term, holds ? low.term : high.term);
      const parts = [low, high].map(({ fact }) => [1n, fact] as const);
      const order = s.combine(holds ? atom : s.terms.not(atom), parts, [x.term, y.term]);
      return op === Op.Equal ? unequal(s, x.term, y.term, low.term === x.term, order) : order;
    });
    return { holds, fact, needs: needsOf([low, high]) };
  };
  if (x.low && y.high && x.low.value > y.high.value) return decided(false, x.low, y.high);
  if (!x.high || !y.low) return undefined;
  if (op === Op.Equal)
    return x.high.value < y.low.value ? decided(false, y.low, x.high) : undefined;
  return x.high.value <= y.low.value ? decided(true, y.low, x.high) : undefined;
}

/** The bound on a choice that follows from bounds on its two branches. */
export function choiceBound(s: Steps, choice: Term, a: Bound, b: Bound): Bound {
  const { side } = a;
  const { value } = isTighter(side, a.value, b.value) ? b : a;
  return derive(s, [choice, side, value], [a, b], () =>
    s.lemma(
      [...s.terms.operands(choice), s.integer(value)],
      [a, b].map((bound) => weakened(s, bound, value).fact),
      ([c, x, y, k]) => [x, y, s.build.ite(c, x, y)].map((term) => s.bounded(term, side, k)),
      ([c, x, y], given, claim) => {
        const cases = ["ite-then", "ite-else"].map((name, i): Case => {
          const { hypotheses, fact } = s.proof.axiom(name, c, x, y);
          const parts = [[1n, given[i]] as const, [-side, fact] as const];
          return [hypotheses, claim.conclusion, s.combine(claim.conclusion, parts)];
        });
        return s.byCases(claim, cases);
      },
    ),
  );
}

/** That x and y differ, from the fact that one of them is not at most the other. */
function unequal(s: Steps, x: Term, y: Term, isAbove: boolean, order: Fact): Fact {
  const { terms, proof } = s;
  return s.lemma(
    [x, y],
    [order],
    ([x, y]) => [terms.not(isAbove ? s.atMost(x, y) : s.atMost(y, x)), terms.not(s.equal(x, y))],
    ([x, y], [order], claim) => {
      const clash = s.combine(FALSE, [
        [1n, order],
        [isAbove ? 1n : -1n, proof.suppose(s.equal(x, y))],
      ]);
      return s.byCases(claim, [[[s.equal(x, y)], FALSE, clash]]);
    },
  );
}
