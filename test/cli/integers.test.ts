// What a script sees of integers: values, models, optima and recursive definitions.
import { describe, expect, test } from "vitest";
import { solveAndCheck } from "../readers/support";

function replies(script: string): string[] {
  const { lines, answers, verified } = solveAndCheck(script);
  if (!answers.includes("unknown")) expect(verified).toEqual(answers);
  return lines.map((line) => line.replace(/\s+/g, " "));
}

const XY = "(declare-const x Int) (declare-const y Int)";

describe("a model", () => {
  test("writes negative numbers as SMT-LIB does, also in arrays and functions", () => {
    const script = `(declare-fun f (Int) Int) (declare-const a (Array Int Int))
      (assert (= (f (- 3)) (select a (- 9)) (- 4))) (check-sat) (get-model)`;
    expect(replies(script)[1]).toBe(
      "( (define-fun f ((x0 Int)) Int (ite (= x0 (- 3)) (- 4) 0)) " +
        "(define-fun a () (Array Int Int) (store ((as const (Array Int Int)) 0) (- 9) (- 4))) )",
    );
  });

  test("gives the quotient and the remainder by zero that it chose", () => {
    const script = `(declare-const mod0 Bool) (assert (and mod0 (= (div 1 0) 7) (= (mod 1 0) (- 2))))
      (check-sat) (get-value ((div 1 0) (mod 1 0))) (get-model)`;
    expect(replies(script).slice(1)).toEqual([
      "(((div 1 0) 7) ((mod 1 0) (- 2)))",
      "( (define-fun mod0 () Bool true) (define-fun div0 ((x0 Int)) Int (ite (= x0 1) 7 0)) " +
        "(define-fun mod0! ((x0 Int)) Int (ite (= x0 1) (- 2) 0)) )",
    ]);
  });

  test("does not mention a division whose divisor is not zero", () => {
    const script = "(declare-const x Int) (assert (and (> x 6) (= (div 7 x) 1))) (check-sat)";
    expect(replies(`${script} (get-model)`)[1]).toBe("( (define-fun x () Int 7) )");
  });
});

describe("an integer objective", () => {
  test("has a certified optimum, however far away", () => {
    const script = `${XY} (assert (<= (* 3 x) (- 1${"0".repeat(24)}))) (assert (> y (- x)))
      (maximize x) (minimize y) (check-sat) (get-objectives)`;
    const digits = "3".repeat(23);
    expect(replies(script)).toEqual(["sat", `(objectives (x (- ${digits}4)) (y ${digits}5) )`]);
  });

  test.each(["maximize", "minimize"])("without a bound is unknown, for %s", (direction) => {
    const script = `${XY} (assert (= x (* 2 y))) (push) (${direction} x) (check-sat)
      (get-info :reason-unknown) (pop) (check-sat)`;
    expect(replies(script)).toEqual(["unknown", "(:reason-unknown unbounded)", "sat"]);
  });
});

test("a recursive function over integers is unfolded", () => {
  const sum = "(define-fun-rec sum ((n Int)) Int (ite (<= n 0) 0 (+ n (sum (- n 1)))))";
  const script = `${sum} ${XY} (push) (assert (distinct (sum 5) 15)) (check-sat) (pop)
    (assert (<= 0 x 3)) (assert (> (sum x) 6)) (check-sat)`;
  expect(replies(script)).toEqual(["unsat", "unsat"]);
});
