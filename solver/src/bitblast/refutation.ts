/**
 * Connects a SAT core's refutation to the rest of the proof. To the core, the clauses that it was
 * given are axioms, but a certificate must justify each. So the origin of every given clause is
 * noted as it is added: it defines a gate, or it states a fact. Those that the refutation uses are
 * then written with their justification.
 */
import type { Certificate } from "../proof/certificate";
import type { Fact } from "../proof/facts";
import { type Givens, Resolutions } from "../proof/resolutions";
import type { ClauseId, Trace } from "../proof/trace";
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

/** Writes a SAT core's refutations into a certificate, with the gates and facts that they need. */
export class Refutation {
  readonly graphWriter: GraphWriter;
  private readonly resolutions: Resolutions;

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
    const givens: Givens = {
      clause: (id) => this.writeInput(id),
      literal: (literal) => this.literal(literal),
    };
    this.resolutions = new Resolutions(certificate, givens, trace, roots);
  }

  /** The certificate's number for a root. */
  clause(root: ClauseId): number {
    return this.resolutions.clause(root);
  }

  /**
   * Justifies a given clause and returns its number, negated if it defines a gate and so must never
   * be deleted.
   */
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

  private literal(literal: number): number {
    const node = this.nodes.get(Math.abs(literal));
    return this.graphWriter.literal(literal < 0 ? -node : node);
  }
}
