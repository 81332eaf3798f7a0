// The two readers against each other, and against other solvers, on damaged scripts.
// `SEED=7 FUZZ=50 npx vitest run test/readers/differential` tries more scripts, and other ones.
import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { findProgram } from "../support/programs";
import { scriptOf } from "./scripts";
import { checkerRefusal, solveAndCheck, solverRefusal } from "./support";

function scripts(count: number): string[] {
  const { FUZZ = 1, SEED = 1 } = process.env;
  const length = Math.ceil(count * Number(FUZZ));
  return Array.from({ length }, (_, i) => scriptOf(Number(SEED) * 1_000_000 + i));
}

function readable(count: number): string[] {
  return scripts(count).filter((script) => solverRefusal(script) === undefined);
}

test("the checker reads a script exactly if the solver does", () => {
  const outcomes = scripts(600).map((script) => {
    const [solver, checker] = [solverRefusal(script), checkerRefusal(script)];
    expect(!checker, `${script}\nsolver: ${solver}\nchecker: ${checker}`).toBe(!solver);
    return !solver;
  });
  const share = outcomes.filter(Boolean).length / outcomes.length;
  expect(share).toBeGreaterThan(0.15);
  expect(share).toBeLessThan(0.85);
});

test("they read it as the same terms, so that each answer is verified", () => {
  const seen = new Set<string>();
  for (const script of readable(120)) {
    const { answers, verified } = solveAndCheck(script);
    expect(verified, script).toEqual(answers);
    for (const answer of answers) seen.add(answer);
  }
  expect([...seen].sort()).toEqual(["sat", "unsat"]);
});

for (const [name, ...args] of [
  ["z3", "-in", "-T:10"],
  ["cvc5", "--lang=smt2", "--incremental", "--arrays-exp", "--tlimit=10000"],
]) {
  const path = findProgram(name);
  if (!path) console.warn(`${name} is absent: the readers are not compared with it`);

  test.skipIf(!path)(`where ${name} reads it too, it gives the same answers`, () => {
    let compared = 0;
    for (const script of readable(60)) {
      const { stdout } = spawnSync(path!, args, { input: script, encoding: "utf8" });
      if (!/^((un)?sat\n)+$/.test(stdout)) continue;
      const { answers } = solveAndCheck(script);
      if (answers.includes("unknown")) continue;
      const theirs = stdout.trim().split("\n");
      expect(answers.slice(0, theirs.length), script).toEqual(theirs);
      compared++;
    }
    expect(compared).toBeGreaterThan(0);
  });
}
