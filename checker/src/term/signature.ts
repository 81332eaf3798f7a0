// The signature, read into tables. It is the text that defines the other operators by the core ones
// and lists the axioms. An entry stays a pattern until `Terms.fill` puts terms into it.
import { INTEGER_SIGNATURE } from "@tsbtor/proofs-format/integers";
import { SIGNATURE } from "@tsbtor/proofs-format/signature";
import { type Expression, itemsOf, nameOf, readExpression } from "../text/expression";
import { END, Scanner } from "../text/scanner";

/** A definition, whose body is its meaning, or an axiom, whose body is its conclusion. */
export interface Entry {
  readonly name: string;
  readonly parameters: string[];
  readonly hypotheses: Expression[];
  readonly body: Expression;
}

export const DEFINITIONS = new Map<string, Entry>();
/** The axioms about bit-vectors and arrays, and those about integers, which version 1 lacks. */
export const AXIOMS = new Map<string, Entry>();
export const INTEGER_AXIOMS = new Map<string, Entry>();

/** `(define NAME (PARAMETER…) BODY)` or `(axiom NAME (PARAMETER…) (HYPOTHESIS…) CONCLUSION)` */
function addEntries(text: string, axioms: Map<string, Entry>): void {
  const scanner = new Scanner(text);
  while (scanner.peek() !== END) {
    const [kind, symbol, list, ...rest] = itemsOf(readExpression(scanner));
    const name = nameOf(symbol);
    const hypotheses = kind === "axiom" ? itemsOf(rest[0]) : [];
    const entry = { name, parameters: itemsOf(list).map(nameOf), hypotheses, body: rest.at(-1)! };
    if (kind === "axiom") axioms.set(name, entry);
    else DEFINITIONS.set(name, entry);
  }
}

addEntries(SIGNATURE, AXIOMS);
addEntries(INTEGER_SIGNATURE, INTEGER_AXIOMS);

/** The bit-vector constants that an entry may use, at a width. */
export const CONSTANTS: Record<string, (width: bigint) => bigint> = {
  0: () => 0n,
  1: () => 1n,
  ones: (width) => (1n << width) - 1n,
  min: (width) => 1n << (width - 1n),
  width: (width) => width,
};
