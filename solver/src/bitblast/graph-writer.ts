/**
 * Writes the vectors and gates of one graph into a certificate, each when it is first needed. One
 * `blast` line has the checker build a whole circuit, and a gate gets a line of its own only if the
 * refutation mentions it.
 *
 * The checker knows no two-level rewriting. Where that replaced a gate, the two are proved equal by
 * unit propagation and merged before the circuit is blasted, so that the checker's graph takes the
 * same shape as ours.
 */
import { type Certificate, TERM } from "../proof/certificate";
import { IntTable } from "../term/tables";
import type { Blaster, Vector } from "./blaster";
import { Gate, GATE_ARITIES, GATE_CLAUSES, GATE_NAMES, type Literal, T } from "./graph";
import { Propagation } from "./propagation";

const VECTOR = "b".charCodeAt(0);

export class GraphWriter {
  private readonly variables = new IntTable();
  private readonly firstClauses = new IntTable();
  private readonly vectors = new Map<Vector, number>();
  private readonly merged = new Set<number>();
  private line = new Int32Array(16);
  private readonly propagation: Propagation;

  constructor(
    private readonly blaster: Blaster,
    private readonly certificate: Certificate,
  ) {
    this.variables.set(T, T);
    this.propagation = new Propagation(blaster.graph);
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

  /** Derives a clause by unit propagation over some and gates. */
  derive(literals: readonly Literal[], gates: readonly number[]): number {
    const hints = this.propagation.refute(literals, gates);
    for (let i = 0; i < hints.length; i++) {
      hints[i] = this.gateClause(Math.floor(hints[i] / 4), hints[i] % 4);
    }
    const size = 1 + literals.length + hints.length;
    if (size > this.line.length) this.line = new Int32Array(2 * size);
    // Naming a literal may derive other clauses, so the line is filled afterwards.
    for (let i = 0; i < literals.length; i++) this.literal(literals[i]);
    const { line } = this;
    let end = 1;
    for (let i = 0; i < literals.length; i++) line[end++] = this.literal(literals[i]);
    for (let i = 0; i < hints.length; i++) line[end++] = hints[i];
    return this.certificate.resolve(line, 1 + literals.length, end);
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
    const { out } = certificate;
    const { operands, bits } = vector;
    const term = certificate.termNumber(vector.term);
    const number = certificate.newVector();
    this.vectors.set(vector, number);
    out.text(operands ? "(blast" : "(bits");
    out.number(number, VECTOR);
    out.number(term, TERM);
    if (operands) {
      for (const operand of operands) out.number(this.vectors.get(operand)!, VECTOR);
    } else {
      const first = certificate.newVariables(bits.length);
      for (let i = 0; i < bits.length; i++) this.variables.set(bits[i], first + i);
      out.number(first);
    }
    out.text(")\n");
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
