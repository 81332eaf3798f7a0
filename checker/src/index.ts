// The checker as a library. It reads the certificate once, from first line to last. As the certificate
// makes its statement, the problem is read alongside, and the two must agree event by event.
import { type Expectation, type Options, validateOptions } from "./options";
import type { Format } from "./problem/formats";
import { Printer } from "./problem/printer";
import { readProblem } from "./problem/problem";
import { Certificate, type Rejection } from "./proof/certificate";
import { type Answer, Statement } from "./proof/statement";
import { type Limit, withinLimits } from "./support/limits";
import { Scopes } from "./support/scopes";
import { Terms } from "./term/terms";
import type { Source } from "./text/encoding";
import { Scanner } from "./text/scanner";

export { ProblemError } from "./problem/events";
export type { Answer, Expectation, Format, Limit, Options, Rejection, Source };

export interface Result {
  /** The whole certificate is correct, and proves what was expected. */
  readonly ok: boolean;
  readonly expected: Expectation;
  /** Whether the statement was compared with a problem, or only taken from the certificate. */
  readonly statement: "problem" | "embedded";
  /** The answers of the sections that were verified, in order. */
  readonly sections: Answer[];
  readonly rejection?: Rejection;
  /** Present if the check was cut short. That is no rejection: the certificate may be correct. */
  readonly limit?: Limit;
}

/**
 * Checks a certificate in one pass.
 *
 * @throws {ProblemError} if the problem cannot be read. A bad certificate is a result, not an error.
 * @throws {RangeError} if memory runs out and no limit was given. With one, even 0, that is a result.
 * @example
 * const { ok, rejection } = check(certificate, { problem: script, expect: "unsat" });
 */
export function check(proof: Source, options: Options = {}): Result {
  validateOptions(options);
  const { expect: expected = "unsat", problem: text, printStatement } = options;
  const terms = new Terms();
  const scopes = new Scopes();
  const { problemName, format } = options;
  const problem = text === undefined ? undefined : readProblem(text, terms, problemName, format);
  const printer = printStatement && new Printer(terms, printStatement);
  const statement = new Statement(terms, scopes, problem, printer?.event.bind(printer));
  let rejection: Rejection | undefined;
  const limit = withinLimits(options, () => {
    rejection = new Certificate(new Scanner(proof), terms, scopes, statement).check();
  });
  // A caller that has set no limit may look only for a rejection, and must not miss this.
  if (limit && options.timeLimit === undefined && options.memoryLimit === undefined) {
    throw new RangeError(limit.message);
  }
  const sections = statement.answers;
  const ok = !limit && !rejection && sections.every((answer) => meets(answer, expected));
  const result: Result = { ok, expected, statement: problem ? "problem" : "embedded", sections };
  if (limit) return { ...result, limit };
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
