// Problems with declared sorts whose answers are known, each with its certificate verified.
import { describe, expect, test } from "vitest";
import { check, describeRejection } from "../../checker/src/index";
import { runScript, Solver, Sort } from "../../solver/src/api/index";
import { caseFile, checkerRefusal, solverRefusal, spelt } from "../readers/support";

function solve(problem: string) {
  const result = runScript(problem, { produceProofs: true, lemmaLimit: 20_000 });
  expect(result.errors).toEqual([]);
  expect(result.certificate, result.whyNoCertificate).toBeDefined();
  const { sections, rejection } = check(result.certificate!, { problem, expect: "any" });
  expect(rejection && describeRejection(rejection)).toBeUndefined();
  expect(sections).toEqual(result.answers);
  const text = Buffer.from(result.certificate!).toString();
  return { ...result, text, size: Number(/\(size \(Sort \|U\|\) (\d+)\)/.exec(text)?.[1]) };
}

const HEAD = `(declare-sort U 0) (declare-const a U) (declare-const b U) (declare-const c U)
  (declare-fun f (U) U) (declare-fun op (U U) U) (define-sort Set () (Array U Bool))`;

const checked = (commands: string) => solve(spelt(`${HEAD} ${commands} (check-sat)`));

test.each([
  ["easy-model", ["sat"]],
  ["group-of-five", ["unsat"]],
  ["no-quantifier", ["unsat", "unsat"]],
  ["one-instance", ["unsat"]],
  ["sort-with-parameter", ["sat"]],
  ["two-elements", ["sat"]],
])("%s.smt2 gives %j", (name, answers) => {
  expect(solve(caseFile(`sorts/${name}.smt2`).toString()).answers).toEqual(answers);
});

test("a row of diamonds takes a few lemmas each", () => {
  const count = 40;
  const diamonds = Array.from({ length: count }, (_, i) => {
    const through = (x: string) => `(and (= x${i} ${x}) (= ${x} x${i + 1}))`;
    return `(declare-const y${i} U) (declare-const z${i} U) (declare-const x${i + 1} U)
      (assert (or ${through(`y${i}`)} ${through(`z${i}`)}))`;
  });
  const script = `(declare-const x0 U) ${diamonds.join("")} (assert (distinct x0 x${count}))`;
  const { answers, statistics } = checked(script);
  expect(answers).toEqual(["unsat"]);
  expect(statistics.lemmas).toBeLessThan(30 * count);
});

test("congruence reaches through 5000 applications", () => {
  const nested = (x: string) => "(f ".repeat(5000) + x + ")".repeat(5000);
  const script = `(assert (or (= a b) (= (f c) c))) (assert (distinct (f c) c))
    (assert (distinct ${nested("a")} ${nested("b")}))`;
  expect(checked(script).answers).toEqual(["unsat"]);
});

test("a number may stand to the left of a choice between numbers", () => {
  expect(checked("(assert (= 3 (ite (= a b) 1 2)))").answers).toEqual(["unsat"]);
});

describe("arrays can tell the size of a sort", () => {
  const [none, all] = ["false", "true"].map((value) => `((as const Set) ${value})`);
  const two = `(assert (= (store (store ${none} a true) b true) ${all}))`;

  test("one store fills a sort of one value", () => {
    expect(checked(`(assert (= (store ${none} a true) ${all}))`).size).toBe(1);
  });

  test("two stores fill a sort of two values, and none of three", () => {
    expect(checked(`${two} (assert (distinct (f c) c))`).size).toBe(2);
    expect(checked(`${two} (assert (distinct c (f c) (op c c)))`).answers).toEqual(["unsat"]);
  });

  test("five different sets need three values", () => {
    const names = [1, 2, 3, 4, 5].map((i) => `s${i}`);
    const sets = names.map((name) => `(declare-const ${name} Set)`).join("");
    const different = `${sets} (assert (distinct ${names.join(" ")}))`;
    expect(checked(different).size).toBeGreaterThanOrEqual(3);
    expect(checked(`${different} ${two}`).answers).toEqual(["unsat"]);
  });

  test("one store fills an array that is indexed by maps into the sort, but none by sets", () => {
    const filled = (index: string) =>
      checked(`(define-sort T () (Array ${index} Bool)) (declare-const s ${index})
        (assert (= (store ((as const T) false) s true) ((as const T) true)))`);
    expect(filled("(Array Bool U)").size).toBe(1);
    expect(filled("Set").answers).toEqual(["unsat"]);
  });

  test("two stores fill an array that is indexed by the sets of one value", () => {
    const { size } = checked(`(define-sort T () (Array Set Bool))
      (declare-const s Set) (declare-const t Set)
      (assert (= (store (store ((as const T) false) s true) t true) ((as const T) true)))`);
    expect(size).toBe(1);
  });

  test("a sort is not empty", () => {
    expect(checked(`(assert (= ${none} ${all}))`).answers).toEqual(["unsat"]);
  });
});

describe("a finite model is found", () => {
  const all = (body: string) => `(assert (forall ((x U) (y U) (z U)) ${body}))`;

  test("of a cycle, though each instance brings a new term", () => {
    const short = "(or (= (f x) x) (= (f (f x)) x) (= (f (f (f x))) x))";
    expect(checked(all(`(not ${short})`)).size).toBeGreaterThanOrEqual(4);
  });

  test("of a semigroup that does not commute", () => {
    const associative = all("(= (op (op x y) z) (op x (op y z)))");
    const { answers } = checked(`${associative} (assert (distinct (op a b) (op b a)))`);
    expect(answers).toEqual(["sat"]);
  });

  test.each(["B32", "Int"])("with a quantifier over %s, and proved from its elements", (sort) => {
    const { answers, text } = checked(`(declare-fun at (${sort}) U) (assert (distinct a b))
      (assert (forall ((x U) (i ${sort})) (=> (= (at i) x) (distinct (f x) x))))`);
    expect(answers).toEqual(["sat"]);
    expect(text).toMatch(/^\(sat f\d+/m);
  });

  test("and a refutation names no element", () => {
    const { answers, text } = checked(`${all("(= (f (f x)) x)")} (assert (= (f a) (f b)))
      (assert (distinct a b))`);
    expect(answers).toEqual(["unsat"]);
    expect(text).not.toContain("(element");
  });
});

describe("sorts with parameters", () => {
  const BOXES = "(declare-sort Box 1) (declare-sort |a pair| 2)";

  test.each([
    ["(Box Bool)", "(Box B1)"],
    ["(Box (Box U))", "(Box U)"],
    ["(|a pair| U Set)", "(|a pair| Set U)"],
  ])("%s may have one value while %s has two", (small, large) => {
    const { answers } = checked(`${BOXES} (assert (forall ((x ${small}) (y ${small})) (= x y)))
      (assert (exists ((x ${large}) (y ${large})) (distinct x y)))`);
    expect(answers).toEqual(["sat"]);
  });

  test("a defined sort stands for its instance", () => {
    const { answers } = checked(`${BOXES} (define-sort Twice (T) (Box (Box T)))
      (assert (forall ((x (Twice Set)) (y (Box (Box (Array U Bool))))) (distinct x y)))`);
    expect(answers).toEqual(["unsat"]);
  });

  test.each([
    "(declare-const x Box)",
    "(declare-const x (Box Bool Bool))",
    "(declare-const x (Box Bool)) (declare-const y (Box Int)) (assert (= x y))",
    "(declare-sort Int 0) (declare-const x (Box Int))",
  ])("both readers refuse %s", (commands) => {
    expect(solverRefusal(BOXES + commands)).toBeDefined();
    expect(checkerRefusal(BOXES + commands)).toBeDefined();
  });
});

describe("the library", () => {
  const box = Sort.declared("Box", [Sort.bool]);

  function twoBoxes() {
    const solver = new Solver();
    const [x, y] = ["x", "y"].map((name) => solver.declare(name, box));
    const closed = solver.forall([box], (z) => z.eq(x).or(z.eq(y)));
    solver.assert(x.eq(y).not());
    return { solver, x, y, closed };
  }

  test("gives a model's size and values, and evaluates quantifiers in it", () => {
    const { solver, x, y, closed } = twoBoxes();
    solver.assert(closed);
    expect(solver.check()).toBe("sat");
    const model = solver.model();
    expect(model.size(box)).toBe(2);
    expect([model.value(x), model.value(y)].sort()).toEqual([0n, 1n]);
    expect(model.value(closed)).toBe(true);
    expect(model.value(solver.forall([box], (z) => z.eq(x)))).toBe(false);
    expect(model.valueText(x)).toMatch(/^\(as @Box_[01] \(Box Bool\)\)$/);
  });

  test("writes declared sorts as they are in SMT-LIB, and as bits only if that is safe", () => {
    const { solver, closed } = twoBoxes();
    expect(runScript(solver.dump("btor")).answers).toEqual(["sat"]);
    solver.assert(closed);
    expect(solve(solver.dump("smt2")).answers).toEqual(["sat"]);
    expect(() => solver.dump("btor")).toThrow(/size/);
  });
});
