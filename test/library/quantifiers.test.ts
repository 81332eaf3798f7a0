// Problems over wide words, where trying value after value would never end.
import { expect, test } from "vitest";
import { check, describeRejection } from "../../checker/src/index";
import { type Options, runScript, type ScriptResult } from "../../solver/src/api/index";

const DECLARATIONS = `(define-sort W () (_ BitVec 32))
  (declare-const a W) (declare-const b W) (declare-const c W)
  (declare-const m (Array W W)) (declare-const n (Array W W))
  (declare-fun f (W) W) (declare-fun g (W W) W)`;

/** Solves and checks a script in which `#7` is a word. */
function solved(commands: string, options: Partial<Options> = {}): ScriptResult {
  const problem = DECLARATIONS + commands.replace(/#(\d+)/g, "(_ bv$1 32)");
  const result = runScript(problem, { produceProofs: true, lemmaLimit: 300, ...options });
  expect(result.errors).toEqual([]);
  expect(result.answers).not.toContain("unknown");
  const { sections, rejection } = check(result.certificate!, { problem, expect: "any" });
  expect(rejection && describeRejection(rejection)).toBeUndefined();
  expect(sections).toEqual(result.answers);
  return result;
}

test.each<[Options["quantifiers"], string, answer: string, used: string, formula: string]>([
  [
    "inversion",
    "solves an inequality",
    "unsat",
    "instances by inversion",
    "(and (distinct b #0) (forall ((x W)) (bvuge (bvadd x a) b)))",
  ],
  [
    "inversion",
    "solves for an array",
    "unsat",
    "instances by inversion",
    "(forall ((r (Array W W))) (distinct (select r a) (bvadd b c)))",
  ],
  [
    "inversion",
    "matches applications",
    "unsat",
    "instances by matching",
    "(and (forall ((x W) (y W)) (= (g x y) (g y x))) (distinct (f (g a b)) (f (g b a))))",
  ],
  [
    "inversion",
    "matches the index at which arrays differ",
    "unsat",
    "instances by matching",
    "(and (forall ((i W)) (= (select m i) (select n i))) (distinct m n))",
  ],
  [
    "inversion",
    "selects terms for a body that has a quantifier",
    "unsat",
    "instances by selection",
    `(and (forall ((x W)) (exists ((y W)) (bvult (g x y) (f x))))
       (forall ((y W)) (bvuge (g a y) (f a))))`,
  ],
  [
    "inversion",
    "selects the row that a store overwrites",
    "unsat",
    "instances by selection",
    `(exists ((heap (Array W (Array W W))))
       (and (= (f b) #0) (forall ((k W) (r (Array W W)))
         (=> (= (f k) #0) (distinct heap (store heap k r))))))`,
  ],
  [
    "synthesis",
    "finds an instance that is no subterm",
    "unsat",
    "instances by synthesis",
    "(forall ((x W)) (distinct (bvadd (bvmul a c) (bvmul b c)) (bvmul x c)))",
  ],
  [
    "synthesis",
    "finds a Skolem function",
    "sat",
    "instances by synthesis",
    "(forall ((x W) (z W)) (exists ((y W)) (= (bvadd (bvand y x) (bvor y x)) z)))",
  ],
  [
    "synthesis",
    "finds a function that no formula defines",
    "sat",
    "models by synthesis",
    "(forall ((x W)) (=> (bvult x (bvnot #0)) (bvugt (f x) x)))",
  ],
  [
    "all",
    "keeps an equation between arrays while it changes one",
    "sat",
    "models by synthesis",
    `(and (forall ((i W)) (= (select m i) #7)) (= (select n #4) #5)
       (or (= n (store m a b)) (= n m)))`,
  ],
  [
    "all",
    "finds a sorted array",
    "sat",
    "models by synthesis",
    `(and (= (select m #5) #9) (= (select m #50) #19)
       (forall ((i W) (j W)) (=> (bvule i j) (bvule (select m i) (select m j)))))`,
  ],
  [
    "bdd",
    "reads off a Skolem function that has no short term",
    "sat",
    "instances by diagrams",
    "(forall ((x W)) (exists ((y W)) (= (bvxor y (bvshl (bvadd y #5) #1)) x)))",
  ],
  [
    "bdd",
    "finds a model of a product at a small effective width",
    "sat",
    "models by diagrams",
    "(and (bvsgt a #1) (bvsgt b #1) (forall ((x W)) (or (bvuge x #9) (bvult x (bvmul a b)))) (forall ((x W)) (bvule (bvand x (bvor a b)) #7)))",
  ],
])("%s %s", (quantifiers, _, answer, used, formula) => {
  const { answers, statistics } = solved(`(assert ${formula}) (check-sat)`, { quantifiers });
  expect(answers).toEqual([answer]);
  expect(statistics[used]).toBeGreaterThan(0);
});

test("equality resolution and miniscoping leave nothing to instantiate", () => {
  const { answers, statistics } = solved(`(assert (forall ((x W) (y W)) (exists ((z W))
    (=> (and (= x (bvmul a b)) (= (bvadd y x) c)) (and (= z (bvadd x y)) (distinct z c))))))
    (check-sat)`);
  expect(answers).toEqual(["unsat"]);
  expect(statistics.lemmas).toBeUndefined();
});

test("patterns are accepted, and quantified formulas have values", () => {
  const { output } = solved(`(declare-const p Bool)
    (assert (forall ((x W)) (! (= (f x) (bvadd x #1)) :pattern ((f x)))))
    (assert (= p (forall ((x W)) (bvuge x a))))
    (assert (= (f a) #8))
    (check-sat)
    (get-value (p (f #15) (exists ((x W)) (= (f x) a))))`);
  expect(output).toMatch(/\(p false\).*#b0{27}10000\).*true\)\)/s);
});

test("a block of many variables and a deep alternation use no deep recursion", () => {
  const names = Array.from({ length: 150 }, (_, i) => `v${i}`);
  const chain = names.slice(1).map((name, i) => `(= ${name} (bvadd v${i} #1))`);
  const block = `(forall (${names.map((name) => `(${name} W)`).join("")})
    (=> (and ${chain.join(" ")}) (distinct v0 v149)))`;
  const deep = names.reduce(
    (inner, name) => `(not (forall ((${name} Bool)) (and (or ${name} (= a b)) ${inner})))`,
    "(= a c)",
  );
  expect(solved(`(assert ${block}) (assert ${deep}) (check-sat)`).answers).toEqual(["sat"]);
});

test("the proof of a long run of variables grows about as the run does", () => {
  const size = (count: number): number => {
    const names = Array.from({ length: count }, (_, i) => `v${i}`);
    const binders = names.map((name) => `(${name} Bool)`).join("");
    const parity = `(xor ${names.join(" ")})`;
    const { answers, certificate } = solved(
      `(assert (forall (${binders}) (or ${parity} (= a b)))) (assert (distinct a b)) (check-sat)`,
    );
    expect(answers).toEqual(["unsat"]);
    return certificate!.length;
  };
  expect(size(200) / size(100)).toBeLessThan(3);
});
