import { expect, test, vi } from "vitest";
import { check } from "../../checker/src/index";
import { Garbage } from "../../solver/src/api/garbage";
import { Solver, Sort, type Term } from "../../solver/src/api/index";

function symbols() {
  const solver = new Solver({ produceProofs: true });
  return { solver, x: solver.int("x"), y: solver.int("y"), byte: solver.bitVec("byte", 8) };
}

function tree(term: Term): string {
  if (term.operands.length === 0) return String(term.name ?? term.value);
  return `(${[term.operator, ...term.indices, ...term.operands.map(tree)].join(" ")})`;
}

test("each operator has SMT-LIB's value", () => {
  const { solver, x, y, byte } = symbols();
  solver.assert(x.eq(-7), y.eq(2n ** 70n), byte.eq(0xfe));
  expect(solver.check()).toBe("sat");
  const values = (...terms: Term[]) => terms.map((term) => solver.value(term));
  expect(values(x.neg(), x.abs(), x.add(1, 2), x.sub(1, 2))).toEqual([7n, 7n, -4n, -10n]);
  expect(values(x.div(2), x.mod(2), x.div(-2), x.mod(-2))).toEqual([-4n, 1n, 4n, 1n]);
  expect(values(x.lt(-7), x.le(-7), x.gt(-8), x.ge(-6))).toEqual([false, true, true, false]);
  expect(values(y.divisibleBy(2n ** 65n), x.divisibleBy(2))).toEqual([true, false]);
  expect(values(x.toBitVec(8), byte.toInt(), byte.toSignedInt())).toEqual([249n, 254n, -2n]);
  expect(values(y.mul(y, -1))).toEqual([-(2n ** 140n)]);
  expect(solver.valueText(x)).toBe("(- 7)");
  expect(check(solver.certificate(), { expect: "sat" }).ok).toBe(true);
});

test("a model keeps its tables, and what it chose for a division by zero", () => {
  const { solver, x, y } = symbols();
  const f = solver.declare("f", Sort.fun([Sort.int], Sort.int));
  solver.assert(x.eq(-3), y.eq(0), x.div(y).eq(9), x.mod(y).eq(-1), f.apply(x).eq(-4));
  expect(solver.check()).toBe("sat");
  const model = solver.model();
  const terms = [x.div(0), solver.integer(-3).mod(y), f];
  const expected = [9n, -1n, { entries: [[-3n, -4n]], otherwise: 0n }];
  expect(terms.map((term) => solver.value(term))).toEqual(expected);
  solver.dispose();
  expect(terms.map((term) => model.value(term))).toEqual(expected);
  expect(model.entries().map(([name]) => name)).toEqual(["x", "y", "byte", "f"]);
});

test("a term is printed, and looked into after parsing, with SMT-LIB's operators", () => {
  const { solver, x, y } = symbols();
  const formula = x.sub(y.abs()).div(y.neg()).lt(x.mod(-3).toBitVec(4).toInt());
  expect(String(formula)).toBe(
    "(< (div (- x (abs y)) (- y)) (ubv_to_int ((_ int_to_bv 4) (mod x (- 3)))))",
  );
  const written = "(< (div (- x (abs y)) (- y)) (ubv_to_int (int_to_bv 4 (mod x -3))))";
  expect(tree(formula)).toBe(written);
  solver.assert(formula);
  const other = new Solver();
  other.parse(solver.dump("smt2"));
  const [parsed] = other.assertions();
  expect(tree(parsed)).toBe(written);
  expect(parsed.same(other.match(formula))).toBe(true);
  expect(parsed.operands.map(({ sort }) => sort)).toEqual([Sort.int, Sort.int]);
});

test("substitution and simplification keep a division by zero open", () => {
  const { x, y } = symbols();
  const quotient = x.div(y).add(y).sub(y);
  expect(quotient.substitute([x, -7], [y, 2]).simplify().value).toBe(-4n);
  expect(String(quotient.substitute([y, 0]).simplify())).toBe("(div x 0)");
});

test("terms and objectives move to a clone and to a new store", () => {
  const { solver, x, y } = symbols();
  solver.assert(x.lt(-5), y.gt(0), x.div(y).toBitVec(3).eq(1));
  solver.maximize(x);
  const clone = solver.clone();
  expect([clone.check(), clone.value(clone.match(x))]).toEqual(["sat", -7n]);
  solver.check();
  const garbage = vi.spyOn(Garbage.prototype, "fillsStore").mockReturnValue(true);
  expect([solver.check({ assume: [y.eq(1), x.lt(-7)] }), solver.value(x)]).toEqual(["sat", -15n]);
  garbage.mockRestore();
  expect(check(solver.certificate(), { expect: "sat" }).ok).toBe(true);
});

test("an objective without a bound gives its reason", () => {
  const { solver, x } = symbols();
  solver.minimize(x);
  expect([solver.check(), solver.reasonUnknown]).toEqual(["unknown", "unbounded"]);
});

test("squaring a constant over and over ends for lack of memory, in time", () => {
  const { solver, x } = symbols();
  let power = solver.integer(2n ** (2n ** 22n));
  for (let i = 0; i < 40; i++) power = power.mul(power);
  solver.assert(x.eq(power));
  expect([solver.check(), solver.reasonUnknown]).toEqual(["unknown", "memout"]);
});

test.each(["btor", "btor2", "aig", "cnf"] as const)("%s cannot hold integers", (format) => {
  const { solver, byte } = symbols();
  solver.assert(byte.ult(3));
  expect(solver.dump(format).length).toBeGreaterThan(0);
  solver.assert(byte.toInt().lt(3));
  expect(() => solver.dump(format)).toThrow("cannot hold this problem: it has no integers");
});

test("a declared sort that is named Int is not the integers", () => {
  const { solver, x } = symbols();
  const own = Sort.declared("Int");
  expect([String(own), own.equals(Sort.int)]).toEqual(["Int", false]);
  expect(Sort.array(own, own).equals(Sort.array(Sort.int, Sort.int))).toBe(false);
  const [a, b] = [solver.declare("a", own), solver.declare("b", own)];
  expect(a.sort.kind).toBe("declared");
  expect(() => a.eq(x as never)).toThrow("has sort");
  solver.assert(a.ne(b));
  expect(new Solver().parse(solver.dump("smt2"))).toBeUndefined();
  solver.assert(x.gt(0));
  expect(solver.check()).toBe("sat");
  expect(check(solver.certificate(), { expect: "sat" }).ok).toBe(true);
  expect(() => solver.dump("smt2")).toThrow("a declared sort is named Int");
});

test("a symbol keeps the name of an integer operator, unless integers stand beside it", () => {
  const { solver, x } = symbols();
  const abs = solver.bitVec("abs", 8);
  expect(String(abs.add(1))).toBe("(bvadd abs #x01)");
  expect(String(abs.toInt().eq(x.abs()))).toBe("(= (ubv_to_int _t1) (abs x))");
});

test.each([
  ["argument", ({ x }) => x.add(0.5)],
  ["argument", ({ x }) => x.divisibleBy(0)],
  ["argument", ({ x, y }) => x.divisibleBy(y)],
  ["argument", ({ solver }) => solver.integer("5")],
  ["argument", ({ x }) => x.toBitVec(0)],
  ["sort", ({ x, byte }) => x.add(byte)],
  ["sort", ({ x, byte }) => byte.eq(x)],
  ["sort", ({ x }) => x.lt(true)],
])("misuse %# is an error of the code %s", (code, misuse) => {
  expect(() => misuse(symbols())).toThrow(expect.objectContaining({ code }));
});
