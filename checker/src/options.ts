// The options of the library's `check`. They are validated strictly, since an option that was passed
// over could make a verdict claim less than its caller believes.
import { type Format, FORMATS } from "./problem/formats";
import type { Limits } from "./support/limits";
import type { Source } from "./text/encoding";

const EXPECTATIONS = ["unsat", "sat", "any", "bounded"] as const;

export type Expectation = (typeof EXPECTATIONS)[number];

export interface Options extends Limits {
  /** The SMT-LIB, BTOR, BTOR2 or DIMACS text that the certificate's statement must agree with. */
  readonly problem?: Source;
  /** The name of the problem's file. An extension such as `.cnf` tells the format, as for tsbtor. */
  readonly problemName?: string;
  /** The problem's format, if its name and its first words should not decide. */
  readonly format?: Format;
  /** The answer that every section must have. The default is `unsat`. */
  readonly expect?: Expectation;
  /** Receives the certificate's statement as SMT-LIB, line by line. */
  readonly printStatement?: (line: string) => void;
}

const KEYS = "problem problemName format expect printStatement timeLimit memoryLimit".split(" ");

/**
 * Throws a `TypeError` for what the types forbid, since not every caller has types. A misspelt
 * `problem` matters most: the certificate would be checked against nothing but its own statement.
 */
export function validateOptions(options: Options): void {
  const unknown = Object.keys(options).find((key) => !KEYS.includes(key));
  if (unknown !== undefined) {
    throw new TypeError(`there is no option ${unknown}, only ${KEYS.join(", ")}`);
  }
  const { expect, format, timeLimit, memoryLimit } = options;
  for (const [name, value] of Object.entries({ timeLimit, memoryLimit })) {
    if (value === undefined || (typeof value === "number" && value >= 0)) continue;
    throw new TypeError(`${name} must be a number from 0, not ${value}`);
  }
  if (expect !== undefined && !EXPECTATIONS.includes(expect)) {
    throw new TypeError(`expect must be unsat, sat, any or bounded, not ${expect}`);
  }
  if (format !== undefined && !FORMATS.includes(format)) {
    throw new TypeError(`format must be one of ${FORMATS.join(", ")}, not ${format}`);
  }
}
