/** Asserts the atoms that the Boolean structure alone decides. */
import { BitSolver } from "../../bitblast/bit-solver";
import type { Goal } from "../../proof/facts";
import { Op } from "../../term/operators";
import { FALSE, type Term } from "../../term/terms";
import type { Batch, Pass } from "../pass";

const CONNECTIVES = [Op.Constant, Op.Not, Op.And, Op.Xor, Op.Ite];
const CONFLICTS = 1000;

function run(goals: readonly Goal[], { rewriter, poll }: Batch): Goal[] | undefined {
  const { terms, proof } = rewriter;
  const atoms: Term[] = [];
  const isOpaque = (term: Term): boolean =>
    !CONNECTIVES.includes(terms.op(term)) && atoms.push(term) > 0;
  const solver = new BitSolver(proof, { isOpaque, poll, sat: { eliminate: false } });
  try {
    for (const { formula, fact } of goals)
      solver.add({ hypotheses: [], conclusion: formula, fact });
    solver.start([]);
    if (solver.sat.step(CONFLICTS) === "unsat") {
      return [{ formula: FALSE, fact: solver.conclude(solver.sat.finalClause, [], FALSE) }];
    }
    const known = new Set(goals.map((goal) => goal.formula));
    const found = atoms.flatMap((atom) => {
      const literal = solver.encoder.find(solver.blaster.vector(atom).bits[0]);
      const [holds, fails] = [literal, -literal].map(
        (signed) => literal && solver.sat.fixed(signed),
      );
      const unit = holds || fails;
      const formula = unit && (holds ? atom : terms.not(atom));
      return !unit || !formula || known.has(formula)
        ? []
        : [{ formula, fact: solver.conclude(unit, [], formula) }];
    });
    return found.length > 0 ? [...found.map((goal) => rewriter.goal(goal)), ...goals] : undefined;
  } finally {
    solver.sat.release();
  }
}

export const skeleton: Pass = {
  name: "skeleton",
  enabled: (settings) => settings.rewriteLevel >= 3 && settings.skeleton,
  once: true,
  run,
};
