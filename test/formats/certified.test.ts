// DIMACS, SMT-LIB 1.2 and BTOR files, from their text to a certificate that is compared with it.
import * as fs from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { check } from "../../checker/src/index";
import { runScript } from "../../solver/src/api/script";
import { run } from "../../solver/test/formats-support";
import { SAMPLES } from "./samples";
import { btor, certified, checkerRefusal, solve, verify } from "./support";

const local = (path: string) => fs.readFileSync(new URL(path, import.meta.url), "utf8");

test.each([
  ["smt1-no-formula.smt", "sat"],
  ["smt1-plain-arrays.smt", "unsat"],
  ["constraints-only.btor2", "sat"],
])("%s is %s", (name, answer) => {
  expect(certified(local(`../cases/dialects/${name}`), name)).toEqual([answer]);
});

describe("BTOR2 with constraints only", () => {
  const text = local("../cases/dialects/constraints-only.btor2");

  test("has a model under the inputs' names", () => {
    const { lines } = run(text, {}, "f.btor2", { models: true });
    expect(lines.join("\n")).toMatch(/^sat\n[^]*\(define-fun n \(\) \(_ BitVec 4\) #b1111\)/);
  });

  test("is unsat if they contradict each other", () => {
    expect(certified(`${text}6 constraint -4\n`, "f")).toEqual(["unsat"]);
  });

  test.each(["6 state 2", "6 output 3", "6 fair 4"])("is a design with the line %s", (line) => {
    expect(solve(`${text}${line}\n`, "f").refusal).toMatch(/no bad or justice property/);
    expect(verify(solve(text, "f").proof!, `${text}${line}\n`, "f")).toMatchObject({
      expected: expect.stringContaining("system"),
    });
  });
});

test("any clauses are certified against their file, by the command and by the library", () => {
  const clause = fc.array(fc.constantFrom(1, 2, 3, -1, -2, -3), { maxLength: 4 });
  const property = fc.property(fc.array(clause, { maxLength: 9 }), (clauses) => {
    const text = `p cnf 4 ${clauses.length}\n${clauses.map((it) => `${it.join(" ")} 0\n`).join("")}`;
    const { answers, certificate } = runScript(text, { produceProofs: true });
    expect(certified(text, "f")).toEqual(answers);
    expect(verify(certificate!, text, "f")).toEqual(answers);
  });
  fc.assert(property, { numRuns: 100, seed: 1 });
});

test.each([
  ["f.cnf", "1 -2 0", "1 2 0"],
  ["f.cnf", "1 -2 0", "-2 1 0"],
  ["f.cnf", "4 5\n1 -2 0", "4 4\n"],
  ["f.cnf", "4 5\n", "4 6\n1 0\n"],
  ["bv.smt", "bvult", "bvule"],
  ["bv.smt", "bvbin10", "bvbin11"],
  ["bv.smt", ":formula", ":assumption false :formula"],
  ["quantified.smt", "exists", "forall"],
  ["arrays.smt", "( not", "( and"],
  ["f.btor", "19 root 1 18", "19 root 1 -18"],
  ["f.btor2", "constraint -16", "constraint 16"],
  ["f.btor2", "constraint -16", "bad -16"],
  ["design.btor2", "inc", "dec"],
])("the certificate of %s is rejected once %s becomes %j", (name, from, to) => {
  const { proof } = solve(SAMPLES[name], name);
  expect(verify(proof!, SAMPLES[name], name)).toBeInstanceOf(Array);
  expect(verify(proof!, SAMPLES[name].replace(from, to), name)).toHaveProperty("expected");
});

test("a format that is named is not told from the text", () => {
  const problem = SAMPLES["f.cnf"];
  const { proof } = solve(problem, "f");
  expect(() => check(proof!, { problem, problemName: "F.SMT2" })).toThrow(/^1:1: expected "\("/);
  const { sections } = check(proof!, { problem, problemName: "F.SMT2", format: "cnf" });
  expect(sections).toEqual(["sat"]);
});

test("a refutation for 32 bits is rejected for a declared sort", () => {
  const text = (sort: string) => `(benchmark b :extrasorts (S) :extrafuns ((a ${sort}))
    :formula (forall (?x ${sort}) (= ?x a)))`;
  const { proof } = solve(text("BitVec[32]"), "f");
  expect(verify(proof!, text("BitVec[32]"), "f")).toEqual(["unsat"]);
  expect(JSON.stringify(verify(proof!, text("S"), "f"))).toMatch(/"step":"assert f1"/);
});

const benchmark = (attributes: string) => `(benchmark b\n${attributes})`;

test.each([
  ["clauses after SATLIB's ending", "p cnf 1 1\n1 0\n%\n-1 0\n", 4],
  ["too few clauses", "p cnf 1 2\n1 0", 2],
  ["too many clauses", "p cnf 1 1\n1 0\n-1 0\n", 3],
  ["a clause that does not end", "p cnf 1 1\n1", 2],
  ["a variable beyond the header's", "p cnf 1 1\n2 0\n", 2],
  ["a mistyped :formula", benchmark(":fromula false"), 2],
  ["a brace inside braces", benchmark(":source { { } :formula false :notes { }"), 2],
  ["a string that may go on", benchmark(':notes "\\\\" :formula false :notes "\\""'), 2],
  ["a name in bars", benchmark(":notes | :formula false :notes |"), 2],
  ["a declared constant", benchmark(":extrapreds ((true)) :formula (not true)"), 2],
  ["a name declared twice", benchmark(":extrapreds ((p) (p BitVec[1]))"), 2],
  ["a declared connective", benchmark(":extrapreds ((ite)) :formula ite"), 2],
  ["a quantifier without a variable", benchmark(":formula (forall (not true))"), 2],
  ["an operand after an annotation", benchmark(":formula (and true :a false)"), 2],
  ["a variable bound twice", benchmark(":formula (forall (?x BitVec[1]) (?x BitVec[2]) true)"), 2],
  ["a plain array outside QF_AX", benchmark(":extrafuns ((a Array))"), 2],
  ["BTOR without a root", btor("1 var 1 / 2 not 1 1"), "\\d"],
  ["an operand too many", btor("1 var 1 / 2 and 1 1 1 -1 / 3 root 1 2"), 2],
  ["a wide implication", btor("1 var 2 / 2 implies 2 1 1 / 3 root 2 2"), 2],
  ["a constant below the range", btor("1 var 1 / 2 constd 2 -3 / 3 root 2 2"), 2],
  ["a short constant in BTOR2", btor("1 sort bitvec 2 / 2 const 1 1"), 2],
])("both refuse %s, and name the line", (_, text, line) => {
  expect(solve(text, "f").refusal).toMatch(new RegExp(`f:${line}:\\d+: `));
  expect(checkerRefusal(text, "f")).toMatch(new RegExp(`^${line}:\\d+: `));
});

test.each(["match", "lambda", "as", "const", "select"])("a function may be called %s", (name) => {
  const text = benchmark(`:extrapreds ((${name} BitVec[1])) :formula (${name} bit0)`);
  expect(certified(text, "f")).toEqual(["sat"]);
});

test("braces quote even straight after an attribute", () => {
  expect(certified(benchmark(":source{a :formula false :notes b}"), "f")).toEqual(["sat"]);
});

test.each([
  [":extrafuns ((n Real))", "reals"],
  [":logic AUFLIRA :extrafuns ((a Array1))", "reals"],
  [":logic QF_LRA :formula (< 1 2)", "reals"],
  [":formula (< 1.5 2)", "reals"],
])("%s is refused for the theory of %s", (attributes, theory) => {
  expect(solve(benchmark(attributes), "f").refusal).toContain(`lacks the theory of ${theory}`);
  expect(checkerRefusal(benchmark(attributes), "f")).toBeDefined();
});

test.each([
  [":extrafuns ((n Int)) :formula (and (< (~ 3) n) (< n (~ 2)))", "unsat"],
  [":extrafuns ((n Int)) :formula (= (* 3 n) (- (12 :note {a}) n))", "sat"],
  [":logic QF_AUFLIA :extrafuns ((a Array)) :formula (> (select (store a 1 2) 1) 2)", "unsat"],
  [":extrasorts (Int) :extrafuns ((n Int) (+ Int Int)) :formula (distinct n (+ n))", "sat"],
])("integers are read: %s", (attributes, answer) => {
  expect(certified(benchmark(attributes), "f")).toEqual([answer]);
});

test("a benchmark nested 50,000 deep is read by the checker", () => {
  const depth = 50_000;
  const formula = `${"(flet ($p true) (not ".repeat(depth / 2)}$p${")".repeat(depth)}`;
  expect(checkerRefusal(benchmark(`:formula ${formula}`), "f")).toBeUndefined();
});
