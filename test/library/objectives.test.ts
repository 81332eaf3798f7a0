import { expect, test, vi } from "vitest";
import { check } from "../../checker/src/index";
import { Garbage } from "../../solver/src/api/garbage";
import { Solver } from "../../solver/src/api/index";

test("each direction and order finds its optimum, with a certificate", () => {
  const solver = new Solver({ produceProofs: true });
  const x = solver.bitVec("x", 8);
  solver.assert(x.urem(7).eq(3));
  const cases = [
    ["maximize", false, 255n],
    ["minimize", false, 3n],
    ["maximize", true, 122n],
    ["minimize", true, 129n],
  ];
  for (const [direction, signed, optimum] of cases) {
    solver.push();
    solver[direction](x, { signed });
    expect([solver.check(), solver.value(x)]).toEqual(["sat", optimum]);
    solver.pop();
  }
  const { ok, sections } = check(solver.certificate(), { expect: "sat" });
  expect([ok, sections.length]).toEqual([true, 4]);
});

test("objectives hold in order, under assumptions, in a clone and in a new store", async () => {
  const solver = new Solver({ produceProofs: true });
  const [x, y] = [solver.bitVec("x", 8), solver.bitVec("y", 8)];
  solver.assert(x.ult(10), y.ugt(x));
  solver.maximize(x);
  solver.minimize(y);
  await solver.checkAsync({ assume: [x.ne(9)] });
  expect([solver.value(x), solver.value(y)]).toEqual([8n, 9n]);

  const garbage = vi.spyOn(Garbage.prototype, "fillsStore").mockReturnValue(true);
  for (const it of [solver, solver.clone()]) {
    it.check();
    expect(Object.fromEntries(it.model().entries())).toEqual({ x: 9n, y: 10n });
  }
  garbage.mockRestore();
  expect(solver.check({ assume: [y.eq(0)] })).toBe("unsat");
  expect(check(solver.certificate(), { expect: "any" }).ok).toBe(true);
});
