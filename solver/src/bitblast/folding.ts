import type { Certificate } from "../proof/certificate";
import type { Fact, Proof } from "../proof/facts";
import { Op } from "../term/operators";
import type { Term } from "../term/terms";
import { Blaster } from "./blaster";
import { Graph, T } from "./graph";
import { GraphWriter } from "./graph-writer";

const WIRING = [Op.Symbol, Op.Constant, Op.Concat, Op.Extract, Op.SignExtend];
const BITWISE = new Set([...WIRING, Op.Not, Op.And, Op.Xor, Op.Ite]);

/**
 * Proves equations whose sides wire up the same gates, so that their circuits fold to true.
 * A problem about slices has thousands of such lemmas over a few wide symbols. They need no SAT core,
 * and share their vectors, in the solver and in the checker.
 */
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
