// Looking inside terms, substitution and simplification.
import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { Garbage } from "../../solver/src/api/garbage";
import { Solver, Sort, type Term } from "../../solver/src/api/index";
import { ALL_FAMILIES, problems } from "../random/problems";
import { runs } from "../random/properties";
import { build } from "./build";

const byte = Sort.bitVec(8);

function symbols() {
  const s = new Solver();
  const [x, y, z] = ["x", "y", "z"].map((name) => s.bitVec(name, 8));
  const f = s.declare("f", Sort.fun([byte, Sort.bool], byte));
  return { s, x, y, z, f, p: s.bool("p") };
}

/** A term as `operator`, `indices` and `operands` show it. */
function tree(term: Term): string {
  if (term.operator === "symbol") return term.name!;
  if (term.operator === "constant") return String(term.value);
  if (term.operator === "parameter") return "?";
  return `(${[term.operator, ...term.indices, ...term.operands.map(tree)].join(" ")})`;
}

function parsed(formula: string): Term {
  const solver = new Solver();
  solver.parse(`
    (declare-sort U 0) (declare-const u U) (declare-fun g (U Bool) U)
    (declare-const p Bool) (declare-const b (_ BitVec 1)) (declare-const x (_ BitVec 8))
    (declare-const a (Array (_ BitVec 8) Bool)) (assert ${formula})`);
  return solver.assertions()[0];
}

describe("operators and operands", () => {
  test("are those that the caller wrote, also where two calls make one term", () => {
    const { s, x, y, f, p } = symbols();
    const cases = [
      [x.add(y, 1), "(bvadd x y 1)"],
      [x.add(y).add(1), "(bvadd (bvadd x y) 1)"],
      [x.ne(y), "(distinct x y)"],
      [x.eq(y).not(), "(not (= x y))"],
      [x.zeroExtend(4).extract(9, 2).rol(3), "(rotate_left 3 (extract 9 2 (zero_extend 4 x)))"],
      [x.bit(2).toBitVec(), "(to-bit-vector (bit 2 x))"],
      [f.apply(3, true), "(apply f 3 true)"],
      [s.constantArray(byte, p).store(x, false), "(store (constant-array p) x false)"],
      [s.exists([byte], (v) => v.ugt(x)), "(exists (bvugt ? x))"],
      [s.atMost([p, x.eq(0)], 1), "(at-most 1 p (= x 0))"],
    ];
    for (const [term, expected] of cases) expect(tree(term)).toBe(expected);
  });

  test("survive a move to a new store, a clone and a match", () => {
    const { s, x, y } = symbols();
    const formula = x.inc().ne(y);
    s.assert(formula);
    const garbage = vi.spyOn(Garbage.prototype, "fillsStore").mockReturnValue(true);
    s.check();
    garbage.mockRestore();
    const copy = s.clone();
    for (const term of [formula, copy.assertions()[0], copy.match(formula)]) {
      expect(tree(term)).toBe("(distinct (bvinc x) y)");
    }
    expect(formula.operands[1].same(y)).toBe(true);
  });

  test.each([
    "(and p (not (= b 1)))",
    "(= (bvand b (bvnot b)) (extract 0 0 x))",
    "(= (apply g u true) (ite p u (apply g u p)))",
    "(select (store a x false) 3)",
    "(= a (constant-array true))",
    "(forall (or p (bvult ? x)))",
  ])("of parsed text have their own sorts: %s", (expected) => {
    const text = expected
      .replace("b 1", "b #b1")
      .replace("extract 0 0", "(_ extract 0 0)")
      .replaceAll("apply ", "")
      .replace(" 3)", " #x03)")
      .replace("constant-array", "(as const (Array (_ BitVec 8) Bool))")
      .replace("forall", "forall ((? (_ BitVec 8)))");
    expect(tree(parsed(text))).toBe(expected);
  });

  test("a body's parameters can be looked at, and only its closed parts used", () => {
    const { s, x } = symbols();
    const quantifiers = [
      s.forall([byte], (v) => v.ult(x)),
      parsed("(forall ((v (_ BitVec 8))) (bvult v x))"),
    ];
    for (const quantifier of quantifiers) {
      const [variable, free] = quantifier.operands[0].operands;
      expect(variable.same(quantifier.parameters[0])).toBe(true);
      expect(() => variable.eq(0)).toThrow("outside the callback");
      expect(String(free.eq(0))).toBe("(= x #x00)");
    }
  });
});

describe("substitution", () => {
  test("replaces all at once, outermost first, and keeps the operators", () => {
    const { x, y, z } = symbols();
    expect(tree(x.sub(y).ne(0).substitute([x, y], [y, 1]))).toBe("(distinct (bvsub y 1) 0)");
    expect(
      tree(
        x
          .add(y)
          .mul(x)
          .substitute([x, 2], [x.add(y), z]),
      ),
    ).toBe("(bvmul z 2)");
  });

  test("goes under binders, into parsed text, and replaces functions", () => {
    const { s, x, y, f, p } = symbols();
    const isBound = (limit) => s.forall([byte], (v) => v.ule(limit));
    expect(isBound(x).substitute([x, y]).same(isBound(y))).toBe(true);
    const inner = s.exists([byte], (w) => isBound(x).substitute([x, w]));
    expect(inner.same(s.exists([byte], isBound))).toBe(true);

    s.parse("(declare-const x (_ BitVec 8)) (assert (bvult x (bvneg x)))");
    expect(s.assertions()[0].substitute([x, y]).same(y.ult(y.neg()))).toBe(true);

    const first = s.define([byte, Sort.bool], (a) => a);
    expect(s.check({ assume: [f.apply(x, p).substitute([f, first]).ne(x)] })).toBe("unsat");
  });

  test("does not take a formula for the bit that it is stored as", () => {
    const { s, p } = symbols();
    const term = p.or(true).toBitVec().xor(1);
    expect(tree(term.substitute([s.constant(true), false]))).toBe(
      "(bvxor (to-bit-vector (or p false)) 1)",
    );
  });
});

describe("simplification", () => {
  test("gives a smaller term, and spells out no operator", () => {
    const { s, x, y, p } = symbols();
    expect(tree(x.add(y).sub(y).simplify())).toBe("x");
    expect(s.constant(6, 8).mul(7).simplify().value).toBe(42n);
    expect(p.or(p.not()).simplify().value).toBe(true);
    expect(tree(x.add(0).sdiv(y).simplify())).toBe("(bvsdiv x y)");
  });

  test("keeps the meaning of random terms", () => {
    const property = fc.property(problems(ALL_FAMILIES), ({ declarations, commands }) => {
      const solver = new Solver({ conflictLimit: 200, lemmaLimit: 200 });
      for (const term of commands.flatMap(({ formulas }) => formulas)) {
        const formula = build(solver, declarations, term);
        const simpler = formula.simplify();
        expect(tree(simpler)).not.toContain("undefined");
        expect(solver.check({ assume: [formula.ne(simpler)] })).not.toBe("sat");
      }
    });
    fc.assert(property, runs(40));
  });
});

test("no depth of term is too much for any of them", () => {
  const { s, x, y } = symbols();
  let term = x;
  for (let i = 0; i < 20_000; i++) term = term.not();
  expect(
    s
      .clone()
      .match(term.substitute([x, y]))
      .simplify().name,
  ).toBe("y");
});
