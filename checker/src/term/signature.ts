// The signature, read into tables. It is the text that defines the other operators by the core ones
// and lists the axioms. An entry stays a pattern until `Terms.fill` puts terms into it.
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
export const AXIOMS = new Map<string, Entry>();

/** `(define NAME (PARAMETER…) BODY)` or `(axiom NAME (PARAMETER…) (HYPOTHESIS…) CONCLUSION)` */
function addEntry([kind, symbol, list, ...rest]: Expression[]): void {
  const name = nameOf(symbol);
  const parameters = itemsOf(list).map(nameOf);
  if (kind === "axiom") {
    AXIOMS.set(name, { name, parameters, hypotheses: itemsOf(rest[0]), body: rest[1] });
  } else {
    DEFINITIONS.set(name, { name, parameters, hypotheses: [], body: rest[0] });
  }
}

const scanner = new Scanner(SIGNATURE);
while (scanner.peek() !== END) addEntry(itemsOf(readExpression(scanner)));

/** The constants that an entry may use, at a width. */
export const CONSTANTS: Record<string, (width: bigint) => bigint> = {
  0: () => 0n,
  1: () => 1n,
  ones: (width) => (1n << width) - 1n,
  min: (width) => 1n << (width - 1n),
  width: (width) => width,
};
