// The integer procedure alone, on problems that each need one of its means.
import { expect, test } from "vitest";
import { runScript } from "../../solver/src/api/index";
import { Random } from "../../solver/src/term/random";
import { runs } from "../random/properties";
import { certified } from "./support";

const ALONE = { bitsAsIntegers: "never", integersAsBits: "never" } as const;

function answer(assertions: string[], names = "x y z"): string {
  const declarations = names.split(" ").map((name) => `(declare-const ${name} Int)`);
  const script = [...declarations, ...assertions.map((x) => `(assert ${x})`), "(check-sat)"];
  return certified(script.join("\n"), ALONE).answers[0];
}

test.each([
  ["a rational contradiction", "unsat", "(< x y)", "(< y z)", "(< z x)"],
  ["rounding", "unsat", "(< 0 (- (* 3 x) (* 3 y)) 3)"],
  [
    "equations without integer solutions",
    "unsat",
    "(= (+ (* 6 x) (* 10 y)) (+ (* 15 z) 1))",
    "(= (mod z 2) 0)",
  ],
  [
    "equations with large solutions",
    "sat",
    "(= (+ (* 1000003 x) (* 999983 y)) 1)",
    "(> x 1000000000)",
  ],
  ["an unbounded thin region", "unsat", "(<= 1 (- (* 3 x) (* 2 y) z) 2)", "(= y z)"],
  [
    "a long thin rhombus",
    "unsat",
    "(<= 0 (- (* 2730000 x) (* 2450001 y)) 999)",
    "(<= 1 (- (* 2730001 x) (* 2450000 y)) 1000)",
  ],
  ["disequalities", "unsat", "(<= 0 x 1)", "(<= 0 y 1)", "(<= 0 z 1)", "(distinct x y z)"],
  ["the sign of a square", "unsat", "(< (* x x) 0)"],
  ["a square of a difference", "unsat", "(< (+ (* x x) (* y y)) (* 2 x y))"],
  ["a multiplied inequality", "unsat", "(<= x y)", "(<= 0 z)", "(> (* x z) (* y z))"],
  ["equal factors", "unsat", "(<= x y x)", "(distinct (* x z) (* y z))"],
  ["remainders of a product", "unsat", "(= (mod (* x (+ x 1) (+ x 2)) 6) 3)"],
  ["a term modulo itself", "unsat", "(distinct x 0)", "(> (mod x x) 0)"],
  [
    "remainders by a variable",
    "unsat",
    "(> z 0)",
    "(distinct (mod (+ x (mod y z)) z) (mod (+ x y) z))",
  ],
  [
    "two constant arrays",
    "unsat",
    "(= ((as const (Array Int Int)) 1) ((as const (Array Int Int)) 2))",
  ],
  ["a factorisation", "sat", "(= (* x y) 391)", "(< 1 x y)"],
  ["the remainder by a negative divisor", "unsat", "(< y 0)", "(>= (mod x y) (- y))"],
  ["a quotient by zero, which is open", "sat", "(= y 0)", "(= (div x y) 7)", "(= (mod x y) (- 3))"],
  [
    "a quotient by zero, which is a function",
    "unsat",
    "(<= x z x)",
    "(distinct (div x 0) (div z 0))",
  ],
])("%s: %s", (_, expected, ...assertions) => {
  expect(answer(assertions)).toBe(expected);
});

test("a product that is too large to multiply out is still a product", () => {
  const power = Array.from({ length: 7 }).reduce((p) => `(let ((p ${p})) (* p p))`, "(+ x y 1)");
  expect(answer([`(< ${power} 0)`])).toBe("unsat");
  expect(answer([`(= ${power} 1)`, "(<= 6 x 6)", "(<= (- 8) y (- 8))"])).toBe("sat");
});

test("random systems in a box agree with trying every point", () => {
  const { numRuns, seed } = runs(150);
  const random = new Random(seed);
  const range = [-3, -2, -1, 0, 1, 2, 3];
  const points = range.flatMap((x) => range.flatMap((y) => range.map((z) => ({ x, y, z }))));
  const number = (n: number) => (n < 0 ? `(- ${-n})` : String(n));
  const relations = { "<=": (d) => d <= 0, "=": (d) => d === 0, distinct: (d) => d !== 0 };
  const seen = new Set<string>();
  for (let run = 0; run < numRuns; run++) {
    const monomials =
      run % 2 === 0 ? ["x", "y", "z"] : ["x", "y", "z", "x y", "x x", "y z", "x y z"];
    const constraints = Array.from({ length: 2 + random.below(3) }, () => ({
      summands: Array.from(
        { length: 3 },
        () => [random.below(23) - 11, random.pick(monomials)] as const,
      ),
      relation: random.pick(Object.keys(relations)),
      bound: random.below(21) - 10,
    }));
    const holds = (point) =>
      constraints.every(({ summands, relation, bound }) => {
        const value = ([c, m]) => m.split(" ").reduce((total, name) => total * point[name], c);
        return relations[relation](summands.reduce((sum, one) => sum + value(one), -bound));
      });
    const texts = constraints.map(({ summands, relation, bound }) => {
      const sum = summands.map(([c, m]) => `(* ${number(c)} ${m})`).join(" ");
      return `(${relation} (+ ${sum}) ${number(bound)})`;
    });
    const expected = points.some(holds) ? "sat" : "unsat";
    expect(
      answer([...texts, ..."xyz".split("").map((x) => `(<= (- 3) ${x} 3)`)]),
      texts.join(),
    ).toBe(expected);
    seen.add(expected);
  }
  expect(seen.size).toBe(2);
});

test("limits on conflicts and lemmas end a search that would not end by itself", () => {
  const script = `(declare-const x Int) (declare-const y Int)
    (assert (> y 0)) (assert (= (* x x) (* 2 y y))) (check-sat)`;
  const { answers } = runScript(script, { ...ALONE, conflictLimit: 100, lemmaLimit: 100 });
  expect(answers).toEqual(["unknown"]);
});
