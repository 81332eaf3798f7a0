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

for (const scanner = new Scanner(SIGNATURE); scanner.peek() !== END;) {
  const [kind, name, parameters, ...rest] = itemsOf(readExpression(scanner));
  (kind === "axiom" ? AXIOMS : DEFINITIONS).set(nameOf(name), {
    name: nameOf(name),
    parameters: itemsOf(parameters).map(nameOf),
    hypotheses: kind === "axiom" ? itemsOf(rest[0]) : [],
    body: rest[rest.length - 1],
  });
}

/** The constants that an entry may use, at a width. */
export const CONSTANTS: Record<string, (width: bigint) => bigint> = {
  0: () => 0n,
  1: () => 1n,
  ones: (width) => (1n << width) - 1n,
  min: (width) => 1n << (width - 1n),
  width: (width) => width,
};
