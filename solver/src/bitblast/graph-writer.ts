import type { Certificate } from "../proof/certificate";
import { IntTable } from "../term/tables";
import type { Blaster, Vector } from "./blaster";
import { Gate, GATE_ARITIES, GATE_CLAUSES, GATE_NAMES, type Literal, T } from "./graph";

/** Writes the vectors and gates of one graph into a certificate, each when it is first needed. */
export class GraphWriter {
  private readonly variables = new IntTable();
  private readonly firstClauses = new IntTable();
  private readonly vectors = new Map<Vector, number>();
  private readonly merged = new Set<number>();

  constructor(
    private readonly blaster: Blaster,
    private readonly certificate: Certificate,
  ) {
    this.variables.set(T, T);
  }

  vector(root: Vector): string {
    const stack = [root];
    while (stack.length > 0) {
      const vector = stack[stack.length - 1];
      const missing = vector.operands?.find((operand) => !this.vectors.has(operand));
      if (missing) stack.push(missing);
      else if (!this.vectors.has(stack.pop()!)) this.writeVector(vector);
    }
    return `b${this.vectors.get(root)}`;
  }

  /** The certificate's literal, after naming every gate under it. */
  literal(literal: Literal): number {
    const node = Math.abs(literal);
    if (this.variables.get(node) === 0) this.name(node);
    return literal < 0 ? -this.variables.get(node) : this.variables.get(node);
  }

  /** The number of one of a gate's defining clauses. */
  gateClause(node: number, position: number): number {
    if (this.firstClauses.get(node) === 0) this.writeGate(node, true);
    return this.firstClauses.get(node) + position;
  }

  /** Derives a clause by unit propagation over the gates, which it visits in order, again and again. */
  derive(literals: readonly Literal[], gates: readonly number[]): number {
    const { certificate } = this;
    const hints = this.propagate(literals, gates);
    const written = literals.map((literal) => this.literal(literal));
    const clause = certificate.newClause();
    certificate.line(
      `resolve ${clause} (${written.join(" ")})${hints.map((h) => ` ${h}`).join("")}`,
    );
    return clause;
  }

  private propagate(literals: readonly Literal[], gates: readonly number[]): number[] {
    const { graph } = this.blaster;
    const falsified = new Set([-T, ...literals]);
    const hints: number[] = [];
    if (literals.some((literal) => falsified.has(-literal))) return hints;
    for (let before = -1; before < hints.length;) {
      before = hints.length;
      for (const node of gates) {
        const roles = [0, node, graph.operand(node, 0), graph.operand(node, 1)];
        for (const [position, shape] of GATE_CLAUSES[graph.gate(node)].entries()) {
          const clause = shape.map((role) => (role < 0 ? -roles[-role] : roles[role]));
          const open = clause.filter((literal) => !falsified.has(literal));
          if (open.length > 1 || falsified.has(-open[0])) continue;
          hints.push(this.gateClause(node, position));
          if (open.length === 0) return hints;
          falsified.add(-open[0]);
        }
      }
    }
    throw new Error("internal error: a clause does not follow from its gates");
  }

  private name(root: number): void {
    const { graph } = this.blaster;
    const stack = [root];
    while (stack.length > 0) {
      const height = stack.length;
      const node = stack[height - 1];
      if (this.variables.get(node) === 0) {
        const gate = graph.gate(node);
        for (let i = 0; i < GATE_ARITIES[gate]; i++) {
          const operand = Math.abs(graph.operand(node, i));
          if (this.variables.get(operand) === 0) stack.push(operand);
        }
        if (stack.length > height) continue;
        if (gate === Gate.Input) this.writeVector(this.blaster.vectorOfInput(node));
        else this.writeGate(node, false);
      }
      stack.pop();
    }
  }

  /** A gate that was named without its clauses gets a second name when they are needed after all. */
  private writeGate(node: number, withClauses: boolean): void {
    const { graph } = this.blaster;
    const { certificate } = this;
    const { out } = certificate;
    const gate = graph.gate(node);
    const arity = GATE_ARITIES[gate];
    for (let i = 0; i < arity; i++) this.literal(graph.operand(node, i));
    this.variables.set(node, certificate.newVariables(1));
    if (withClauses) this.firstClauses.set(node, certificate.newClauses(GATE_CLAUSES[gate].length));
    out.text("(gate");
    out.number(this.variables.get(node));
    out.number(this.firstClauses.get(node));
    out.text(" ");
    out.text(GATE_NAMES[gate]);
    for (let i = 0; i < arity; i++) out.number(this.literal(graph.operand(node, i)));
    out.text(")\n");
  }

  private writeVector(vector: Vector): void {
    const { certificate } = this;
    for (const node of vector.replaced ?? []) this.merge(node);
    const term = certificate.term(vector.term);
    const number = certificate.newVector();
    this.vectors.set(vector, number);
    if (vector.operands) {
      const operands = vector.operands.map((operand) => ` b${this.vectors.get(operand)}`);
      return certificate.line(`blast b${number} ${term}${operands.join("")}`);
    }
    const first = certificate.newVariables(vector.bits.length);
    vector.bits.forEach((node, i) => this.variables.set(node, first + i));
    certificate.line(`bits b${number} ${term} ${first}`);
  }

  private merge(node: number): void {
    if (this.merged.has(node)) return;
    this.merged.add(node);
    const { graph } = this.blaster;
    const other = graph.replacements.get(node);
    const gates = [node, graph.operand(node, 0), graph.operand(node, 1), other]
      .map(Math.abs)
      .filter((gate) => graph.gate(gate) === Gate.And);
    const clauses = [this.derive([-node, other], gates), this.derive([node, -other], gates)];
    this.certificate.line(
      `merge ${this.literal(node)} ${this.literal(other)} ${clauses.join(" ")}`,
    );
    for (const clause of clauses) this.certificate.deleteClause(clause);
  }
}
