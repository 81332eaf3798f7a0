import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { check } from "../../checker/src";
import { problemOf } from "../../solver/src/formats/problem";
import { readScript } from "../../solver/src/formats/readers";
import { whole } from "../../solver/src/formats/text/encoding";
import { Source } from "../../solver/src/formats/text/source";
import { Terms } from "../../solver/src/term/terms";
import { Builder } from "../../solver/src/typed/builder";
import { replies, run } from "../../solver/test/formats-support";
import { certified } from "./support-commands";

const XY = "(declare-const x (_ BitVec 4))(declare-const y (_ BitVec 4))";
const optima = (text) => [...text.matchAll(/ (\d+)\)\n/g)].map((match) => Number(match[1]));

const FUNCTIONS = [
  ["x", (x) => x],
  ["y", (_, y) => y],
  ["(bvadd x y)", (x, y) => (x + y) & 15],
  ["(bvmul x y)", (x, y) => (x * y) & 15],
  ["(bvxor x #x8)", (x) => x ^ 8],
  ["(bvand x (bvnot y))", (x, y) => x & ~y],
] as const;

test("the optima are those that brute force finds", () => {
  const term = fc.constantFrom(...FUNCTIONS);
  const bounds = fc.array(fc.tuple(term, term, fc.nat(15)), { maxLength: 3 });
  const goals = fc.array(fc.tuple(fc.boolean(), term), { minLength: 1, maxLength: 3 });
  const property = fc.property(bounds, goals, (constraints, objectives) => {
    let points = Array.from({ length: 256 }, (_, i) => [i >> 4, i & 15]);
    let script = XY;
    for (const [[left, f], [right, g], k] of constraints) {
      script += `(assert (bvult ${left} (bvxor ${right} (_ bv${k} 4))))`;
      points = points.filter(([x, y]) => f(x, y) < (g(x, y) ^ k));
    }
    const expected = objectives.map(([up, [text, f]]) => {
      script += `(${up ? "maximize" : "minimize"} ${text})`;
      const best = (up ? Math.max : Math.min)(...points.map(([x, y]) => f(x, y)));
      points = points.filter(([x, y]) => f(x, y) === best);
      return best;
    });
    const [answer, values] = certified(`${script}(check-sat)(get-objectives)`);
    expect(answer).toBe(points.length > 0 ? "sat" : "unsat");
    if (answer === "sat") expect(optima(values)).toEqual(expected);
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

test("objectives belong to scopes, and hold under assumptions", () => {
  const ask = "(get-objectives)";
  const lines = certified(`${XY}(assert (bvult x y))(maximize x)(push)(assert (bvult y #x9))
    (minimize (bvnot y))(check-sat)${ask}(pop)(check-sat)${ask}(check-sat (= y #x3))${ask}
    (reset-assertions)(check-sat)${ask}`);
  expect(lines[1]).toBe("(objectives\n (x 7)\n ((bvnot y) 7)\n)");
  expect(lines.filter((line) => line !== "sat").map(optima)).toEqual([[7, 7], [14], [2], []]);
});

test.each([
  ["(assert (forall ((z (_ BitVec 4))) (bvule (bvand z x) #x6)))(maximize x)", 6],
  ["(maximize (ite (exists ((z (_ BitVec 4))) (= x (bvadd z z))) x #x0))", 14],
  [
    `(declare-const a (Array (_ BitVec 4) (_ BitVec 4)))(assert (bvugt (select a x) (select a y)))
     (minimize (select a x))`,
    1,
  ],
])("%s", (commands, best) => {
  expect(optima(certified(`${XY}${commands}(check-sat)(get-objectives)`)[1])).toEqual([best]);
});

test("only a bit-vector is an objective", () => {
  expect(replies("(maximize true)")[0]).toContain("must be a bit-vector");
  const proof = "(certificate 2)(maximize true)(sat)(end)";
  expect(() => check(proof, { problem: "(maximize true)(check-sat)" })).toThrow(/a bit-vector/);
});

test("a conversion does not drop an objective", () => {
  const source = new Source("f", whole(`${XY}(maximize x)(check-sat)`));
  const script = readScript("smt2", source, new Builder(new Terms()));
  expect(() => problemOf(script)).toThrow(/maximize would be lost/);
});

describe("a forged optimum is rejected", () => {
  const problem = `${XY}(assert (bvult x #xa))(maximize x)(check-sat)`;
  const { proof } = run(problem, { produceProofs: true });
  const verdict = (text, against = problem) => {
    const { ok, rejection } = check(text, { problem: against, expect: "sat" });
    return ok ? "verified" : `${rejection.rule}: ${rejection.expected}`;
  };
  const withModel = (text, value) => text.replace(/\(value (t\d+) t\d+\)/, `(value $1 ${value})`);
  const withBound = (text, value) => text.replace(/\(better (f\d+) t\d+\)/, `(better $1 ${value})`);

  test("unlike the true one", () => {
    expect(verdict(withBound(withModel(proof, "#x9"), "#x9"))).toBe("verified");
  });

  test("a model that is not optimal", () => {
    expect(verdict(withModel(proof, "#x8"))).toMatch(/^sat: the model to satisfy \(= /);
  });

  test("a bound that the refutation is not about", () => {
    expect(verdict(withBound(withModel(proof, "#x8"), "#x8"))).not.toMatch(/^(verified|sat:)/);
  });

  test("a missing refutation", () => {
    expect(verdict(proof.replace(/\(optimal f\d+\)/, ""))).toMatch(/^sat: an optimum of/);
    expect(verdict(proof.replace(/\(optimal f\d+\)/, "(optimal f1)"))).toMatch(/a proof of false/);
  });

  test("no optimum, or no objective at all", () => {
    const start =
      "(certificate 2)(declare t1 |x| (BitVec 4))(term t2 (bvult t1 #xa))(assert f1 t2)";
    const end = "(value t1 #x0)(sat)(end)";
    expect(verdict(`${start}(maximize t1)${end}`)).toMatch(/^sat: an optimum of/);
    expect(verdict(start + end)).toMatch(/of the problem: maximize/);
  });

  test("the other direction", () => {
    expect(verdict(proof, problem.replace("maximize", "minimize"))).toMatch(/problem: minimize/);
  });

  test("a supposition that is passed off as an assertion", () => {
    const stolen = proof.replace(/\(optimal (f\d+)\)[^]*/, "(unsat $1)(end)");
    expect(verdict(stolen)).toMatch(/^unsat: \(sat\) after the optima/);
    const later = proof.replace(/\(optimal (f\d+)\)([^]*)\(end\)/, "(optimal $1)$2(unsat $1)(end)");
    expect(verdict(later, `${problem}(check-sat)`)).toMatch(/^unsat: premises in open scopes/);
  });

  test("an optimum from a scope that is popped before the model", () => {
    const scoped = `${XY}(maximize x)(push)(assert (bvult x #xa))`;
    const honest = run(`${scoped}(check-sat)`, { produceProofs: true }).proof;
    const forged = honest.replace("(sat)", "(pop)(sat)");
    expect(verdict(forged, `${scoped}(pop)(check-sat)`)).toMatch(/^pop: \(sat\) after the optima/);
  });
});
