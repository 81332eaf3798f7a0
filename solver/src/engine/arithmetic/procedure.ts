/**
 * Abstraction of wide products, quotients and remainders (Niemetz, Preiner and Zohar, 2024). A wrong
 * guess is answered in tiers: lemma schemes, then a bounded number of instances at the guessed
 * values, and last the circuit.
 */
import { Rewriter } from "../../simplify/rewriter";
import { bitLength, operate, popCount } from "../../term/arithmetic";
import { Op } from "../../term/operators";
import type { Term, Terms } from "../../term/terms";
import type { Candidate, Context, Examination, Procedure, ProcedureFactory } from "../procedure";
import { DivisionLemmas } from "./division";
import type { Refuter } from "./instances";
import { ProductLemmas } from "./products";

/** A term gets one instance for this many bits of its width before it gets its circuit. */
const BITS_AN_INSTANCE = 8;

/** The bits of a term that are not known to be leading zeros. */
function span(terms: Terms, term: Term): number {
  if (terms.isConstant(term)) return bitLength(terms.value(term));
  const top = terms.operand(term, 0);
  if (terms.op(term) !== Op.Concat || !terms.isConstant(top)) return terms.width(term);
  return terms.width(term) - terms.width(top) + bitLength(terms.value(top));
}

/** About the number of full adders in the term's circuit. */
function adders(terms: Terms, term: Term): number {
  const [x, y] = terms.operands(term);
  const width = terms.width(term);
  if (terms.op(term) === Op.Mul) {
    const rows = terms.isConstant(y) ? popCount(terms.value(y)) - 1 : span(terms, y);
    return Math.min(rows * span(terms, x), (rows * width) / 2);
  }
  const rows = span(terms, x) - (terms.isConstant(y) ? span(terms, y) : 0);
  return Math.min(rows * span(terms, y), (rows * span(terms, x)) / 2);
}

class Arithmetic implements Procedure {
  private readonly terms: Terms;
  /** Lemmas are only unfolded: rewriting might take the guessed term out of them. */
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

  claims(term: Term): boolean {
    const { terms } = this;
    const op = terms.op(term);
    if (op !== Op.Mul && op !== Op.Udiv && op !== Op.Urem) return false;
    const least = this.context.options.abstractionWidth;
    if (terms.width(term) < least) return false;
    return adders(terms, term) >= (least * least) / 2;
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
