import { writeCnf, writeDrat, writeLrat } from "../proof/lrat";
import type { Evidence, Offer } from "./task";

type Refutation = Parameters<typeof writeLrat>;

/** A refutation by the SAT core. */
export interface SatPart {
  readonly trace: Refutation[0];
  readonly finalClause: Refutation[1];
  readonly assumptions: Refutation[2];
}

/** The SAT part of a refutation, in the formats of outside checkers. */
export function satEvidence(
  kind: Exclude<Evidence, "proof">,
  part: SatPart | undefined,
  binary: boolean,
): Offer {
  if (part === undefined) return "the last answer is not unsat";
  const { trace, finalClause, assumptions } = part;
  if (kind === "cnf") return (sink) => writeCnf(trace, assumptions, sink);
  const write = kind === "drat" ? writeDrat : writeLrat;
  return (sink) => write(trace, finalClause, assumptions, sink, binary);
}
