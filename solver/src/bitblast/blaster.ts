import { isDefined, Op } from "../term/operators";
import type { Term, Terms } from "../term/terms";
import { type Bits, circuit } from "./circuits";
import type { Graph } from "./graph";

/** A term's literals, and how they came about. */
export interface Vector {
  readonly term: Term;
  readonly bits: Bits;
  /** The operands of the term's circuit; none if the bits are inputs of the graph. */
  readonly operands?: readonly Vector[];
  /** The gates of the circuit that two-level rewriting replaced. */
  readonly replaced?: readonly number[];
}

/** Whether the term is a bit-vector operator on bit-vectors, and so has a circuit. */
export function hasCircuit(terms: Terms, term: Term): boolean {
  const op = terms.op(term);
  if (op === Op.Equal) return !terms.isArray(terms.operand(term, 0));
  return op === Op.Constant || (op >= Op.Not && op < Op.Select && !isDefined(op));
}

export function isNonlinear(terms: Terms, term: Term): boolean {
  const op = terms.op(term);
  return op === Op.Mul || op === Op.Udiv || op === Op.Urem;
}

/** Turns bit-vector terms into literals of a graph. */
export class Blaster {
  private readonly vectors = new Map<Term, Vector>();
  private readonly inputs: Vector[] = [];

  /**
   * A term without a circuit gets inputs for bits, and so does one that `isOpaque` picks; it is
   * asked once about each term, outermost first. `isCostly` may pick a product, a quotient or a
   * remainder after that, once its operands' bits are known.
   */
  constructor(
    readonly terms: Terms,
    readonly graph: Graph,
    private readonly isOpaque: (term: Term) => boolean,
    private readonly poll: () => void,
    private readonly isCostly?: (term: Term, x: Bits, y: Bits) => boolean,
  ) {}

  /** The term's vector, if it has been blasted. */
  find(term: Term): Vector | undefined {
    return this.vectors.get(term);
  }

  /** The vector that an input of the graph belongs to. */
  vectorOfInput(node: number): Vector {
    return this.inputs[this.graph.operand(node, 0)];
  }

  vector(root: Term): Vector {
    const { terms, vectors } = this;
    // A negated term on the stack has had its operands pushed.
    const stack: number[] = [root];
    while (stack.length > 0) {
      const entry = stack.pop()!;
      const term = Math.abs(entry) as Term;
      if (entry < 0) {
        const operands = terms.operands(term).map((operand) => vectors.get(operand)!);
        const [x, y] = operands;
        const isLeftOut = isNonlinear(terms, term) && this.isCostly?.(term, x.bits, y.bits);
        vectors.set(term, isLeftOut ? this.opaque(term) : this.build(term, operands));
      } else if (vectors.has(term)) {
        continue;
      } else if (this.isOpaque(term) || !hasCircuit(terms, term)) {
        vectors.set(term, this.opaque(term));
      } else {
        stack.push(-term, ...terms.operands(term).reverse());
      }
    }
    return vectors.get(root)!;
  }

  /** A term's circuit over the given vectors of its operands. It does not become the term's vector. */
  build(term: Term, operands: readonly Vector[]): Vector {
    const { graph } = this;
    this.poll();
    const operandBits = operands.map((operand) => operand.bits);
    const bits = circuit(graph, this.terms, term, operandBits, this.poll);
    const replaced =
      graph.replacementsUsed.length > 0 ? graph.replacementsUsed.splice(0) : undefined;
    return { term, bits, operands, replaced };
  }

  private opaque(term: Term): Vector {
    const bits: number[] = [];
    for (let i = this.terms.width(term); i > 0; i--)
      bits.push(this.graph.input(this.inputs.length));
    const vector = { term, bits, operands: undefined, replaced: undefined };
    this.inputs.push(vector);
    return vector;
  }
}
