import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { checkDesignAsync, runScript, Solver, type Table } from "../../solver/src/api/index";
import { ROOT } from "../support/build";
import { COSTLY, declare, distinct, longDesign, useWorkClock } from "./support";

useWorkClock();

/** The longest time, on the clock of work, for which the event loop did not turn. */
async function longestHold(action: () => Promise<unknown>): Promise<number> {
  let [last, longest, isOver] = [performance.now(), 0, false];
  const tick = () => {
    longest = Math.max(longest, performance.now() - last);
    last = performance.now();
    if (!isOver) setImmediate(tick);
  };
  setImmediate(tick);
  await action().finally(() => (isOver = true));
  tick();
  return longest;
}

test("parseAsync and checkAsync let the event loop turn, and parseAsync asserts what parse does", async () => {
  const text = COSTLY["one long chain"] + distinct(300);
  const [solver, twin] = [new Solver(), new Solver()];
  twin.parse(text);
  expect(await longestHold(() => solver.parseAsync(text))).toBeLessThan(100);
  expect(solver.assertions()).toHaveLength(3);
  expect(solver.statistics()).toEqual(twin.statistics());
  solver.setOptions({ timeLimit: 600 });
  expect(await longestHold(() => solver.checkAsync())).toBeLessThan(100);
  expect(solver.reasonUnknown).toBe("timeout");
});

test("checkDesignAsync lets the event loop turn while it reads and unrolls", async () => {
  const design = longDesign(20_000);
  expect(await longestHold(() => checkDesignAsync(design, { timeLimit: 400 }))).toBeLessThan(100);
});

test("a parseAsync that is stopped asserts nothing, and the solver goes on", async () => {
  const solver = new Solver({ timeLimit: 500 });
  const text = `(assert false)${distinct(4096)}`;
  await expect(solver.parseAsync(text)).rejects.toMatchObject({
    code: "limit",
    message: "the time limit was reached while reading",
  });
  const controller = new AbortController();
  const parsing = solver.parseAsync(text, { signal: controller.signal });
  expect(() => solver.check()).toThrow("busy");
  controller.abort();
  await expect(parsing).rejects.toThrow("interrupted");
  await expect(solver.parseAsync("(assert x)")).rejects.toMatchObject({ code: "parse" });
  await solver.parseAsync(`${declare("x", 8)}(assert (= x #x07))`);
  expect(solver.check()).toBe("sat");
  expect(solver.modelText("hex")).toContain("#x07");
});

test("terms can be built during a check that has passed its limit", async () => {
  const solver = new Solver({ timeLimit: 50 });
  solver.parse(COSTLY["macros that double"]);
  const checking = solver.checkAsync();
  let sum = solver.bitVec("y", 32);
  for (let i = 0; i < 20_000; i++) sum = sum.add(i);
  expect(await checking).toBe("unknown");
});

const MIX = readFileSync(join(ROOT, "test/cases/limits/model-of-four-arguments.smt2"), "utf8");

test("a function of four bytes is printed as its formula", () => {
  const { output } = runScript(`${MIX}(get-value (mix (mix #x01 #x02 #x03 #x04)))`);
  expect(output).toMatch(/\(define-fun mix \(.*\) \(_ BitVec 8\) x0\)/);
  expect(output).toContain("#b00000001))");
  expect(output.length).toBeLessThan(500);
});

test("its table lists only the argument that matters, and one that is too large is refused", () => {
  const solve = (text: string) => {
    const solver = new Solver();
    solver.parse(text);
    expect(solver.check()).toBe("sat");
    return () => solver.value(solver.lookup("mix")!) as Table<bigint, unknown>;
  };
  const { entries } = solve(MIX)();
  const constant = (otherwise: unknown) => ({ entries: [], otherwise });
  expect(entries).toHaveLength(256);
  expect(entries[7]).toEqual([7n, constant(constant(constant(7n)))]);
  const sum = MIX.replace("(mix a b c d) a", "(mix a b c d) (bvadd a b c d)");
  expect(solve(sum)).toThrow("cannot list the values");
});
