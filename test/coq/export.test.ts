// What `tsbtor coq` writes and refuses. These tests do not need Coq.
import * as fs from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { signatureFile } from "../../solver/src/coq/signature";
import { Folder, SAT, UNSAT } from "../cli/support";
import { ROOT } from "../support/build";
import { certificateOf } from "./support";

const LIBRARY = join(ROOT, "checker/coq");
const PROOF = certificateOf(UNSAT);
const folder = new Folder({ "good.lfsc": PROOF });

test("Signature.v is what the signature generates; `vitest -u` rewrites it", async () => {
  await expect(signatureFile()).toMatchFileSnapshot(join(LIBRARY, "Signature.v"));
});

test("the library admits nothing and turns no check off", () => {
  const sources = fs.readdirSync(LIBRARY).filter((file) => file.endsWith(".v"));
  expect(sources).toContain("Checker.v");
  for (const file of sources) {
    const text = fs.readFileSync(join(LIBRARY, file), "utf8");
    expect(text, file).not.toMatch(/\b(Admit\w*|admit|Axiom|Parameters?|Conjecture|Unset)\b/);
  }
});

test("the theorem has the user's names, and its conclusion is what the problem denies", () => {
  const problem = `(declare-const n (_ BitVec 8))(declare-fun f ((_ BitVec 8)) (_ BitVec 4))
    (assert (bvult n #x01))(assert (distinct (f n) (f #x00)))(check-sat)`;
  expect(folder.run("coq --out names", certificateOf(problem))).toEqual({
    out: "",
    err: "",
    code: 0,
  });
  expect(folder.read("names/Problem.v")).toContain(`Theorem unsat :
  forall n f : Z,
  fits 8 n -> fits (array_width 8 4) f ->
  bvult n 1 = 1 ->
  select 4 f n = select 4 f 0.
`);
});

test.each([
  ["a function of two arguments", "(distinct (g x y) (g y x))", false],
  ["an array of arrays", "(distinct (select (select m x) x) (select (select m y) y))", false],
  ["a constant array", "(> (select (store ((as const (Array Int Int)) 0) x 1) y) 1)", false],
  ["an equation between arrays", "(distinct (select m x) (select m y))", true],
  ["a quantifier", "(forall ((k Int)) (< (g x k) (g y k)))", true],
])("a proof about %s is classical only if it must be", (what, assertion, isClassical) => {
  const problem = `(declare-const x Int)(declare-const y Int)(declare-fun g (Int Int) Int)
    (declare-const m (Array Int (Array Int Int)))(assert (<= x y x))(assert ${assertion})(check-sat)`;
  expect(folder.run("coq --out logic", certificateOf(problem)).code).toBe(0);
  expect(folder.read("logic/Problem.v").includes("ClassicalLogic")).toBe(isClassical);
});

test("the laws of a datatype are hypotheses in every scope, and leave the conclusion last", () => {
  const proof = `(certificate 2)(datatype (Sort |%d1:Unit|) (|unit|))
    (declare t1 |u| (Sort |%d1:Unit|))(term t2 (= t1 t1))(term t3 (not t2))
    (push)(law f1 t2)(pop)(assert f2 t3)(unsat f2)(end)`;
  expect(folder.run("coq --out laws", proof).code).toBe(0);
  expect(folder.read("laws/Problem.v")).toContain("forall u : Unit,\n  u = u ->\n  u = u.");
});

test("each unsat section is a theorem, and the others are reported", () => {
  const script = `(push)${SAT}(pop)(push)${UNSAT}(pop)(assert false)(check-sat)`;
  const { err, code } = folder.run("coq --out sections", certificateOf(script));
  expect([err, code]).toEqual(["tsbtor: no theorem for the sat sections: 1 of 3\n", 0]);
  const names = folder.read("sections/Problem.v").match(/(?<=Theorem )\w+/g);
  expect(names).toEqual(["unsat_2", "unsat_3"]);
});

test("a statement of any depth is exported", () => {
  const depth = 50_000;
  const terms = Array.from({ length: depth }, (_, i) => `(term t${i + 2} (not t${i + 1}))`);
  const proof = `(certificate 1)(declare t1 |p| Bool)${terms.join("")}
    (assert f1 t${depth + 1})(assert f2 false)(unsat f2)(end)`;
  expect(folder.run("coq --out deep", proof).code).toBe(0);
  expect(folder.read("deep/Problem.v").match(/bvnot/g)).toHaveLength(depth);
});

const START = "(certificate 1)\n(declare t1 |a| (Array Bool Bool))\n";

test.each([
  [`${START}(step f1 true (guess))`, "3:16: the rule guess is not replayed in Coq"],
  [`${START}(step f1 true (axiom luck))`, "3:22: the axiom luck is not replayed in Coq"],
  [`${START}(system)`, "3:2: the command system is not replayed in Coq"],
  [`${START}(term t2 (bvpow t1 t1))`, "3:11: the operator bvpow is not replayed in Coq"],
  [`${START}(step f1 (= t1 t1) (evaluate))`, "the rule evaluate is not replayed in Coq for"],
  [`${START}(fresh t2 (Array (Array (BitVec 32) Bool) Bool))`, "3:18: an index of more than"],
  [`${START}(term t2 (bvadd t1 true))`, "3:10: a term is ill sorted"],
  [`${START}(term t2 (not t2))`, "3:15: expected a constant or the name of an earlier term"],
  [`${START}(bits b1 t1 2)`, "an array has no bits"],
  [`${START}(bits b1 #i1 2)`, "only a bit-vector has bits"],
  [`${START}(term t2 (+ #i1 true))`, "3:10: a term is ill sorted"],
  [`${START}(term t2 (element 0 Int))`, "3:10: a term is ill sorted"],
  [`${START}(step f1 false (combine 1.5 ()))`, "3:25: expected an integer"],
  [
    `${START}(fresh t2 (Array Int Bool))(term t3 (witness t2))(term t4 (select t2 t3))(assert f1 t4)`,
    "diff and witness in an assertion",
  ],
  [`${START}(assert f1 t1)`, "an assertion must be a closed formula"],
  [`${START}(unsat f1)`, "3:8: there is no f1 yet"],
  [`${START}(pop)`, "there is no scope to pop"],
  [`${START}(resolve 9999999 ())(end)`, "Coq's arrays cannot hold"],
  [`${START}(fresh t2 (BitVec 3000000))(bits b1 t2 2)(end)`, "Coq's arrays cannot hold"],
  [
    `${START}(term t2 (lambda (Array (BitVec 32) Bool) true))(term t3 (forall t2))(assert f1 t3)`,
    "3:81: an index of more than",
  ],
  [PROOF.replace("(end)", ""), "expected (end), but found the end of the input"],
  ["(certificate 3)", "1:14: expected version 1 or 2"],
  [UNSAT, "this is not a certificate"],
  [certificateOf(SAT), "no section is unsat"],
])("refusal %#: the message names the cause, and nothing is written", (proof, message) => {
  const { err, code } = folder.run("coq --out refused", proof);
  expect(err).toContain(message);
  expect(code).toBe(1);
  expect(folder.list("refused")).toEqual([]);
});

test.each([
  ["coq good.lfsc", "--out must name the folder"],
  ["coq missing.lfsc --out wrong", "cannot read missing.lfsc"],
  ["coq good.lfsc --out wrong --name ../Up", "--name takes a letter"],
  ["coq good.lfsc --out wrong --name Statement", "--name cannot be Statement"],
  ["coq good.lfsc --out good.lfsc", "cannot write good.lfsc"],
])("%s is wrong usage", (line, message) => {
  const { err, code } = folder.run(line);
  expect(err).toContain(message);
  expect(code).toBe(2);
  expect(folder.list("wrong")).toEqual([]);
});

test("a user's own file is not overwritten", () => {
  fs.mkdirSync(folder.path("own"));
  folder.write("own/Makefile", "all:\n");
  expect(folder.run("coq good.lfsc --out own").err).toContain("tsbtor coq did not write it");
  expect(fs.readdirSync(folder.path("own"))).toEqual(["Makefile"]);
  expect(folder.read("own/Makefile")).toBe("all:\n");
});

test("a second export leaves the library alone, and drops what was built of an older theorem", () => {
  folder.run("coq good.lfsc --out twice");
  const library = folder.path("twice/Tsbtor/Checker.v");
  fs.utimesSync(library, 1, 1);
  folder.write("twice/Problem.vo", "");
  expect(folder.run("coq good.lfsc --out twice").code).toBe(0);
  expect(fs.statSync(library).mtimeMs).toBe(1000);
  expect(fs.existsSync(folder.path("twice/Problem.vo"))).toBe(false);
});
