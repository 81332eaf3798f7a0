/**
 * Treats a small memory as one register for each cell. With lemmas on demand, a read is traced back
 * through the writes of all earlier frames, so lemmas grow with the depth. A cell's value depends
 * only on the frame before, so what the SAT core has learned about that frame can be used again.
 */
import type { Lemmas, Schema } from "../bitblast/lemmas";
import type { Options } from "../procedures/options";
import type { Fact } from "../proof/facts";
import { asChoice } from "../simplify/arrays/choices";
import { congruence, select } from "../simplify/arrays/pointwise";
import type { Replacement } from "../simplify/pass";
import { Rewriter } from "../simplify/rewriter";
import { Op } from "../term/operators";
import { isArray } from "../term/sorts";
import type { Term, Terms } from "../term/terms";

function cellsOf(terms: Terms, array: Term, index: Term): Term[] {
  const width = terms.width(index);
  const cell = (at: number): Term => select(terms, array, terms.constant(width, BigInt(at)));
  return Array.from({ length: 2 ** width }, (_, at) => cell(at));
}

/** A read is a choice among all the cells, by the bits of its index. */
const AMONG_CELLS: Schema = {
  state(terms, [array, index]) {
    let choices = cellsOf(terms, array, index);
    for (let bit = 0; choices.length > 1; bit++) {
      const [isOdd, all] = [terms.extract(index, bit, bit), choices];
      choices = all.flatMap((even, at) =>
        at % 2 ? [] : terms.make(Op.Ite, isOdd, all[at + 1], even),
      );
    }
    return { hypotheses: [], conclusion: terms.equal(select(terms, array, index), choices[0]) };
  },
  prove(lemmas, implication, [array, index]) {
    const { terms, proof } = lemmas;
    const read = select(terms, array, index);
    return lemmas.blast(
      implication,
      cellsOf(terms, array, index).map((cell) => congruence(proof, read, cell)),
    );
  },
};

export class CellRewriter extends Rewriter {
  private readonly facts = new Map<Term, Fact>();

  constructor(
    lemmas: Lemmas,
    private readonly options: Options,
    poll: () => void,
  ) {
    super(lemmas, options, poll);
  }

  protected override step(term: Term): Term {
    const result = super.step(term);
    const replacement = result === term && this.readsSmallMemory(term) && this.byCells(term);
    if (!replacement) return result;
    if (this.proof.recording) this.facts.set(term, replacement.fact);
    return replacement.to;
  }

  protected override justify(term: Term, result: Term): Fact {
    return this.facts.get(term) ?? super.justify(term, result);
  }

  private readsSmallMemory(term: Term): boolean {
    const { terms } = this;
    if (terms.op(term) !== Op.Select || terms.isArray(term)) return false;
    const sort = terms.sort(terms.operand(term, 0));
    return !isArray(terms.sorts.index(sort)) && terms.sorts.bits(sort) <= this.options.cellBits;
  }

  private byCells(read: Term): Replacement | undefined {
    const { terms, lemmas } = this;
    if (terms.isConstant(terms.operand(read, 1))) return asChoice(lemmas, read);
    const { conclusion, fact } = lemmas.sequent(AMONG_CELLS, terms.operands(read));
    return { to: terms.operand(conclusion, 1), fact };
  }
}
