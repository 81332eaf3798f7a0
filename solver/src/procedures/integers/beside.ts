/**
 * Bits to integers as a second search. Where a problem has wide products or quotients that the main
 * search does not settle at once, a solver that reads bit-vectors as integers runs beside it.
 */
import { isNonlinear } from "../../bitblast/blaster";
import { Op } from "../../term/operators";
import { subterms } from "../../term/walk";
import type { Rival } from "../procedure";
import { isTranslated } from "./bridge";

/** Narrower products are quick on the bits. */
const NARROWEST = 16;

export const bitsAsIntegers: Rival = {
  name: "bits as integers",
  after: 1_000_000,
  start(context, problem) {
    const { options, rewriter } = context;
    const { terms } = rewriter;
    if (options.bitsAsIntegers !== "beside") return undefined;
    const formulas = problem
      .untracked()
      .concat(problem.tracked)
      .map((goal) => goal.formula);
    const parts = subterms(terms, formulas);
    const words = parts.filter((term) => terms.width(term) > 1);
    const hard = words.filter((term) => isNonlinear(terms, term) && terms.width(term) >= NARROWEST);
    const isMixed = parts.some((term) => [Op.ToInteger, Op.ToVector].includes(terms.op(term)));
    if (hard.length === 0 && !isMixed) return undefined;
    const onBits = words.filter(
      (term) => !isTranslated(terms, term) && terms.op(term) !== Op.Select,
    );
    return {
      share: isMixed || onBits.length === 0 ? 1 : 0.15,
      patience: isMixed ? Infinity : 30_000_000,
      search: problem.solveWith({
        bitsAsIntegers: "only",
        integersAsBits: "never",
        unconstrained: false,
      }),
    };
  },
};
