// From plain JavaScript, an argument is either used or refused.
import { expect, test } from "vitest";
import * as library from "../../solver/src/api/index";

const { Solver, Sort } = library;
const byte = Sort.bitVec(8);

function methodsOf(object): string[] {
  const names = [];
  for (let it = object; it !== Object.prototype && it !== Function.prototype;) {
    const members = Object.entries(Object.getOwnPropertyDescriptors(it));
    names.push(...members.filter(([, { value }]) => typeof value === "function").map(([n]) => n));
    it = Object.getPrototypeOf(it);
  }
  return names.filter((name) => name !== "constructor");
}

test("no function or method ignores what it is given", async () => {
  const solver = new Solver();
  const x = solver.bitVec("x", 8);
  solver.check();
  const terms = [x, x.eq(1), solver.array("a", byte, byte), solver.define([byte], (y) => y)];
  const calls = [Sort, byte, solver.model(), ...terms, solver].flatMap((object) =>
    methodsOf(object).map((name) => [name, (...args) => object[name](...args)]),
  );
  for (const [name, exported] of Object.entries(library)) {
    if (/^[a-z]/.test(name)) calls.push([name, exported]);
  }
  calls.push(["Solver", (...args) => new Solver(...args)]);
  const lists = /^(and|or|xor|add|sub|mul|concat|substitute|assert|assertTracked|assume)$/;
  expect(calls.length).toBeGreaterThan(100);
  for (const [name, call] of calls) {
    const expected = lists.test(name) ? /takes|expected a/ : /takes .*, not 4/;
    await expect((async () => call("a", "b", "c", "d"))(), name).rejects.toThrow(expected);
  }
});

test("levels are counted, and sub and xor take any number of operands", () => {
  const solver = new Solver();
  solver.push(3);
  solver.assert(false);
  solver.pop(2);
  expect([solver.level, solver.check()]).toEqual([1, "sat"]);
  const truth = solver.constant(true);
  const values = [solver.constant(9, 8).sub(3, 1), truth.xor(true, true)];
  expect(values.map(solver.value, solver)).toEqual([5n, true]);
});

test("a method can be the callback of map, forEach and reduce", () => {
  const solver = new Solver();
  expect([8, 16].map(Sort.bitVec).join()).toBe("(_ BitVec 8),(_ BitVec 16)");
  expect(String([byte, Sort.bool].reduce(Sort.array))).toBe("(Array (_ BitVec 8) Bool)");
  const formulas = ["p", "q"].map(solver.bool, solver);
  formulas.forEach(solver.assert, solver);
  new Set(formulas).forEach(solver.assume, solver);
  new Map([["key", formulas[0]]]).forEach(solver.assertTracked, solver);
  expect(solver.assertions().join()).toBe("p,q,p");
  const x = solver.bitVec("x", 8);
  expect([1, 2].map(x.sub, x).join()).toBe("(bvsub x #x01),(bvsub x #x02)");
  expect(["#b1", "#x0"].map(solver.constant, solver).join()).toBe("#b1,#x0");
  expect(x.not(undefined).same(x.not())).toBe(true);
});
