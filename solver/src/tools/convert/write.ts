/**
 * The formats that `convert` can write. A writer may find only part way that its format cannot hold
 * the problem, so the output is held back until it is complete.
 */
import { type Sink, Writer } from "@tsbtor/proofs-format/writer";
import type { Problem } from "../../formats/commands";
import { writeBtor, writeBtor2 } from "../../formats/export/btor";
import { Unrepresentable } from "../../formats/export/prepare";
import { withWordsForSorts } from "./declared";
import { writeSmtLib } from "../../formats/export/smtlib";
import { isDatatype } from "../../term/sorts";
import type { Terms } from "../../term/terms";
import { sortsOf } from "../../term/universe";
import { subterms } from "../../term/walk";
import { mentionsIntegers } from "../../typed/integer-forms";
import { writeAiger, writeDimacs } from "./circuit";

type Write = (terms: Terms, problem: Problem, sink: Sink) => void;

function asText(write: (terms: Terms, problem: Problem, out: Writer) => void): Write {
  return (terms, problem, sink) => {
    const out = new Writer(sink);
    write(terms, problem, out);
    out.flush();
  };
}

/** For a format that has no sorts but bit-vectors and arrays of them. */
function onWords(write: Write): Write {
  return (terms, problem, sink) => {
    const parts = subterms(terms, problem.assertions);
    if (parts.some((term) => mentionsIntegers(terms, terms.sort(term)))) {
      throw new Unrepresentable("it has no integers");
    }
    write(terms, withWordsForSorts(terms, problem), sink);
  };
}

/** The formats that problems can be written in, by the extensions of their files. */
export const WRITERS = {
  smt2: { title: "SMT-LIB", write: asText(writeSmtLib) },
  btor: { title: "BTOR", write: onWords(asText(writeBtor)) },
  btor2: { title: "BTOR2", write: onWords(asText(writeBtor2)) },
  aig: { title: "AIGER", write: onWords((...args) => writeAiger(...args, true)) },
  aag: { title: "AIGER", write: onWords((...args) => writeAiger(...args, false)) },
  cnf: { title: "DIMACS", write: onWords(asText(writeDimacs)) },
} satisfies Record<string, { title: string; write: Write }>;

export type OutputFormat = keyof typeof WRITERS;

/** Writes a problem that is sat exactly if this one is, or throws `Unrepresentable` and nothing. */
export function writeProblem(
  format: OutputFormat,
  terms: Terms,
  problem: Problem,
  sink: Sink,
): void {
  const { title, write } = WRITERS[format];
  const pieces: Uint8Array[] = [];
  try {
    if (hasDatatype(terms, problem)) throw new Unrepresentable("tsbtor cannot write datatypes");
    write(terms, problem, (bytes) => pieces.push(bytes.slice()));
  } catch (error) {
    if (!(error instanceof Unrepresentable)) throw error;
    throw new Unrepresentable(`${title} cannot hold this problem: ${error.message}`);
  }
  for (const piece of pieces) sink(piece);
}

function hasDatatype(terms: Terms, { assertions, symbols }: Problem): boolean {
  const roots = assertions.concat(symbols.map(({ term }) => term));
  return terms.sorts.hasDatatypes && sortsOf(terms, roots).some(isDatatype);
}
