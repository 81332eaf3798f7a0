// What other solvers take beyond the standard is read by both programs, and so is certified.
import { describe, expect, test } from "vitest";
import * as integers from "../../checker/src/problem/smtlib2/integers";
import { INDEXED_OPERATORS, OPERATORS } from "../../checker/src/problem/smtlib2/operators";
import { TYPED_OPERATORS } from "../../solver/src/typed/operators";
import { caseFile, solveAndCheck, spelt } from "./support";

function verdict(script: string) {
  const { error, verified } = solveAndCheck(spelt(`${script} (check-sat)`));
  return error ?? String(verified);
}

describe("the two programs' tables of operators", () => {
  const operators = [...TYPED_OPERATORS.values()];

  test("have the same names, with the same numbers of operands", () => {
    const plain = operators.filter(({ indices }) => indices === 0);
    expect(
      new Map(
        [...OPERATORS, ...integers.INTEGER_OPERATORS].map(([name, { fewest, most }]) => [
          name,
          [fewest, most],
        ]),
      ),
    ).toEqual(new Map(plain.map(({ name, arity }) => [name, arity])));
    const indexed = operators.filter(({ indices }) => indices > 0);
    expect(
      new Set([...INDEXED_OPERATORS.keys(), ...integers.INDEXED_INTEGER_OPERATORS.keys()]),
    ).toEqual(new Set(indexed.map(({ name }) => name)));
  });

  test("give the same terms on integers", () => {
    const assertions = operators
      .filter(({ takes }) => takes === "integer")
      .flatMap(({ name, indices, arity: [fewest, most] }) => {
        const head = indices === 0 ? name : `(_ ${name} 3)`;
        const lists = [["x", "y", "2"], ["(- 3)", "0", "x"], ["x", "(- (- 2))"], ["x"], ["4"]];
        return lists
          .filter((operands) => operands.length >= fewest)
          .map((operands) => `(${head} ${operands.slice(0, most).join(" ")})`)
          .map((term) => `(assert (let ((t ${term})) (= t t)))`);
      });
    expect(verdict(`(declare-const x Int) (declare-const y Int) ${assertions.join("")}`)).toBe(
      "sat",
    );
  });

  test("give the same terms on bit-vectors", () => {
    const assertions = operators
      .filter(({ takes }) => takes.startsWith("vector"))
      .map(({ name, indices, arity: [, most] }) => {
        const head = indices === 0 ? name : `(_ ${name}${" 2".repeat(indices)})`;
        const operands = name === "bvite" ? ["#b1", "x", "y"] : ["x", "y", "#b101"].slice(0, most);
        return `(assert (let ((t (${head} ${operands.join(" ")}))) (= t t)))`;
      });
    expect(verdict(`(declare-const x B3) (declare-const y B3) ${assertions.join("")}`)).toBe("sat");
  });
});

test.each([
  ["dialects/bvite", "unsat"],
  ["dialects/function-sort", "sat"],
  ["dialects/overloaded-name", "sat"],
  ["dialects/two-index-array", "unsat"],
  ["dialects/z3-internal-division", "sat"],
  ["dialects/z3-variable-rotate", "unsat"],
  ["trust/operator-only-the-solver-reads", "unsat"],
])("%s is %s, verified", (name, answer) => {
  expect(solveAndCheck(caseFile(`${name}.smt2`)).verified).toEqual([answer]);
});

// The values for z3's operators are z3's.
test.each([
  ["(bvudiv_i #b101 #b000)", "#b111"],
  ["(bvurem_i #b101 #b000)", "#b101"],
  ["(bvsdiv_i #b101 #b000)", "#b001"],
  ["(bvsdiv_i #b001 #b000)", "#b111"],
  ["(bvsrem_i #b101 #b000)", "#b101"],
  ["(bvsmod_i #b101 #b000)", "#b101"],
  ["(bvsrem_i #b101 #b010)", "#b111"],
  ["(bvsmod_i #b101 #b010)", "#b001"],
  ["(ext_rotate_left #b001 #b100)", "#b010"],
  ["(ext_rotate_right #b001 #b100)", "#b100"],
  ["(bvite #b0 #b001 #b010)", "#b010"],
  ["(bvinc #b111)", "#b000"],
  ["(bvdec #b000)", "#b111"],
  ["(select (store ((as const (Array Bool B1 B2)) #b01) true #b0 #b10) true #b0)", "#b10"],
  ["(select (store ((as const (Array Bool B1 B2)) #b01) true #b0 #b10) true #b1)", "#b01"],
  ["(@ (@ (lambda ((x B2) (y B2)) (bvsub x y)) #b11) #b01)", "#b10"],
])("%s is %s", (term, value) =>
  expect(verdict(`(assert (distinct ${term} ${value}))`)).toBe("unsat"),
);

test.each([
  [
    "overloads whose sorts are one to the kernel are two symbols",
    "(declare-const x Bool) (declare-const x B1) (assert (as x Bool)) (assert (= (as x B1) #b0))",
    "sat",
  ],
  [
    "so are overloads on two declared sorts",
    `(declare-sort U 0) (declare-sort V 0) (declare-const u U) (declare-const v V)
     (declare-fun f (U) Bool) (declare-fun f (V) Bool) (assert (xor (f u) (f v)))`,
    "sat",
  ],
  [
    "as chooses among functions by their result",
    `(define-fun f ((x Bool)) Bool x) (define-fun f ((x Bool)) B1 #b0)
     (assert (= ((as f B1) true) (ite ((as f Bool) true) #b1 #b0)))`,
    "unsat",
  ],
  [
    "a pop takes only its own meaning away",
    "(define-const x Bool false) (push) (declare-const x B1) (pop) (assert x)",
    "unsat",
  ],
  [
    "a local name hides every meaning",
    "(declare-const x Bool) (declare-const x B1) (assert (let ((x false)) x))",
    "unsat",
  ],
  [
    "a function can be a value of a sort ->, and an argument",
    `(declare-fun f (B1 B1) Bool) (declare-const g (-> B1 B1 Bool))
     (declare-fun h ((-> B1 Bool)) Bool)
     (assert (= f g)) (assert (xor (h (@ f #b0)) (h (g #b0))))`,
    "unsat",
  ],
])("%s", (_, script, answer) => expect(verdict(script)).toBe(answer));

test.each(["(-> B1 Bool)", "(-> B1 B1 Bool)", "(Array B1 Bool B2)", "(Array Bool (-> Bool B1))"])(
  "a model over %s reads back as one",
  (sort) => {
    const claim = "(assert (distinct f g))";
    const declarations = `(declare-const f ${sort}) (declare-const g ${sort})`;
    const { lines } = solveAndCheck(spelt(`${declarations} ${claim} (check-sat) (get-model)`));
    expect(verdict(`${lines[1].slice(1, -1)} ${claim}`)).toBe("sat");
  },
);
