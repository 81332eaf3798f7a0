// Both SMT-LIB readers, in process.
import { readFileSync } from "node:fs";
import { check, describeRejection, ProblemError } from "../../checker/src/index";
import { readProblem } from "../../checker/src/problem/problem";
import { Terms } from "../../checker/src/term/terms";
import { SmtLibReader } from "../../solver/src/formats/smtlib/reader";
import { whole } from "../../solver/src/formats/text/encoding";
import { InputError, Source } from "../../solver/src/formats/text/source";
import { Terms as SolverTerms } from "../../solver/src/term/terms";
import { Builder } from "../../solver/src/typed/builder";
import { run } from "../../solver/test/formats-support";

export function caseFile(path: string): Buffer {
  return readFileSync(new URL(`../cases/${path}`, import.meta.url));
}

/** Why the checker does not read the text, or nothing if it does. */
export function checkerRefusal(text: string | Uint8Array): string | undefined {
  try {
    Array.from(readProblem(text, new Terms()));
    return undefined;
  } catch (error) {
    if (error instanceof ProblemError) return error.message;
    throw error;
  }
}

/** Reads a script with the solver's reader, and solves nothing. */
export function solverRead(text: string): Builder {
  const builder = new Builder(new SolverTerms());
  const reader = new SmtLibReader(new Source("f", whole(text)), builder);
  while (reader.next());
  return builder;
}

export function solverRefusal(text: string): string | undefined {
  try {
    solverRead(text);
    return undefined;
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

/** What the solver makes of a script, and what the checker makes of its certificate. */
export function solveAndCheck(text: string | Uint8Array) {
  const options = { produceProofs: true, conflictLimit: 50_000, lemmaLimit: 500 };
  const { lines, proof } = run(text, options, "f.smt2", { stopOnError: true });
  const error = lines.find((line) => line.startsWith("(error"));
  const answers = lines.filter((line) => /^(sat|unsat|unknown)$/.test(line));
  if (proof.startsWith("none")) return { lines, error, answers, verified: undefined };
  const { sections, rejection } = check(proof, { problem: text, expect: "any" });
  return { lines, error, answers, verified: rejection ? describeRejection(rejection) : sections };
}

/** In a script, `B4` stands for the sort of four bits. */
export function spelt(script: string): string {
  return script.replace(/\bB(\d+)\b/g, "(_ BitVec $1)");
}
