import fc from "fast-check";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { check } from "../../checker/src/index";
import { type Bool, Solver, type Status } from "../../solver/src/api/index";
import { Garbage } from "../../solver/src/api/garbage";
import { ALL_FAMILIES, problems } from "../random/problems";
import { assertAgreement, runs, solve } from "../random/properties";
import type { Declaration, Term } from "../random/syntax";
import { build } from "./build";

const CALLS = [
  ...["assert", "assert", "track", "assume", "assume", "push", "push", "pop", "pop", "move"],
  ...["check", "check", "checkAsync", "terminate", "abort", "limit", "clone", "simplify", "reset"],
] as const;
const steps = fc.array(fc.tuple(fc.constantFrom(...CALLS), fc.noBias(fc.nat(40))), {
  minLength: 10,
  maxLength: 30,
});
const EFFORT = { conflictLimit: 2000, lemmaLimit: 2000 };

/** A solver, and beside it what it should hold. */
class Session {
  solver = new Solver({ produceProofs: true, ...EFFORT });
  levels: { tree: Term; tracked: boolean }[][] = [[]];
  assumed: Term[] = [];
  sections: Status[] = [];
  interruptions = 0;

  constructor(readonly declarations: readonly Declaration[]) {}

  formula(tree: Term): Bool {
    return build(this.solver, this.declarations, tree);
  }

  freshAnswer(trees: readonly Term[]): readonly Status[] {
    const asserts = trees.map((tree) => ({ kind: "assert" as const, formulas: [tree] }));
    const commands = [...asserts, { kind: "check-sat" as const, formulas: [] }];
    return solve({ declarations: this.declarations, commands }, { produceProofs: false }).answers;
  }

  judge(answer: Status): void {
    const { solver } = this;
    const assertions = this.levels.flat();
    const assumed = this.assumed.splice(0);
    const all = [...assertions.map(({ tree }) => tree), ...assumed];
    if (solver.reasonUnknown === "interrupted") this.interruptions++;
    if (answer === "unknown") return;
    this.sections.push(answer);
    assertAgreement([answer], this.freshAnswer(all));
    if (answer === "sat") {
      for (const tree of all) expect(solver.value(this.formula(tree))).toBe(true);
    } else {
      const core = [...solver.unsatCore(), ...solver.failedAssumptions()];
      const blamed = all.filter((tree) => core.some((it) => it.same(this.formula(tree))));
      const plain = assertions.filter(({ tracked }) => !tracked).map(({ tree }) => tree);
      assertAgreement(["unsat"], this.freshAnswer([...plain, ...blamed]));
    }
  }

  verifyCertificate(): void {
    if (this.sections.length === 0) return;
    const { sections, rejection } = check(this.solver.certificate(), { expect: "any" });
    expect({ sections, rejection }).toEqual({ sections: this.sections.splice(0) });
  }

  async call(name: (typeof CALLS)[number], tree: Term, count: number): Promise<void> {
    const { solver, levels } = this;
    switch (name) {
      case "assert":
      case "track":
        solver[name === "track" ? "assertTracked" : "assert"](this.formula(tree));
        return void levels.at(-1)!.push({ tree, tracked: name === "track" });
      case "assume":
        solver.assume(this.formula(tree));
        return void this.assumed.push(tree);
      case "push":
        solver.push();
        return void levels.push([]);
      case "pop":
        if (levels.length > 1) levels.pop();
        return solver.pop(solver.level - (levels.length - 1));
      case "reset":
        [this.levels, this.assumed] = [[[]], []];
        return solver.reset();
      case "clone":
        this.verifyCertificate();
        this.solver = solver.clone();
        return solver.dispose();
      case "simplify":
        return assertAgreement(
          [solver.simplify()],
          this.freshAnswer(levels.flat().map((it) => it.tree)),
        );
      case "check":
      case "checkAsync":
        return this.judge(await solver[name]());
      case "move": {
        // What thousands of queries would bring about: the next check starts in a new store.
        const garbage = vi.spyOn(Garbage.prototype, "fillsStore").mockReturnValue(true);
        const answer = solver.check();
        garbage.mockRestore();
        return this.judge(answer);
      }
      case "terminate":
        return this.judge(solver.check({ terminate: () => count-- === 0 }));
      case "abort": {
        const controller = new AbortController();
        const answer = solver.checkAsync({ signal: controller.signal });
        for (let turn = 0; turn < count % 4; turn++) await new Promise(setImmediate);
        controller.abort();
        return this.judge(await answer);
      }
      case "limit":
        solver.setOptions({ conflictLimit: 1, lemmaLimit: 1 });
        this.judge(solver.check());
        return solver.setOptions(EFFORT);
    }
  }
}

// A racing clock makes the solver pause and ask whether to stop wherever it can.
beforeEach(() => {
  let now = 0;
  performance.now = () => (now += 50);
});
afterEach(() => void Reflect.deleteProperty(performance, "now"));

test("any sequence of calls agrees with a fresh solver, and its certificate verifies", async () => {
  let interruptions = 0;
  const property = fc.asyncProperty(problems(ALL_FAMILIES, 100), steps, async (problem, calls) => {
    const trees = problem.commands.flatMap(({ formulas }) => formulas);
    fc.pre(trees.length > 0);
    const session = new Session(problem.declarations);
    for (const [name, count] of calls) await session.call(name, trees[count % trees.length], count);
    session.verifyCertificate();
    session.solver.dispose();
    interruptions += session.interruptions;
  });
  await fc.assert(property, runs(200));
  expect(interruptions).toBeGreaterThan(20);
});
