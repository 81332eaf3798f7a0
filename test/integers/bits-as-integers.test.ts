import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { overflowChecks } from "./overflow-checks";
import { certified } from "./support";

const CASES = new URL("../cases/arithmetic/", import.meta.url);
/** Bit-blasting needs millions of conflicts for these, so this limit shows who found the proof. */
const LITTLE = { conflictLimit: 100_000 };

test.each(readdirSync(CASES))("%s is proved with no option set", (name) => {
  const { answers } = certified(readFileSync(new URL(name, CASES), "utf8"), LITTLE);
  expect(answers).toEqual(["unsat"]);
});

describe.each([...overflowChecks(32, false), ...overflowChecks(256, true)])("$name", (check) => {
  test("is proved through integers", () => {
    expect(certified(check.script, { bitsAsIntegers: "only" }).answers).toEqual(["unsat"]);
  });

  test("has a model once a fault is put in", () => {
    expect(certified(check.faulty).answers).toEqual(["sat"]);
  });
});

test.each(overflowChecks(4, false))(
  "$name has the same answers on the bits as through integers",
  (check) => {
    for (const script of [check.script, check.faulty]) {
      const onBits = certified(script, { bitsAsIntegers: "never" });
      expect(certified(script, { bitsAsIntegers: "only" }).answers).toEqual(onBits.answers);
    }
  },
);

test("an unsat core through integers names only the assertions that it needs", () => {
  const script = `(set-option :produce-unsat-cores true)
    (declare-const a (_ BitVec 64)) (declare-const b (_ BitVec 64)) (declare-const c (_ BitVec 64))
    (assert (! (bvugt c #x0000000000000005) :named other))
    (assert (! (distinct a #x0000000000000000) :named nonzero))
    (assert (! (= (bvudiv (bvmul a b) a) b) :named undone))
    (assert (! (bvumulo a b) :named overflows))
    (check-sat) (get-unsat-core)`;
  const { output, statistics } = certified(script, LITTLE);
  expect(statistics["answers by bits as integers"]).toBe(1);
  expect(output).toContain("undone");
  expect(output).not.toContain("other");
});

test("a model that the integers find outlives their solver", () => {
  const script = `(declare-const n Int) (declare-const a (_ BitVec 64)) (declare-const p Bool)
    (assert (= (* (ubv_to_int a) 1000003) (+ (* n 999983) 77))) (assert (xor p (> n 5000000000)))
    (assert (bvugt (bvmul a a) #x00ffffffffffffff)) (assert (bvult a #x00000000ffffffff)) (check-sat)`;
  expect(certified(script).answers).toEqual(["sat"]);
});
