// For a certificate of version 1, a declared sort is read as 32 bits. Where that could lose a model,
// the checker accepts no refutation. Version 2 has no such limit.
import { describe, expect, test } from "vitest";
import { check } from "../../checker/src/index";
import { readProblem } from "../../checker/src/problem/problem";
import { Terms } from "../../checker/src/term/terms";
import { Solver, Sort } from "../../solver/src/api/index";
import { caseFile, solveAndCheck, spelt } from "./support";

const HEAD = "(declare-sort U 0) (declare-const u U) (declare-const v U) (declare-const n B64)";
const MAPS = "(declare-fun g (B64) U) (declare-fun h (U) B64)";
const ONE_TO_ONE = "(= (h (g x)) x)";

/** Whether the size matters at the script's last check, in version 1. */
function matters(script: string): boolean {
  const text = spelt(`${HEAD} ${script} (check-sat)`);
  const terms = new Terms();
  terms.version.set(1);
  const checks = [...readProblem(text, terms)].filter(({ kind }) => kind === "check");
  return checks.at(-1)!.sizeMatters!;
}

/** Macros p0 to pN, each of which says what the one before says of two other numbers. */
function doubling(count: number, base: string, twice = (a, b) => `(and ${a} ${b})`): string {
  const macros = [`(define-fun p0 ((x B64)) Bool ${base})`];
  for (let i = 0; i < count; i++) {
    const body = twice(`(p${i} (bvadd x x))`, `(p${i} (bvnot (bvadd x x)))`);
    macros.push(`(define-fun p${i + 1} ((x B64)) Bool ${body})`);
  }
  return macros.join("\n");
}

test("the refutation of a one-to-one map from 64 bits is rejected", () => {
  const problem = caseFile("trust/macros-count-a-sort.smt2");
  const proof = caseFile("trust/macros-count-a-sort.lfsc");
  expect(check(proof, { problem }).rejection?.expected).toMatch(/size of a declared sort/);
});

describe("the size matters to", () => {
  const withLets = (a, b) => `(let ((a ${a}) (b ${b})) (and a b))`;
  test.each([
    ["doubling macros", `${MAPS} ${doubling(33, ONE_TO_ONE)} (assert (p33 n))`],
    ["macros with lets", `${MAPS} ${doubling(33, ONE_TO_ONE, withLets)} (assert (p33 n))`],
    [
      "macros over arrays",
      `(declare-const g (Array B64 U)) (declare-const h (Array U B64))
       ${doubling(33, "(= (select h (select g x)) x)")} (assert (p33 n))`,
    ],
    [
      "macros that only tell arrays apart",
      `(declare-fun g (B64) (Array U Bool)) (declare-fun h ((Array U Bool)) B64)
       ${doubling(33, ONE_TO_ONE)} (assert (p33 n))`,
    ],
    [
      "macros that read a macro's array",
      `(declare-const a (Array B64 U)) (declare-fun h (U) B64)
       (define-fun g ((b Bool)) (Array B64 U) a)
       ${doubling(33, "(= (h (g true x)) x)")} (assert (p33 n))`,
    ],
    [
      "macros that compose a map with itself",
      `(declare-fun s0 (U) U) ${Array.from(
        { length: 33 },
        (_, i) => `(define-fun s${i + 1} ((x U)) U (s${i} (s${i} x)))`,
      ).join("")} (assert (= (s33 u) v))`,
    ],
    [
      "many uses of a smaller macro, over several checks",
      `${MAPS} ${doubling(29, ONE_TO_ONE)} ${Array.from(
        { length: 9 },
        (_, i) => `(push) (assert (p29 (_ bv${i} 64))) (check-sat)`,
      ).join("")}`,
    ],
    [
      "a term that is named inside an unused macro",
      `${MAPS} ${doubling(33, ONE_TO_ONE)}
       (define-fun unused ((b Bool)) Bool (! (p33 n) :named all)) (assert all)`,
    ],
    ["a macro that is given to @", `${MAPS} ${doubling(1, ONE_TO_ONE)} (assert (@ p1 n))`],
    ["a binder and a map into the sort", `${MAPS} (assert (forall ((x B64)) ${ONE_TO_ONE}))`],
    [
      "a binder and a function that is partly applied",
      `(declare-fun g (B64 U) Bool) (declare-fun h ((-> U Bool)) B64)
       (assert (forall ((x B64)) (= (h (@ g x)) x)))`,
    ],
    ["a binder over the sort", "(assert (forall ((x U)) (= x u)))"],
    [
      "a constant array whose second index is the sort",
      "(declare-const a (Array Bool U Bool)) (assert (= a ((as const (Array Bool U Bool)) true)))",
    ],
  ])("%s", (_, script) => expect(matters(script)).toBe(true));
});

describe("the size does not matter to", () => {
  const signals = Array.from({ length: 200 }, (_, i) => {
    const body = `(xor (w${i} s) (w${Math.max(i - 1, 0)} s) (inner (part s)))`;
    return `(define-fun w${i + 1} ((s U)) Bool ${body})`;
  });
  test.each([
    ["a few doubling macros", `${MAPS} ${doubling(20, ONE_TO_ONE)} (assert (p20 n))`],
    ["doubling macros that are not used", `${MAPS} ${doubling(64, ONE_TO_ONE)}`],
    [
      "doubling macros that make no value of the sort",
      `${MAPS} ${doubling(64, "(= (h u) x)")} (assert (p64 n))`,
    ],
    [
      "macros that share their terms, as in a hierarchical design from Yosys",
      `(declare-sort V 0) (declare-fun part (U) V) (declare-fun inner (V) Bool)
       (define-fun w0 ((s U)) Bool (inner (part s))) ${signals.join("")} (assert (w200 u))`,
    ],
    [
      "a binder and a predicate on the sort",
      "(declare-fun p (B64 U) Bool) (assert (forall ((x B64)) (p x u)))",
    ],
  ])("%s", (_, script) => expect(matters(script)).toBe(false));
});

test("in version 2, a refutation is verified however many terms the macros make", () => {
  const script = (count) =>
    spelt(`${HEAD} ${MAPS} ${doubling(count, ONE_TO_ONE)}
      (define-const all Bool (p${count} n)) (assert (distinct u u)) (check-sat)`);
  expect(solveAndCheck(script(40)).verified).toEqual(["unsat"]);
});

test("the library refutes a problem however many terms its functions make", () => {
  const solver = new Solver();
  const [word, sort] = [Sort.bitVec(64), Sort.declared("U")];
  const g = solver.declare("g", Sort.fun([word], sort));
  const h = solver.declare("h", Sort.fun([sort], word));
  let p = solver.define([word], (x) => h.apply(g.apply(x)).eq(x));
  for (let i = 0; i < 40; i++) {
    const last = p;
    p = solver.define([word], (x) => last.apply(x.add(x)).and(last.apply(x.add(x).add(1))));
  }
  const n = solver.declare("n", word);
  p.apply(n);
  solver.assert(n.ult(0));
  expect(solver.check()).toBe("unsat");
});
