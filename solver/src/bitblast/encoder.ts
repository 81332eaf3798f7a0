/**
 * Tseitin's encoding, on demand: a gate gets a SAT variable and its defining clauses only once a
 * clause or an assumption depends on it. Gates whose outputs nothing uses never reach the SAT core.
 *
 * A tree of and gates whose inner gates have no other user is encoded as one wide and gate, which
 * saves a variable for each of them. The format has no wide gates, so refutation.ts derives those
 * clauses from the clauses of the tree.
 */
import type { ClauseId } from "../proof/trace";
import type { Sat } from "../sat/sat";
import { type Meter, PAUSE, type Work } from "../term/meter";
import { IntTable } from "../term/tables";
import { Gate, GATE_ARITIES, GATE_CLAUSES, type Graph, type Literal, T } from "./graph";

/**
 * And gates that are encoded as one wide gate. `gates[0]` is the root, and `above` gives, for each
 * gate and then for each leaf, the position of the gate that uses it.
 */
export interface AndTree {
  readonly gates: number[];
  readonly leaves: Literal[];
  readonly above: number[];
}

/**
 * Called for each new clause, with its position among the clauses of the node or of the node's
 * tree.
 */
export type ClauseListener = (
  clause: ClauseId,
  node: number,
  position: number,
  tree?: AndTree,
) => void;

/** Bounds the length of the proofs of a wide gate's clauses. */
const MAX_TREE_GATES = 256;

export class Encoder {
  /** The graph's node for each SAT variable. */
  readonly nodes = new IntTable();
  private readonly variables = new IntTable();
  private readonly clause = new Int32Array(3);
  private readonly roles = new Int32Array(5);

  constructor(
    private readonly graph: Graph,
    private readonly sat: Sat,
    private readonly meter: Meter,
    private readonly poll: () => void,
    private readonly listener?: ClauseListener,
  ) {}

  /** The SAT literal, or 0 if the node has not been encoded. */
  find(literal: Literal): number {
    return literal < 0 ? -this.variables.get(-literal) | 0 : this.variables.get(literal);
  }

  /** The SAT literal, after encoding every gate under it. */
  literal(root: Literal): number {
    return this.find(root) || this.meter.finish(this.encode(root));
  }

  /** `literal` with pauses. */
  *encode(root: Literal): Work<number> {
    for (const stack = [Math.abs(root)]; !this.proceed(stack);) {
      this.poll();
      yield PAUSE;
    }
    return this.find(root);
  }

  /** Encodes the nodes on the stack until a pause is due. Tells whether all are done. */
  private proceed(stack: number[]): boolean {
    const { graph, variables, meter } = this;
    while (stack.length > 0) {
      if (meter.isDue()) return false;
      const height = stack.length;
      const node = stack[height - 1];
      if (variables.get(node) === 0) {
        const gate = graph.gate(node);
        const tree = gate === Gate.And ? this.treeOf(node) : undefined;
        for (let i = (tree ? tree.leaves.length : GATE_ARITIES[gate]) - 1; i >= 0; i--) {
          const operand = Math.abs(tree ? tree.leaves[i] : graph.operand(node, i));
          if (variables.get(operand) === 0) stack.push(operand);
        }
        if (stack.length > height) continue;
        if (tree) this.encodeTree(node, tree);
        else this.encodeGate(node, gate);
      }
      stack.pop();
    }
    return true;
  }

  private isInner(literal: Literal): boolean {
    const { graph } = this;
    if (literal < 0 || graph.gate(literal) !== Gate.And) return false;
    return !graph.isShared(literal) && this.variables.get(literal) === 0;
  }

  private treeOf(root: number): AndTree | undefined {
    const { graph } = this;
    if (!this.isInner(graph.operand(root, 0)) && !this.isInner(graph.operand(root, 1))) return;
    const [gates, aboveGates, leaves, aboveLeaves] = [[root], [-1], [] as number[], [] as number[]];
    for (let position = 0; position < gates.length; position++) {
      for (let i = 0; i < 2; i++) {
        const operand = graph.operand(gates[position], i);
        const inner = gates.length < MAX_TREE_GATES && this.isInner(operand);
        (inner ? gates : leaves).push(operand);
        (inner ? aboveGates : aboveLeaves).push(position);
      }
    }
    return { gates, leaves, above: aboveGates.concat(aboveLeaves) };
  }

  private newVariable(node: number): number {
    const variable = this.sat.newVariable();
    this.variables.set(node, variable);
    this.nodes.set(variable, node);
    return variable;
  }

  private encodeGate(node: number, gate: Gate): void {
    const { clause, roles, sat } = this;
    roles[1] = this.newVariable(node);
    if (node === T) {
      const id = sat.addClause([roles[1]]);
      this.listener?.(id, node, 0);
    }
    for (let i = 0; i < GATE_ARITIES[gate]; i++)
      roles[i + 2] = this.find(this.graph.operand(node, i));
    const shapes = GATE_CLAUSES[gate];
    for (let position = 0; position < shapes.length; position++) {
      const shape = shapes[position];
      for (let i = 0; i < shape.length; i++) {
        clause[i] = shape[i] < 0 ? -roles[-shape[i]] : roles[shape[i]];
      }
      const id = sat.addClause(clause, shape.length);
      this.listener?.(id, node, position);
    }
  }

  /** One clause for each leaf, then the long one. */
  private encodeTree(node: number, tree: AndTree): void {
    const output = this.newVariable(node);
    const long = [output];
    tree.leaves.forEach((leaf, position) => {
      long.push(-this.find(leaf));
      const id = this.sat.addClause([-output, this.find(leaf)]);
      this.listener?.(id, node, position, tree);
    });
    const id = this.sat.addClause(long);
    this.listener?.(id, node, tree.leaves.length, tree);
  }
}
