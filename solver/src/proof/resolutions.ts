/**
 * Copies the needed part of a SAT core's trace into a certificate, as `resolve` steps. Variables
 * and clauses get the certificate's numbers on the way. Each clause is deleted after its last use,
 * so the checker holds only those that it still needs.
 */
import { grown } from "../term/tables";
import type { Certificate } from "./certificate";
import type { ClauseId, Trace, Trimmed } from "./trace";

/**
 * The certificate's numbers for the clauses and literals that the SAT core was given. Asking may
 * write lines.
 */
export interface Givens {
  /** A clause's number, negated if the clause must never be deleted. */
  clause(id: ClauseId): number;
  literal(literal: number): number;
}

export class Resolutions {
  private readonly trimmed: Trimmed;
  /** The certificate's number for each clause, with the sign of `Givens.clause`. */
  private readonly numbers: Int32Array;
  /** The certificate's literal for each SAT variable that has been asked for. */
  private literals = new Int32Array(16);
  private line = new Int32Array(16);

  /** `roots` holds every clause to be asked for. */
  constructor(
    private readonly certificate: Certificate,
    private readonly givens: Givens,
    trace: Trace,
    roots: readonly ClauseId[],
  ) {
    this.trimmed = trace.trim(roots);
    this.numbers = new Int32Array(this.trimmed.lastUse.length);
  }

  /** The certificate's number for a root. */
  clause(root: ClauseId): number {
    this.trimmed.replay(
      root,
      (id) => (this.numbers[id] = this.givens.clause(id)),
      (id, words, literalStart, literalEnd, hintStart, hintEnd) =>
        this.writeDerived(id, words, literalStart, literalEnd, hintStart, hintEnd),
    );
    return Math.abs(this.numbers[root]);
  }

  private writeDerived(
    id: ClauseId,
    words: Int32Array,
    literalStart: number,
    literalEnd: number,
    hintStart: number,
    hintEnd: number,
  ): void {
    const { certificate, givens, numbers } = this;
    const { lastUse } = this.trimmed;
    const size = 1 + literalEnd - literalStart + hintEnd - hintStart;
    if (size > this.line.length) this.line = new Int32Array(2 * size);
    const { line } = this;
    let end = 1;
    for (let i = literalStart; i < literalEnd; i++) {
      const sign = words[i] >> 31;
      const variable = (words[i] ^ sign) - sign;
      if (variable >= this.literals.length) this.literals = grown(this.literals, variable + 1);
      line[end++] = ((this.literals[variable] ||= givens.literal(variable)) ^ sign) - sign;
    }
    const split = end;
    for (let i = hintStart; i < hintEnd; i++) line[end++] = Math.abs(numbers[words[i]]);
    numbers[id] = certificate.resolve(line, split, end);
    for (let i = hintStart; i < hintEnd; i++) {
      const hint = words[i];
      if (lastUse[hint] !== id || numbers[hint] <= 0) continue;
      certificate.deleteClause(numbers[hint]);
      numbers[hint] = 0;
    }
  }
}
