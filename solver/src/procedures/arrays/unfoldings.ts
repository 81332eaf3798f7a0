/**
 * A lemma covers one path through the stores and `ite`s under a read, and there may be
 * exponentially many paths. Equating the read with nested `ite`s over its cases covers them all, at
 * a size that is linear in the number of stores, but most reads never need that. So the size of
 * each read's lemmas is added up, and the read is unfolded once they have cost more than unfolding
 * would.
 */
import { asChoice } from "../../simplify/arrays/choices";
import { select } from "../../simplify/arrays/pointwise";
import { Op } from "../../term/operators";
import type { Term, Terms } from "../../term/terms";
import type { Candidate, Context } from "../procedure";
import type { Comparisons, Restated } from "./comparisons";

/**
 * A read is unfolded once its lemmas have had this many conditions for each store and `ite` under
 * it.
 */
const PRICE = 2;

/** The arrays that a store or an `ite` is made of. */
function partsOf(terms: Terms, array: Term): Term[] {
  if (terms.op(array) === Op.Ite) return terms.operands(array).slice(1);
  return terms.op(array) === Op.Store ? [terms.operand(array, 0)] : [];
}

export class Unfoldings {
  private readonly costs = new Map<Term, number>();
  /** The reads that have been charged since they were last checked. */
  private readonly charged = new Set<Term>();
  private readonly cases = new Map<Term, Term>();

  constructor(
    private readonly context: Context,
    private readonly comparisons: Comparisons,
  ) {}

  /** Notes a lemma about a term. */
  charge(term: Term, conditions: number): void {
    const { options, rewriter } = this.context;
    const { terms } = rewriter;
    if (!options.unfoldReads || terms.op(term) !== Op.Select) return;
    if (partsOf(terms, terms.operand(term, 0)).length === 0) return;
    this.costs.set(term, (this.costs.get(term) ?? 0) + conditions);
    this.charged.add(term);
  }

  /** Whether the read has been unfolded, so that its cases are checked in its place. */
  check(read: Term, candidate: Candidate): boolean {
    const cases = this.cases.get(read);
    if (cases) return candidate.value(cases) === candidate.value(read);
    const arrays = this.charged.delete(read) && this.affordable(read);
    if (!arrays) return false;
    this.context.count("unfoldings");
    this.unfold(read, arrays, candidate);
    return true;
  }

  /** The stores and `ite`s under a read, parts first, unless they are too many. */
  private affordable(read: Term): Term[] | undefined {
    const { terms } = this.context.rewriter;
    const most = this.costs.get(read)! / PRICE;
    const arrays = new Set([terms.operand(read, 0)]);
    for (const array of arrays) {
      if (arrays.size > most) return undefined;
      for (const part of partsOf(terms, array)) {
        if (partsOf(terms, part).length > 0) arrays.add(part);
      }
    }
    return [...arrays].sort((a, b) => a - b);
  }

  private unfold(read: Term, arrays: readonly Term[], candidate: Candidate): void {
    const { rewriter } = this.context;
    const { terms, proof, lemmas } = rewriter;
    const index = terms.operand(read, 1);
    const unfolded = new Map<Term, Restated>();
    const branch = (term: Term): Restated =>
      unfolded.get(term) ?? [rewriter.apply(term), rewriter.equation(term)];
    for (const array of arrays) {
      const part = select(terms, array, index);
      const { to, fact } = asChoice(lemmas, part)!;
      const [condition, ...branches] = terms.operands(to);
      const isStore = terms.op(array) === Op.Store;
      const test = isStore ? this.comparisons.restate(condition) : branch(condition);
      if (isStore) this.comparisons.relate([test[0]], candidate);
      const operands = [test, ...branches.map(branch)];
      const choice = terms.make(Op.Ite, test[0], operands[1][0], operands[2][0]);
      const equations = operands.map(([, equation]) => equation);
      unfolded.set(part, [
        choice,
        proof.trans(part, choice, [fact, proof.cong(to, choice, equations)]),
      ]);
    }
    const [cases, fact] = unfolded.get(read)!;
    this.cases.set(read, cases);
    candidate.learn({ hypotheses: [], conclusion: terms.equal(read, cases), fact: fact! });
  }
}
