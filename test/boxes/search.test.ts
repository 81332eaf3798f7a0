// Integers as bits alone, on problems that each need one of its means.
import { expect, test } from "vitest";
import { runScript } from "../../solver/src/api/index";
import { certified } from "../integers/support";

const ONLY = { integersAsBits: "only" } as const;

const DECLARATIONS = `
  (declare-const x Int) (declare-const y Int) (declare-const z Int) (declare-const p Bool)
  (declare-const v (_ BitVec 8)) (declare-const w (_ BitVec 8)) (declare-fun f (Int Int) Int)
  (declare-const a (Array Int Int)) (declare-const b (Array Int Int))
  (declare-const m (Array (_ BitVec 8) (_ BitVec 8)))
  (declare-sort U 0) (declare-const u U) (declare-fun g (Int) U)`;

function scriptOf(assertions: string[]): string {
  return [DECLARATIONS, ...assertions.map((it) => `(assert ${it})`), "(check-sat)"].join("\n");
}

function solved(assertions: string[]) {
  const { answers, statistics } = certified(scriptOf(assertions), {
    ...ONLY,
    conflictLimit: 50_000,
  });
  expect(statistics["answers by integers as bits"]).toBe(1);
  return { answer: answers[0], statistics };
}

test.each([
  ["three cubes", "(= (+ (* x x x) (* y y y) (* z z z)) 29)", "(< x 0)"],
  ["large values", "(= (* x y) 1000003)", "(> x 1)"],
  ["a value far from zero", "(< x (- 1000000000000))", "(= (mod (* x x) 7) 2)"],
  ["a value behind a disjunction", "(or (> (* x y) 5000) (< (* x y) (- 5000)))"],
  ["bounded operands of a division by zero", "(<= 0 x 3)", "(<= (- 2) y 2)", "(> (div x y) 50)"],
  ["division by zero", "(= (div x y) 7)", "(= (mod x y) (- 2))", "(= (* x x) 9)"],
  ["a function", "(= (* (f x y) (f y x)) 35)", "(> (f x x) 100)", "(= (f x y) (+ x 1))"],
  ["arrays", "(distinct a b)", "(= (store a x (* y y)) (store b 3 49))", "(< (select b x) y 0)"],
  [
    "a constant array",
    "(= (store ((as const (Array Int Int)) 4) x y) a)",
    "(= (* (select a 9) x) 45)",
  ],
  ["a declared sort", "(distinct u (g x) (g (* x x)) (g y))", "(< x 0 y)"],
  [
    "vectors",
    "(= (ubv_to_int (bvmul v w)) (* x x))",
    "(= (select m ((_ int_to_bv 8) x)) v)",
    "(< x (- 9))",
  ],
])("a box holds a model with %s", (_, ...assertions) => {
  expect(solved(assertions).answer).toBe("sat");
});

test.each([
  ["bounds on every variable", "(< 1 x 40)", "(< 1 y 40)", "(= (* x y) 1009)"],
  ["offsets", "(<= 260 x 263)", "(<= (- 1003) y (- 1000))", "(= (mod (+ (* 4 x) (* 8 y)) 2) 1)"],
  ["bounds from a product", "(> x 1)", "(> y 1)", "(= (* x y) 211)"],
  ["bounds from a negative product", "(> x 1)", "(< y (- 1))", "(= (* x y) (- 211))"],
  ["bounds from squares", "(= (+ (* x x) (* y y) (* z z)) 112)"],
  ["bounds through a chain", "(<= 0 x y z 9)", "(= (+ (* x y z) 1) (* 2 x y))", "(> x 1)"],
  [
    "bounds from a disjunction",
    "(or (= x 3) (= x 5))",
    "(ite p (<= 2 y 4) (= y 8))",
    "(= (* x y) 25)",
  ],
  [
    "a variable that it does not need",
    "(< 1 x 20)",
    "(< 1 y 20)",
    "(= (* x y) 101)",
    "(> (* z z) x)",
  ],
  ["a positive divisor", "(<= 1 y 9)", "(<= (- 30) x 30)", "(> (* y (div x y)) x)"],
  [
    "a divisor of either sign",
    "(<= (- 4) y 4)",
    "(distinct y 0)",
    "(<= (- 9) x 9)",
    "(< (mod x y) 0)",
  ],
  ["bounded reads", "(< 1 (select a x) 9)", "(< 1 (f x y) 9)", "(= (* (select a x) (f x y)) 22)"],
  ["vectors", "(bvult v #x10)", "(= (* (ubv_to_int v) (ubv_to_int v)) (+ 2 (* 4 (ubv_to_int w))))"],
  [
    "a divisor that may be zero",
    "(<= (- 4) y 4)",
    "(<= (- 9) x 9)",
    "(or (and (> y 0) (>= (mod x y) y)) (and (< y 0) (> (div (div x y) y) 9)))",
  ],
  ["a remainder of a polynomial", "(distinct (mod (- (* x x x) x) 6) 0)"],
  ["an equation without solutions modulo 9", "(= (+ (* x x x) (* y y y) (* z z z)) 40)"],
])("a refutation is certified with %s", (_, ...assertions) => {
  expect(solved(assertions).answer).toBe("unsat");
});

test("empty boxes do not hide the model that lies beyond them", () => {
  const { answer, statistics } = solved(["(= (* x x) (+ (* 61 y) 1))", "(> (* y y) 100000000)"]);
  expect(answer).toBe("sat");
  expect(statistics.boxes).toBeGreaterThan(5);
});

test.each([
  ["has no solution", "(< x y)", "(< y z)", "(< z x)"],
  ["has solutions beyond every box", `(or (> x ${2n ** 700n}) (< x (- ${2n ** 700n})))`],
  ["is bounded on one side only", "(<= 0 x)", `(or (> x ${2n ** 700n}) (> (* (- 1) x) (abs y)))`],
])("refuted boxes give no answer to a problem that %s", (_, ...assertions) => {
  const { answers, statistics } = runScript(scriptOf(assertions), {
    ...ONLY,
    conflictLimit: 20_000,
  });
  expect(answers).toEqual(["unknown"]);
  expect(statistics.boxes).toBeGreaterThan(5);
});

test("the bounds of a popped scope are forgotten", () => {
  const { answers } = certified(
    `${DECLARATIONS} (assert (= (* x y) 221)) (assert (< 1 x y))
    (push) (assert (< x 13)) (check-sat) (pop) (check-sat)
    (check-sat-assuming ((< y 17))) (check-sat-assuming ((< y 18)))`,
    ONLY,
  );
  expect(answers).toEqual(["unsat", "sat", "unsat", "sat"]);
});

test("a core names the bounds that gave widths to its variables, and no others", () => {
  const named = Object.entries({
    x: "(< 1 x 12)",
    y: "(< 1 y 12)",
    z: "(<= 0 z 5)",
    product: "(or (= (* x y) 26) (= (* x y) 34))",
  }).map(([name, formula]) => `(assert (! ${formula} :named ${name}-goal))`);
  const { output } = certified(
    `(set-option :produce-unsat-cores true) ${DECLARATIONS} ${named.join("")} (check-sat) (get-unsat-core)`,
    ONLY,
  );
  expect(output.match(/\w+(?=-goal)/g)?.sort()).toEqual(["product", "x", "y"]);
});

test("by default it runs beside the simplex", () => {
  const cubes = scriptOf(["(= (+ (* x x x) (* y y y) (* z z z)) 785)"]);
  expect(certified(cubes).statistics["answers by integers as bits"]).toBe(1);
  const easy = certified(scriptOf(["(< x y)", "(< y z)", "(< z x)"]));
  expect(easy.statistics.boxes).toBeUndefined();
});
