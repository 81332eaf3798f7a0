import { describe, expect, test } from "vitest";
import { Trace } from "../src/proof/trace";
import { defaultSatOptions, Sat } from "../src/sat/sat";
import {
  addPigeons,
  CheckedSat,
  gatesOf,
  newVariables,
  randomClause,
  randomSource,
  solve,
} from "./sat-support";

const TECHNIQUES = Object.keys(defaultSatOptions).filter(
  (name) => defaultSatOptions[name] === true,
);
const NONE = Object.fromEntries(TECHNIQUES.map((name) => [name, false]));
const CONFIGURATIONS = [
  ["the defaults", {}],
  ["everything at once", { interval: 1 }],
  ["nothing", NONE],
  ...TECHNIQUES.map((name) => [`only ${name}`, { ...NONE, [name]: true, interval: 1 }]),
];

/** SAT_FUZZ=N makes N times as many random problems. */
const SCALE = Number(process.env.SAT_FUZZ ?? 1);

/** Adds random gates, many of them twins of earlier ones, or the same function in another shape. */
function growCircuit(solver, random, wires, count) {
  const { and, xor, ite, maj } = gatesOf(solver);
  const or = (a, b) => -and(-a, -b);
  const shapes = [
    [(a, b) => and(a, b), (a, b) => ite(a, b, a)],
    [(a, b) => xor(a, b), (a, b) => or(and(a, -b), and(-a, b))],
    [(a, b, c) => ite(a, b, c), (a, b, c) => -ite(-a, -c, -b)],
    [(a, b, c) => maj(a, b, c), (a, b, c) => ite(xor(a, b), c, a)],
    [(a, b, c) => xor(xor(a, b), c), (a, b, c) => xor(a, xor(b, c))],
    [(...inputs) => and(...inputs), (...inputs) => and(...inputs.toReversed())],
  ];
  for (let i = 0; i < count; i++) {
    const pairs = Array.from({ length: 3 + random(7) }, () => {
      const sign = random(2) ? 1 : -1;
      return wires[random(wires.length)].map((wire) => sign * wire);
    });
    const shape = shapes[random(shapes.length)];
    wires.push([0, 1].map((side) => shape[random(2)](...pairs.map((pair) => pair[side]))));
  }
}

function bruteForce(variables, clauses) {
  for (let row = 0; row < 1 << variables; row++) {
    const holds = (literal) => ((row >> (Math.abs(literal) - 1)) & 1) === +(literal > 0);
    if (clauses.every((clause) => clause.some(holds))) return "sat";
  }
  return "unsat";
}

describe.each(CONFIGURATIONS)("with %s", (_, options) => {
  test("small incremental problems agree with brute force", () => {
    for (let seed = 0; seed < 150 * SCALE; seed++) {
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

  test("growing circuits get checked answers, and twin circuits never differ", () => {
    for (let seed = 0; seed < 20 * SCALE; seed++) {
      const random = randomSource(seed);
      const solver = new CheckedSat(options);
      const wires = newVariables(solver, 3 + random(12)).map((input) => [input, input]);
      for (let round = 0; round < 8; round++) {
        growCircuit(solver, random, wires, random(25));
        const [left, right] = wires.at(-1);
        if (random(2)) solver.addClause(randomClause(random, solver.variables, 1 + random(4)));
        expect(solver.solve([left, -right])).toBe("unsat");
        solver.solve(randomClause(random, solver.variables, random(5)));
      }
      solver.finish();
    }
  });

  test("the search is the same without a trace and in steps of one conflict", () => {
    const outcomes = [[new Trace()], [undefined], [undefined, 1]].map(([trace, budget]) => {
      const random = randomSource(1);
      const sat = new Sat(options, trace);
      const wires = newVariables(sat, 16).map((input) => [input, input]);
      growCircuit(sat, random, wires, 200);
      addPigeons(sat, 6);
      return [solve(sat, [], budget), sat.statistics()];
    });
    expect(outcomes).toEqual([outcomes[0], outcomes[0], outcomes[0]]);
  });
});
