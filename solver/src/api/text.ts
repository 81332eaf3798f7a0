/** Text out of a solver: single terms, whole problems in each format, and long texts in pieces. */
import type { Sink } from "@tsbtor/proofs-format/writer";
import { Unrepresentable } from "../formats/export/prepare";
import { TermPrinter } from "../formats/export/term-printer";
import { type OutputFormat, writeProblem, WRITERS } from "../tools/convert/write";
import type { NumberFormat } from "../typed/print";
import { type Expression, signatureOf } from "../typed/types";
import type { Term } from "../term/terms";
import { symbolsOf } from "../term/walk";
import { expectArgument } from "./arguments";
import { SolverError } from "./errors";
import type { Store } from "./terms/store";

/**
 * SMT-LIB, BTOR, BTOR2, binary AIGER, text AIGER and DIMACS.
 *
 * @example
 * writeFileSync("problem.cnf", solver.dump("cnf"));
 */
export type DumpFormat = "smt2" | "btor" | "btor2" | "aig" | "aag" | "cnf";

/**
 * The notation of bit-vector values: `#b1111`, `#xf` or `(_ bv15 4)`.
 *
 * @example
 * solver.valueText(x, "hex"); // "#xab"
 */
export type Base = "bin" | "hex" | "dec";

export function checkedBase(base: Base = "bin"): NumberFormat {
  expectArgument(["bin", "hex", "dec"].includes(base), "bin, hex or dec as the base", base);
  return base;
}

export function collectText(write: (sink: Sink) => void): string {
  const decoder = new TextDecoder();
  let text = "";
  write((bytes) => {
    const piece = decoder.decode(bytes, { stream: true });
    try {
      text += piece;
    } catch {
      throw new SolverError("limit", "the text is too long for a string; see writeCertificate");
    }
  });
  return text;
}

/** What is long or occurs twice is named by a `let`, so the text is linear in the term's graph. */
export function termText(store: Store, { term, type }: Expression): string {
  const { terms } = store;
  const symbols = symbolsOf(terms, [term]).flatMap((symbol) => {
    const name = terms.name(symbol);
    if (name === undefined || !store.symbols.has(name)) return [];
    const { result, parameters } = signatureOf(store.symbols.get(name)!.type);
    const isBool = result.kind === "bool";
    return [[symbol, { name, isBool, parameters: parameters.length }] as const];
  });
  const printer = new TermPrinter(terms, [term], new Map(symbols), false);
  const lets = printer.definitions.flatMap(({ name, body }) =>
    body === undefined ? [] : `(let ((${name} ${body})) `,
  );
  return lets.join("") + printer.root(0, type.kind === "bool") + ")".repeat(lets.length);
}

export function dumpBytes(
  store: Store,
  assertions: readonly Term[],
  format: OutputFormat,
): Uint8Array {
  const { terms } = store.builder;
  expectArgument(Object.hasOwn(WRITERS, format), Object.keys(WRITERS).join(", "), format);
  const pieces: Uint8Array[] = [];
  try {
    const problem = { assertions, symbols: store.named() };
    writeProblem(format, terms, problem, (bytes) => pieces.push(bytes));
  } catch (error) {
    throw error instanceof Unrepresentable ? new SolverError("limit", error.message) : error;
  }
  const whole = new Uint8Array(pieces.reduce((sum, { length }) => sum + length, 0));
  let filled = 0;
  for (const piece of pieces) {
    whole.set(piece, filled);
    filled += piece.length;
  }
  return whole;
}
