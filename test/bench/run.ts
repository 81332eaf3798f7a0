// One solver on one problem: the answer, then for tsbtor the check and the run without a proof.
import { createHash } from "node:crypto";
import { statSync } from "node:fs";
import { join } from "node:path";
import { SETS } from "./corpus";
import type { Settings } from "./flags";
import { type Limits, measure, type Measurement, withFolder } from "./measure";
import type { Check, Outcome } from "./records";
import { isOnPath, isOurs, type Solver } from "./solvers";

/** Below this many seconds, start-up hides what is being compared. */
export const SLOW = 1;
const CHECK_SLACK = 6;
const ANSWERS = new Map<string, Outcome["answer"]>([
  ["sat", "sat"],
  ["unsat", "unsat"],
  ["unknown", "unknown"],
  ["s SATISFIABLE", "sat"],
  ["s UNSATISFIABLE", "unsat"],
  ["s UNKNOWN", "unknown"],
]);

/** A problem's file, and the set that tells what it holds. */
interface Input {
  readonly set: string;
  readonly path: string;
}

type RunSettings = Settings & Limits;

export function isSolved({ answer }: { readonly answer?: string }): boolean {
  return answer === "sat" || answer === "unsat";
}

export function digestOf(answers: string): string {
  return createHash("sha256").update(answers).digest("hex");
}

function lastWords({ stdout, stderr, status }: Measurement): string {
  return `exit ${status}: ${`${stdout}\n${stderr}`.trim().replace(/\s+/g, " ").slice(0, 300)}`;
}

async function solve(command: readonly string[], { set }: Input, limits: Limits): Promise<Outcome> {
  const result = await measure(command, limits);
  const { time, memory } = result;
  if (result.timedOut) return { answer: "timeout", time, memory };
  const answers = result.stdout.split("\n").flatMap((line) => ANSWERS.get(line) ?? []);
  const failure: Outcome = { answer: "error", time, memory, message: lastWords(result) };
  if (answers.length === 0) return failure;
  const isScript = SETS[set]?.holds === "many checks" || (!SETS[set]?.holds && answers.length > 1);
  if (!isScript) return { answer: answers[0], time, memory };
  // A script is solved only if it ran to its end and every check was decided.
  if (answers.includes("unknown")) return { answer: "unknown", time, memory };
  if (result.status !== 0) return failure;
  return { answer: answers.at(-1)!, time, memory, digest: digestOf(answers.join()) };
}

async function check(
  command: readonly string[],
  verdict: (result: Measurement) => boolean,
  { limit, clock }: Limits,
): Promise<Check> {
  const result = await measure(command, { limit: CHECK_SLACK * Math.max(limit, 10), clock });
  const { time, memory, timedOut } = result;
  if (!timedOut && verdict(result)) return { verified: true, time, memory };
  return { verified: false, time, memory, message: timedOut ? "timeout" : lastWords(result) };
}

/** A refutation of DIMACS is written as LRAT, for an outside checker. */
async function checkProof(
  { set, path }: Input,
  proof: string,
  { answer, digest }: Outcome,
  settings: RunSettings,
): Promise<Check | undefined> {
  const holds = SETS[set]?.holds;
  if (holds !== "clauses") {
    const command = [process.execPath, settings.tscheck, proof, "--problem", path];
    const expected = digest === undefined ? answer : "any";
    return check([...command, "--expect", expected], ({ status }) => status === 0, settings);
  }
  if (answer === "sat" || !isOnPath("lrat-check")) return undefined;
  const isVerified = ({ stdout }: Measurement): boolean => /^[cs] VERIFIED/m.test(stdout);
  return check(["lrat-check", path, proof], isVerified, settings);
}

function certify(
  command: readonly string[],
  input: Input,
  settings: RunSettings,
): Promise<Outcome> {
  return withFolder(async (folder) => {
    const proof = join(folder, "proof");
    const flag = SETS[input.set]?.holds === "clauses" ? "--lrat" : "--proof";
    const result = await solve([...command, flag, proof], input, settings);
    if (!isSolved(result)) return result;
    const proofBytes = statSync(proof, { throwIfNoEntry: false })?.size;
    if (!settings.check) return { ...result, proofBytes };
    return {
      ...result,
      proofBytes,
      check: await checkProof(input, proof, result, settings),
    };
  });
}

export async function run(solver: Solver, input: Input, settings: RunSettings): Promise<Outcome> {
  if (!isOurs(solver.name)) return solve([...solver.command, input.path], input, settings);
  const flags = SETS[input.set]?.holds === "designs" ? ["--kind"] : [];
  const command = [...solver.command, ...flags, input.path];
  if (!settings.proof) return solve(command, input, settings);
  const result = await certify(command, input, settings);
  const isRepeated = settings.plain && solver.name === "tsbtor";
  if (!isRepeated || !isSolved(result) || result.time < SLOW) return result;
  return { ...result, plain: await solve(command, input, settings) };
}
