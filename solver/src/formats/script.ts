/** What every reader of problems produces: a sequence of commands. */
import type { Term } from "../term/terms";
import type { InputError } from "./text/source";
import type { Expression } from "./typed/types";

/** An expression under the name or text that the input gave it. */
export interface Named extends Expression {
  readonly name: string;
}

export type Command =
  /** `text` holds until the next command is read. */
  | { kind: "assert"; formula: Term; labels: readonly string[]; text?: () => string }
  | { kind: "push" | "pop"; levels: number }
  | { kind: "check"; assumptions: readonly Named[] }
  | { kind: "get-value"; terms: readonly Named[] }
  | { kind: "set-option"; keyword: string; value: string }
  | { kind: "get-option" | "get-info"; keyword: string }
  | { kind: "echo"; text: string }
  | { kind: PlainCommand };

/** Commands without arguments. `noted` is one that the reader has carried out: a declaration, say. */
export type PlainCommand =
  | "noted"
  | "reset"
  | "reset-assertions"
  | "get-model"
  | "get-assertions"
  | "get-assignment"
  | "get-proof"
  | "get-unsat-core"
  | "get-unsat-assumptions"
  | "exit";

export interface Script {
  /** The next command. After an `InputError` the faulty command has had no effect. */
  next(): Command | undefined;
  /** The declared symbols that are in scope. */
  symbols(): Named[];
  /** The named terms that are in scope. */
  labels(): Named[];
  /** An error at the command that was read last. */
  error(reason: string): InputError;
}

/** The script of a format that states one problem: its assertions, then a check. */
export function singleCheck(
  assertions: readonly Term[],
  symbols: Named[],
  error: (reason: string) => InputError,
): Script {
  let position = 0;
  const next = (): Command | undefined => {
    const formula = assertions[position++];
    if (formula !== undefined) return { kind: "assert", formula, labels: [] };
    return position === assertions.length + 1 ? { kind: "check", assumptions: [] } : undefined;
  };
  return { next, symbols: () => symbols, labels: () => [], error };
}
