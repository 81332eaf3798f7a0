/**
 * Bit-blasting: gives each bit-vector term one literal of the gate graph for each of its bits. An
 * operator's literals are the outputs of its circuit over those of its operands.
 *
 * A term may instead be left opaque, with new inputs for its bits, as if it were a symbol. That is
 * how reads of arrays and wide products are abstracted. Each vector remembers how it was made, so
 * that a certificate can have the checker build the same one.
 */
import { PAUSE, type Work } from "../term/meter";
import { isDefined, Op } from "../term/operators";
import type { Term, Terms } from "../term/terms";
import { type Bits, buildCircuit, isNonlinear, STRETCH } from "./circuits";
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
  if (op === Op.Equal) return terms.isVector(terms.operand(term, 0));
  return op === Op.Constant || (op >= Op.Not && op < Op.Select && !isDefined(op));
}

export { isNonlinear };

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
    return this.vectors.get(root) ?? this.terms.meter.finish(this.blast(root));
  }

  /** `vector` with pauses. */
  *blast(root: Term): Work<Vector> {
    const { terms, vectors } = this;
    // A negated term on the stack has had its operands pushed.
    const stack: number[] = [root];
    while (stack.length > 0) {
      if (terms.meter.isDue()) yield* this.pause(0);
      const entry = stack.pop()!;
      const term = Math.abs(entry) as Term;
      if (entry < 0) {
        const operands = terms.operands(term).map((operand) => vectors.get(operand)!);
        const [x, y] = operands;
        const isLeftOut = isNonlinear(terms, term) && this.isCostly?.(term, x.bits, y.bits);
        vectors.set(term, yield* isLeftOut ? this.opaque(term) : this.build(term, operands));
      } else if (vectors.has(term)) {
        continue;
      } else if (this.isOpaque(term) || !hasCircuit(terms, term)) {
        vectors.set(term, yield* this.opaque(term));
      } else {
        stack.push(-term, ...terms.operands(term).reverse());
      }
    }
    return vectors.get(root)!;
  }

  /** A term's circuit over the given vectors of its operands. It does not become the term's vector. */
  *build(term: Term, operands: readonly Vector[]): Work<Vector> {
    const { graph, terms } = this;
    const operandBits = operands.map((operand) => operand.bits);
    const building = buildCircuit(graph, terms, term, operandBits);
    const width = Math.max(terms.width(term), operandBits[0]?.length ?? 0);
    let step: IteratorResult<void, Bits>;
    do {
      if (terms.meter.isDue(Math.min(width, STRETCH) >> 1)) yield* this.pause(0);
      step = building.next();
    } while (!step.done);
    // Wiring makes no gates and has no steps, but it copies its bits.
    terms.meter.spend(width >> 5);
    const bits = step.value;
    const replaced =
      graph.replacementsUsed.length > 0 ? graph.replacementsUsed.splice(0) : undefined;
    return { term, bits, operands, replaced };
  }

  /**
   * Pauses, and grows the graph if it is nearly full. Growing it in one go would block the event
   * loop.
   */
  private *pause(inputs: number): Work {
    this.poll();
    yield PAUSE;
    yield* this.graph.reserve(inputs, this.terms.meter);
  }

  private *opaque(term: Term): Work<Vector> {
    const width = this.terms.width(term);
    if (this.terms.meter.isDue(width >> 2)) yield* this.pause(width);
    const bits: number[] = [];
    for (let i = width; i > 0; i--) bits.push(this.graph.input(this.inputs.length));
    const vector = { term, bits, operands: undefined, replaced: undefined };
    this.inputs.push(vector);
    return vector;
  }
}
