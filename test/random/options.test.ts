import fc from "fast-check";
import { expect, test } from "vitest";
import { listOptions, type OptionInfo, type Options } from "../../solver/src/api/index";
import { ALL_FAMILIES, problems } from "./problems";
import {
  assertAgreement,
  assertCertified,
  assertSameSearch,
  isDecided,
  runs,
  samples,
  solve,
} from "./properties";
import type { Problem } from "./syntax";

const MIXED = [...ALL_FAMILIES, "datatypes" as const];

/** These two depend on the machine; the library's tests cover them. */
const ROWS = listOptions().filter(({ name }) => !["timeLimit", "memoryLimit"].includes(name));

/** Every other choice, or small numbers: those make a technique act on a small problem. */
function otherValues(row: OptionInfo): (boolean | number | string)[] {
  const low =
    "min" in row ? [0, 1, 2, 300].map((i) => Math.min(row.min + i, row.max)) : [true, false];
  return [...new Set<boolean | number | string>("choices" in row ? row.choices : low)].filter(
    (value) => value !== row.default,
  );
}

function holdsUnder(problem: Problem, given: Partial<Options>): boolean {
  // Local search alone would never give up on an unsatisfiable problem.
  const options = given.localSearchOnly ? { localSearchSteps: 300, ...given } : given;
  const result = solve(problem, { ...options, produceProofs: true });
  assertCertified(problem, result);
  assertSameSearch(solve(problem, { ...options, produceProofs: false }), result);
  assertAgreement(result.answers, solve(problem).answers);
  return isDecided(result);
}

const SETTINGS = ROWS.flatMap((row) => otherValues(row).map((value) => [row.name, value] as const));
const PER_SETTING = 6;
const PROBLEMS = samples(problems(MIXED), PER_SETTING * SETTINGS.length);

test.each(SETTINGS.map(([name, value], i) => ({ name, value, i })))(
  "$name = $value keeps answers and certificates right",
  ({ name, value, i }) => {
    const share = PROBLEMS.filter((_, j) => j % SETTINGS.length === i);
    for (const problem of share) holdsUnder(problem, { [name]: value });
  },
);

test("so does any combination of options", () => {
  const rows = ROWS.filter(({ name }) => !/Limit$|Only$/.test(name));
  const values = rows.map((row) => [row.name, fc.constantFrom(...otherValues(row))]);
  const combinations = fc.record(Object.fromEntries(values), { requiredKeys: [] });
  let decided = 0;
  const property = fc.property(problems(MIXED), combinations, (problem, options) => {
    decided += Number(holdsUnder(problem, options));
  });
  fc.assert(property, runs(150));
  expect(decided).toBeGreaterThan(runs(150).numRuns / 2);
});
