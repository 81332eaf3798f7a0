// Random problems with declared sorts. `SEED=7 FUZZ=20 npx vitest run test/sorts/random` tries twenty
// times as many, and other ones.
import { expect, test } from "vitest";
import { check, describeRejection } from "../../checker/src/index";
import { type Options, runScript } from "../../solver/src/api/index";
import { assertAgreement, assertSameSearch, runs } from "../random/properties";
import { runZ3 } from "../random/z3";
import { type Features, hasModel, type Problem, problemOf } from "./problems";

const EFFORT = { conflictLimit: 2000, lemmaLimit: 1000 };
const STEPS = 500;
const SETTINGS: Partial<Options>[] = [{}, {}, { rewriteLevel: 0 }, { narrowQuantifiers: false }];

type Oracle = (problem: Problem) => string[] | Promise<string[]>;

const everyModel: Oracle = ({ checks }) =>
  checks.map((formulas) => {
    const found = hasModel(formulas, [Infinity, Infinity], STEPS);
    return found === undefined ? "unknown" : found ? "sat" : "unsat";
  });

const smallModels: Oracle = ({ checks }) =>
  checks.map((formulas) =>
    [1, 2].some((size) => hasModel(formulas, [2, size], STEPS)) ? "sat" : "unknown",
  );

const z3: Oracle = ({ script }) => runZ3(script);

test.each<[string, Features, Oracle[]]>([
  ["equations", {}, [everyModel]],
  ["other theories", { theories: true }, [z3]],
  // z3 takes the index sort of a constant array for infinite, so only the checker judges these.
  ["constant arrays", { theories: true, constantArrays: true }, []],
  ["quantifiers", { quantifiers: true }, [smallModels, z3]],
  ["everything", { quantifiers: true, theories: true, constantArrays: true }, []],
])("%s: answers are right, certified, and the same unproved", async (_, features, oracles) => {
  const { numRuns, seed } = runs(30);
  const counts: Record<string, number> = { sat: 0, unsat: 0, unknown: 0 };
  for (let i = 0; i < numRuns; i++) {
    const problem = problemOf(seed * 1_000_000 + i, features);
    const { script } = problem;
    const options = { ...EFFORT, ...SETTINGS[i % SETTINGS.length] };
    const result = runScript(script, { ...options, produceProofs: true });
    expect(result.errors, script).toEqual([]);
    assertSameSearch(runScript(script, options), result);
    for (const oracle of oracles) assertAgreement(result.answers, await oracle(problem));
    for (const answer of result.answers) counts[answer]++;
    if (result.answers.includes("unknown")) continue;
    const { sections, rejection } = check(result.certificate!, { problem: script, expect: "any" });
    expect(rejection && describeRejection(rejection), script).toBeUndefined();
    expect(sections).toEqual(result.answers);
  }
  expect(Math.min(counts.sat, counts.unsat)).toBeGreaterThan(0);
  expect(counts.unknown).toBeLessThan(numRuns / 10);
});
