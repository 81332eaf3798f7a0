/**
 * Local search on whole words, without bit-blasting. It starts from some values for the symbols and
 * keeps changing one, until all formulas hold. That often finds a model of a problem whose circuits
 * would be huge, but it can never show that there is none.
 *
 * So by default it gets a budget in proportion to the gates that it might save, and the refinement
 * loop takes over if it fails. It needs no proof: the engine checks its model like any other.
 */
import { hasCircuit, isNonlinear } from "../../bitblast/blaster";
import { PAUSE } from "../../term/meter";
import { Op } from "../../term/operators";
import { Random } from "../../term/random";
import type { Term, Terms } from "../../term/terms";
import { collectSubterms } from "../../term/walk";
import { Stopped } from "../limits";
import type { Context, Model } from "../procedure";
import { Assignment } from "./assignment";
import { propagation } from "./propagation";
import { score } from "./score";

/** A first attempt gets one step for this many gates that bit-blasting would add. */
const GATES_A_STEP = 4;
const MAX_FIRST_STEPS = 200_000;
/** It is not made unless that comes to this many steps in all, and this many a term. */
const MIN_FIRST_STEPS = 2000;
const MIN_STEPS_A_TERM = 4;
const STEPS_A_TURN = 20_000;

/** About the number of gates in a term's circuit. */
function gates(terms: Terms, term: Term): number {
  const op = terms.op(term);
  if (op <= Op.Not || op >= Op.Concat) return 0;
  const width = terms.width(terms.operand(term, 1));
  if (isNonlinear(terms, term)) return width * Math.min(width, 32);
  return width * (op >= Op.Shl ? Math.log2(width) : op === Op.Add ? 3 : 1);
}

/**
 * Looks for a model of `all` the formulas. `news` are those of them that may still need circuits.
 */
export function* localSearch(
  { options, rewriter: { terms }, limits, count }: Context,
  all: () => readonly Term[],
  news: readonly Term[],
  isBlasted: (term: Term) => boolean,
): Generator<void, Model | undefined> {
  const { localSearch: engine, localSearchOnly: alone } = options;
  if (engine === "none" && !alone) return undefined;
  let budget = options.localSearchSteps || (alone ? Infinity : 0);
  const isAutomatic = budget === 0;
  if (isAutomatic) {
    const coming = yield* collectSubterms(terms, news, isBlasted);
    const total = coming.reduce((sum, term) => sum + gates(terms, term), 0);
    budget = Math.min(MAX_FIRST_STEPS, total / GATES_A_STEP);
    if (budget < Math.max(MIN_FIRST_STEPS, MIN_STEPS_A_TERM * coming.length)) return undefined;
  }
  const formulas = all();
  const nodes = yield* collectSubterms(terms, formulas);
  const isWord = (term: Term): boolean =>
    terms.isVector(term) && (terms.op(term) === Op.Symbol || hasCircuit(terms, term));
  if (nodes.every(isWord) && (!isAutomatic || budget >= MIN_STEPS_A_TERM * nodes.length)) {
    const assignment = yield* Assignment.of(terms, nodes, formulas);
    const random = new Random(options.seed);
    const move = (engine === "score" ? score : propagation)(assignment, random);
    for (let pause = STEPS_A_TURN; assignment.broken.size > 0 && assignment.steps < budget;) {
      assignment.steps += assignment.broken.size >> 5;
      move(random.pick([...assignment.broken]));
      count("moves");
      if (terms.meter.isDue()) yield PAUSE;
      if (assignment.steps < pause) continue;
      pause = assignment.steps + STEPS_A_TURN;
      limits.poll();
      yield;
    }
    if (assignment.broken.size === 0) {
      return (symbol) =>
        assignment.has(symbol)
          ? terms.constant(terms.width(symbol), assignment.value(symbol))
          : undefined;
    }
  }
  if (alone) throw new Stopped("incomplete");
  return undefined;
}
