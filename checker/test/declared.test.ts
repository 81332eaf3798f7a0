// Declared sorts in the kernel: a refutation knows nothing of their size, and a model gives it.
import { expect, test } from "vitest";
import { assemble, verdict } from "./assemble";

const SORTS = { x: "U", y: "U", f: "(Array U U)", set: "(Array U Bool)" };
const proves = (commands: string) =>
  verdict(assemble(commands, SORTS).replace(/\b[UV]\b/g, "(Sort |$&|)"));

const [E0, E1, E2] = [0, 1, 2].map((k) => `[element ${k} U]`);
const [V0, V1] = ["[bound 0 U]", "[bound 1 U]"];
const all = (body: string, sort = "U") => `[forall [lambda ${sort} ${body}]]`;
const SINGLETON = all(all(`[= ${V0} ${V1}]`));
const AT_MOST_TWO = all(`[or [= ${V0} ${E0}] [= ${V0} ${E1}]]`);

/** Whether the formula, which has no symbol, is true when U has that size. */
const holds = (formula: string, size: number) =>
  proves(`(assert f1 ${formula})\n(size U ${size})\n(sat)`) === "sat";

test("quantifiers range over the values that the model gives", () => {
  expect([1, 2, 3].map((size) => holds(SINGLETON, size))).toEqual([true, false, false]);
  expect([1, 2, 3].map((size) => holds(`[not ${SINGLETON}]`, size))).toEqual([false, true, true]);
  expect([2, 3].map((size) => holds(AT_MOST_TWO, size))).toEqual([true, false]);
});

test("arrays are equal when their writes cover the sort", () => {
  const covered = `[= [store [store [lambda U false] ${E0} true] ${E1} true] [lambda U true]]`;
  expect([2, 3].map((size) => holds(covered, size))).toEqual([true, false]);
  expect([2, 3].map((size) => holds(`[not ${covered}]`, size))).toEqual([false, true]);
});

test("there is one array from the integers into a single value", () => {
  const sort = "(Array Int U)";
  const isConstant = all(`[= [bound 0 ${sort}] [lambda Int ${E0}]]`, sort);
  expect([1, 2].map((size) => holds(isConstant, size))).toEqual([true, false]);
  expect([1, 2].map((size) => holds(`[not ${isConstant}]`, size))).toEqual([false, true]);
});

test("values may hold elements", () => {
  const model = `(size U 2)\n(value x ${E0})\n(value f [store [lambda U ${E0}] ${E0} ${E1}])`;
  expect(proves(`(assert f1 [not [= [select f x] x]])\n${model}\n(sat)`)).toBe("sat");
  expect(proves(`(assert f1 [= [select f x] x])\n${model}\n(sat)`)).toMatch(/that it is false/);
});

const evaluated = (formula: string, value: string) =>
  `(step f1 [= ${formula} ${value}] (evaluate))`;
const DIFFER = `(assert f1 [not [= ${E0} ${E1}]])`;

test.each([
  ["a sort taken to be large", evaluated(SINGLETON, "false"), /a size for \|U\|/],
  ["a sort taken to be small", evaluated(SINGLETON, "true"), /a size for \|U\|/],
  ["a sort taken to be empty", evaluated(all("false"), "true"), /a size for \|U\|/],
  ["an empty model", `(assert f1 ${all("false")})\n(size U 0)`, /a sort that is not empty/],
  ["two elements taken to differ", evaluated(`[= ${E0} ${E1}]`, "false"), /a size for \|U\|/],
  ["a size used by a rule", `(size U 2)\n${evaluated(`[= ${E0} ${E1}]`, "false")}`, /a size for/],
  ["a size used outside its section", `${DIFFER}\n(size U 2)\n(sat)`, /^sat: expected a size for/],
  ["the size of another sort", `${DIFFER}\n(size V 2)`, /a size for \|U\|/],
  ["two sizes", "(size U 1)\n(size U 2)", /one size for \|U\|/],
  [
    "an element beyond the size",
    `(assert f1 [not [= ${E0} ${E2}]])\n(size U 2)`,
    /below 2, found 2/,
  ],
  ["a size for the integers", "(size Int 2)", /a declared sort, found Int/],
  ["an element of a bit-vector", "(step f1 [element 0 Bool] (suppose))", /a declared sort/],
  ["two sorts confused", "(step f1 [= x [element 0 V]] (suppose))", /the sort \|U\|, found \|V\|/],
  ["bits for a value", "(bits b1 x 2)", /a bit-vector, found \|U\|/],
  ["a value as a polynomial", "(step f1 [= x y] (ring))", /a bit-vector, found \|U\|/],
  ["a value as a constant", `(step f1 [= ${E0} ${E1}] (evaluate))`, /a bit-vector, found \|U\|/],
  ["congruence of two elements", `(step f1 [= ${E0} ${E1}] (cong))`, /one operator/],
])("rejects %s", (_, commands, rejection) => {
  expect(proves(`${commands}\n(sat)`)).toMatch(rejection);
});

test("a fact of sat may have hypotheses that the model makes true", () => {
  const supposing = (formula: string, model: string) =>
    proves(`(assert f1 ${formula})\n(step f2 ${formula} (suppose))\n${model}\n(sat f2)`);
  expect(supposing(AT_MOST_TWO, "(size U 2)")).toBe("sat");
  expect(supposing(AT_MOST_TWO, "(size U 3)")).toMatch(/that it is false/);
  expect(supposing("[= x y]", `(size U 1)\n(value x ${E0})\n(value y ${E0})`)).toMatch(
    /without symbols/,
  );
  expect(proves(`(step f1 [= ${V0} ${V0}] (suppose))\n(sat f1)`)).toMatch(/a closed term/);
});

test("in version 1 it may have none", () => {
  const commands = "(step f1 true (suppose))(sat f1)(end)";
  expect(verdict(`(certificate 2)${commands}`)).toBe("sat");
  expect(verdict(`(certificate 1)${commands}`)).toMatch(/no hypothesis/);
});

test("the trace of a design may give a size", () => {
  const design = `(system)\n(bad [not ${SINGLETON}])`;
  expect(proves(`${design}\n(size U 2)\n(trace 0 b0)`)).toBe("sat");
  expect(proves(`${design}\n(size U 1)\n(trace 0 b0)`)).toMatch(/that it is false/);
});
