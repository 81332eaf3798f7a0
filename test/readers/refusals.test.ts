// Texts that are ill sorted, or that solvers read differently, get no verdict from either program.
import { describe, expect, test } from "vitest";
import { check } from "../../checker/src/index";
import { caseFile, checkerRefusal, solveAndCheck, spelt } from "./support";

const HEAD = `(declare-sort U 0) (declare-sort V 0) (declare-const u U) (declare-const v V)
  (declare-const p Bool) (declare-const b B1) (declare-const x B4) (declare-const w B32)
  (declare-const a (Array B4 Bool)) (declare-fun f (B4 B4) Bool) (declare-const m (Array B4 B4 Bool))`;

const script = (commands: string): string => spelt(`${HEAD} ${commands} (check-sat)`);

function expectRefused(commands: string, reason = /./): void {
  expect(solveAndCheck(script(commands)).error).toMatch(reason);
  expect(checkerRefusal(script(commands))).toBeDefined();
}

test.each([
  ["backslash-in-symbol", /backslash before a bar/],
  ["block-comment-in-set-info", /start of a comment/],
  ["exit-after-lone-cr", /one kind of line end/],
  ["function-named-const", /one meaning of const/],
  ["order-on-declared-sort", /expected a bit-vector, found U/],
])("the certificate for %s is not verified", (name, reason) => {
  const problem = caseFile(`trust/${name}.smt2`);
  const proof = caseFile(`trust/${name}.lfsc`);
  expect(check(proof).ok).toBe(true);
  expect(() => check(proof, { problem })).toThrow(reason);
});

describe("ill sorted or ill formed:", () => {
  test.each([
    "b",
    "(= p b)",
    "(and p b)",
    "(not b)",
    "(= b (bvnot p))",
    "(= (concat p x) (concat b x))",
    "(= b ((_ extract 0 0) p))",
    "(bvcomp x x)",
    "(= b (bvult x x))",
    "(ite b p p)",
    "(= x (bvite p x x))",
    "(bvite b p p)",
    "(forall ((y B4)) b)",
    "(as b Bool)",
    "(= u v)",
    "(= u w)",
    "(= w (bvadd u u))",
    "(= w ((_ zero_extend 0) u))",
    "(= u (ite p u v))",
    "(= a (store a x b))",
    "(= a ((as const (Array B4 B1)) b))",
    "(= a ((as const (Array B4 Bool)) b))",
    "(= (f x) (f x))",
    "(= (select m x) a)",
    "(= m (store m x a))",
    "(= f (store f x x p))",
    "(= m ((as const (Array B4 B4 Bool)) a))",
    "((as f B1) x x)",
    "(@ f x x x)",
    "(=> p)",
    "((_ not) p)",
    "((store a x p) x)",
    "(let () p)",
    "(! p named)",
    "(! p :named x)",
  ])("%s", (formula) => expectRefused(`(assert ${formula})`));

  test.each([
    "(define-fun d () Bool b)",
    "(define-fun d ((y U)) B32 y)",
    "(define-sort S (T T) T)",
    "(declare-const true Bool)",
    "(declare-fun = (B4 B4) Bool)",
    "(declare-fun a (B4) Bool)",
    "(declare-const |x\\2| Bool)",
    "(declare-const p B4) (assert (= p p))",
    "(declare-fun f (B4 B4) B1) (assert (= (f x x) (f x x)))",
    "(declare-fun f (B1) Bool) (assert (f p))",
  ])("%s", (commands) => expectRefused(commands));
});

describe("read differently by solvers:", () => {
  test.each<[string, RegExp]>([
    ["(set-info :source |a\\|)", /backslash before a bar/],
    ["(set-info :source a#|b|)", /start of a comment/],
    ["(assert (! p :note #|a|))", /start of a comment/],
    ["(assert (= x (bvxnor x)))", /at least 2 operands/],
    ["(declare-fun extract (B4) B4) (assert (= x ((_ extract 3 0) x)))", /solvers differ/],
    ["(assert (let ((const a)) ((as const Bool) x)))", /solvers differ/],
    ["(assert (let ((not (lambda ((q Bool)) q))) (not p)))", /solvers differ/],
    ["(assert (select a (! x :named select)))", /solvers differ/],
    ["(declare-fun |!| (Bool) Bool) (assert (|!| p))", /solvers differ/],
    ["(define-sort S (U) U) (declare-const s (S Bool))", /solvers differ/],
    ["(define-sort S (Bool) Bool) (declare-const s (S U))", /solvers differ/],
    ["(declare-sort P 1) (declare-const s (P (-> U U)))", /solvers differ/],
    ["(declare-sort P 1) (declare-const s (P (Array U (Array U U U))))", /solvers differ/],
    ["(declare-sort P 1) (define-sort S (T) (-> T T)) (declare-const s (P (S U)))", /differ/],
    [
      "(declare-sort P 1) (declare-datatype D (par (T) ((d (e T))))) (declare-const s (P (D (-> U U))))",
      /solvers differ/,
    ],
    ["(declare-sort -> 2) (declare-const s (-> U U))", /cannot be named ->/],
  ])("%s", expectRefused);
});

describe("but read alike, and so verified:", () => {
  test.each([
    "(set-info :source |a\\b|)",
    '(set-info :source "a\\") (assert (! p :note "say ""#|"""))',
    "(set-info :source |#|) ; #|\n",
    "(declare-const const B4) (assert (= a ((as const (Array B4 Bool)) true)))",
    "(declare-const repeat B4) (assert (= x ((_ repeat 1) repeat)))",
    "(declare-fun bvite (Bool) Bool) (assert (bvite p))",
    "(declare-const |let| Bool) (assert |let|)",
    "(define-sort S (U) (Array U Bool)) (declare-const s (S U)) (assert (select s u))",
    "(assert (let ((true p)) (not true)))",
  ])("%s", (commands) => expect(solveAndCheck(script(commands)).verified).toEqual(["sat"]));

  test("a lone CR after the exit", () => {
    expect(solveAndCheck("(assert false)\n(check-sat)\n(exit)\r;").verified).toEqual(["unsat"]);
  });
});

describe("a theory that tsbtor lacks is named:", () => {
  test.each([
    ["(declare-const r (Array Real Bool)) (assert (= r r))", "reals"],
    ["(declare-const r (_ FloatingPoint 8 24)) (assert (= r r))", "floating point"],
    ["(declare-const s (Seq Bool)) (assert (= s s))", "sequences"],
    ["(declare-const s (Set String)) (assert (= s s))", "strings"],
    ["(assert (= 1.5 1.5))", "reals"],
    ['(assert (= "a" "a"))', "strings"],
    ["(assert (fp.isNaN (_ NaN 8 24)))", "floating point"],
    ["(assert (= (_ +oo 8 24) (_ NaN 8 24)))", "floating point"],
    ["(assert (= ((_ to_fp 8 24) w) w))", "floating point"],
    ["(assert (= RNE RTZ))", "floating point"],
    ["(assert (= (as set.empty (Set Bool)) p))", "sets"],
    ["(declare-datatype L ((e) (c (t L)))) (assert (= e e))", "recursive datatypes"],
  ])("%s", (commands, theory) => {
    expectRefused(commands, new RegExp(`lacks the theory of ${theory}"`));
  });
});

test("a refutation that takes two instances of a declared sort for one is not verified", () => {
  const sized = (first: string, second: string): string => `(declare-sort P 1)
    (declare-const a (P ${first})) (declare-const b (P ${first})) (assert (distinct a b))
    (assert (forall ((x (P ${second})) (y (P ${second}))) (= x y))) (check-sat)`;
  const nested = "(Array Int (Array Int Int))";
  const proof = caseFile("trust/one-sort-twice.lfsc");
  expect(check(proof, { problem: sized(nested, nested) }).ok).toBe(true);
  for (const other of ["(Array Int Int Int)", "(-> Int Int Int)"]) {
    expect(() => check(proof, { problem: sized(other, nested) })).toThrow(/only \(Array I E\)/);
  }
});
