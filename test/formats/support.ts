import { check, ProblemError } from "../../checker/src/index";
import { readProblem } from "../../checker/src/problem/problem";
import { Terms } from "../../checker/src/term/terms";
import { InputError } from "../../solver/src/formats/text/source";
import { run } from "../../solver/test/formats-support";

type Text = string | Uint8Array;

/** The solver's certificate for a file, or its reason for refusing the file. */
export function solve(text: Text, name: string): { proof?: string; refusal?: string } {
  try {
    const { lines, proof } = run(text, { produceProofs: true }, name, { kmax: 2 });
    const refusal = lines.find((line) => /^(\(error|c error)/.test(line));
    return refusal === undefined ? { proof } : { refusal };
  } catch (error) {
    if (error instanceof InputError) return { refusal: error.message };
    throw error;
  }
}

/** The checker's reason for refusing a file, if it does. */
export function checkerRefusal(text: Text, name: string): string | undefined {
  try {
    return void Array.from(readProblem(text, new Terms(), name));
  } catch (error) {
    if (error instanceof ProblemError) return error.message;
    throw error;
  }
}

/** What the checker says of each section, or why it rejects the certificate. */
export function verify(proof: string, problem: Text, problemName: string) {
  const { sections, rejection } = check(proof, { problem, problemName });
  return rejection ?? sections;
}

/** What is verified about a file, when the solver's certificate is compared with it. */
export function certified(text: Text, name: string) {
  const { proof, refusal } = solve(text, name);
  return refusal ?? verify(proof!, text, name);
}

/** Lines of BTOR, written on one. */
export function btor(text: string): string {
  return `${text.split(/\s*\/\s*/).join("\n")}\n`;
}
