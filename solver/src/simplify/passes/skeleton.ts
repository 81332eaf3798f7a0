/** Asserts the atoms that the Boolean structure alone decides. */
import { BitSolver } from "../../bitblast/bit-solver";
import type { Goal } from "../../proof/facts";
import { Op } from "../../term/operators";
import { FALSE, type Term } from "../../term/terms";
import type { Batch, Pass } from "../pass";

const CONNECTIVES = [Op.Constant, Op.Not, Op.And, Op.Xor, Op.Ite];
const CONFLICTS_A_SEARCH = 100;
/** The searches for a model that flips an atom stop at this many. */
const MAX_MODELS = 50;

function run(goals: readonly Goal[], { rewriter, poll }: Batch): Goal[] | undefined {
  const { terms, proof } = rewriter;
  const atoms: Term[] = [];
  const isOpaque = (term: Term): boolean =>
    !CONNECTIVES.includes(terms.op(term)) && atoms.push(term) > 0;
  const solver = new BitSolver(proof, { isOpaque, poll, sat: { eliminate: false } });
  const { sat } = solver;
  const search = (assumptions: number[]): string => {
    poll();
    solver.start(assumptions);
    return sat.step(CONFLICTS_A_SEARCH);
  };
  const concluded = (formula: Term): Goal =>
    rewriter.goal({ formula, fact: solver.conclude(sat.finalClause, [], formula) });
  try {
    for (const { formula, fact } of goals)
      solver.add({ hypotheses: [], conclusion: formula, fact });
    const first = search([]);
    if (first !== "sat") return first === "unsat" ? [concluded(FALSE)] : undefined;
    const known = new Set(goals.map((goal) => goal.formula));
    let open = atoms
      .map((atom) => (solver.value(atom) === 1n ? atom : terms.not(atom)))
      .filter((formula) => !known.has(formula));
    const found: Goal[] = [];
    for (let models = 0, formula; models < MAX_MODELS && (formula = open.pop());) {
      const status = search([-solver.literal(formula)]);
      if (status === "unsat") found.push(concluded(formula));
      else models++;
      if (status === "sat") open = open.filter((other) => solver.value(other) === 1n);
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
