import { Printer } from "./problem/printer";
import { readProblem } from "./problem/problem";
import { Certificate, type Rejection } from "./proof/certificate";
import { type Answer, Statement } from "./proof/statement";
import { Scopes } from "./support/scopes";
import { Terms } from "./term/terms";
import type { Source } from "./text/encoding";
import { Scanner } from "./text/scanner";

export { ProblemError } from "./problem/events";
export type { Answer, Rejection, Source };

export type Expectation = "unsat" | "sat" | "any" | "bounded";

export interface Options {
  /** The SMT-LIB 2, BTOR or BTOR2 text that the certificate's statement must agree with. */
  readonly problem?: Source;
  /** The answer that every section must have. The default is `unsat`. */
  readonly expect?: Expectation;
  /** Receives the certificate's statement as SMT-LIB, line by line. */
  readonly printStatement?: (line: string) => void;
}

export interface Result {
  /** The whole certificate is correct, and proves what was expected. */
  readonly ok: boolean;
  readonly expected: Expectation;
  /** Whether the statement was compared with a problem, or only taken from the certificate. */
  readonly statement: "problem" | "embedded";
  /** The answers of the sections that were verified, in order. */
  readonly sections: Answer[];
  readonly rejection?: Rejection;
}

/**
 * Checks a certificate in one pass.
 *
 * @throws {ProblemError} if the problem cannot be read. A bad certificate is a result, not an error.
 * @example
 * const { ok, rejection } = check(certificate, { problem: script, expect: "unsat" });
 */
export function check(proof: Source, options: Options = {}): Result {
  const { expect: expected = "unsat", printStatement } = options;
  if (!["unsat", "sat", "any", "bounded"].includes(expected)) {
    throw new TypeError(`expect must be unsat, sat, any or bounded, not ${expected}`);
  }
  const terms = new Terms();
  const scopes = new Scopes();
  const problem = options.problem === undefined ? undefined : readProblem(options.problem, terms);
  const printer = printStatement && new Printer(terms, printStatement);
  const statement = new Statement(terms, scopes, problem, printer?.event.bind(printer));
  const rejection = new Certificate(new Scanner(proof), terms, scopes, statement).check();
  const sections = statement.answers;
  const ok = !rejection && sections.every((answer) => meets(answer, expected));
  const result: Result = { ok, expected, statement: problem ? "problem" : "embedded", sections };
  return rejection ? { ...result, rejection } : result;
}

/** A bound proves less than `sat` or `unsat` does, so only one who asks for a bound gets it. */
function meets(answer: Answer, expected: Expectation): boolean {
  if (answer !== "sat" && answer !== "unsat") return expected === "bounded";
  return expected === "any" || answer === (expected === "bounded" ? "unsat" : expected);
}

/** A rejection in one line: its place, step and rule, what was expected and what was found. */
export function describeRejection({ line, step, rule, expected, found }: Rejection): string {
  const parts = [`line ${line}`, step, step.startsWith(rule) ? "" : `rule ${rule}`];
  return `${parts.filter(Boolean).join(", ")}: expected ${expected}, found ${found}`;
}
