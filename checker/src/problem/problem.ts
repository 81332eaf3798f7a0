import { Btor2Reader } from "../mc/btor2";
import { Mismatch } from "../support/mismatch";
import type { Terms } from "../term/terms";
import type { Source } from "../text/encoding";
import { isDigit, Scanner } from "../text/scanner";
import { BtorReader, readLine } from "./btor";
import { embeddedOnly, type Problem, ProblemError } from "./events";
import { ScriptReader } from "./smtlib-commands";

/** Reads a problem, in the format that its first line shows. */
export function* readProblem(source: Source, terms: Terms): Problem {
  const scanner = new Scanner(source);
  let reader: BtorReader | ScriptReader | undefined;
  try {
    if (/[cp]/.test(String.fromCharCode(scanner.peek()))) throw embeddedOnly("DIMACS", scanner);
    const first = isDigit(scanner.peek()) ? readLine(scanner) : undefined;
    const Btor = first?.words[1] === "sort" ? Btor2Reader : BtorReader;
    reader = first ? new Btor(scanner, terms, first) : new ScriptReader(scanner, terms);
    yield* reader.events();
  } catch (error) {
    if (!(error instanceof Mismatch)) throw error;
    const { line, column } = reader?.place ?? scanner;
    throw new ProblemError(line, column, error.message);
  }
}
