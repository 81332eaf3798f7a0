/**
 * Certificates for what the SAT core has decided alone. The statement has a symbol `xN` for each
 * variable, and asserts of each clause that its literals are not all false.
 */
import type { Sink } from "@tsbtor/proofs-format/writer";
import { Blaster, type Vector } from "../../bitblast/blaster";
import { Gate, Graph } from "../../bitblast/graph";
import type { GraphWriter } from "../../bitblast/graph-writer";
import { Origins, Refutation } from "../../bitblast/refutation";
import { Certificate } from "../../proof/certificate";
import { type Fact, Proof } from "../../proof/facts";
import type { ClauseId, Trace } from "../../proof/trace";
import { Op } from "../../term/operators";
import { BOOL } from "../../term/sorts";
import { IntTable } from "../../term/tables";
import { FALSE, type Term, Terms, TRUE } from "../../term/terms";

interface Clause {
  readonly id: ClauseId;
  /** The negation of each literal. */
  readonly denials: readonly Term[];
  /** The conjunctions of the first one, two, three and so on of the denials. */
  readonly conjunctions: readonly Term[];
  readonly assertion: Fact;
}

export class ClauseCertificate {
  private readonly terms = new Terms();
  private readonly proof = new Proof(this.terms, true);
  private readonly symbols = new Map<number, Term>();
  private readonly clauses: Clause[] = [];
  private readonly blaster = new Blaster(
    this.terms,
    new Graph(),
    () => false,
    () => {},
  );
  private readonly certificate: Certificate;

  /** Writes the statement: the clauses that the trace was given. */
  constructor(
    private readonly trace: Trace,
    sink: Sink,
  ) {
    this.certificate = new Certificate(this.proof, sink);
    trace.forEachInput((id, words, start, end) => this.state(id, words.subarray(start, end)));
  }

  /** Ends it with a model, which has the literal of variable n at position n - 1. */
  satisfy(literals: readonly number[]): void {
    const model = new Map<Term, Term>();
    for (const [n, symbol] of this.symbols) model.set(symbol, literals[n - 1] > 0 ? TRUE : FALSE);
    this.certificate.event({ kind: "sat", model });
    this.certificate.end();
  }

  /** Ends it with the derivation of the empty clause. */
  refute(empty: ClauseId): void {
    const { certificate, blaster, proof, trace } = this;
    const nodes = new IntTable();
    for (const [n, symbol] of this.symbols) nodes.set(n, blaster.vector(symbol).bits[0]);
    const origins = new Origins();
    const refutation = new Refutation(certificate, blaster, nodes, origins, trace, [empty]);
    const writer = refutation.graphWriter;
    const names = (vectors: readonly Vector[]): string =>
      vectors.map((vector) => writer.vector(vector)).join(" ");
    for (const clause of this.clauses) {
      const vectors = [FALSE, ...clause.denials].map((formula) => blaster.vector(formula));
      const fact = proof.conclude(FALSE, () => ` ${this.derive(clause, writer)} ${names(vectors)}`);
      origins.addFact(clause.id, fact, vectors);
    }
    const bits = (): string => ` ${refutation.clause(empty)} ${names([blaster.vector(FALSE)])}`;
    certificate.event({ kind: "unsat", fact: proof.conclude(FALSE, bits) });
    certificate.end();
  }

  private state(id: ClauseId, literals: Int32Array): void {
    const { terms } = this;
    const denials = Array.from(literals, (literal) =>
      literal < 0 ? this.symbol(-literal) : terms.not(this.symbol(literal)),
    );
    const conjunctions = [denials[0] ?? TRUE];
    for (const denial of denials.slice(1)) {
      conjunctions.push(terms.make(Op.And, conjunctions.at(-1)!, denial));
    }
    const assertion = this.proof.assertion(terms.not(conjunctions.at(-1)!));
    this.certificate.event({ kind: "assert", fact: assertion });
    this.clauses.push({ id, denials, conjunctions, assertion });
  }

  private symbol(variable: number): Term {
    const { symbols } = this;
    if (!symbols.has(variable)) symbols.set(variable, this.terms.symbol(BOOL, `x${variable}`));
    return symbols.get(variable)!;
  }

  /** Writes the steps from a clause's assertion to the clause itself, and returns its number. */
  private derive({ denials, conjunctions, assertion }: Clause, writer: GraphWriter): number {
    const { certificate, blaster } = this;
    const bit = (formula: Term): number => blaster.vector(formula).bits[0];
    const literals = denials.map((denial) => -bit(denial));
    const outputs = conjunctions.map(bit);
    const gates = outputs.filter((node) => node > 0 && blaster.graph.gate(node) === Gate.And);
    const vector = writer.vector(blaster.vector(assertion.left));
    const conjoined = writer.derive([outputs.at(-1)!, ...literals], gates);
    const written = literals.map((literal) => writer.literal(literal)).join(" ");
    const [denied, clause] = [certificate.newClause(), certificate.newClause()];
    certificate.line(`clause ${denied} ${certificate.fact(assertion)} ${vector}`);
    certificate.line(`resolve ${clause} (${written}) ${conjoined} ${denied}`);
    certificate.deleteClause(conjoined);
    certificate.deleteClause(denied);
    return clause;
  }
}
