// Chooses the reader for a problem file. Each reader turns its format into the same events, with
// which the statement of the certificate is then compared.
import { Mismatch } from "../support/mismatch";
import type { Terms } from "../term/terms";
import { Bytes } from "../text/bytes";
import type { Source } from "../text/encoding";
import type { Place } from "../text/expression";
import { Scanner } from "../text/scanner";
import { Btor1Reader } from "./btor/version1";
import { Btor2Reader } from "./btor/version2";
import { DimacsReader } from "./dimacs/reader";
import { type Problem, ProblemError } from "./events";
import { detectFormat, type Format } from "./formats";
import { ScriptReader } from "./smtlib2/commands";
import { BenchmarkReader } from "./smtlib1/reader";

interface Reader {
  events(): Problem;
  /** Where in the file a fault that has just been thrown lies. */
  readonly place: Place;
}

const READERS: Readonly<Record<Format, (input: Bytes, terms: Terms) => Reader>> = {
  smt2: scriptReader,
  smt1: (input, terms) => new BenchmarkReader(input, terms),
  btor: (input, terms) => new Btor1Reader(input, terms),
  btor2: (input, terms) => new Btor2Reader(input, terms),
  cnf: (input, terms) => new DimacsReader(input, terms),
};

function scriptReader(input: Bytes, terms: Terms): Reader {
  // The scanner looks for a byte-order mark and for UTF-16 again, and must not find them again.
  if (input.preview(2).includes("\0") || input.peek() >= 0x80) {
    throw new ProblemError(1, 1, "expected a text in UTF-8, UTF-16 or Latin-1, found other bytes");
  }
  return new ScriptReader(new Scanner(input.rest()), terms);
}

/** Reads a problem. Unless its format is given, its name and its first words tell it. */
export function* readProblem(source: Source, terms: Terms, name = "", format?: Format): Problem {
  const input = new Bytes(source);
  const reader = READERS[format ?? detectFormat(input, name)](input, terms);
  try {
    yield* reader.events();
  } catch (error) {
    if (!(error instanceof Mismatch)) throw error;
    const { line, column } = reader.place;
    throw new ProblemError(line, column, error.message);
  }
}
