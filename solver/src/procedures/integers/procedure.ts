/**
 * Integer arithmetic by lemmas on demand. To the SAT core a comparison of integers is an atom with a
 * free bit. For each candidate, the relevant atoms become constraints (`system.ts`), and those are
 * solved or refuted (`decide.ts`). A refutation is a lemma, whose proof adds up inequalities.
 *
 * With `bitsAsIntegers` set to `only`, comparisons of bit-vectors are such atoms too, and their
 * arithmetic gets no circuits (`bridge.ts`).
 */
import type { BitSolver } from "../../bitblast/bit-solver";
import { Op } from "../../term/operators";
import type { Term } from "../../term/terms";
import type { Candidate, Context, Examination, Procedure } from "../procedure";
import { Round } from "./round";
import { Theory } from "./theory";

const COMPARISONS = [Op.Equal, Op.Ult, Op.Slt];

class Integers implements Procedure {
  /** Made when it is first needed, so that a problem without integers pays nothing. */
  private made?: Theory;

  constructor(
    private readonly context: Context,
    private readonly bits: BitSolver,
  ) {}

  private get theory(): Theory {
    return (this.made ??= new Theory(this.context, this.bits));
  }

  claims(term: Term): boolean {
    const { options, rewriter } = this.context;
    const { terms } = rewriter;
    const op = terms.op(term);
    const first = terms.operand(term, 0);
    if (!terms.isVector(term)) return false;
    if (terms.isInteger(first)) {
      if (op !== Op.ToVector) this.theory.bounds.note(term);
      return true;
    }
    if (options.bitsAsIntegers !== "only" || terms.width(term) > 1 || terms.width(first) <= 1) {
      return false;
    }
    return (op === Op.Extract || COMPARISONS.includes(op)) && !this.theory.links.has(term);
  }

  examine(candidate: Candidate): Examination {
    const { terms } = this.context.rewriter;
    let started: Round | undefined;
    const round = (): Round => (started ??= new Round(this.theory, candidate));
    return {
      check: (atoms) => round().check(atoms),
      valueFor: (term) => (terms.isInteger(term) ? round().valueFor(term) : undefined),
      finish: () => started?.finish(),
      interpret: (symbol) => started?.interpret(symbol),
    };
  }
}

export function integers(context: Context, bits: BitSolver): Procedure {
  return new Integers(context, bits);
}
