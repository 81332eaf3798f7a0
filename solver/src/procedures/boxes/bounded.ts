/**
 * The one search here that can refute. It gives bits to the integers that the goals themselves bound,
 * and assumes nothing, so all that it hands to the SAT core is proved. Atoms on other integers are left
 * free. If there are none the search is complete, and otherwise its model may or may not be one.
 */
import type { Goal } from "../../proof/facts";
import type { Work } from "../../term/meter";
import type { Verdict } from "../procedure";
import { type Consequence, goalsIn, needsOf } from "./bound";
import { Encoder } from "./encoder";
import { decode, ON_BITS, type Task } from "./task";

export function* searchBounded(task: Task): Work<Verdict | undefined> {
  const { context, forest, intervals } = task;
  const { conflict } = intervals;
  if (conflict) return { status: "unsat", fact: conflict.fact, used: goalsIn(conflict.needs) };
  const encoder = new Encoder(forest.steps, forest, intervals);
  if (!(yield* encoder.run(context.effort)) || encoder.atoms === 0) return undefined;
  const permanent = encoder.goals.filter(({ needs }) => needs === undefined);
  const tracked = encoder.goals.filter(({ needs }) => needs !== undefined);
  const solver = context.solver(ON_BITS);
  context.count("bounded encodings");
  try {
    const verdict = yield* solver.run(permanent, [], tracked);
    if (verdict.status === "sat") return yield* decode(task, encoder, verdict.model);
    const used: readonly Goal[] = goalsIn(needsOf(verdict.used as readonly Consequence[]));
    return { status: "unsat", fact: verdict.fact, used };
  } finally {
    solver.release();
  }
}
