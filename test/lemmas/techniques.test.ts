// Each word-level technique is shown at work, by its statistic, on a problem that is made for it.
import { expect, test } from "vitest";
import { check } from "../../checker/src/index";
import { runScript } from "../../solver/src/api/index";

const range = (count: number) => Array.from({ length: count }, (_, i) => i);

function declared(width: number, names: string[] = ["x", "y", "z"]) {
  return names.map((name) => `(declare-const ${name} (_ BitVec ${width}))`).join("");
}

function solved(width: number, assertions: string[], options = {}, names?: string[]) {
  const problem = `${declared(width, names)}${assertions.map((a) => `(assert ${a})`).join("")}(check-sat)`;
  return certified(problem, options);
}

function certified(problem: string, options = {}) {
  const result = runScript(problem, { produceProofs: true, conflictLimit: 20_000, ...options });
  expect(result.errors).toEqual([]);
  expect(check(result.certificate, { problem, expect: "any" })).toMatchObject({
    ok: true,
    sections: result.answers,
  });
  return result;
}

const INVARIANT = "(= (bvmul z z) (bvadd (bvmul x y) (bvmul x y)))";

test.each([
  ["substitute", ["(= x (bvmul y z))", "(distinct x (bvmul y z))"]],
  [
    "embedded-constraints",
    ["(bvult x y)", "(distinct (bvmul z x) (bvmul z (ite (bvult x y) x y)))"],
  ],
  [
    "solve-linear",
    ["(= (bvadd x y) (bvmul z z))", "(distinct (bvmul z z z) (bvadd (bvmul z x) (bvmul z y)))"],
  ],
  ["eliminate-slices", ["(= ((_ extract 255 1) x) (_ bv0 255))", "(bvugt x (_ bv1 256))"]],
  ["normalise", ["(bvult (bvmul x (bvadd y z)) (bvadd (bvmul x y) (bvmul z x)))"]],
  ["reduce-equations", [INVARIANT, "(distinct (bvmul x x y (_ bv2 256)) (bvmul z x z))"]],
])("the pass %s refutes a 256-bit problem without search", (pass, assertions) => {
  const { answers, statistics } = solved(256, assertions);
  expect(answers).toEqual(["unsat"]);
  expect(statistics[`pass ${pass}`]).toBeGreaterThan(0);
  expect(statistics.gates).toBeLessThan(3);
});

test("an equation that does not follow from the asserted ones is left open", () => {
  expect(solved(8, [INVARIANT, "(distinct (bvmul x x y) (bvmul z x z))"]).answers).toEqual(["sat"]);
});

test("a long sum equals its reverse", () => {
  const names = range(700).map((i) => `v${i}`);
  const claim = `(distinct (bvadd ${names.join(" ")}) (bvadd ${names.toReversed().join(" ")}))`;
  expect(solved(32, [claim], {}, names).answers).toEqual(["unsat"]);
});

test("the skeleton pass finds the equation that two clauses imply", () => {
  const assertions = [
    "(or (bvult x z) (= x y))",
    "(or (= x y) (bvslt x z))",
    "(xor (bvult x z) (bvslt x z))",
    "(distinct (bvmul x z) (bvmul y z))",
  ];
  const { answers, statistics } = solved(64, assertions, { skeleton: true });
  expect(answers).toEqual(["unsat"]);
  expect(statistics.lemmas).toBeUndefined();
});

test("a product of variables that occur once gets no circuit", () => {
  const { answers, statistics } = solved(24, ["(= (bvmul x y) (bvnot (bvmul z z)))"], {
    localSearch: "none",
  });
  expect(answers).toEqual(["sat"]);
  expect(statistics.gates).toBeLessThan(10);
});

test("abstraction bounds a 256-bit remainder without its circuit", () => {
  const { answers, statistics } = solved(256, ["(bvugt (bvurem x y) x)"]);
  expect(answers).toEqual(["unsat"]);
  expect(statistics.lemmas).toBeGreaterThan(0);
  expect(statistics.expansions).toBeUndefined();
});

const CYCLE = ["(bvult x y)", "(bvult y x)"];
const SQUARES = range(5).map((i) => `(bvugt (bvmul z z) (bvadd x (_ bv${i} 16)))`);

test("assertion abstraction leaves out what no model breaks", () => {
  const assertions = [...CYCLE, "(bvule (bvmul (bvmul z z) (bvand x y z)) (bvor x y (bvnot z)))"];
  const [lazy, eager] = [1, 0].map((assertionAbstraction) =>
    solved(16, assertions, { assertionAbstraction }),
  );
  expect([lazy.answers, eager.answers]).toEqual([["unsat"], ["unsat"]]);
  expect(lazy.statistics.gates).toBeLessThan(eager.statistics.gates);
});

test.each([
  ["a small model in the first round", ["(bvult x y)", "(= (bvmul x y) (_ bv6 16))"], "sat", 1],
  ["a refutation in the first round", [...CYCLE, ...SQUARES], "unsat", 1],
  ["a large model later", ["(bvslt (_ bv1000 16) x)", "(bvslt x y)"], "sat", 2],
])("width approximation finds %s", (_, assertions, answer, leastRounds) => {
  const { answers, statistics } = solved(16, assertions, { approximateWidths: true });
  expect(answers).toEqual([answer]);
  expect(Math.min(2, statistics.approximations)).toBe(leastRounds);
});

test.each(["propagation", "score"])(
  "%s search alone finds a model, and never a refutation",
  (localSearch) => {
    const options = { localSearch, localSearchOnly: true, localSearchSteps: 200_000 };
    const assertions = [
      "(bvult x y)",
      "(bvult y (bvadd x z))",
      "(= (bvand z (_ bv255 64)) (_ bv77 64))",
    ];
    const { answers, statistics } = solved(64, assertions, options);
    expect(answers).toEqual(["sat"]);
    expect(statistics.gates).toBe(0);
    const cycle = `${declared(8)}(assert (and ${CYCLE.join(" ")}))(check-sat)`;
    expect(runScript(cycle, { ...options, localSearchSteps: 2000 }).answers).toEqual(["unknown"]);
  },
);

test.each([
  ["one by one", (definitions, checks) => definitions.map((text, i) => text + checks[i])],
  ["all at first", (definitions, checks) => [...definitions, ...checks]],
])("a chain of definitions given %s costs in proportion to its length", (_, arrange) => {
  const size = (length) => {
    const definitions = range(length).map(
      (i) => `${declared(32, [`x${i + 1}`])}(assert (= x${i + 1} (bvadd x${i} #x00000002)))`,
    );
    const checks = range(length).map(
      (i) => `(push)(assert (= x${i + 1} (bvadd x0 #x00000001)))(check-sat)(pop)`,
    );
    return certified(declared(32, ["x0"]) + arrange(definitions, checks).join("")).certificate
      .length;
  };
  expect(size(100) / size(25)).toBeLessThan(5);
});

test("the first check's scoped assertions are gone after their pop", () => {
  const problem = `${declared(8)}(assert (bvult x y))(push)(assert (bvult y x))(check-sat)(pop)(check-sat)`;
  expect(certified(problem).answers).toEqual(["unsat", "sat"]);
});
