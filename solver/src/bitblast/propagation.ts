/**
 * Finds the hints for a clause that follows from a few and gates by unit propagation. Wide and
 * gates and two-level rewriting are certified by such clauses, which are too small to be worth a
 * SAT solver.
 */
import { IntTable } from "../term/tables";
import { F, type Graph, type Literal, T } from "./graph";

export class Propagation {
  /** For each node, the round that last assigned it: negated if to false. */
  private readonly assigned = new IntTable();
  private round = 0;

  constructor(private readonly graph: Graph) {}

  /**
   * The clauses that refute the literals' negations, each as 4 * its gate + its position. The gates
   * are visited in order, again and again.
   */
  refute(literals: readonly Literal[], gates: readonly number[]): number[] {
    const { graph } = this;
    const used: number[] = [];
    this.round++;
    this.assign(T);
    for (let i = 0; i < literals.length; i++) {
      if (this.value(literals[i]) > 0) return used;
      this.assign(-literals[i]);
    }
    for (let before = -1; before < used.length;) {
      before = used.length;
      for (let i = 0; i < gates.length; i++) {
        const node = gates[i];
        const a = graph.operand(node, 0);
        const b = graph.operand(node, 1);
        for (let position = 0; position < 3; position++) {
          const implied =
            position === 2
              ? this.implied(node, -a, -b)
              : this.implied(-node, position === 0 ? a : b, F);
          if (implied === 0) continue;
          used.push(4 * node + position);
          if (implied === F) return used;
          this.assign(implied);
        }
      }
    }
    throw new Error("internal error: a clause does not follow from its gates");
  }

  /** The one open literal of a clause that is not yet true; F if it has none, or else 0. */
  private implied(a: Literal, b: Literal, c: Literal): Literal {
    const x = this.value(a);
    const y = this.value(b);
    const z = this.value(c);
    if (x > 0 || y > 0 || z > 0 || x + y + z > -2) return 0;
    return x === 0 ? a : y === 0 ? b : z === 0 ? c : F;
  }

  private assign(literal: Literal): void {
    this.assigned.set(Math.abs(literal), literal < 0 ? -this.round : this.round);
  }

  /** 1 for true, -1 for false, and 0 for open. */
  private value(literal: Literal): number {
    const mark = this.assigned.get(Math.abs(literal));
    if (Math.abs(mark) !== this.round) return 0;
    return (mark ^ literal) < 0 ? -1 : 1;
  }
}
