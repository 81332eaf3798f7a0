/**
 * A short cut for lemmas that only rewire bits, such as that a slice of a concatenation is a slice
 * of one part. Both sides of such an equation blast to the same literals, so its circuit folds to
 * true and no SAT search is needed. A problem about slices has thousands of these lemmas over a few
 * wide symbols. They all share one graph, so each symbol's bits are made once, in the solver and in
 * the checker.
 */
import type { Certificate } from "../proof/certificate";
import type { Fact, Proof } from "../proof/facts";
import { Op } from "../term/operators";
import type { Term } from "../term/terms";
import { Blaster } from "./blaster";
import { Graph, T } from "./graph";
import { GraphWriter } from "./graph-writer";

const WIRING = [Op.Symbol, Op.Constant, Op.Concat, Op.Extract, Op.SignExtend];
const BITWISE = new Set([...WIRING, Op.Not, Op.And, Op.Xor, Op.Ite]);

export class Folding {
  private readonly blaster: Blaster;
  private readonly writers = new WeakMap<Certificate, { writer: GraphWriter; truth: number }>();

  constructor(private readonly proof: Proof) {
    this.blaster = new Blaster(
      proof.terms,
      new Graph(),
      () => false,
      () => {},
    );
  }

  /** The fact that the formula holds, if it is such an equation. */
  prove(formula: Term): Fact | undefined {
    const { terms } = this.proof;
    if (terms.op(formula) !== Op.Equal || !this.isBitwise(formula)) return undefined;
    const vector = this.blaster.vector(formula);
    if (vector.bits[0] !== T) return undefined;
    return this.proof.conclude(formula, (certificate) => {
      const { writer, truth } = this.writerFor(certificate);
      return ` ${truth} ${writer.vector(vector)}`;
    });
  }

  private isBitwise(equation: Term): boolean {
    const { terms } = this.proof;
    const parts = new Set(terms.operands(equation));
    for (const part of parts) {
      if (!BITWISE.has(terms.op(part)) || !terms.isVector(part)) return false;
      for (const operand of terms.operands(part)) parts.add(operand);
    }
    return true;
  }

  private writerFor(certificate: Certificate): { writer: GraphWriter; truth: number } {
    let found = this.writers.get(certificate);
    if (!found) {
      const writer = new GraphWriter(this.blaster, certificate);
      this.writers.set(certificate, (found = { writer, truth: writer.derive([T], []) }));
    }
    return found;
  }
}
