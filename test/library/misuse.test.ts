import { expect, test } from "vitest";
import { check } from "../../checker/src/index";
import { type BitVec, runScript, Solver, SolverError, Sort } from "../../solver/src/api/index";

const byte = Sort.bitVec(8);
const foreign = () => new Solver().bitVec("other", 8);

function escaped(solver: Solver): BitVec {
  let parameter;
  solver.lambda(byte, (i) => (parameter = i));
  return parameter;
}

/** The code, a part of the message, and the call, on a solver `s` that has found a model of `x`. */
const MISUSES: [string, string, (s: Solver, x: BitVec) => unknown][] = [
  ["sort", "(_ BitVec 4)", (s, x) => x.add(s.constant(1, 4))],
  ["sort", "Bool is expected", (s, x) => s.assert(false, x)],
  ["sort", "Bool is expected", (s, x) => s.check({ assume: [x] })],
  ["sort", "256 does not fit in 8 bits", (_, x) => x.eq(256)],
  ["sort", "-129 does not fit in 8 bits", (_, x) => x.eq(-129)],
  ["sort", "the number 1 cannot have sort Bool", (s) => s.assume(1)],
  ["sort", "already a symbol of sort (_ BitVec 8)", (s) => s.bool("x")],
  ["sort", "already a symbol", (s) => s.parse("(declare-const y Bool)(declare-const x Bool)")],
  ["sort", "the body of forall", (s) => s.forall([byte], (y) => y)],
  ["sort", "cannot be part of another sort", () => Sort.array(byte, Sort.fun([byte], byte))],
  ["sort", "Bool", (s, x) => s.constantArray(byte, x).store(1, true)],
  ["foreign", "another solver", (_, x) => x.add(foreign())],
  ["foreign", "another solver", (s) => s.value(foreign())],
  ["foreign", "no symbol here is called other", (s) => s.match(foreign())],
  ["foreign", "outside the callback", (s) => escaped(s).add(1)],
  ["foreign", "part of a body", (s) => s.lambda(byte, (i) => (s.assert(i.eq(0)), i))],
  ["argument", "extract", (_, x) => x.extract(8, 0)],
  ["argument", "extract", (_, x) => x.extract(1.5, 0)],
  ["argument", "zero_extend", (_, x) => x.zeroExtend(-1)],
  ["argument", "repeat", (_, x) => x.repeat(undefined)],
  ["argument", "a whole number", (_, x) => x.add(0.5)],
  ["argument", "expected a term", (_, x) => x.add("1")],
  ["argument", "expected a term", (_, x) => x.ult()],
  ["argument", "positive integer", (s) => s.bitVec("y", 0)],
  ["argument", "positive integer", (s) => s.constant(1)],
  ["argument", "binary digits", (s) => s.constant("12")],
  ["argument", "without a bar", (s) => s.bool("a|b")],
  ["argument", "takes 1 argument, not 2", (s, x) => s.define([byte], (y) => y).apply(x, x)],
  ["argument", "assume, terminate, signal", (s, x) => s.check([x.eq(1)])],
  ["argument", "assume, terminate, signal", (s, x) => s.check(x.eq(1))],
  ["argument", 'no option is called "asume"', (s) => s.check({ asume: [] })],
  ["argument", 'no option is called "fromat"', (s) => s.parse("", { name: "a", fromat: "cnf" })],
  ["argument", 'no option is called "simple"', (s) => s.dump("smt2", { simple: true })],
  ["argument", "a list as assume", (s) => s.check({ assume: 1 })],
  ["argument", "as signal", (s) => s.check({ signal: 1 })],
  ["argument", "ult takes at most 1 argument, not 2", (_, x) => x.ult(1, 2)],
  ["argument", "toString takes no argument", (_, x) => x.toString(16)],
  ["argument", "no width or 8", (s) => s.constant("#x05", 16)],
  ["argument", "no width for a Boolean", (s) => s.constant(true, 1)],
  ["argument", "a number of levels", (s) => s.push(-1)],
  ["argument", "a count from 0 up", (s) => s.atMost([true], 0.5)],
  ["argument", 'no option is called "singed"', (s, x) => s.maximize(x, { singed: true })],
  ["sort", "cannot minimize a term of sort Bool", (s, x) => s.minimize(x.eq(1))],
  ["argument", "a pair", (_, x) => x.substitute(x, 1)],
  ["argument", "the same term", (_, x) => x.substitute([x, 1], [x, 2])],
  ["sort", "the replacement in pair 1", (_, x) => x.substitute([x, true])],
  ["sort", "operand 2 of at-least", (s, x) => s.atLeast([true, x], 1)],
  ["sort", "only a bit-vector has a signed value", (s, x) => s.signedValue(x.eq(1))],
  ["argument", "a list", (s, x) => s.and(x.eq(1))],
  ["argument", "bin, hex or dec", (s, x) => s.valueText(x, "octal")],
  ["argument", "smt2, btor", (s) => s.dump("vhdl")],
  ["argument", "text or bytes", (s) => s.parse(7)],
  ["argument", "an object of options", (s) => s.parse("", null)],
  ["argument", "an object of options", (s) => s.dump("smt2", null)],
  ["argument", "an object of options", () => runScript("", null)],
  ["option", 'no option is called "timeout"', () => new Solver({ timeout: 1 })],
  ["option", "from 0 to 3, not 4", () => new Solver({ rewriteLevel: 4 })],
  ["option", "true or false", () => runScript("", { produceProofs: "yes" })],
  ["option", "cannot change after a check", (s) => s.setOptions({ conflictLimit: 9, seed: 1 })],
  ["option", "only be given to the constructor", (s) => s.setOptions({ produceProofs: false })],
  ["state", "cannot pop 1 of 0", (s) => s.pop()],
  ["state", "the answer was sat", (s) => s.unsatCore()],
  ["state", "have not been checked", (s) => s.clone().modelText()],
  ["state", "no check has been decided", (s) => s.clone().certificate()],
  ["state", "produceProofs is off", () => new Solver().certificate()],
  ["state", "busy", (s) => s.writeCertificate(() => s.push())],
  [
    "parse",
    "a.smt2:2:9: ",
    (s) => s.parse("(declare-const y Bool)\n(assert z)", { name: "a.smt2" }),
  ],
  ["limit", "above the limit", (s) => s.bitVec("y", 2 ** 30)],
  ["limit", "above the limit", (_, x) => x.repeat(2 ** 19)],
];

test.each(MISUSES)("%# %s error (%s) leaves the solver as it was", (code, message, misuse) => {
  const solver = new Solver({ produceProofs: true });
  const x = solver.bitVec("x", 8);
  solver.assert(x.mul(3).eq(1));
  solver.check();
  const state = () => [solver.dump(), solver.modelText(), solver.options, solver.certificate()];
  const before = state();

  const error = { name: "SolverError", code, message: expect.stringContaining(message) };
  expect(() => misuse(solver, x)).toThrow(expect.objectContaining(error));

  expect(state()).toEqual(before);
  expect(solver.check({ assume: [x.ne(171)] })).toBe("unsat");
  expect(check(solver.certificate(), { expect: "any" }).sections).toEqual(["sat", "unsat"]);
});

test("a format that cannot hold the problem is refused", () => {
  const solver = new Solver();
  solver.assert(solver.array("a", byte, byte).select(0).eq(1));
  expect(() => solver.dump("aag")).toThrow(expect.objectContaining({ code: "limit" }));
});

test("a solver that has been disposed of refuses its terms too", async () => {
  const solver = new Solver();
  const x = solver.bitVec("x", 8);
  solver.dispose();
  solver.dispose();
  for (const use of [() => x.add(x), () => solver.bool("p"), () => solver.check()]) {
    expect(use).toThrow(new SolverError("state", "the solver has been disposed of"));
  }
  await expect(solver.checkAsync()).rejects.toThrow(SolverError);
});
