import { Mismatch } from "../support/mismatch";
import type { Terms } from "../term/terms";
import type { Source } from "../text/encoding";
import { Scanner } from "../text/scanner";
import { BtorReader } from "./btor";
import { type Problem, ProblemError } from "./events";
import { ScriptReader } from "./smtlib-commands";

/** Reads a problem, in the format that its first token shows. */
export function* readProblem(source: Source, terms: Terms): Problem {
  const scanner = new Scanner(source);
  scanner.peek();
  const reader = new (scanner.atDigit() ? BtorReader : ScriptReader)(scanner, terms);
  try {
    yield* reader.events();
  } catch (error) {
    if (!(error instanceof Mismatch)) throw error;
    throw new ProblemError(reader.place.line, reader.place.column, error.message);
  }
}
