import fc from "fast-check";
import { expect, test } from "vitest";
import { run } from "../../solver/test/formats-support";
import { dimacs, pigeons, verdicts } from "./support";

test("answers agree with brute force, and are certified whatever the clauses repeat", () => {
  const literal = fc.constantFrom(1, 2, 3, 4, -1, -2, -3, -4);
  const clauses = fc.array(fc.array(literal, { minLength: 1, maxLength: 4 }), {
    maxLength: 25,
    size: "max",
  });
  const holds = (list: number[][], row: number) =>
    list.every((clause) => clause.some((it) => ((row >> Math.abs(it)) & 1) === Number(it > 0)));
  const property = fc.property(clauses, (list) => {
    const isSat = Array.from({ length: 32 }).some((_, row) => holds(list, row));
    const { lines, proof } = run(dimacs(list), { produceProofs: true });
    expect(lines[0].split("\n")[0]).toBe(isSat ? "s SATISFIABLE" : "s UNSATISFIABLE");
    expect(verdicts(proof)).toEqual([isSat ? "sat" : "unsat"]);
  });
  fc.assert(property, { numRuns: 200, seed: 1, examples: [[[]], [[[1], []]]] });
});

test("the search is the same with and without a certificate", () => {
  const text = dimacs(pigeons(6));
  const proved = run(text, { produceProofs: true });
  expect(verdicts(proved.proof)).toEqual(["unsat"]);
  expect(proved.statistics.conflicts).toBeGreaterThan(0);
  expect(run(text).statistics.conflicts).toBe(proved.statistics.conflicts);
});

test("comments, clauses over several lines, and SATLIB's ending are taken", () => {
  const { lines } = run("c\np  cnf 2 2 \n1\nc within\n\t2 0 -2 0\n%\n0\n");
  expect(lines).toEqual(["s SATISFIABLE\nv 1 -2 0"]);
});
