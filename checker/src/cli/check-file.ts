import { check, type Options, ProblemError, type Result } from "../index";
import { InputFile, warn } from "./files";
import { Transcript } from "./transcript";

/** The names of standard input. There, tsbtor's replies may surround the certificate. */
const STANDARD_INPUT = ["-", "/dev/stdin"];

/**
 * Checks the certificate at a path, against the problem at another if that is given.
 *
 * @throws an error whose message names the file, if one of them cannot be read.
 */
export function checkFile(path: string, problemPath: string | undefined, options: Options): Result {
  const proof = new InputFile(path);
  const problem = problemPath === undefined ? undefined : new InputFile(problemPath);
  const all = { ...options, problem, problemName: problemPath };
  try {
    if (!STANDARD_INPUT.includes(path)) return check(proof, all);
    const transcript = new Transcript(proof, warn);
    return transcript.compare(check(transcript.certificate(), all));
  } catch (error) {
    throw error instanceof ProblemError ? new Error(`${problemPath}:${error.message}`) : error;
  } finally {
    proof.close();
    problem?.close();
  }
}
