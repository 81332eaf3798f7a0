// A limit ends a check with a result of its own. No test here asks how soon.
import { afterEach, expect, test, vi } from "vitest";
import { check } from "../src/index";
import { COSTLY } from "./costly";

const UNSAT = "(certificate 1)(assert f1 false)(unsat f1)(end)";

afterEach(() => vi.restoreAllMocks());

function asInABrowser(): void {
  vi.spyOn(process, "getBuiltinModule", "get").mockReturnValue(undefined as never);
}

test.each(Object.keys(COSTLY))("%s ends at the time limit", (name) => {
  const { proof, problem } = COSTLY[name];
  const { ok, limit, rejection } = check(proof, { problem, timeLimit: 30 });
  expect([ok, rejection]).toEqual([false, undefined]);
  expect(limit).toEqual({ kind: "time", message: "the time limit of 30 ms was reached" });
});

test("the memory limit is for the process, and keeps the sections that were verified", () => {
  const proof = UNSAT.replace("(end)", "(fresh t1 (BitVec 4194304))(bits b1 t1 2)(end)");
  expect(check(proof, { memoryLimit: 1 })).toMatchObject({
    ok: false,
    sections: ["unsat"],
    limit: { kind: "memory" },
  });
});

test.each(["costly-mul.lfsc", "costly-push.lfsc", "costly-wide.lfsc", "distinct", "repeats"])(
  "where the host does not tell its memory, %s ends by the checker's own count",
  (name) => {
    asInABrowser();
    const { proof, problem } = COSTLY[name];
    expect(check(proof, { problem, memoryLimit: 10 }).limit?.kind).toBe("memory");
  },
);

test("that count leaves out the host's own memory, and starts anew with each check", () => {
  asInABrowser();
  const proof = UNSAT.replace("(end)", "(fresh t1 (BitVec 100000))(bits b1 t1 2)(end)");
  for (let i = 0; i < 10; i++) expect(check(proof, { memoryLimit: 10 }).ok).toBe(true);
});

test("what JavaScript cannot hold is a limit of size, or an error if no limit was set", () => {
  function* tooLong() {
    yield " ".repeat(2 ** 30);
  }
  expect(check(tooLong(), { timeLimit: 0 }).limit?.kind).toBe("size");
  expect(() => check(tooLong())).toThrow(RangeError);
});

test("a numeral with more digits than its vector has bits is read modulo the width", () => {
  const problem = `(assert (= (_ bv${"9".repeat(1000)} 8) #xff))(check-sat)`;
  const proof = "(certificate 1)(term t1 (= #xff #xff))(assert f1 t1)(sat)(end)";
  expect(check(proof, { problem, expect: "sat" }).ok).toBe(true);
});

test("a power with a huge exponent costs nothing", () => {
  const squares = Array.from(
    { length: 80 },
    (_, i) => `(term t${i + 2} (bvmul t${i + 1} t${i + 1}))`,
  );
  const proof = (goal) =>
    `(certificate 1)(fresh t1 (BitVec 8))${squares.join("")}(step f1 ${goal} (ring))(sat)(end)`;
  expect(check(proof("(= t81 t81)")).sections).toEqual(["sat"]);
  expect(check(proof("(= t81 t80)")).rejection?.rule).toBe("ring");
});

test("a character is not cut in two where a long text is read in pieces", () => {
  const name = "\u{1f600}".repeat(40_000);
  const proof = `(certificate 1)(declare t1 |${name}| Bool)(assert f1 t1)(value t1 true)(sat)(end)`;
  for (const padding of ["", " "]) {
    const problem = `(declare-const |${name}| Bool)(assert |${name}|)(check-sat)`;
    expect(check(padding + proof, { problem: Buffer.from(problem), expect: "sat" }).ok).toBe(true);
  }
});

test("0 is no limit, and what is no amount is refused", () => {
  const padded = " ".repeat(2 ** 18) + UNSAT;
  expect(check(padded, { timeLimit: 0, memoryLimit: 0 }).ok).toBe(true);
  for (const timeLimit of [-1, NaN, "5" as never]) {
    expect(() => check(UNSAT, { timeLimit })).toThrow(/timeLimit must be a number from 0/);
  }
});
