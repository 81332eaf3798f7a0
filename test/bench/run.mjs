// One solver on one problem: the answer, then for tsbtor the check and the run without a proof.
import { statSync } from "node:fs";
import { join } from "node:path";
import { measure, withFolder } from "./measure.mjs";
import { isOnPath, isOurs } from "./solvers.mjs";

/** Below this many seconds, start-up hides what is being compared. */
export const SLOW = 1;
const CHECK_SLACK = 6;
const ANSWERS = { "s SATISFIABLE": "sat", "s UNSATISFIABLE": "unsat", "s UNKNOWN": "unknown" };

export function isSolved({ answer }) {
  return answer === "sat" || answer === "unsat";
}

function lastWords({ stdout, stderr, status }) {
  return `exit ${status}: ${`${stdout}\n${stderr}`.trim().replace(/\s+/g, " ").slice(0, 300)}`;
}

async function solve(command, limits) {
  const result = await measure(command, limits);
  const { time, memory } = result;
  if (result.timedOut) return { answer: "timeout", time };
  const line = /^(sat|unsat|unknown|s (UN)?SATISFIABLE|s UNKNOWN)$/m.exec(result.stdout)?.[0];
  if (!line) return { answer: "error", time, memory, message: lastWords(result) };
  return { answer: ANSWERS[line] ?? line, time, memory };
}

async function check(command, verdict, { limit, clock }) {
  const result = await measure(command, { limit: CHECK_SLACK * Math.max(limit, 10), clock });
  const { time, memory, timedOut } = result;
  if (!timedOut && verdict(result)) return { verified: true, time, memory };
  return { verified: false, time, memory, message: timedOut ? "timeout" : lastWords(result) };
}

/** DIMACS has no certificate of our format: a refutation is LRAT, for an outside checker. */
async function checkProof({ set, path }, proof, answer, settings) {
  if (set !== "cnf") {
    const command = [process.execPath, settings.tscheck, proof, "--problem", path];
    return check([...command, "--expect", answer], ({ status }) => status === 0, settings);
  }
  if (answer === "sat" || !isOnPath("lrat-check")) return undefined;
  return check(
    ["lrat-check", path, proof],
    ({ stdout }) => /^[cs] VERIFIED/m.test(stdout),
    settings,
  );
}

function certify(command, problem, settings) {
  return withFolder(async (folder) => {
    const proof = join(folder, "proof");
    const flag = problem.set === "cnf" ? "--lrat" : "--proof";
    const result = await solve([...command, flag, proof], settings);
    if (!isSolved(result)) return result;
    result.proofBytes = statSync(proof, { throwIfNoEntry: false })?.size;
    if (settings.check) result.check = await checkProof(problem, proof, result.answer, settings);
    return result;
  });
}

/** `settings` holds `limit`, `clock`, `tscheck`, and the switches `proof`, `check` and `plain`. */
export async function run(solver, problem, settings) {
  if (!isOurs(solver.name)) return solve([...solver.command, problem.path], settings);
  const command = [...solver.command, ...(problem.set === "mc" ? ["--kind"] : []), problem.path];
  if (!settings.proof) return solve(command, settings);
  const result = await certify(command, problem, settings);
  if (settings.plain && solver.name === "tsbtor" && isSolved(result) && result.time >= SLOW) {
    result.plain = await solve(command, settings);
  }
  return result;
}
