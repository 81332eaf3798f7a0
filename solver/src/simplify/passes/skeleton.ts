/**
 * Finds the atoms that the Boolean structure alone decides, and asserts them, so that the other
 * passes can use them. The skeleton is the goals with each atom as a free bit. A SAT solver finds
 * one model of it, and then tries to flip each atom in turn. An atom that cannot be flipped is
 * implied, and the failed search is the proof.
 */
import { BitSolver } from "../../bitblast/bit-solver";
import type { Goal } from "../../proof/facts";
import { PAUSE, type Work } from "../../term/meter";
import { Op } from "../../term/operators";
import { FALSE, type Term } from "../../term/terms";
import type { Batch, Pass } from "../pass";

const CONNECTIVES = [Op.Constant, Op.Not, Op.And, Op.Xor, Op.Ite];
const CONFLICTS_A_SEARCH = 100;
/** The searches for a model that flips an atom stop at this many. */
const MAX_MODELS = 50;

function* run(goals: readonly Goal[], { rewriter, poll }: Batch): Work<Goal[] | undefined> {
  const { terms, proof } = rewriter;
  const { meter } = terms;
  const atoms: Term[] = [];
  const isOpaque = (term: Term): boolean =>
    !CONNECTIVES.includes(terms.op(term)) && atoms.push(term) > 0;
  const solver = new BitSolver(proof, { isOpaque, poll, sat: { eliminate: false } });
  const { sat } = solver;
  function* search(assumptions: number[]): Work<string> {
    poll();
    yield* sat.declareVariables();
    solver.start(assumptions);
    const ticks = sat.ticks;
    const status = yield* sat.stepWithPauses(CONFLICTS_A_SEARCH);
    if (meter.isDue(1 + ((sat.ticks - ticks) >> 4))) yield PAUSE;
    return status;
  }
  const concluded = (formula: Term): Goal =>
    rewriter.goal({ formula, fact: solver.conclude(sat.finalClause, [], formula) });
  try {
    for (const { formula, fact } of goals)
      yield* solver.addInSteps({ hypotheses: [], conclusion: formula, fact });
    const first = yield* search([]);
    if (first !== "sat") return first === "unsat" ? [concluded(FALSE)] : undefined;
    const known = new Set(goals.map((goal) => goal.formula));
    let open = yield* meter.map(atoms, (atom) =>
      solver.value(atom) === 1n ? atom : terms.not(atom),
    );
    open = open.filter((formula) => !known.has(formula));
    const found: Goal[] = [];
    for (let models = 0, formula; models < MAX_MODELS && (formula = open.pop());) {
      const status = yield* search([-solver.literal(formula)]);
      if (status === "unsat") found.push(concluded(formula));
      else models++;
      if (status === "sat") open = yield* meter.filter(open, (other) => solver.value(other) === 1n);
    }
    return found.length > 0 ? [...found, ...goals] : undefined;
  } finally {
    sat.release();
  }
}

export const skeleton: Pass = {
  name: "skeleton",
  enabled: (settings) => settings.rewriteLevel >= 3 && settings.skeleton,
  once: true,
  run,
};
