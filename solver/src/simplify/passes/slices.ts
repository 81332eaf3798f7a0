/**
 * Slice elimination. An assertion such as `x[7:0] = t` defines a part of x, but substitution can
 * only remove whole symbols. So x is replaced by a concatenation of new symbols, cut at the ends of
 * each such slice, and substitution can then remove the pieces.
 */
import type { Goal } from "../../proof/facts";
import { PAUSE, type Work } from "../../term/meter";
import { Op } from "../../term/operators";
import type { Term } from "../../term/terms";
import type { Batch, Pass, Replacement } from "../pass";

function cut(symbol: Term, points: ReadonlySet<number>, { rewriter }: Batch): Replacement {
  const { terms, build, lemmas, proof } = rewriter;
  const bounds = [...points].sort((a, b) => a - b);
  // A balanced tree keeps later slices of it cheap.
  const piece = (from: number, to: number): { slices: Term } & Replacement => {
    if (to === from + 1) {
      const slices = terms.extract(symbol, bounds[to] - 1, bounds[from]);
      const { symbol: name, fact } = lemmas.define(slices);
      return { slices, to: name, fact };
    }
    const middle = (from + to) >> 1;
    const [high, low] = [piece(middle, to), piece(from, middle)];
    const [slices, names] = [build.concat(high.slices, low.slices), build.concat(high.to, low.to)];
    return { slices, to: names, fact: proof.cong(slices, names, [high.fact, low.fact]) };
  };
  const { slices, to, fact } = piece(0, bounds.length - 1);
  const whole = proof.later(() =>
    lemmas.blast({ hypotheses: [], conclusion: terms.equal(symbol, slices) }),
  );
  return { to, fact: proof.trans(symbol, to, [whole, fact]) };
}

function* run(goals: readonly Goal[], batch: Batch): Work<Goal[] | undefined> {
  const { terms } = batch.rewriter;
  const points = new Map<Term, Set<number>>();
  for (const { formula } of goals) {
    if (terms.meter.isDue()) yield PAUSE;
    if (terms.op(formula) !== Op.Equal) continue;
    for (const side of terms.operands(formula)) {
      const symbol = terms.operand(side, 0);
      if (terms.op(side) !== Op.Extract || terms.op(symbol) !== Op.Symbol || batch.isFrozen(symbol))
        continue;
      const known = points.get(symbol) ?? new Set([0, terms.width(symbol)]);
      points.set(symbol, known.add(terms.low(side)).add(terms.high(side) + 1));
    }
  }
  if (points.size === 0) return undefined;
  const cuts = new Map<Term, Replacement>();
  yield* terms.meter.each(points, ([symbol, at]) => cuts.set(symbol, cut(symbol, at, batch)));
  return yield* batch.eliminate(goals, cuts);
}

export const eliminateSlices: Pass = {
  name: "eliminate-slices",
  enabled: (settings) =>
    settings.rewriteLevel >= 3 && settings.substitute && settings.eliminateSlices,
  run,
};
