// Whatever its format, a problem file is read as a sequence of events, which the statement of a
// certificate must repeat.
import type { Part } from "../mc/design";
import type { Term } from "../term/terms";

export type ScriptKind = "assert" | "push" | "pop" | "reset" | "check" | "maximize" | "minimize";

/** One thing that a problem file states. */
export interface Event {
  readonly kind: ScriptKind | "refused" | "system" | Part | "operand";
  readonly line: number;
  /** What an assert asserts, the objective, or the operand. */
  readonly term?: Term;
  /** A second term for the same, which the statement may have instead. */
  readonly alternative?: () => Term;
  /** For a check: reading declared sorts as bit-vectors may have lost models. */
  readonly sizeMatters?: boolean;
  /** For a refused command: lets reading go on after it. Otherwise reading on throws its error. */
  readonly skip?: () => void;
}

/** A problem is read only as far as its events are asked for. */
export type Problem = Generator<Event, void>;

/** The problem file cannot be read, so nothing can be said about the certificate. */
export class ProblemError extends Error {
  override readonly name = "ProblemError";

  constructor(
    readonly line: number,
    readonly column: number,
    readonly reason: string,
  ) {
    super(`${line}:${column}: ${reason}`);
  }
}
