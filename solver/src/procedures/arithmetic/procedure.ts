/**
 * Abstraction of wide products, quotients and remainders (Niemetz, Preiner and Zohar, 2024). Their
 * circuits are quadratic in the width, and many problems depend only on simple facts about them. So
 * the SAT core guesses their values, and a wrong guess is answered with the cheapest thing that
 * refutes it:
 *
 * - a general lemma, from products.ts or division.ts;
 * - failing that, a lemma about the operands' present values, a bounded number of times;
 * - and last the circuit itself, which makes the method complete.
 */
import type { Bits } from "../../bitblast/circuits";
import { F, T } from "../../bitblast/graph";
import { Rewriter } from "../../simplify/rewriter";
import { operate } from "../../term/arithmetic";
import { Op } from "../../term/operators";
import type { Term, Terms } from "../../term/terms";
import type { Candidate, Context, Examination, Procedure, ProcedureFactory } from "../procedure";
import { DivisionLemmas } from "./division";
import type { Refuter } from "./instances";
import { ProductLemmas } from "./products";

/**
 * An instance is a lemma about the operands' present values. A term gets one for this many bits of
 * its width, and after those its circuit.
 */
const BITS_AN_INSTANCE = 8;

/** The number of bits up to the highest that is not always zero. */
function span(bits: Bits): number {
  return bits.findLastIndex((bit) => bit !== F) + 1;
}

/** About the number of full adders in a circuit over these bits. */
function adders(op: Op, x: Bits, y: Bits): number {
  if (op !== Op.Mul) {
    const rows = Math.max(0, span(x) - Math.max(0, y.lastIndexOf(T)));
    return rows * Math.min(span(y), span(x) / 2);
  }
  let [total, row] = [0, 0];
  x.forEach((bit, i) => {
    if (bit !== F) row++;
    if (y[x.length - 1 - i] !== F) total += row;
  });
  return total;
}

class Arithmetic implements Procedure {
  private readonly terms: Terms;
  /** Unfolds a lemma's defined operators and applies no rule, which might remove the guessed term. */
  private readonly unfolder: Rewriter;
  private readonly products: Refuter;
  private readonly divisions: Refuter;
  private readonly instances = new Map<Term, number>();

  constructor(private readonly context: Context) {
    const { rewriter, options, limits } = context;
    this.terms = rewriter.terms;
    this.unfolder = new Rewriter(rewriter.lemmas, { ...options, rewriteLevel: 0 }, limits.poll);
    this.products = new ProductLemmas(rewriter);
    this.divisions = new DivisionLemmas(rewriter);
  }

  claimsCircuit(term: Term, x: Bits, y: Bits): boolean {
    const least = this.context.options.abstractionWidth;
    return x.length >= least && adders(this.terms.op(term), x, y) >= (least * least) / 2;
  }

  examine(candidate: Candidate): Examination {
    return { check: (terms) => this.check(terms, candidate) };
  }

  private check(found: readonly Term[], candidate: Candidate): void {
    const { terms } = this;
    const seen = new Set<Term>();
    const wrong = found.filter((term) => {
      const [x, y] = terms.operands(term).map((operand) => candidate.value(operand));
      if (candidate.value(term) === operate(terms, term, x, y)) return false;
      const [first] = this.refuter(term).group(term);
      return !seen.has(first) && seen.add(first);
    });
    for (const term of wrong) {
      const lemma = this.refuter(term).scheme(term, candidate);
      if (lemma) candidate.learn(this.unfolder.sequent(lemma));
    }
    if (candidate.rejected) return;
    for (const term of wrong) {
      const refuter = this.refuter(term);
      const group = refuter.group(term);
      const used = this.instances.get(group[0]) ?? 0;
      this.instances.set(group[0], used + 1);
      if (used < terms.width(term) / BITS_AN_INSTANCE) {
        for (const lemma of refuter.instance(term, candidate))
          candidate.learn(this.unfolder.sequent(lemma));
      } else for (const member of group) candidate.expand(member);
    }
  }

  private refuter(term: Term): Refuter {
    return this.terms.op(term) === Op.Mul ? this.products : this.divisions;
  }
}

export const arithmetic: ProcedureFactory = (context) =>
  context.options.abstraction ? new Arithmetic(context) : undefined;
