import type { Certificate } from "../proof/certificate";
import type { Fact } from "../proof/facts";
import type { ClauseId, Trace, Trimmed } from "../proof/trace";
import { IntTable } from "../term/tables";
import type { Blaster, Vector } from "./blaster";
import type { AndTree } from "./encoder";
import { T } from "./graph";
import { GraphWriter } from "./graph-writer";

/** Where each clause given to the SAT core came from. */
export class Origins {
  /** A clause's node, or the complement of its place in `facts`. */
  readonly nodes = new IntTable();
  readonly positions = new IntTable();
  readonly trees = new Map<number, AndTree>();
  /** Facts as clauses: the vector of the conclusion, then those of the hypotheses. */
  readonly facts: { fact: Fact; vectors: readonly Vector[] }[] = [];

  addGate(clause: ClauseId, node: number, position: number, tree?: AndTree): void {
    this.nodes.set(clause, node);
    this.positions.set(clause, position);
    if (tree && position === 0) this.trees.set(node, tree);
  }

  addFact(clause: ClauseId, fact: Fact, vectors: readonly Vector[]): void {
    this.nodes.set(clause, -this.facts.push({ fact, vectors }));
  }
}

/** Writes the needed part of one SAT core's trace into a certificate, in order. */
export class Refutation {
  readonly graphWriter: GraphWriter;
  private readonly trimmed: Trimmed;
  /** The certificate's number for each clause; negated for a gate's clause, which is never deleted. */
  private readonly numbers: Int32Array;

  /** `nodes` gives the graph's node for each SAT variable, and `roots` every clause to be asked for. */
  constructor(
    private readonly certificate: Certificate,
    blaster: Blaster,
    private readonly nodes: IntTable,
    private readonly origins: Origins,
    trace: Trace,
    roots: readonly ClauseId[],
  ) {
    this.graphWriter = new GraphWriter(blaster, certificate);
    this.trimmed = trace.trim(roots);
    this.numbers = new Int32Array(this.trimmed.lastUse.length);
  }

  /** The certificate's number for a root. */
  clause(root: ClauseId): number {
    this.trimmed.replay(
      root,
      (id) => (this.numbers[id] = this.writeInput(id)),
      (id, words, literalStart, literalEnd, hintStart, hintEnd) =>
        this.writeDerived(id, words, literalStart, literalEnd, hintStart, hintEnd),
    );
    return Math.abs(this.numbers[root]);
  }

  private writeInput(id: ClauseId): number {
    const { certificate, graphWriter, origins } = this;
    const node = origins.nodes.get(id);
    if (node === T) return graphWriter.derive([T], []);
    if (node < 0) {
      const { fact, vectors } = origins.facts[~node];
      const names = [
        certificate.fact(fact),
        ...vectors.map((vector) => graphWriter.vector(vector)),
      ];
      const clause = certificate.newClause();
      certificate.line(`clause ${clause} ${names.join(" ")}`);
      return clause;
    }
    const position = origins.positions.get(id);
    const tree = origins.trees.get(node);
    if (!tree) return -graphWriter.gateClause(node, position);
    const { gates, leaves, above } = tree;
    if (position === leaves.length) {
      return graphWriter.derive([node, ...leaves.map((leaf) => -leaf)], gates.toReversed());
    }
    const path: number[] = [];
    for (let at = above[gates.length + position]; at >= 0; at = above[at]) path.push(gates[at]);
    return graphWriter.derive([-node, leaves[position]], path);
  }

  private writeDerived(
    id: ClauseId,
    words: Int32Array,
    literalStart: number,
    literalEnd: number,
    hintStart: number,
    hintEnd: number,
  ): void {
    const { certificate, numbers } = this;
    const { out } = certificate;
    const { lastUse } = this.trimmed;
    for (let i = literalStart; i < literalEnd; i++) this.literal(words[i]);
    out.text("(resolve");
    out.number((numbers[id] = certificate.newClause()));
    out.text(" (");
    for (let i = literalStart; i < literalEnd; i++) out.number(this.literal(words[i]));
    out.text(")");
    for (let i = hintStart; i < hintEnd; i++) out.number(Math.abs(numbers[words[i]]));
    out.text(")\n");
    for (let i = hintStart; i < hintEnd; i++) {
      const hint = words[i];
      if (lastUse[hint] !== id || numbers[hint] <= 0) continue;
      certificate.deleteClause(numbers[hint]);
      numbers[hint] = 0;
    }
  }

  private literal(literal: number): number {
    const node = this.nodes.get(Math.abs(literal));
    return this.graphWriter.literal(literal < 0 ? -node : node);
  }
}
