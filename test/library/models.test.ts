// Model objects, signed values and cardinality constraints.
import { describe, expect, test } from "vitest";
import { check } from "../../checker/src/index";
import { Solver, Sort } from "../../solver/src/api/index";

const byte = Sort.bitVec(8);

describe("a model", () => {
  test("keeps its values through later checks, a reset and dispose", () => {
    const solver = new Solver();
    const x = solver.bitVec("x", 8);
    const memory = solver.array("memory", byte, byte);
    const f = solver.declare("f", Sort.fun([byte], Sort.bool));
    solver.assert(x.mul(3).eq(1), memory.select(x).eq(7), f.apply(x));
    solver.check();
    const terms = [x, x.add(100), memory, memory.select(x), f, f.apply(171)];
    const [values, text] = [terms.map(solver.value, solver), solver.modelText("hex")];
    const model = solver.model();

    solver.reset();
    const later = solver.bitVec("later", 4);
    solver.assert(x.eq(0), later.eq(9));
    solver.check();
    expect([solver.value(x), model.value(x.sub(1)), model.value(later)]).toEqual([0n, 170n, 0n]);
    solver.dispose();
    expect(terms.map(model.value, model)).toEqual(values);
    expect([model.toString("hex"), model.valueText(x, "hex")]).toEqual([text, "#xab"]);
    expect(model.entries().map(([name]) => name)).toEqual(["x", "memory", "f"]);
    expect(model.entries()[0]).toEqual(["x", 171n]);
    expect(() => model.value(new Solver().bitVec("x", 8))).toThrow("another solver");
  });

  test("decides quantified formulas under its values", () => {
    const solver = new Solver();
    const x = solver.bitVec("x", 32);
    solver.check({ assume: [x.eq(49)] });
    const model = solver.model();
    solver.assert(false);
    const isSquare = (n) => solver.exists([x.sort], (root) => root.mul(root).eq(n));
    expect([model.value(isSquare(x)), model.value(isSquare(x.inc()))]).toEqual([true, false]);
  });

  test("and its solver give signed values", () => {
    const solver = new Solver();
    const terms = [0, 127, 128, 255].map((value) => solver.constant(value, 8));
    solver.check();
    for (const source of [solver, solver.model()]) {
      expect(terms.map(source.signedValue, source)).toEqual([0n, 127n, -128n, -1n]);
    }
  });
});

describe("cardinality", () => {
  test.each([0, 1, 5, 40])("agrees with counting, for every bound on %i formulas", (size) => {
    const solver = new Solver();
    const bits = Array.from({ length: size }, (_, i) => solver.bool(`b${i}`));
    const bounds = Array.from({ length: size + 2 }, (_, bound) => bound);
    const built = ["atMost", "atLeast", "exactly"].map((method) =>
      bounds.map((bound) => solver[method](bits, bound)),
    );
    for (let count = 0; count <= size; count++) {
      // Seven is prime to each size, so this sets `count` bits that are spread out.
      solver.check({ assume: bits.map((bit, i) => bit.eq((7 * i + count) % size < count)) });
      expect(built.map((formulas) => formulas.map(solver.value, solver))).toEqual([
        bounds.map((bound) => count <= bound),
        bounds.map((bound) => count >= bound),
        bounds.map((bound) => count === bound),
      ]);
    }
  });

  test("is certified in unary and in binary", () => {
    const solver = new Solver({ produceProofs: true });
    const bits = Array.from({ length: 40 }, (_, i) => solver.bool(`b${i}`));
    for (const bound of [2, 20]) {
      solver.check({ assume: [solver.exactly(bits, bound)] });
      expect(bits.filter(solver.value, solver).length).toBe(bound);
      solver.check({ assume: [solver.atMost(bits, bound), ...bits.slice(0, bound + 1)] });
    }
    const { ok, sections } = check(solver.certificate(), { expect: "any" });
    expect([ok, sections]).toEqual([true, ["sat", "unsat", "sat", "unsat"]]);
  });
});
