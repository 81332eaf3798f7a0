import fc from "fast-check";
import { expect, test } from "vitest";
import { check } from "../../checker/src/index";
import { Solver, Sort } from "../../solver/src/api/index";
import { ALL_FAMILIES, problems } from "../random/problems";
import { assertAgreement, runs, solve } from "../random/properties";
import { BINARY, COMPARISONS, evaluate, OVERFLOWS, REDUCTIONS, UNARY } from "../random/semantics";
import { bitVec, BOOL, literal, questions } from "../random/syntax";
import { apply } from "../random/terms";
import { build } from "./build";

const THREE = bitVec(3);
const VALUES = [0n, 1n, 2n, 3n, 4n, 5n, 6n, 7n];
const byte = Sort.bitVec(8);

function solved(): Solver {
  const solver = new Solver();
  solver.check();
  return solver;
}

const OPERATORS = [
  { names: Object.keys(BINARY), sort: THREE, arity: 2 },
  { names: Object.keys({ ...COMPARISONS, ...OVERFLOWS }), sort: BOOL, arity: 2 },
  { names: Object.keys(UNARY), sort: THREE, arity: 1 },
  { names: Object.keys(REDUCTIONS), sort: bitVec(1), arity: 1 },
  { names: ["bvnego"], sort: BOOL, arity: 1 },
].flatMap(({ names, ...rest }) => names.map((name) => ({ name, ...rest })));

test.each(OPERATORS)("the method for $name agrees with BigInt", ({ name, sort, arity }) => {
  const solver = solved();
  for (const operands of VALUES.flatMap((a) => VALUES.map((b) => [a, b].slice(0, arity)))) {
    const tree = apply(name, sort, ...operands.map((value) => literal(THREE, value)));
    expect(BigInt(solver.value(build(solver, [], tree)))).toBe(evaluate(tree, {}));
  }
});

test("the operators that SMT-LIB lacks", () => {
  const solver = solved();
  const x = solver.constant("#b10110");
  const amount = solver.constant(7, 5);
  const terms = [x.inc(), x.dec(), x.redxor(), x.rol(amount), x.ror(amount), x.bit(1), x.bit(3)];
  const values = [0b10111n, 0b10101n, 1n, 0b11010n, 0b10101n, true, false];
  expect(terms.map((term) => solver.value(term))).toEqual(values);
});

test("plain values take the sort of the other operand", () => {
  const solver = solved();
  const x = solver.constant(200, 8);
  expect(x.add(-1).same(x.add(solver.constant("#xff")))).toBe(true);
  expect(solver.value(x.ugt(100n).and(true).ite(1, x))).toBe(1n);
  expect(solver.value(solver.constantArray(byte, x).store(3, 4).select(3))).toBe(4n);
  expect([solver.and([]), solver.or([])].map((it) => solver.value(it))).toEqual([true, false]);
});

test("terms tell their sort, name and text", () => {
  const solver = new Solver();
  const memory = solver.array("main memory", byte, byte);
  const f = solver.declare("f", Sort.fun([byte, Sort.bool], Sort.bool));
  const x = solver.bitVec("x", 8);
  expect([x.name, x.not().name, x.concat(x).width]).toEqual(["x", undefined, 16]);
  expect(memory.sort.equals(Sort.array(byte, byte))).toBe(true);
  expect(`${f.sort}`).toBe("(-> (_ BitVec 8) Bool Bool)");
  expect(`${memory.select(x).ult(5)}`).toBe("(bvult (select |main memory| x) #x05)");
  expect(`${x.inc().mul(x.inc())}`).toBe("(let ((_t1 (bvadd x #x01))) (bvmul _t1 _t1))");
  expect(`${f.apply(x, x.eq(0))}`).toMatch(/^\(f x /);
  expect(solver.symbols().map(({ name }) => name)).toEqual(["main memory", "f", "x"]);
  expect(solver.fresh(byte).same(solver.fresh(byte))).toBe(false);
});

test("a parameter of an outer binder can be used in an inner one", () => {
  const solver = new Solver({ produceProofs: true });
  const shifted = solver.define([byte], (offset) => solver.lambda(byte, (i) => i.sub(offset)));
  const [x, y] = [solver.bitVec("x", 8), solver.bitVec("y", 8)];
  solver.assert(shifted.apply(x).select(y).ne(y.sub(x)));
  expect(solver.check()).toBe("unsat");
  expect(check(solver.certificate()).ok).toBe(true);
});

test("a term 100,000 deep is solved, copied, printed and certified", () => {
  const solver = new Solver({ produceProofs: true });
  const p = solver.bool("p");
  let deep = p;
  for (let i = 0; i < 100_000; i++) deep = deep.not();
  solver.assert(deep.xor(p));
  expect(String(deep).length).toBeGreaterThan(500_000);
  const copy = solver.clone();
  expect(copy.check()).toBe("unsat");
  expect(check(copy.certificate()).ok).toBe(true);
});

test("a random problem has one answer as terms, as text, and dumped and parsed again", () => {
  // A box belongs to the declarations of a problem's text, and not to its formulas.
  const families = ALL_FAMILIES.filter((family) => family !== "integers in a box");
  const property = fc.property(problems(families, 0), fc.boolean(), (problem, simplified) => {
    const effort = { conflictLimit: 2000, lemmaLimit: 2000 };
    const [built, parsed] = [new Solver(effort), new Solver(effort)];
    built.assert(...questions(problem)[0].map((it) => build(built, problem.declarations, it)));
    parsed.parse(built.dump("smt2", { simplified }));
    const { answers } = solve(problem, { produceProofs: false });
    assertAgreement([built.check(), parsed.check()], [...answers, ...answers]);
  });
  fc.assert(property, runs(100));
});
