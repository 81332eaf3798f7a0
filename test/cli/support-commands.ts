import { expect } from "vitest";
import { check } from "../../checker/src";
import { run } from "../../solver/test/formats-support";

/** The responses to a script, once the checker has verified every answer among them. */
export function certified(problem: string): string[] {
  const { lines, proof } = run(problem, { produceProofs: true });
  const { rejection, sections } = check(proof, { problem, expect: "any" });
  expect(rejection).toBeUndefined();
  expect(sections).toEqual(lines.filter((line) => /^(un)?sat$/.test(line)));
  return lines;
}
