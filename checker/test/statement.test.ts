// Forgeries of a certificate's frame: its terms, sections, models and agreement with the problem.
import { describe, expect, test } from "vitest";
import { check } from "../src/index";
import { assemble, DECLARATIONS, expectCaught, type Forgery, verdict } from "./assemble";

const FALSE = "(assert f1 false)\n(unsat f1)";

test.each([
  ["[bvadd x p]", /the sort \(_ BitVec 4\), found \(_ BitVec 1\)/],
  ["[bvsub x p]", /the sort \(_ BitVec 4\)/],
  ["[bvadd x]", /2 operands for bvadd/],
  ["[not mem]", /a bit-vector/],
  ["[bvugt mem mem]", /a bit-vector/],
  ["[concat x mem]", /a bit-vector/],
  ["[= x p]", /the sort/],
  ["[ite x y z]", /the sort \(_ BitVec 1\)/],
  ["[ite p x q]", /the sort/],
  ["[extract 4 0 x]", /bits of \(_ BitVec 4\)/],
  ["[extract 0 1 x]", /the highest first/],
  ["[extract 4294967297 0 x]", /below 2\^31/],
  ["[sign_extend 0 x]", /at least one more bit/],
  ["[sign_extend 4194301 x]", /a width from 1 to 4194304/],
  ["[bound 0 (BitVec 0)]", /a width from 1/],
  ["[bound 0 (BitVec 4294967300)]", /below 2\^31/],
  ["[bound 0 (BitVec 9007199254740996)]", /below 2\^31/],
  ["[bound 0 Real]", /a sort, found Real/],
  ["[select x y]", /an array/],
  ["[select mem p]", /the sort/],
  ["[store mem x p]", /the sort/],
  ["[diff mem set]", /the sort/],
  ["[forall mem]", /the sort \(_ BitVec 1\)/],
  ["[witness mem]", /the sort \(_ BitVec 1\)/],
  ["[lambda Bool [bound 0 BV]]", /the sort \(_ BitVec 1\)/],
  ["[lambda Bool [lambda BV [bound 1 BV]]]", /the sort \(_ BitVec 1\)/],
  ["[symbol]", /an operator, found symbol/],
  ["[constructor x]", /an operator/],
  ["[not #b2]", /a term's name or a constant/],
  ["[not t9]", /a name introduced earlier, found t9/],
  ["[not t0]", /a name introduced earlier, found t0/],
])("rejects the term %s", (term, why) => {
  expectCaught(`(bits b1 [not x] 2)\n${FALSE}`, "unsat", ["", "[not x]", term, why]);
});

test.each<Forgery>([
  ["a gap in the names", "assert f1", "assert f2", /the name f1, found f2/],
  ["a name given twice", "(unsat", "(assert f1 true)\n(unsat", /the name f2, found f1/],
  ["an open assertion", "false", "[bound 0 Bool]", /a closed term/],
  ["an assertion that is no formula", "false", "#x0", /the sort \(_ BitVec 1\)/],
  ["a refutation that concludes something else", "false", "p", /a proof of false/],
  ["a certificate with no section", "(unsat f1)", "", /end: expected a section/],
  ["a pop with no push", "(unsat", "(pop)\n(unsat", /a scope that push opened/],
  ["a step from before a reset", "(unsat", "(reset)\n(unsat", /a closed scope/],
  ["a lemma that leans on an assertion", "(unsat f1)", "(step f2 false (instance f1))", /a valid/],
  ["an unknown command", "(unsat f1)", "(hole f1)", /a command, found hole/],
  ["commands after the end", "(unsat f1)", "(unsat f1)\n(end)", /nothing after \(end\)/],
])("rejects %s", (...forgery) => expectCaught(FALSE, "unsat", forgery));

test("rejects every truncation", () => {
  const certificate = assemble(FALSE);
  expect(check(certificate).ok).toBe(true);
  for (let end = 0; end < certificate.length; end++) {
    expect(check(certificate.slice(0, end)).rejection, `at ${end}`).toBeDefined();
  }
});

test("rejects another version", () => {
  expect(verdict(assemble(FALSE).replace("cate 2", "cate 3"))).toMatch(/version 1 or 2, found 3/);
});

test("a fresh symbol is no other symbol, and a declared one is its name and sort", () => {
  const same = (first: string, second: string) =>
    verdict(`(certificate 1) (${first}) (${second}) (step f1 (= t1 t2) (trans)) (sat) (end)`);
  expect(same("declare t1 |a| Bool", "declare t2 |a| (BitVec 1)")).toBe("sat");
  expect(same("declare t1 |a| Bool", "declare t2 |b| Bool")).toMatch(/rule trans/);
  expect(same("fresh t1 Bool", "fresh t2 Bool")).toMatch(/rule trans/);
  expect(same("fresh t1 Bool", "declare t2 |fresh2| Bool")).toMatch(/rule trans/);
});

describe("a model", () => {
  const commands = `(assert f1 [bvult x y])
    (value x #x1)
    (value y #x2)
    (sat)
    (push)
    (assert f2 [= [select mem x] y])
    (value x #x3)
    (value y #x4)
    (value mem [store [lambda BV #x0] #x3 #x4])
    (sat)
    (pop)
    (value x #x5)
    (value y #x6)
    (sat)`;
  test.each<Forgery>([
    ["falsifies an assertion", "y #x2", "y #x1", /the model to satisfy \(bvult/],
    ["falsifies an outer assertion", "x #x3)\n", "x #x7)\n", /the model to satisfy \(bvult/],
    ["has a wrong array", "#x3 #x4]", "#x2 #x4]", /the model to satisfy \(= \(select/],
    ["leans on the section before", "(value x #x5)", "", /a value for \|x\|/],
    ["drops an assertion that is not popped", "(pop)", "", /a value for \|mem\|/],
    ["gives two values", "(sat)", "(value x #x0)\n(sat)", /one value for \|x\|/],
    ["has a value of another sort", "x #x1", "x #b1", /the sort/],
    ["has a value with a symbol", "x #x1", "x [bvadd x #x1]", /without symbols/],
    ["has an open value", "x #x1", "x [bound 0 BV]", /a closed term/],
    ["gives a value to a formula", "x #x1", "[bvult x y] true", /a symbol/],
  ])("is rejected if it %s", (...forgery) => expectCaught(commands, "sat,sat,sat", forgery));
});

describe("agreement with the problem", () => {
  const certificate = assemble(`(push)\n(assert f1 [bvult x x])\n(assert f2 false)\n(unsat f2)`);
  const script = `${DECLARATIONS} (push 1) (assert (bvult x x)) (assert false) (check-sat)`;

  test("holds up to the last check", () => {
    expect(verdict(certificate, { problem: `${script} (pop 1) (assert p)` })).toBe("unsat");
    expect(verdict(certificate, { problem: `${script} (exit) (check-sat)` })).toBe("unsat");
  });

  test.each<Forgery>([
    ["another term", "bvult x x", "bvult x y", /assert f1: expected from line 1 of the problem/],
    ["another sort", "x (_ BitVec 4)", "x (_ BitVec 5)", /of sort \(_ BitVec 5\)/],
    ["an assertion that the problem lacks", "(assert false)", "", /check, found assert/],
    ["an assertion left out", "(check-sat)", "(assert p)(check-sat)", /assert, found check/],
    ["a pop left out", "(check-sat)", "(pop 1)(check-sat)", /pop, found check/],
    ["a reset left out", "(check-sat)", "(reset)(check-sat)", /reset, found check/],
    ["a missing section", "(check-sat)", "(check-sat)(pop)(check-sat)", /a section for the check/],
    ["a section that the problem lacks", "(check-sat)", "", /no more than the problem states/],
    ["an assertion after exit", "(assert false)", "(exit)(assert false)", /no more than/],
  ])("fails for %s", (_, from, to, why) => {
    expect(verdict(certificate, { problem: script.replace(from, to) })).toMatch(why);
  });

  test.each([
    ["(assert (forall ((u U)) true))", false],
    ["(assert (= ((as const (Array U Bool)) true) ((as const (Array U Bool)) true)))", false],
    ["(define-fun f ((u U)) Bool true) (assert (= f f))", false],
    ["(define-sort V () (Array Bool U)) (assert (exists ((v V)) true))", false],
    ["(declare-fun f (Bool) U) (assert (forall ((a Bool)) (distinct (f a) (f (not a)))))", false],
    ["(declare-const f (Array Bool U)) (define-fun h ((a Bool)) U (f a)) (assert (= f h))", false],
    ["(declare-fun f (U) Bool) (declare-const u U) (assert (forall ((a Bool)) (f u)))", true],
    ["(declare-const u U) (define-fun f ((u U)) Bool true) (assert (f u))", true],
  ])("in version 1, with a declared sort, %s leaves unsat standing: %s", (commands, stands) => {
    const problem = `(declare-sort U 0) ${commands.replace(/\(assert (.*)\)$/, "(define-const g Bool $1)")} (assert false) (check-sat)`;
    const first = assemble(FALSE).replace("(certificate 2)", "(certificate 1)");
    expect(verdict(first, { problem })).toMatch(stands ? /^unsat$/ : /a declared sort/);
    expect(verdict(assemble(FALSE), { problem })).toBe("unsat");
  });
});

test("the expectation is unsat unless another is given, and holds for every section", () => {
  const oks = (commands: string) =>
    ([undefined, "unsat", "sat", "any"] as const).map(
      (answer) => check(assemble(commands), { expect: answer }).ok,
    );
  expect(oks(FALSE)).toEqual([true, true, false, true]);
  expect(oks("(sat)")).toEqual([false, false, true, true]);
  expect(oks(`(sat)\n${FALSE}`)).toEqual([false, false, false, true]);
  expect(oks(`${FALSE}\n(sat)`)).toEqual([false, false, false, false]);
  expect(() => check("", { expect: "maybe" as never })).toThrow(TypeError);
});

test("a misspelt option is refused, so that no problem goes uncompared", () => {
  expect(() => check("", { problme: "(check-sat)" } as never)).toThrow("no option problme");
});
