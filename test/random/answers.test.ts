import fc from "fast-check";
import { expect, test } from "vitest";
import { ALL_FAMILIES, FAMILIES, problems } from "./problems";
import {
  assertAgreement,
  assertCertified,
  assertSameSearch,
  runs,
  solve,
  truth,
} from "./properties";

test.each([...ALL_FAMILIES, "datatypes" as const])(
  "%s: answers are right, certified, and the same unproved",
  async (family) => {
    const counts: Record<string, number> = { sat: 0, unsat: 0, unknown: 0 };
    const property = fc.asyncProperty(problems([family]), async (problem) => {
      const result = solve(problem);
      assertCertified(problem, result);
      assertSameSearch(solve(problem, { produceProofs: false }), result);
      const expected = await truth(problem);
      assertAgreement(result.answers, expected);
      result.answers.forEach((answer, i) => counts[answer === expected[i] ? answer : "unknown"]++);
    });
    await fc.assert(property, runs(FAMILIES.includes(family) ? 60 : 35));
    // Both answers come up, and most are confirmed, so the comparison is not an empty one.
    expect(Math.min(counts.sat, counts.unsat)).toBeGreaterThan(0);
    expect(counts.unknown).toBeLessThan((counts.sat + counts.unsat) / 3);
  },
);
