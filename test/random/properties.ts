// What must hold of every random problem. `SEED=7 FUZZ=20 npx vitest run test/random` tries twenty
// times as many problems, and other ones.
import fc from "fast-check";
import assert from "node:assert/strict";
import { check, describeRejection } from "../../checker/src/index";
import { type Options, runScript, type ScriptResult } from "../../solver/src/api/index";
import { bruteForce } from "./semantics";
import { type Problem, problemText } from "./syntax";
import { askZ3 } from "./z3";

export function runs(count: number): { numRuns: number; seed: number } {
  const { FUZZ = 1, SEED = 1 } = process.env;
  return { numRuns: Math.ceil(count * Number(FUZZ)), seed: Number(SEED) };
}

export function samples<T>(arbitrary: fc.Arbitrary<T>, count: number): T[] {
  return fc.sample(arbitrary, runs(count));
}

/** A hard problem is given up at the same point on every machine. */
const EFFORT = { conflictLimit: 2000, lemmaLimit: 2000 };

export function solve(problem: Problem, options: Partial<Options> = {}): ScriptResult {
  const result = runScript(problemText(problem), { ...EFFORT, produceProofs: true, ...options });
  assert.deepEqual(result.errors, []);
  return result;
}

export function isDecided({ answers }: ScriptResult): boolean {
  return !answers.includes("unknown");
}

/** The true answer to each check, or `unknown`, from neither the solver nor the checker. */
export async function truth(problem: Problem): Promise<string[]> {
  return bruteForce(problem) ?? askZ3(problem);
}

export function assertAgreement(answers: readonly string[], expected: readonly string[]): void {
  const known = expected.map((answer, i) =>
    answer === "unknown" || answers[i] === "unknown" ? answers[i] : answer,
  );
  assert.deepEqual(answers, known);
}

export function assertCertified(problem: Problem, result: ScriptResult): void {
  if (!isDecided(result)) return;
  assert(result.certificate !== undefined, result.whyNoCertificate);
  const options = { problem: problemText(problem), expect: "any" } as const;
  const { sections, rejection } = check(result.certificate, options);
  assert.equal(rejection && describeRejection(rejection), undefined);
  assert.deepEqual(sections, result.answers);
}

export function assertSameSearch(plain: ScriptResult, proved: ScriptResult): void {
  const search = ({ answers, statistics: { conflicts, decisions } }: ScriptResult) => {
    return { answers, conflicts, decisions };
  };
  assert.deepEqual(search(plain), search(proved), "recording a proof changed the search");
}
