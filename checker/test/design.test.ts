// Forged obligations and traces, by hand. Those made from the solver's are in test/mc.
import { describe, expect, test } from "vitest";
import { verdict } from "./assemble";

const SYMBOLS = ["a", "b", "a@0", "a@1", "a@2", "b@0", "b@1", "b@2"];

/** The verdict on commands about one-bit symbols, in which `[op operand…]` is a term in place. */
function judge(commands: string): string {
  const lines = SYMBOLS.map((name, i) => `(declare t${i + 1} |${name}| Bool)`);
  let text = commands.replace(/\b[ab](@\d)?\b/g, (name) => `t${SYMBOLS.indexOf(name) + 1}`);
  while (text.includes("[")) {
    text = text.replace(/\[([^[\]]*)\]/, (_, form) => {
      return `t${lines.push(`(term t${lines.length + 1} (${form}))`)}`;
    });
  }
  return verdict(`(certificate 1) ${lines.join(" ")} ${text} (end)`);
}

/** Whether the obligation that the commands leave open has the formula as a premise. */
function grants(commands: string, formula: string): boolean {
  const result = judge(`${commands} (assert f2 ${formula}) (stop)`);
  expect(result).toMatch(/a premise of the obligation|found stop/);
  return result.includes("found stop");
}

const SUPPOSED = "(step f1 false (suppose))";
const CLEARED = "(frame) (clear f1 b0) (frame) (clear f1 b0)";

describe("a base case", () => {
  const design = `${SUPPOSED} (system) (constraint a) (bad b) (frame)`;

  test("has the constraints of its frames, and of no later one", () => {
    expect(["a@0", "a@1", "a"].map((it) => grants(design, it))).toEqual([true, false, false]);
    expect(grants(`${design} (frame)`, "a@1")).toBe(true);
    expect(grants(`${design} (frame) (induction 0 () b0) (frame)`, "a@1")).toBe(false);
  });

  test("cannot assert its violation, which a later frame could then use", () => {
    expect(grants(design, "b@0")).toBe(false);
  });

  test("gives no value to a state without init, nor to a later frame without next", () => {
    const claim = (parts: string) => judge(`${SUPPOSED} (system) ${parts} (bad a) ${CLEARED}`);
    expect(claim("(init a false) (next a a)")).toBe("bounded 1");
    expect(claim("(next a false)")).toMatch(/a premise of the obligation/);
    expect(claim("(init a false)")).toMatch(/a premise of the obligation/);
  });
});

describe("a step", () => {
  test("does not start from the initial values", () => {
    const claim = (bad: string) =>
      judge(`${SUPPOSED} (system) (init a false) (bad ${bad}) (induction 0 () b0) (safe f1)`);
    expect(claim("false")).toBe("unsat");
    expect(claim("a")).toMatch(/a premise of the obligation/);
  });

  test("assumes its property before the last frame, and another only if that is safe", () => {
    const design = `${SUPPOSED} (system) (init a false) (bad a) (bad b) (invariant [not b])`;
    const step = `${design} (frame) (clear f1 b0) (induction 1 () b0)`;
    const formulas = ["[not a@0]", "a@1", "[not a@1]", "[not b@0]", "[not [not [not b@0]]]"];
    expect(formulas.map((it) => grants(step, it))).toEqual([true, true, false, false, false]);
  });

  test("tells frames apart by the registers under the constraints too", () => {
    const parts = "(init a false) (next a a) (next b [not b]) (bad a)";
    const step = (more: string) =>
      `${SUPPOSED} (system) ${parts} ${more} ${CLEARED} (induction 2 (1 2) b0)`;
    const byA = "[not [= a@0 a@0]]";
    const byBoth = "[not [and [= a@0 a@0] [= [not b@0] [not [not b@0]]]]]";
    expect([byA, byBoth].map((it) => grants(step(""), it))).toEqual([true, false]);
    expect([byA, byBoth].map((it) => grants(step("(constraint b)"), it))).toEqual([false, true]);
  });
});

test.each([
  ["(init a false) (next a [not a]) (justice a) (trace 1 j0)", "sat"],
  ["(init a true) (next a [not a]) (justice a) (trace 0 j0)", "a lasso that does not close"],
  ["(init a true) (next a false) (justice a) (trace 1 j0)", "a condition met before the loop"],
  ["(init a false) (next a a) (justice true) (fair a) (trace 1 j0)", "an unfair loop"],
  ["(init a false) (next a true) (bad a) (trace 1 b0)", "sat"],
  ["(init a false) (next a true) (constraint [not a]) (bad a) (trace 1 b0)", "a last constraint"],
  ["(init a false) (bad a) (value a@0 true) (trace 0 b0)", "a value against an init"],
  ["(next a false) (bad a) (value a@1 true) (trace 1 b0)", "a value against a next"],
])("the trace of %s: %s", (commands, what) => {
  expect(judge(`(system) ${commands}`)).toMatch(what === "sat" ? /^sat$/ : /the model to satisfy/);
});

test("what comes before (system) is neither a premise nor an answer", () => {
  const before = "(assert f1 false)";
  expect(judge(`${before} (system) (bad true) (frame) (clear f1 b0)`)).toMatch(/a closed scope/);
  expect(judge(`${before} (unsat f1) (system)`)).toMatch(/before any section/);
});
