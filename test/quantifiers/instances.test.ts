// Patterns, E-matching and instances over the integers. The counts of instances tell which technique
// has found a proof, and with how little.
import { describe, expect, test } from "vitest";
import { check } from "../../checker/src/index";
import { type Options, runScript, Solver } from "../../solver/src/api/index";

const DECLARATIONS = `(declare-sort U 0)
(declare-fun f (U) U)(declare-fun g (U) U)(declare-fun h (U U) U)
(declare-fun p (U) Bool)(declare-fun q (U) Bool)(declare-fun r (U U) Bool)(declare-fun mark (U) Bool)
(declare-const a U)(declare-const b U)(declare-const c U)
(declare-fun n (Int) Int)(declare-const i Int)(declare-const j Int)
(declare-const s (Array Int Int))(declare-const t (Array Int Int))`;

/** The certified answer to some assertions, and the instances that E-matching and the others made. */
function solve(assertions: readonly string[], options: Partial<Options> = {}) {
  const problem = `${DECLARATIONS}${assertions.map((it) => `(assert ${it})`).join("")}(check-sat)`;
  const all = { produceProofs: true, finiteModels: false, ...options };
  const { answers, errors, statistics, certificate } = runScript(problem, all);
  expect(errors).toEqual([]);
  if (answers[0] !== "unknown") {
    expect(check(certificate!, { problem, expect: "any" }).sections).toEqual(answers);
  }
  const counts = Object.entries(statistics).filter(([name]) => name.startsWith("instances by"));
  const total = (isMatched: boolean) =>
    counts
      .filter(([name]) => /conflicts|triggers/.test(name) === isMatched)
      .reduce((sum, [, count]) => sum + count, 0);
  return { answer: answers[0], matched: total(true), others: total(false) };
}

describe("patterns", () => {
  /** Only an instance at `a` refutes these. No trigger that could be inferred would match there. */
  const contradiction = "(and (p (f x)) (not (p (f x))) (q (g x)))";
  const marked = (pattern: string, body = "(and (p (f x)) (= (f x) b))") =>
    `(forall ((x U)) (! ${body} ${pattern}))`;
  const byOneMatch = { answer: "unsat", matched: 1, others: 0 };

  test("a pattern may name a function that the body does not have", () => {
    const facts = ["(mark a)", "(not (p b))"];
    expect(solve([marked(":pattern ((mark x))"), ...facts])).toEqual(byOneMatch);
    expect(solve([marked(":qid plain"), ...facts]).others).toBeGreaterThan(0);
  });

  test("each pattern is an alternative, and a multi-pattern needs all its terms", () => {
    const facts = ["(mark a)", "(mark c)", "(q c)", "(not (p b))"];
    expect(solve([marked(":pattern ((mark x) (q x))"), ...facts])).toEqual(byOneMatch);
    expect(solve([marked(":pattern ((g x)) :pattern ((q x))"), ...facts])).toEqual(byOneMatch);
  });

  test("a term under :no-pattern is not inferred", () => {
    const facts = ["(q (g a))", "(not (p b))"];
    const body = "(and (p (f x)) (= (f x) b) (r (g x) b))";
    expect(solve([marked(":qid plain", body), ...facts])).toEqual(byOneMatch);
    expect(solve([marked(":no-pattern (g x)", body), ...facts]).others).toBeGreaterThan(0);
  });

  test.each([
    ["miniscoping", "(forall ((y U) (x U)) (! (and (q y) BODY) :pattern ((mark x) (g y))))"],
    ["resolution", "(forall ((y U) (x U)) (! (=> (= y x) BODY) :pattern ((mark y) (mark x))))"],
    ["a negated exists", "(not (exists ((x U)) (! (not BODY) :pattern ((mark x)))))"],
    [
      "an outer existential",
      "(exists ((y U)) (and (q y) (forall ((x U)) (! (=> (q y) BODY) :pattern ((mark x))))))",
    ],
    ["a let", "(let ((m mark)) (forall ((x U)) (let ((z x)) (! BODY :pattern ((m z))))))"],
  ])("a pattern survives %s", (_, formula) => {
    const axiom = formula.replace("BODY", "(and (p (f x)) (= (f x) b))");
    expect(solve([axiom, "(mark a)", "(not (p b))"])).toEqual(byOneMatch);
  });

  test("an inner pattern keeps the term that an outer variable has taken", () => {
    const inner = "(forall ((x U)) (! (and (r y x) (= (f x) b) (p (f x))) :pattern ((r y x))))";
    const axiom = `(forall ((y U)) (! (=> (q y) ${inner}) :pattern ((q y))))`;
    const result = solve([axiom, "(q a)", "(r a c)", "(r b a)", "(r b b)", "(not (p b))"]);
    expect(result).toEqual({ answer: "unsat", matched: 2, others: 0 });
  });

  test("a text that the library parses keeps its patterns", () => {
    const solver = new Solver({ finiteModels: false });
    const axiom = marked(":pattern ((mark x))");
    solver.parse(`${DECLARATIONS}(assert ${axiom})(assert (mark a))(assert (not (p b)))`);
    solver.check();
    const sources = Object.keys(solver.statistics()).filter((it) => it.startsWith("instances"));
    expect(sources).toEqual(["instances by triggers"]);
  });

  test("a pattern follows an array that has been substituted", () => {
    const axiom = "(forall ((k Int)) (! (> (select s k) (n k)) :pattern ((select s k))))";
    const facts = ["(= s (store t i 5))", "(= (select s j) (n j))"];
    expect(solve([axiom, ...facts])).toMatchObject({ answer: "unsat", others: 0 });
  });

  test.each([
    ":pattern ((unknown x))",
    ":pattern ((f x x))",
    ":pattern ((! (f x) :named a))",
    ":pattern ((let ((y x)) (unknown y)))",
    ":pattern x",
    ":pattern ()",
    ":pattern (x true)",
    ":no-pattern 1.5",
    ":pattern",
  ])("%s is passed over", (attribute) => {
    expect(solve([marked(attribute, contradiction)]).answer).toBe("unsat");
    expect(solve([marked(attribute), "(not (p (f a)))"])).toEqual(byOneMatch);
  });
});

describe("matching", () => {
  test("is modulo the candidate's equalities", () => {
    const axiom = "(forall ((x U)) (! (p (f (g x))) :pattern ((f (g x)))))";
    const facts = ["(or (= b (g a)) (= b (g c)))", "(not (p (f b)))"];
    expect(solve([axiom, ...facts])).toEqual({ answer: "unsat", matched: 2, others: 0 });
  });

  test("solves an offset for its variable", () => {
    const axiom = "(forall ((k Int)) (! (= (n (+ k 1)) (* 2 k)) :pattern ((n (+ k 1)))))";
    const result = solve([axiom, "(distinct (n i) (- (* 2 i) 2))"]);
    expect(result).toEqual({ answer: "unsat", matched: 1, others: 0 });
  });

  test("takes a conflict before any instance that brings new terms", () => {
    const axioms = ["(forall ((x U)) (q (h (g x) b)))", "(forall ((x U)) (p (g x)))"];
    const result = solve([...axioms, "(r (g b) (g c))", "(not (p (g a)))"]);
    expect(result).toEqual({ answer: "unsat", matched: 1, others: 0 });
  });

  const loop = "(forall ((x U)) (! (=> (p x) (and (p (f x)) (p (g x)))) :pattern ((p x))))";

  test("is not kept from a proof by a loop", () => {
    const chain = "(forall ((k Int)) (! (=> (> k 0) (= (n k) (n (- k 1)))) :pattern ((n k))))";
    expect(solve([loop, chain, "(p a)", "(distinct (n 6) (n 0))"]).answer).toBe("unsat");
  });

  test("in a loop leaves turns to the model checks", () => {
    const axiom = "(forall ((k Int)) (or (<= k i) (>= k j)))";
    const result = solve([loop, axiom, "(p a)", "(< (+ i 1) j)"]);
    expect([result.answer, result.matched > 0]).toEqual(["unsat", true]);
  });

  test("passes by the axioms that do not matter", () => {
    const idle = Array.from({ length: 200 }, (_, k) => {
      return `(forall ((x Int) (y U)) (=> (r y y) (> (n (* x x)) ${k})))`;
    });
    const result = solve([...idle, "(forall ((x U)) (p (g x)))", "(not (p (g a)))"]);
    expect(result).toEqual({ answer: "unsat", matched: 1, others: 0 });
  });
});

describe("a variable over the integers", () => {
  test.each([
    ["unsat", "(< (+ i 1) j)", "(forall ((x Int)) (or (<= x i) (>= x j)))"],
    ["sat", "(< i j)", "(forall ((x Int)) (or (<= x i) (>= x j)))"],
    ["unsat", "true", "(forall ((x Int)) (distinct i (* 2 x) (+ 1 (* 2 x))))"],
    ["unsat", "true", "(forall ((x Int)) (=> (<= i x (+ i 5)) (distinct (mod x 5) 2)))"],
    ["unsat", "true", "(forall ((x Int)) (exists ((y Int)) (< x y i)))"],
    ["sat", "true", "(forall ((x Int)) (exists ((y Int)) (<= 0 (- x (* 2 y)) 1)))"],
    ["sat", "(= (n i) 7)", "(forall ((x Int)) (> (n x) x))"],
    ["sat", "(< (n i) (n j))", "(forall ((x Int) (y Int)) (=> (<= x y) (<= (n x) (n y))))"],
    ["unsat", "(<= 0 i 255)", "(forall ((x (_ BitVec 8))) (distinct (ubv_to_int x) i))"],
  ])("gives %s with %s and %s", (answer, ...assertions) => {
    expect(solve(assertions).answer).toBe(answer);
  });

  test("is given up, with no limit set, where instances lead nowhere", () => {
    const noRoot = "(forall ((x Int)) (not (< (- (* x x) 1) i (* (+ x 1) (+ x 1)))))";
    expect(solve([noRoot, "(>= i 0)"]).answer).toBe("unknown");
  });
});
