/**
 * Ackermann's constraints: for every two reads of one array or function symbol, equal indices give
 * equal elements. Lemmas on demand would add those that matter one by one. Adding all at the start
 * saves those rounds, but takes space that is quadratic in the number of reads.
 */
import type { Schema } from "../../bitblast/lemmas";
import type { Equation, Goal } from "../../proof/facts";
import { Build } from "../../term/build";
import { PAUSE, type Work } from "../../term/meter";
import { Op } from "../../term/operators";
import type { Implication } from "../../term/signature";
import type { Term, Terms } from "../../term/terms";
import { spineOf } from "../arrays/calls";
import { select } from "../arrays/pointwise";
import type { Batch, Pass } from "../pass";

/** The arguments are an array, the indices of one read, and those of the other. */
function partsOf(terms: Terms, [array, ...indices]: readonly Term[]): Implication {
  const lists = [indices.slice(0, indices.length / 2), indices.slice(indices.length / 2)];
  const [a, b] = lists.map((list) => list.reduce((f, i) => select(terms, f, i), array));
  const hypotheses = lists[0].map((index, k) => terms.equal(index, lists[1][k]));
  return { hypotheses, conclusion: terms.equal(a, b) };
}

const CONGRUENCE: Schema = {
  state(terms, args) {
    const build = new Build(terms);
    const { hypotheses, conclusion } = partsOf(terms, args);
    const implication = hypotheses.reduce((q, p) => build.or(build.not(p), q), conclusion);
    return { hypotheses: [], conclusion: implication };
  },
  prove(lemmas, implication, args) {
    const { terms, proof } = lemmas;
    const { hypotheses, conclusion } = partsOf(terms, args);
    let [reads, fact]: [Term[], Equation] = [[args[0], args[0]], undefined];
    for (const hypothesis of hypotheses) {
      reads = reads.map((array, side) => select(terms, array, terms.operand(hypothesis, side)));
      fact = proof.cong(reads[0], reads[1], [fact, proof.suppose(hypothesis)]);
    }
    const given = [{ hypotheses, conclusion, fact: fact! }];
    return lemmas.byCases(implication, given, [...hypotheses, conclusion]);
  },
};

function* run(goals: readonly Goal[], batch: Batch): Work<Goal[] | undefined> {
  const { rewriter } = batch;
  const { terms, lemmas } = rewriter;
  const reads = new Map<Term, Term[][]>();
  const added: Goal[] = [];
  for (const term of yield* batch.subterms(goals)) {
    if (terms.meter.isDue()) yield PAUSE;
    if (terms.op(term) !== Op.Select || terms.isArray(term) || terms.loose(term) > 0) continue;
    const [head, indices] = spineOf(terms, term);
    if (terms.op(head) !== Op.Symbol) continue;
    for (const others of reads.get(head) ?? []) {
      if (terms.meter.isDue()) yield PAUSE;
      const { conclusion, fact } = lemmas.sequent(CONGRUENCE, [head, ...others, ...indices]);
      added.push(rewriter.goal({ formula: conclusion, fact }));
    }
    if (!reads.get(head)?.push(indices)) reads.set(head, [indices]);
  }
  return added.length > 0 ? goals.concat(added) : undefined;
}

export const ackermann: Pass = {
  name: "ackermann",
  enabled: (settings) => settings.ackermann,
  once: true,
  run,
};
