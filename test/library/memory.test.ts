import { expect, test } from "vitest";
import { check } from "../../checker/src/index";
import { Solver, Sort } from "../../solver/src/api/index";

const QUERIES = 300;

/** Asks queries that each leave 200 terms behind, over assertions and terms that last. */
function serve(produceProofs: boolean) {
  const solver = new Solver({ produceProofs });
  const [x, y] = [solver.bitVec("x", 32), solver.bitVec("y", 32)];
  const thing = solver.declare("thing", Sort.declared("Thing"));
  const size = solver.declare("size", Sort.fun([thing.sort], x.sort));
  const idle = size.apply(thing).add(1);
  const bound = x.ult(1000);
  solver.assert(size.apply(thing).eq(x));
  solver.push();
  solver.assertTracked(bound);

  const sizes: number[] = [];
  for (let n = 0; n < QUERIES; n++) {
    let sum = y;
    for (let i = 0; i < 100; i++) sum = sum.add(100 * n + i);
    solver.push();
    solver.assert(sum.ne(0));
    const answer = solver.check({ assume: [x.eq(n % 2 === 0 ? n : 1000 + n)] });
    if (n % 2 === 0) expect([answer, solver.value(x)]).toEqual(["sat", BigInt(n)]);
    else expect(solver.unsatCore().map((formula) => formula.same(bound))).toEqual([true]);
    solver.pop();
    sizes.push(solver.statistics().terms);
  }
  solver.pop();
  solver.check({ assume: [x.eq(5000)] });
  expect(solver.value(idle)).toBe(5001n);
  return { solver, sizes };
}

test("many queries leave no growing store behind, and earlier terms stay valid", () => {
  const [plain, proved] = [serve(false), serve(true)];
  expect(Math.max(...plain.sizes)).toBeLessThan((200 * QUERIES) / 3);
  expect(plain.solver.statistics().checks).toBe(QUERIES + 1);
  expect(proved.solver.statistics()).toEqual(plain.solver.statistics());
  const { ok, sections } = check(proved.solver.certificate(), { expect: "any" });
  expect([ok, sections.length]).toEqual([true, QUERIES + 1]);
});
