/**
 * Integers to bits (Krüger, "Bitvectors in SMT-RAT and Their Application to Integer Arithmetics", 2015).
 * The simplex is weak on products and on arithmetic that is really Boolean, and there a SAT core is
 * strong, provided that the numbers are small. Three searches take turns on the same constraint trees:
 *
 * - `bounded.ts` encodes the integers that the goals bound, with proofs. It can answer either way.
 * - `widening.ts` guesses ever wider bounds for the others. It can only find models.
 * - `residues.ts` gives the first search the remainders of unbounded polynomials.
 */
import type { Work } from "../../term/meter";
import { Op } from "../../term/operators";
import type { Term, Terms } from "../../term/terms";
import { subterms } from "../../term/walk";
import type { Context, Problem, Rival, Verdict } from "../procedure";
import { turn } from "../turns";
import type { Consequence } from "./bound";
import { searchBounded } from "./bounded";
import { searchWithDivisors } from "./divisors";
import { searchResidues } from "./residues";
import { taskFor } from "./task";
import { searchBoxes } from "./widening";

export const integersAsBits: Rival = {
  name: "integers as bits",
  after: 2_000_000,
  start(context, problem) {
    if (context.options.integersAsBits !== "beside") return undefined;
    const { terms } = context.rewriter;
    const integers = integersOf(terms, problem);
    if (integers.length === 0) return undefined;
    const hasProducts = integers.some((term) => isProduct(terms, term));
    // Most answers come from the first few boxes, so the share falls as they widen.
    return { share: hasProducts ? 2 : 0.5, patience: 50_000_000, search: search(context, problem) };
  },
};

/** The same search in place of all others. */
export const integersAsBitsOnly: Rival = {
  name: integersAsBits.name,
  after: 0,
  start(context, problem) {
    if (context.options.integersAsBits !== "only") return undefined;
    if (integersOf(context.rewriter.terms, problem).length === 0) return undefined;
    return { share: Infinity, search: search(context, problem) };
  },
};

function integersOf(terms: Terms, { untracked, tracked }: Problem): Term[] {
  const formulas = [...untracked(), ...tracked].map((goal) => goal.formula);
  return subterms(terms, formulas).filter((term) => terms.isInteger(term));
}

function isProduct(terms: Terms, term: Term): boolean {
  const op = terms.op(term);
  const [x, y] = terms.operands(term);
  if (op === Op.Times) return !terms.isNumeral(x) && !terms.isNumeral(y);
  return (op === Op.Div || op === Op.Mod) && !terms.isNumeral(y);
}

function* search(context: Context, problem: Problem): Work<Verdict | undefined> {
  const { effort } = context;
  const goals: Consequence[] = [
    ...problem.untracked().map((goal) => ({ ...goal, needs: undefined })),
    ...problem.tracked.map((goal) => ({ ...goal, needs: goal })),
  ];
  const task = yield* taskFor(context, goals);
  if (task.intervals.conflict) return yield* searchBounded(task);
  const searches = [searchWithDivisors, searchBoxes, searchResidues];
  const runners = new Set(searches.map((start) => ({ work: start(task), spent: 0 })));
  try {
    while (runners.size > 0) {
      const runner = [...runners].reduce((a, b) => (b.spent < a.spent ? b : a));
      const before = effort.spent;
      const { isOver, result } = yield* turn(runner.work);
      if (result) return result;
      runner.spent += effort.spent - before + 1;
      if (isOver) runners.delete(runner);
      yield;
    }
    return undefined;
  } finally {
    for (const { work } of runners) work.return(undefined);
  }
}
