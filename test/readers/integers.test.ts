// Both programs read integers alike, and pass over unused names of the theories that they lack.
import { describe, expect, test } from "vitest";
import { run } from "../../solver/test/formats-support";
import { checkerRefusal, solveAndCheck, solverRefusal, spelt } from "./support";

function verdict(script: string) {
  const { error, answers, verified } = solveAndCheck(spelt(`${script} (check-sat)`));
  expect(error).toBeUndefined();
  expect(verified).toEqual(answers);
  return answers.join(" ");
}

function expectBothToRefuse(script: string, reason: string) {
  expect(solverRefusal(spelt(script))).toContain(reason);
  expect(checkerRefusal(spelt(script))).toBeDefined();
}

describe("a name that needs a missing theory", () => {
  const UNUSED = [
    "(declare-const r Real)",
    "(declare-fun r (Int String) Bool)",
    "(define-fun r ((x Int)) Int (let ((y x)) (forall ((z Int)) (to_int (/ (to_real y) 2.0)))))",
    "(define-const r Bool (fp.isNaN ((_ to_fp 8 24) #x00000000)))",
    "(define-sort F () Float32) (declare-const r (Array F F))",
    "(declare-const s Real) (define-fun r () Bool (= s s))",
    "(declare-const r Bool) (declare-const r Real)",
  ];

  test.each(UNUSED)("is no error while it is not used: %s", (start) => {
    expect(verdict(`${start} (declare-const y Int) (assert (< y y))`)).toBe("unsat");
    expect(verdict(`${start} (assert (let ((r 1)) (= r 1)))`)).toBe("sat");
  });

  test.each(UNUSED)("is refused where it is used: %s", (start) => {
    for (const use of ["r", "(r 1)", "(as r Bool)"]) {
      expectBothToRefuse(`${start} (assert ${use})`, "r cannot be used: tsbtor lacks the theory");
    }
  });

  test("is forgotten with its level", () => {
    const start = "(push) (declare-const r Real) (define-sort S () Real) (pop)";
    expect(verdict(`${start} (define-sort S () Bool) (declare-const r S) (assert r)`)).toBe("sat");
  });

  test.each([
    ["(define-fun r () Bool (and (! true :named n) (< 0.5 1.5)))", "theory of reals"],
    ["(define-fun r () Bool (and (< 0.5 1.5) (! true :named n)))", "theory of reals"],
    ["(define-fun-rec r ((x Real)) Bool (not (r x)))", "theory of reals"],
    ["(declare-const r Real) (assert (! true :named r))", "already declared"],
    ["(define-sort S () Real) (declare-sort S 0)", "already declared"],
    ["(declare-const r Real", "the input ends"],
    ["(declare-const r Raal)", "unknown sort"],
  ])("is an error in %s", expectBothToRefuse);

  test("withholds sat in a dialogue, once an assertion has been refused for it", () => {
    const { lines } = run("(declare-const s String) (assert (distinct s s)) (check-sat)");
    expect(lines).toEqual([expect.stringContaining("theory of strings"), "unknown"]);
  });
});

test.each([
  ["(assert (not ((_ divisible 18446744073709551616) 36893488147419103232)))", "unsat"],
  ["(assert (distinct (rem 7 (- 2)) (- 1)))", "unsat"],
  ["(assert (distinct (rem (- 7) 2) 1))", "unsat"],
  ["(declare-const x Int) (assert (distinct (rem x 0) (mod x 0)))", "unsat"],
  ["(assert (not (implies false false false)))", "unsat"],
  [`(assert (= (+ 1 ${"9".repeat(20_000)}) 1${"0".repeat(20_000)}))`, "sat"],
  ["(set-logic QF_LRA) (reset) (assert (< 1 2))", "sat"],
  ["(set-logic QF_LIRA) (assert (< 1 2))", "sat"],
  ["(define-fun mod () Int (mod 7 4)) (assert (distinct (mod mod 2) 1))", "unsat"],
  ["(assert (distinct -5 (- 5)))", "unsat"],
  ["(declare-const -5 Int) (assert (= |-5| 5))", "sat"],
])("script %# is read alike", (script, answer) => {
  expect(verdict(script)).toBe(answer);
});

test.each([
  ["(set-logic QF_LRA) (assert (< 1 2))", "1 is a real in this logic"],
  ["(set-logic QF_RDL) (assert (< 1 2))", "theory of reals"],
  ["(assert ((_ divisible 0) 1))", "must be positive"],
  ["(assert ((_ divisible 2 3) 1))", "closing parenthesis after the index"],
  ["(assert ((_ divisible 2) #b1))", "Int is expected"],
  ["(assert (< -0.5 0))", "theory of reals"],
  ["(declare-const -5 Int) (assert (= -5 5))", "solvers differ"],
  ["(declare-const abs (Array Int Int)) (assert (= (abs 1) 2))", "solvers differ"],
  ["(assert (let ((mod 3)) (= (mod 7 4) mod)))", "cannot be applied"],
  ["(check-sat) (exit", "the input ends"],
  ["(set-info)", "expected a keyword"],
])("both refuse %s", expectBothToRefuse);

test("a numeral beyond the limit is refused before it is converted", () => {
  expect(solverRefusal(`(assert (= 0 ${"7".repeat(5_000_001)}))`)).toContain("more digits");
});

test.each([
  "(declare-fun div (B4 B4) B4) (declare-const mod B4) (assert (distinct (div mod mod) mod))",
  "(define-fun abs ((x B4)) B4 (bvneg x)) (assert (= (abs #x1) #xf))",
  "(define-fun + ((x B4) (y B4)) B4 (bvadd x y)) (assert (= (+ #x1 #x1) #x2))",
  "(declare-fun < (B4 B4) Bool) (assert (< #x1 #x1))",
  "(declare-const rem (Array B4 B4)) (assert (= (rem #x1) #x2))",
  "(define-fun implies ((p Bool) (q Bool)) Bool (and p q)) (assert (not (implies false true)))",
  "(define-sort Int () B4) (declare-const x Int) (assert (= x #x1))",
  "(define-sort Of (Int) (Array Int Int)) (declare-const a (Of B4)) (assert (= (select a #x1) #x1))",
  "(declare-sort Int 0) (declare-fun - (Int) Int) (declare-const x Int) (assert (distinct x (- x)))",
])("a script may give the names of integers its own meaning: %s", (script) => {
  expect(verdict(script)).toBe("sat");
});
