// Random problems over datatypes: each answer is certified, and agrees with brute force or z3.
import { expect, test } from "vitest";
import { check } from "../../checker/src/index";
import { runScript } from "../../solver/src/api/index";
import { assertAgreement, assertSameSearch, runs } from "../random/properties";
import { runZ3 } from "../random/z3";
import { randomProblem } from "./problems";

const EFFORT = { conflictLimit: 5000, lemmaLimit: 1000 };

test.each([
  ["finite sorts agree with brute force", true, false, 50],
  ["quantifiers over finite sorts agree with brute force", true, true, 25],
  ["integers and declared sorts as fields agree with z3", false, false, 20],
])("%s", async (_, isFinite, hasQuantifiers, count) => {
  const { numRuns, seed } = runs(count);
  const confirmed = { sat: 0, unsat: 0, unknown: 0 };
  for (let i = 0; i < numRuns; i++) {
    const { text, answers } = randomProblem(1000 * seed + i, isFinite, hasQuantifiers);
    const result = runScript(text, { ...EFFORT, produceProofs: true });
    expect(result.errors, text).toEqual([]);
    expect(result.answers, text).not.toContain("unknown");
    const { sections, rejection } = check(result.certificate!, { problem: text, expect: "any" });
    expect({ sections, rejection }, text).toEqual({ sections: result.answers });
    if (i % 5 === 0) assertSameSearch(runScript(text, EFFORT), result);
    const expected = isFinite ? answers() : await runZ3(text);
    assertAgreement(result.answers, expected);
    for (const answer of expected) confirmed[answer as keyof typeof confirmed]++;
  }
  expect(Math.min(confirmed.sat, confirmed.unsat)).toBeGreaterThan(numRuns / 4);
});
