import assert from "node:assert/strict";
import { check, describeRejection } from "../../checker/src/index";
import { type Options, runScript, type ScriptResult } from "../../solver/src/api/index";

/** Solves a script, and has the checker confirm each answer against the script. */
export function certified(script: string, options: Partial<Options> = {}): ScriptResult {
  const result = runScript(script, { ...options, produceProofs: true });
  assert.deepEqual(result.errors, []);
  assert(result.certificate !== undefined, `${result.answers}: ${result.whyNoCertificate}`);
  const { sections, rejection } = check(result.certificate, { problem: script, expect: "any" });
  assert.equal(rejection && describeRejection(rejection), undefined);
  assert.deepEqual(sections, result.answers);
  return result;
}

export function range(count: number): number[] {
  return Array.from({ length: count }, (_, k) => k);
}
