import { expect } from "vitest";
import { check, describeRejection } from "../../checker/src/index";
import { type Options, runScript } from "../../solver/src/api/index";

/** Solves a script, and has tscheck verify each answer against its text. */
export function certified(script: string, options: Partial<Options> = {}) {
  const result = runScript(script, { produceProofs: true, ...options });
  expect(result.errors).toEqual([]);
  expect(result.answers, script).not.toContain("unknown");
  const { sections, rejection } = check(result.certificate!, { problem: script, expect: "any" });
  expect(rejection && describeRejection(rejection), script).toBeUndefined();
  expect(sections).toEqual(result.answers);
  return result;
}
