import { writeCnf, writeDrat, writeLrat } from "../proof/lrat";
import type { ClauseId, Trace } from "../proof/trace";
import type { Evidence, WriterOrReason } from "./task";

/** A refutation by the SAT core. */
export interface SatPart {
  readonly trace: Trace;
  readonly finalClause: ClauseId;
  readonly assumptions: readonly number[];
}

/** The SAT part of a refutation, in the formats of outside checkers. */
export function satEvidence(
  kind: Exclude<Evidence, "proof">,
  part: SatPart | undefined,
  binary: boolean,
): WriterOrReason {
  if (kind === "vcd") return "the input is not a design";
  if (part === undefined) return "the last answer is not unsat";
  const { trace, finalClause, assumptions } = part;
  if (kind === "cnf") return (sink) => writeCnf(trace, assumptions, sink);
  const write = kind === "drat" ? writeDrat : writeLrat;
  return (sink) => write(trace, finalClause, assumptions, sink, binary);
}
