/**
 * A task is the work on one input, whatever its format: a script, a design or a DIMACS file. The
 * command line and the library drive all three through this interface. A task sends its replies as
 * it runs, and can be asked afterwards for the evidence that backs them.
 */
import type { Sink } from "@tsbtor/proofs-format/writer";
import type { Answer, Host } from "../engine/engine";
import type { InputError } from "../formats/text/source";
import type { Options } from "../procedures/options";
import type { NumberFormat } from "../typed/print";

/** A symbol's name, sort and value, the last two in SMT-LIB's notation. */
export interface Assignment {
  readonly name: string;
  readonly sort: string;
  readonly value: string;
}

/** An answer. About a design, it names its property; see docs/model-checking.md. */
export type Finding = Answer & {
  readonly property?: string;
  readonly depth?: number;
  readonly bound?: number;
  readonly witness?: string;
};

/** One response. `text` is what the input's format prints for it, without a final line feed. */
export type Reply = { readonly text: string } & (
  | { readonly kind: "answer"; readonly answer: Finding; readonly model?: readonly Assignment[] }
  | { readonly kind: "output"; readonly command: string }
  /** It is a `fault` unless a well-formed question merely has no answer at that point. */
  | { readonly kind: "error"; readonly error: InputError; readonly fault: boolean }
);

/** The files that may back an answer. */
export type Evidence = "proof" | "cnf" | "drat" | "lrat" | "vcd";

/** What writes a piece of evidence, or the reason why there is none. */
export type WriterOrReason = ((sink: Sink) => void) | string;

/** How to run an input, beyond the solver's options. */
export interface Settings {
  /** The engine keeps this object, and `set-option` changes it. */
  readonly options: Options;
  readonly host?: Host;
  readonly reply: (reply: Reply) => void;
  readonly numbers?: NumberFormat;
  /** Whether each `sat` comes with its model. */
  readonly models?: boolean;
  /** Whether `:produce-unsat-cores` starts as true. */
  readonly cores?: boolean;
  /** Whether to stop at an error that leaves the problem other than what was written. */
  readonly stopOnError?: boolean;
  /** For a design: the last frame to search, and whether to try k-induction. */
  readonly kmax?: number;
  readonly kind?: boolean;
}

export interface Task {
  /** Does the work, and pauses every few tens of milliseconds of a search. */
  run(): Generator<void, void>;
  /** @param binary Whether DRAT and LRAT take their binary forms. */
  evidence(kind: Evidence, binary: boolean): WriterOrReason;
  statistics(): Record<string, number>;
  /** Frees the SAT core. */
  release(): void;
}
