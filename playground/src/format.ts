/**
 * The page has no menu of formats. It tells the format from the text by the solver's own test, so
 * the label, the highlighting and the worker cannot disagree.
 */
import { isSequential } from "../../solver/src/formats/btor2/designs";
import { detectFormat, type Format } from "../../solver/src/formats/detect";
import { Source } from "../../solver/src/formats/text/source";

export type { Format };

export interface Dialect {
  readonly format: Format;
  /** Whether the text has states, and so goes to the model checker. */
  readonly isDesign: boolean;
}

export const FORMAT_NAMES: Readonly<Record<Format, string>> = {
  smt2: "SMT-LIB 2",
  smt1: "SMT-LIB 1.2",
  btor: "BTOR",
  btor2: "BTOR2",
  cnf: "DIMACS",
};

/** Takes the text in pieces and reads only as many as it needs, since it runs at each keystroke. */
export function dialectOf(pieces: Iterable<string>): Dialect {
  const iterator = pieces[Symbol.iterator]();
  const encoder = new TextEncoder();
  const source = new Source("problem", () => {
    const { done, value } = iterator.next();
    return done ? undefined : encoder.encode(value);
  });
  const format = detectFormat(source);
  return { format, isDesign: format === "btor2" || (format === "btor" && isSequential(source)) };
}
