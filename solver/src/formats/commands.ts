/**
 * What every reader of problems produces: a sequence of commands whose terms are built and checked.
 * Names and declarations stay with the reader, so whatever carries out the commands need not know
 * the format.
 */
import type { LimitError, Work } from "../term/meter";
import type { Term } from "../term/terms";
import type { Expression } from "../typed/types";
import type { InputError, Source } from "./text/source";

/** An expression under the name or text that the input gave it. */
export interface Named extends Expression {
  readonly name: string;
}

export type Command =
  /** `text` holds until the next command is read. */
  | { kind: "assert"; formula: Term; labels: readonly string[]; text?: () => string }
  /**
   * Recursive functions, with the equation that is asserted of each. Global ones outlive their
   * level, so they are `restated` after it closes. That is no command of the input's own.
   */
  | { kind: "define"; functions: readonly Term[]; equations: readonly Term[]; restated?: boolean }
  | { kind: "maximize" | "minimize"; objective: Named }
  | { kind: "push" | "pop"; levels: number }
  /**
   * It is `partial` if a command in scope was refused for a theory that tsbtor lacks, and `cut` if
   * a limit has ended the reading of one.
   */
  | { kind: "check"; assumptions: readonly Named[]; partial?: boolean; cut?: LimitError["reason"] }
  | { kind: "set-option"; keyword: string; value: string }
  /** `noted` is a command that the reader has carried out: a declaration, say. */
  | { kind: "noted" | "reset" | "reset-assertions" | "exit" }
  | Question;

/** The commands that change nothing. */
export type Question =
  | { kind: "get-value"; terms: readonly Named[] }
  | { kind: "eval"; term: Named }
  | { kind: "get-option" | "get-info"; keyword: string }
  | { kind: "echo"; text: string }
  | {
      kind:
        | "get-model"
        | "get-objectives"
        | "get-assertions"
        | "get-assignment"
        | "get-proof"
        | "get-unsat-core"
        | "get-unsat-assumptions";
    };

export interface Script {
  /** The next command. After an `InputError` the faulty command has had no effect. */
  next(): Command | undefined;
  /** `next` with pauses. */
  nextWithPauses?(): Work<Command | undefined>;
  /**
   * Gives up the command whose reading a limit has ended, and returns what stands in for it. All
   * that is stated from there to the end of the scope is then lost, and each check in it is `cut`.
   */
  abandon?(limit: LimitError): Command;
  /** The declared symbols that are in scope. */
  symbols(): readonly Named[];
  /** The named terms that are in scope. */
  labels(): Named[];
  /** An error at the command that was read last. */
  error(reason: string): InputError;
  /** Whether every solver refuses the command for which `next` has just thrown this error. */
  isUniversal?(error: InputError): boolean;
}

/** What a format without commands states. */
export interface Problem {
  readonly assertions: readonly Term[];
  readonly symbols: readonly Named[];
}

/** A problem as a script: its assertions, then a check. It is read at the first command. */
export function singleCheck(source: Source, read: () => Work<Problem>): Script {
  let problem: Problem | undefined;
  let position = 0;
  function* nextWithPauses(): Work<Command | undefined> {
    if (position++ === 0) problem = yield* read();
    if (problem === undefined || position > problem.assertions.length + 1) return undefined;
    const formula = problem.assertions[position - 1];
    if (formula === undefined) return { kind: "check", assumptions: [] };
    return { kind: "assert", formula, labels: [] };
  }
  return {
    next: () => source.meter.finish(nextWithPauses()),
    nextWithPauses,
    abandon: ({ reason }) => ({ kind: "check", assumptions: [], cut: reason }),
    symbols: () => problem?.symbols ?? [],
    labels: () => [],
    error: (reason) => source.error(source.length, reason),
  };
}
