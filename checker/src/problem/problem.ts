// Chooses the reader for a problem file. Each reader turns its format into the same events, with
// which the statement of the certificate is then compared.
import { borrow } from "../support/limits";
import { Mismatch } from "../support/mismatch";
import type { Terms } from "../term/terms";
import type { Source } from "../text/encoding";
import { Scanner } from "../text/scanner";
import { Btor1Reader } from "./btor/version1";
import { Btor2Reader } from "./btor/version2";
import { DimacsReader } from "./dimacs/reader";
import { type Problem, ProblemError } from "./events";
import { detectFormat, type Format } from "./formats";
import { readBenchmark } from "./smtlib1/reader";
import { ScriptReader } from "./smtlib2/commands";

const BYTES_PER_EVENT = 64;

const READERS: Readonly<Record<Format, (input: Scanner, terms: Terms) => Problem>> = {
  smt2: (input, terms) => new ScriptReader(input, terms).events(),
  smt1: readBenchmark,
  btor: (input, terms) => new Btor1Reader(input, terms).events(),
  btor2: (input, terms) => new Btor2Reader(input, terms).events(),
  cnf: (input, terms) => new DimacsReader(input, terms).events(),
};

/** Reads a problem. Unless its format is given, its name and its first words tell it. */
export function* readProblem(source: Source, terms: Terms, name = "", format?: Format): Problem {
  const input = new Scanner(source);
  try {
    for (const event of READERS[format ?? detectFormat(input, name)](input, terms)) {
      // A short text such as `(push 2000000000)` can stand for very many events.
      borrow(BYTES_PER_EVENT);
      yield event;
    }
  } catch (error) {
    if (!(error instanceof Mismatch)) throw error;
    const { line, column } = input.mark ?? input.here;
    throw new ProblemError(line, column, error.message);
  }
}
