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
  const [spares, links] = [newVariables(solver, size), newVariables(solver, size)];
  const guard = solver.newVariable();
  // The links are decided false from the last one down. Each conflict then implies one of them.
  links.forEach((link, i) => {
    const earlier = i > 0 ? [-links[i - 1]] : [];
    for (const sign of [1, -1]) solver.addClause([link, sign * spares[i], guard, ...earlier]);
  });
  expect(solver.solve([-guard])).toBe("sat");
  const { conflicts, propagations } = solver.finish();
  expect(conflicts).toBe(size);
  expect(propagations).toBeLessThan((size * size) / 10);
});
