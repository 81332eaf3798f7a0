import { describe, expect, test } from "vitest";
import { defaultSatOptions, Sat } from "../src/sat/sat";
import {
  CheckedSat,
  gatesOf,
  newVariables,
  randomClause,
  randomLiteral,
  randomSource,
  solve,
} from "./sat-support";

const TECHNIQUES = Object.keys(defaultSatOptions).filter((name) => name !== "seed");
const NONE = Object.fromEntries(TECHNIQUES.map((name) => [name, false]));
const CONFIGURATIONS = [
  ["everything", {}],
  ["nothing", NONE],
  ...TECHNIQUES.map((name) => [`only ${name}`, { ...NONE, [name]: true }]),
];

function bruteForce(variables, clauses) {
  for (let row = 0; row < 1 << variables; row++) {
    const holds = (literal) => ((row >> (Math.abs(literal) - 1)) & 1) === +(literal > 0);
    if (clauses.every((clause) => clause.some(holds))) return "sat";
  }
  return "unsat";
}

describe.each(CONFIGURATIONS)("with %s", (_, options) => {
  test("small incremental problems agree with brute force", () => {
    for (let seed = 0; seed < 150; seed++) {
      const random = randomSource(seed);
      const solver = new CheckedSat({ ...options, seed: seed % 3 });
      const variables = newVariables(solver, 1 + random(9)).length;
      for (let round = 0; round < 6; round++) {
        for (let i = random(2 * variables); i > 0; i--) {
          solver.addClause(randomClause(random, variables, random(20) ? 2 + random(3) : random(2)));
        }
        const assumptions = randomClause(random, variables, random(4));
        const clauses = [...solver.inputs, ...assumptions.map((literal) => [literal])];
        expect(solver.solve(assumptions)).toBe(bruteForce(variables, clauses));
      }
      solver.finish();
    }
  });

  test("random 3-SAT at the threshold gets checked answers", () => {
    const answers = new Set();
    for (let seed = 0; seed < 3; seed++) {
      const random = randomSource(seed);
      const solver = new CheckedSat(options);
      newVariables(solver, 150);
      for (let i = 1; i <= 690; i++) {
        solver.addClause(randomClause(random, 150, 3));
        if (i > 570 && i % 30 === 0)
          answers.add(solver.solve(randomClause(random, 150, random(3))));
      }
      solver.finish();
    }
    expect(answers).toEqual(new Set(["sat", "unsat"]));
  });
});
