/**
 * Decides formulas on their bits. A formula goes through three stages: the blaster turns its terms
 * into gates, the encoder turns gates into clauses, and the SAT core searches. This class joins the
 * three and notes where each clause came from, so that facts go in and a refutation comes out as a
 * fact.
 *
 * Only the gates that a clause needs reach the SAT core. In a model, the value of any other gate is
 * computed from its operands.
 */
import type { Certificate } from "../proof/certificate";
import type { Fact, Proof, Sequent } from "../proof/facts";
import { type ClauseId, type Spool, Trace } from "../proof/trace";
import { Sat, type SatOptions } from "../sat/sat";
import type { Work } from "../term/meter";
import { IntTable } from "../term/tables";
import type { Term } from "../term/terms";
import { Blaster, type Vector } from "./blaster";
import type { Bits } from "./circuits";
import { Encoder } from "./encoder";
import { Gate, GATE_ARITIES, Graph, type Literal, T } from "./graph";
import { Origins, Refutation } from "./refutation";
import { rewriteAnd } from "./two-level";

export interface BitSolverSettings {
  /** Picks terms whose circuits are left out; see `Blaster`. */
  readonly isOpaque?: (term: Term) => boolean;
  readonly isCostly?: (term: Term, x: Bits, y: Bits) => boolean;
  /** Called often; it may throw to stop the work. */
  readonly poll?: () => void;
  readonly twoLevel?: boolean;
  readonly sat?: Partial<SatOptions>;
  /** Keep the SAT trace even when no proof is recorded. */
  readonly keepTrace?: boolean;
  readonly spool?: Spool;
}

const LONG_BITS = 4096;

export class BitSolver {
  readonly blaster: Blaster;
  readonly encoder: Encoder;
  readonly sat: Sat;
  readonly trace?: Trace;
  private readonly origins?: Origins;
  private readonly concluded: ClauseId[] = [];
  private readonly refutations = new WeakMap<Certificate, Refutation>();
  /**
   * Values in the last model: for each node, the number of the search for which it was computed,
   * negated if it was false. A new search thus needs no clearing.
   */
  private readonly simulated = new IntTable();
  private searches = 0;

  constructor(
    private readonly proof: Proof,
    { isOpaque = () => false, poll = () => {}, ...settings }: BitSolverSettings = {},
  ) {
    const graph = new Graph(settings.twoLevel ? rewriteAnd : undefined);
    const { keepTrace = false, spool } = settings;
    if (proof.recording || keepTrace) this.trace = new Trace(spool, keepTrace);
    if (proof.recording) this.origins = new Origins();
    this.sat = new Sat(settings.sat, this.trace);
    this.blaster = new Blaster(proof.terms, graph, isOpaque, poll, settings.isCostly);
    this.encoder = new Encoder(
      graph,
      this.sat,
      proof.terms.meter,
      poll,
      this.origins?.addGate.bind(this.origins),
    );
  }

  /** The SAT literal of a formula. */
  literal(formula: Term): number {
    return this.encoder.literal(this.blaster.vector(formula).bits[0]);
  }

  /** `literal` with pauses. */
  *literalInSteps(formula: Term): Work<number> {
    const { bits } = yield* this.blaster.blast(formula);
    return yield* this.encoder.encode(bits[0]);
  }

  /** Adds a fact for good, so it must be valid or belong to the outermost scope. */
  add(sequent: Sequent): void {
    this.proof.terms.meter.finish(this.addInSteps(sequent));
  }

  /** `add` with pauses. */
  *addInSteps({ hypotheses, conclusion, fact }: Sequent): Work {
    yield* this.addClause(fact, yield* this.vectors([conclusion, ...hypotheses]));
  }

  /** Ties the bits of a term that was left opaque to its circuit. */
  *expand(term: Term): Work {
    const { blaster, proof } = this;
    const operands = yield* this.vectors(proof.terms.operands(term));
    const sides = [blaster.vector(term), yield* blaster.build(term, operands)];
    const fact = proof.trans(term, term, []);
    yield* this.addClause(fact, [yield* blaster.build(proof.terms.equal(term, term), sides)]);
  }

  /** Begins a search under SAT literals; `sat.step` carries it on. */
  start(assumptions: readonly number[]): void {
    this.searches++;
    this.sat.start(assumptions);
  }

  /**
   * The fact that a clause states. Each of its literals must be the conclusion's, or the negation
   * of a hypothesis's.
   */
  conclude(clause: ClauseId, hypotheses: readonly Term[], conclusion: Term): Fact {
    const vectors = [conclusion, ...hypotheses].map((formula) => this.blaster.vector(formula));
    if (this.origins) this.concluded.push(clause);
    return this.proof.conclude(conclusion, (certificate) => {
      const refutation = this.refutationIn(certificate);
      const number = refutation.clause(clause);
      return ` ${number} ${vectors.map((v) => refutation.graphWriter.vector(v)).join(" ")}`;
    });
  }

  /** A bit-vector term's value in the last model. Inputs that the SAT core has not seen are 0. */
  value(term: Term): bigint {
    const { bits } = this.blaster.vector(term);
    this.proof.terms.meter.spend(bits.length >> 3);
    // Shifting a long number for each word would take quadratic time.
    if (bits.length > LONG_BITS) {
      const digits = bits.map((bit) => (this.holds(bit) ? "1" : "0"));
      return BigInt(`0b${digits.reverse().join("")}`);
    }
    let value = 0n;
    for (let top = bits.length; top > 0; top -= 30) {
      const size = Math.min(30, top);
      let word = 0;
      for (let i = top - 1; i >= top - size; i--) word = (word << 1) | +this.holds(bits[i]);
      value = (value << BigInt(size)) | BigInt(word);
    }
    return value;
  }

  /** The same as a constant, if the term has bits. */
  constant(term: Term): Term | undefined {
    const { terms } = this.proof;
    return this.blaster.find(term) && terms.constant(terms.width(term), this.value(term));
  }

  /** A literal's value in the last model. */
  holds(literal: Literal): boolean {
    const node = Math.abs(literal);
    if (Math.abs(this.simulated.get(node)) !== this.searches) this.simulate(node);
    return this.simulated.get(node) > 0 === literal > 0;
  }

  private simulate(root: number): void {
    const { graph } = this.blaster;
    const { simulated, searches } = this;
    const stack = [root];
    while (stack.length > 0) {
      const height = stack.length;
      const node = stack[height - 1];
      const variable = this.encoder.find(node);
      const gate = variable === 0 ? graph.gate(node) : Gate.Input;
      let row = 0;
      for (let i = 0; i < GATE_ARITIES[gate]; i++) {
        const operand = graph.operand(node, i);
        const known = simulated.get(Math.abs(operand));
        if (Math.abs(known) !== searches) stack.push(Math.abs(operand));
        else if (known > 0 === operand > 0) row |= 1 << i;
      }
      if (stack.length > height) continue;
      const value =
        variable === 0 ? node === T || (TRUTH_TABLES[gate] >> row) & 1 : this.sat.value(variable);
      simulated.set(stack.pop()!, value ? searches : -searches);
    }
  }

  private *vectors(terms: readonly Term[]): Work<Vector[]> {
    const { blaster } = this;
    const vectors: Vector[] = [];
    for (const term of terms) vectors.push(blaster.find(term) ?? (yield* blaster.blast(term)));
    return vectors;
  }

  /** The first vector is the conclusion, and the others are hypotheses. */
  private *addClause(fact: Fact, vectors: readonly Vector[]): Work {
    const { encoder } = this;
    const literals: number[] = [];
    for (const { bits } of vectors) {
      const literal = literals.length === 0 ? bits[0] : -bits[0];
      literals.push(encoder.find(literal) || (yield* encoder.encode(literal)));
    }
    const clause = this.sat.addClause(literals);
    this.origins?.addFact(clause, fact, vectors);
  }

  private refutationIn(certificate: Certificate): Refutation {
    let refutation = this.refutations.get(certificate);
    if (!refutation) {
      const { blaster, encoder, origins, trace, concluded } = this;
      refutation = new Refutation(certificate, blaster, encoder.nodes, origins!, trace!, concluded);
      this.refutations.set(certificate, refutation);
    }
    return refutation;
  }
}

/** By gate: bit r is its value when bit i of r is the value of operand i. */
const TRUTH_TABLES = [0, 0b1000, 0b0110, 0b11011000, 0b11101000];
