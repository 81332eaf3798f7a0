// How a problem's integers and declared sorts are read, and what becomes of theories that we lack.
import { describe, expect, test, vi } from "vitest";
import { check } from "../src/index";
import { readProblem } from "../src/problem/problem";
import { Version } from "../src/support/version";
import { show } from "../src/term/show";
import { Terms } from "../src/term/terms";
import { assemble, verdict } from "./assemble";

vi.spyOn(Version.prototype, "readsSortsAsBits", "get").mockImplementation(function () {
  return this.isFirst;
});

function asserted(text: string, version = 2) {
  const terms = new Terms();
  terms.version.set(version);
  return [...readProblem(text, terms)].flatMap(({ term }) => term ?? []);
}

const INTEGERS = "(declare-const x Int) (declare-const y Int) (declare-const v (_ BitVec 4))";
const reading = (term: string) =>
  show(asserted(`${INTEGERS} (assert (let ((t ${term})) (= t t)))`)[0].args[0], 9).replaceAll(
    "|",
    "",
  );

describe("integers", () => {
  test.each([
    ["(- 5)", "#i-5"],
    ["(- (let ((n (- 5))) n))", "#i5"],
    ["(* -5 x)", "(* #i-5 x)"],
    ["(- x)", "(* #i-1 x)"],
    ["(- x 1 y)", "(+ (+ x #i-1) (* #i-1 y))"],
    ["(* (+ x) y 2)", "(* (* x y) #i2)"],
    ["(< x y 1)", "(and (not (<= y x)) (not (<= #i1 y)))"],
    ["(> x y)", "(not (<= x y))"],
    ["(>= x y)", "(<= y x)"],
    ["(div x 2 (- 3))", "(div (div x #i2) #i-3)"],
    ["(div x y)", "(ite (= y #i0) (select \\div x) (div x y))"],
    ["(mod x 0)", "(ite (= #i0 #i0) (select \\mod x) (mod x #i0))"],
    ["(abs x)", "(ite (<= #i0 x) x (* #i-1 x))"],
    ["((_ divisible 99999999999999999999) x)", "(= (mod x #i99999999999999999999) #i0)"],
    ["(bv2nat ((_ int2bv 3) x))", "(ubv_to_int (int_to_bv 3 x))"],
    ["(sbv_to_int v)", "(+ (ubv_to_int v) (* #i-16 (ubv_to_int (extract 3 3 v))))"],
  ])("%s is read as %s", (term, expected) => expect(reading(term)).toBe(expected));

  test.each([
    ["(+ x v)", /the sort Int/],
    ["(bvadd x y)", /a bit-vector, found Int/],
    ["(bv2nat true)", /a bit-vector, found Bool/],
    ["((_ divisible 0) x)", /a positive index/],
    ["((_ int_to_bv 0) x)", /a width from 1/],
    ["(mod x y 2)", /2 operands for mod/],
    ["(+ x 1.0)", /a theory that the checker has, found 1.0/],
    ["(let ((-1 x)) -1)", /z3 takes for a number/],
    ["(let ((abs (lambda ((n Int)) n))) (abs x))", /solvers differ/],
    ["(select |\\div| x)", /a declared symbol/],
  ])("%s is refused", (term, reason) => expect(() => reading(term)).toThrow(reason));

  test("a quotient by zero is open: it can be 7, and is not known to be 0", () => {
    const problem = "(assert (= (div 1 0) 7)) (check-sat)";
    const formula = "[= [ite [= #i0 #i0] [select open #i1] [div #i1 #i0]] #i7]";
    const proves = (assertion: string, rest: string) => {
      const proof = assemble(`(assert f1 ${assertion})\n${rest}`, { open: "(Array Int Int)" });
      return verdict(proof.replace("|open|", "|\\div|"), { problem });
    };
    const refutation = (of: string) =>
      `(step f2 [= ${of} false] (evaluate))\n(step f3 false (convert f1 f2))\n(unsat f3)`;
    const total = "[= [div #i1 #i0] #i7]";
    expect(proves(formula, "(value open [lambda Int #i7])\n(sat)")).toBe("sat");
    expect(proves(formula, refutation(formula))).toMatch(/a term without symbols/);
    expect(proves(total, refutation(total))).toMatch(/from line 1 of the problem/);
  });

  test.each(["QF_LRA", "QF_UFNRA", "LRA", "QF_RDL"])("a numeral in %s is refused", (logic) => {
    const script = `(set-logic ${logic}) (assert (< 0 1))`;
    expect(() => asserted(script)).toThrow(/0, which is a real/);
    expect(asserted(script.replace(/RA|RDL/, "IRA"))).toHaveLength(1);
  });

  test("a script without integers may use their names", () => {
    const [formula] = asserted(`(define-sort Int () (_ BitVec 8)) (declare-fun + (Int Int) Bool)
      (declare-const abs (Array Int Int)) (assert (+ #x00 (abs #x01)))`);
    expect(show(formula)).toBe("(select (select |+| #x00) (select |abs| #x01))");
  });

  test("SMT-LIB 1.2 has them too", () => {
    const [formula] = asserted(`(benchmark b :logic QF_AUFLIA :extrafuns ((n Int) (a Array))
      :formula (<= (~ 2) (select a (- n 1))))`);
    expect(show(formula)).toBe("(<= #i-2 (select |a| (+ |n| #i-1)))");
  });

  test("a printed statement keeps the kernel's total division", () => {
    const lines: string[] = [];
    const commands = "(assert f1 [<= [mod n #i0] #i-1])\n(assert f2 [= u [element 0 (Sort |U|)]])";
    check(assemble(commands, { n: "Int", u: "(Sort |U|)" }), {
      printStatement: (line) => lines.push(line),
    });
    expect(lines.join("\n")).toContain("(ite (= 0 0) |n| (mod |n| 0))");
    expect(asserted(lines.join("\n"))).toHaveLength(2);
  });

  test("a huge index is converted within the time limit, or not at all", () => {
    const problem = `(assert (= #b1 ((_ rotate_left ${"7".repeat(6_000_000)}) #b1)))`;
    const { limit } = check("(certificate 2)(assert f1 false)", { problem, timeLimit: 0 });
    expect(limit?.kind).toBe("size");
  });
});

describe("declared sorts", () => {
  const SORTS = "(declare-sort U 0) (declare-sort Box 1) (declare-sort Map 2)";
  const sortOf = (sort: string, more = "") =>
    asserted(`${SORTS} ${more} (declare-const x ${sort}) (assert (= x x))`)[0].args[0].sort;

  test.each([
    ["|U|", "", "|U|"],
    ["(Box Bool)", "", "|(Box Bool)|"],
    ["(Box (_ BitVec 1))", "", "|(Box (_ BitVec 1))|"],
    ["(Map U (Array Int Bool))", "", "|(Map U (Array Int Bool))|"],
    ["|(Box U) 5%|", "(declare-sort |(Box U) 5%| 0)", "|%28Box%20U%29%205%25|"],
    ["(Twice Int)", "(define-sort Twice (T) (Map T (Box T)))", "|(Map Int (Box Int))|"],
    ["Int", "(declare-sort Int 0)", "|Int|"],
  ])("%s has a name of its own", (sort, more, name) => {
    expect(sortOf(sort, more).shortText).toBe(name);
  });

  test.each([
    ["Box", "", /a sort, found Box/],
    ["(Map U (Array Int Int Bool))", "", /only \(Array I E\)/],
    ["(Box U U)", "", /a sort, found/],
    ["(Box (Array Int U))", "(declare-sort Int 0)", /not named like a built-in sort/],
    ["(Array U U)", "(declare-sort Array 2)", /not named like a built-in one/],
    ["U", "(assert (= (as @U_0 U) (as @U_1 U)))", /a declared symbol, found @U_0/],
    [
      "(Box U)",
      "(declare-const y (Box Int)) (declare-const z (Box U)) (assert (= y z))",
      /the sort/,
    ],
    [
      "W",
      "(push) (declare-sort W 0) (set-option :global-declarations true) (define-sort Old () W) (pop) (declare-sort W 0)",
      /before names became global/,
    ],
  ])("%s after '%s' is refused", (sort, more, reason) => {
    expect(() => sortOf(sort, more)).toThrow(reason);
  });

  test("a sort may be nested as deep as tsbtor allows", () => {
    const nested = (head: string, depth: number) =>
      `${`(${head} `.repeat(depth)}Bool${")".repeat(depth)}`;
    expect(sortOf(nested("Array Bool", 2047)).kind).toBe("array");
    expect(sortOf(nested("Same", 2048), "(define-sort Same (T) T)").kind).toBe("vector");
    const boxes = nested("Box", 2047);
    const script = `${SORTS} (define-sort B (T) ${boxes.replace("Bool", "T")})
      (declare-const x (B Bool)) (declare-const y ${boxes}) (assert (= x y))`;
    expect(asserted(script)).toHaveLength(1);
    expect(() => sortOf(nested("Array Bool", 2048))).toThrow(/at most 2048 parts/);
  });

  test("SMT-LIB 1.2 names them alike", () => {
    const [formula] = asserted(`(benchmark b :logic QF_UF :extrasorts (Bool)
      :extrafuns ((u U) (f U Bool)) :formula (= (f u) (f u)))`);
    expect(formula.args[0].args[0].sort.shortText).toBe("(Array |U| |Bool|)");
  });

  test("only version 1 reads one as 32 bits, and only version 2 as itself", () => {
    const problem = "(declare-sort U 0) (declare-const u U) (assert (= u u)) (check-sat)";
    const proves = (version: number, sort: string, model: string) =>
      verdict(
        assemble(`(assert f1 [= u u])\n${model}\n(sat)`, { u: sort }).replace(
          "cate 2",
          `cate ${version}`,
        ),
        { problem },
      );
    expect(proves(1, "(BitVec 32)", "(value u #x00000000)")).toBe("sat");
    expect(proves(2, "(BitVec 32)", "(value u #x00000000)")).toMatch(/of the problem/);
    expect(proves(2, "(Sort |U|)", "(size (Sort |U|) 1)\n(value u [element 0 (Sort |U|)])")).toBe(
      "sat",
    );
  });
});

describe("a declaration that needs a theory that we lack", () => {
  const PREAMBLE = `(declare-const r Real) (declare-fun length (String) Int)
    (define-sort F () (_ FloatingPoint 8 24)) (define-sort Row () (Array Int F))
    (define-fun abs ((n Int)) Int (let ((m n)) (to_int (* 1.5 (to_real m)))))
    (define-fun uses ((n Int)) Bool (= (abs n) 0)) (define-const s Bool (= "a)" ""))`;

  test("is passed over", () => {
    const [formula] = asserted(`${PREAMBLE} (assert (forall ((r Int)) (<= r 0)))`);
    expect(show(formula)).toBe("(forall (lambda (<= (bound 0) #i0)))");
    expect(asserted(`(push) ${PREAMBLE} (pop) (declare-const r Bool) (assert r)`)).toHaveLength(1);
  });

  test.each([
    "(assert (= r r))",
    "(assert (= (abs 1) 1))",
    "(assert (uses 1))",
    "(declare-const r Bool) (assert r)",
    "(assert (forall ((row Row)) true))",
    "(define-const p Bool (and (! true :named q) (= r r)))",
    "(define-const p Bool (and (= r r) (! true :named q)))",
    "(define-fun-rec f ((n Int)) Real 1.0)",
  ])("but %s is refused, and cannot be skipped", (command) => {
    const problem = `${PREAMBLE} ${command} (check-sat)`;
    for (const start of ["", "(refused)"]) {
      expect(() => check(`(certificate 2)${start}(sat)(end)`, { problem })).toThrow(
        /a theory that the checker has/,
      );
    }
  });

  test("a mistake in an unused definition is still refused", () => {
    expect(() => asserted("(define-const p Bool (not q))")).toThrow(/a declared symbol/);
  });
});
