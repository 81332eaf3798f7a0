/**
 * Certificates for what the SAT core has decided alone. The statement has a symbol `xN` for each
 * variable, and asserts of each clause that its literals are not all false. All clauses have that
 * one shape, so terms and gates are written by number and never built.
 */
import type { Sink } from "@tsbtor/proofs-format/writer";
import { Certificate } from "../../proof/certificate";
import { Proof } from "../../proof/facts";
import { Resolutions } from "../../proof/resolutions";
import type { ClauseId, Trace } from "../../proof/trace";
import { IntTable } from "../../term/tables";
import { Terms } from "../../term/terms";

const [FACT, TERM, VECTOR] = Array.from("ftb", (letter) => letter.charCodeAt(0));
/** An and gate's clauses, of which the last says that its operands imply it. */
const AND_CLAUSES = 3;

/** The entry for a literal's denial, where a variable's is followed by that of its negation. */
function denial(table: IntTable, literal: number): number {
  return literal < 0 ? table.get(-literal) : table.get(literal) + 1;
}

export class ClauseCertificate {
  private readonly certificate: Certificate;
  private readonly variables: number[] = [];
  /** By variable: its term, and once a clause needs them, its vector and its bit. */
  private readonly symbols = new IntTable();
  private readonly vectors = new IntTable();
  private readonly bits = new IntTable();
  /** By clause: its assertion. By assertion: its term, and where it ends in `literals`. */
  private readonly assertions = new IntTable();
  private readonly formulas = new IntTable();
  private readonly ends = new IntTable();
  private readonly literals = new IntTable();
  private readonly truth: number;
  private readonly falsity: number;
  private terms = 0;
  private facts = 0;

  /** Writes the statement: the clauses that the trace was given. */
  constructor(
    private readonly trace: Trace,
    sink: Sink,
  ) {
    this.certificate = new Certificate(new Proof(new Terms(), true), sink);
    this.certificate.line(`term t${(this.truth = ++this.terms)} true`);
    this.certificate.line(`term t${(this.falsity = ++this.terms)} false`);
    trace.forEachInput((id, words, start, end) => this.state(id, words, start, end));
  }

  /** Ends it with a model, which has the literal of variable n at position n - 1. */
  satisfy(model: readonly number[]): void {
    const { certificate, symbols, truth, falsity } = this;
    for (const n of this.variables) {
      certificate.line(`value t${symbols.get(n)} t${model[n - 1] > 0 ? truth : falsity}`);
    }
    certificate.line("sat");
    certificate.end();
  }

  /** Ends it with the derivation of the empty clause. */
  refute(empty: ClauseId): void {
    const { certificate, falsity } = this;
    const givens = { clause: this.derive.bind(this), literal: this.bit.bind(this) };
    const clause = new Resolutions(certificate, givens, this.trace, [empty]).clause(empty);
    const [fact, vector] = [this.facts + 1, this.blast(falsity)];
    certificate.line(`step f${fact} t${falsity} (conclude ${clause} b${vector})`);
    certificate.line(`unsat f${fact}`);
    certificate.end();
  }

  /** A clause's terms are consecutive: the conjunction of two denials, of three, and so on. */
  private state(id: ClauseId, words: Int32Array, start: number, end: number): void {
    const { symbols, literals } = this;
    const { out } = this.certificate;
    let place = this.ends.get(this.facts);
    for (let i = start; i < end; i++) {
      literals.set(place++, words[i]);
      if (symbols.get(Math.abs(words[i])) === 0) this.declare(Math.abs(words[i]));
    }
    let conjunction = start < end ? denial(symbols, words[start]) : this.truth;
    for (let i = start + 1; i < end; i++) {
      conjunction = this.term(" (and", conjunction, denial(symbols, words[i]));
    }
    const fact = ++this.facts;
    this.assertions.set(id, fact);
    this.formulas.set(fact, this.term(" (not", conjunction));
    this.ends.set(fact, place);
    out.text("(assert");
    out.number(fact, FACT);
    out.number(this.formulas.get(fact), TERM);
    out.text(")\n");
  }

  private declare(variable: number): void {
    const symbol = ++this.terms;
    this.variables.push(variable);
    this.symbols.set(variable, symbol);
    this.certificate.line(`declare t${symbol} |x${variable}| Bool`);
    this.term(" (not", symbol);
  }

  private term(head: string, first: number, second = 0): number {
    const { out } = this.certificate;
    out.text("(term");
    out.number(++this.terms, TERM);
    out.text(head);
    out.number(first, TERM);
    if (second !== 0) out.number(second, TERM);
    out.text("))\n");
    return this.terms;
  }

  private blast(term: number, first = 0, second = 0): number {
    const { out } = this.certificate;
    const vector = this.certificate.newVector();
    out.text("(blast");
    out.number(vector, VECTOR);
    out.number(term, TERM);
    if (first !== 0) out.number(first, VECTOR);
    if (second !== 0) out.number(second, VECTOR);
    out.text(")\n");
    return vector;
  }

  private bit(literal: number): number {
    const variable = Math.abs(literal);
    if (this.bits.get(variable) === 0) this.nameBit(variable);
    return literal < 0 ? -this.bits.get(variable) : this.bits.get(variable);
  }

  private nameBit(variable: number): void {
    const { certificate } = this;
    const symbol = this.symbols.get(variable);
    const [vector, bit] = [certificate.newVector(), certificate.newVariables(1)];
    this.vectors.set(variable, vector);
    this.bits.set(variable, bit);
    certificate.line(`bits b${vector} t${symbol} ${bit}`);
    this.blast(symbol + 1, vector);
  }

  /** Writes the steps from a clause's assertion to the clause itself, and returns its number. */
  private derive(id: ClauseId): number {
    const { certificate, literals, ends } = this;
    const { out } = certificate;
    const fact = this.assertions.get(id);
    const start = ends.get(fact - 1);
    const end = ends.get(fact);
    const hints = this.nameGates(start, end);
    const vector = this.blastAssertion(this.formulas.get(fact), start, end);
    const denied = certificate.newClause();
    const clause = certificate.newClause();
    out.text("(clause");
    out.number(denied);
    out.number(fact, FACT);
    out.number(vector, VECTOR);
    out.text(")\n(resolve");
    out.number(clause);
    out.text(" (");
    for (let i = start; i < end; i++) out.number(this.bit(literals.get(i)));
    out.text(")");
    for (const hint of hints) out.number(hint);
    out.number(denied);
    out.text(")\n");
    certificate.deleteClause(denied);
    return clause;
  }

  /**
   * The clauses by which the denials imply their conjunction. The core uses no tautology, so the
   * only gate that folds is that of a literal with itself.
   */
  private nameGates(start: number, end: number): number[] {
    const { certificate } = this;
    const { out } = certificate;
    const hints: number[] = [];
    let conjunction = 0;
    for (let i = start; i < end; i++) {
      const denied = -this.bit(this.literals.get(i));
      if (conjunction === 0) conjunction = denied;
      if (conjunction === denied) continue;
      const gate = certificate.newVariables(1);
      const first = certificate.newClauses(AND_CLAUSES);
      out.text("(gate");
      out.number(gate);
      out.number(first);
      out.text(" and");
      out.number(conjunction);
      out.number(denied);
      out.text(")\n");
      hints.push(first + AND_CLAUSES - 1);
      conjunction = gate;
    }
    return hints;
  }

  private blastAssertion(formula: number, start: number, end: number): number {
    const { literals, vectors } = this;
    let conjunction = start < end ? denial(vectors, literals.get(start)) : this.blast(this.truth);
    for (let i = start + 1; i < end; i++) {
      conjunction = this.blast(formula - (end - i), conjunction, denial(vectors, literals.get(i)));
    }
    return this.blast(formula, conjunction);
  }
}
