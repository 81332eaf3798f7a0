import { expect, test } from "vitest";
import { Sat } from "../src/sat/sat";
import { CheckedSat, newVariables, solve } from "./sat-support";

test.each([65535, 65538, 300000])("a clause of %i literals implies the one left open", (size) => {
  for (const open of [0, size >> 1, size - 1]) {
    const sat = new Sat();
    const clause = newVariables(sat, size);
    sat.addClause(clause);
    const denials = clause.toSpliced(open, 1).map((literal) => -literal);
    expect(solve(sat, denials)).toBe("sat");
    expect(sat.value(clause[open])).toBe(true);
    expect(sat.statistics().decisions).toBe(0);
    sat.release();
  }
});

test("a run of far jumps does not propagate the kept literals quadratically often", () => {
  const size = 4000;
  const solver = new CheckedSat({ lucky: false, interval: 1e9 });
  const [firsts, seconds] = [newVariables(solver, size), newVariables(solver, size)];
  // Denying a second variable fails at once. They are decided after all the free ones.
  const free = newVariables(solver, size);
  firsts.forEach((first, i) => {
    for (const sign of [1, -1]) solver.addClause([seconds[i], sign * first, free.at(-1)]);
  });
  expect(solver.solve([-free.at(-1)])).toBe("sat");
  const { conflicts, propagations } = solver.finish();
  expect(conflicts).toBe(size);
  expect(propagations).toBeLessThan((size * size) / 10);
});
