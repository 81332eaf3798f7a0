// Coq on what `tsbtor coq` writes. The tests share one build of the library.
import fc from "fast-check";
import { execFile } from "node:child_process";
import * as fs from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { beforeAll, describe, expect, test } from "vitest";
import { runScript } from "../../solver/src/api/script";
import { entries } from "../../solver/src/coq/operators";
import { statementOf } from "../../solver/src/coq/statement";
import { readReplay } from "../../solver/src/coq/steps";
import { Source } from "../../solver/src/formats/text/source";
import { NAMES, Op } from "../../solver/src/term/operators";
import { Folder, verdicts } from "../cli/support";
import { FAMILIES, problems } from "../random/problems";
import { problemText } from "../random/syntax";
import { ROOT } from "../support/build";
import { findProgram } from "../support/programs";
import { evaluations } from "./operators";
import { certificateOf } from "./support";

const isInstalled = findProgram("coqc") && findProgram("make");
if (!isInstalled) console.warn("Coq is not installed: the tests of Coq theorems are skipped");

const example = (name: string) => fs.readFileSync(join(ROOT, "examples", name), "utf8");
const fixture = (name: string) => fs.readFileSync(new URL(name, import.meta.url), "utf8");
const isUnsat = (script: string) => runScript(script).answers.includes("unsat");

/** One script, so that Coq starts once. */
function joined(scripts: string[]): string {
  return scripts.map((script) => script.replace("(exit)", "")).join("\n(reset)\n");
}

describe.skipIf(!isInstalled)("Coq", () => {
  const folder = new Folder();
  const library = folder.path("first/Tsbtor");

  function exported(name: string, certificate: string): string {
    const { err, code } = folder.run(`coq --out ${name}`, certificate);
    expect(code, err).toBe(0);
    return name;
  }

  /** The test runner's timeout cannot end a child, so a computation that explodes has its own. */
  const limited = (...command: string[]) =>
    folder.execute("sh", ["-c", 'ulimit -t 60; exec "$@"', "sh", ...command]);
  const make = (name: string) => limited("make", "-C", name, `LIBRARY=${library}`);

  function coqc(name: string, text: string) {
    const file = folder.write(`${name}/Use.v`, text);
    return limited("coqc", "-Q", library, "Tsbtor", "-Q", name, "", file);
  }

  /** Returns how many theorems were proved. */
  function expectAccepted(name: string, certificate: string): number {
    expect(make(exported(name, certificate))).toMatchObject({ err: "", code: 0 });
    expect(fs.existsSync(folder.path(`${name}/Problem.vo`))).toBe(true);
    return folder.read(`${name}/Problem.v`).match(/^Theorem/gm)!.length;
  }

  function expectRejected(name: string, cause: RegExp): void {
    const { err, code } = make(name);
    expect(err).toMatch(cause);
    expect(code).not.toBe(0);
    expect(fs.existsSync(folder.path(`${name}/Problem.vo`))).toBe(false);
  }

  beforeAll(async () => {
    exported("first", certificateOf(example("average.smt2")));
    await promisify(execFile)("make", ["-j2", "-C", folder.path("first")]);
  });

  test("a theorem assumes only Coq's primitive integers and arrays", () => {
    const { out } = coqc("first", "Require Problem. Print Assumptions Problem.unsat.");
    const [heading, ...assumptions] = out.match(/^\S+/gm)!;
    expect(heading).toBe("Axioms:");
    expect(assumptions).toContain("PArray.get_set_same");
    expect(assumptions.filter((name) => !/^(PrimInt63|Uint63|PArray)\.\w+$/.test(name))).toEqual(
      [],
    );
  });

  test("the project's unsatisfiable examples are theorems", () => {
    const names = fs.readdirSync(join(ROOT, "examples")).filter((name) => name.endsWith(".smt2"));
    const scripts = names.map(example).filter(isUnsat);
    const theorems = expectAccepted("examples", certificateOf(joined(scripts)));
    expect(theorems).toBeGreaterThanOrEqual(Math.max(2, scripts.length));
  });

  test("the manual's worked example uses a theorem in a further proof", () => {
    const development = example("coq/Midpoint.v");
    expect(fs.readFileSync(join(ROOT, "docs/coq.md"), "utf8")).toContain(development);
    const certificate = certificateOf(example("coq/midpoint.smt2"));
    expect(folder.run("coq --out midpoint --name Trick", certificate).code).toBe(0);
    expect(make("midpoint")).toMatchObject({ err: "", code: 0 });
    const { out, err } = coqc("midpoint", development);
    expect(err).toBe("");
    expect(out).toContain("lo <= midpoint lo hi < hi");
  });

  test("every rule, command and axiom is replayed", () => {
    const certificate = fixture("rules.lfsc");
    expect(verdicts(certificate)).toEqual(["unsat", "sat", "unsat", "unsat"]);
    for (const [name] of entries("axiom")) expect(certificate).toContain(`(axiom ${name} `);
    expect(expectAccepted("rules", certificate)).toBe(3);
  });

  test("every circuit shares its gates with the solver's", () => {
    const checks = [1, 3, 4].flatMap((width) =>
      [...NAMES.slice(Op.And, Op.Concat + 1)]
        .filter((op) => op !== "ite")
        .map((op) => {
          const name = op === "and" || op === "xor" ? `bv${op}` : op;
          return `(push)(declare-const x (_ BitVec ${width}))(declare-const y (_ BitVec ${width}))
            (declare-const z (_ BitVec ${width}))(assert (bvuge y z))(assert (bvsle y z))
            (assert (bvuge z y))(assert (distinct (${name} x y) (${name} x z)))(check-sat)(pop)`;
        }),
    );
    const certificate = certificateOf(checks.join("\n"), { abstraction: false });
    expect(expectAccepted("circuits", certificate)).toBe(checks.length);
  });

  test("chains of stores that become lambdas are theorems", () => {
    const number = (n: number) => `(_ bv${n} 32)`;
    const elements = [
      (k: number) => number(k * k),
      () => "p",
      (k: number) => `(select m ${number(k)})`,
    ];
    const scripts = elements.map((element) => {
      const offsets = Array.from({ length: 9 }, (_, k) => k);
      const chain = offsets.reduce((m, k) => `(store ${m} ${number(k)} ${element(k)})`, "n");
      const others = offsets.map((k) => `(assert (distinct (select ${chain} i) ${element(k)}))`);
      return `(define-sort W () (_ BitVec 32))(declare-const m (Array W W))
        (declare-const n (Array W W))(declare-const i W)(declare-const p W)
        (assert (bvult i ${number(9)}))${others.join("")}(check-sat)`;
    });
    const certificate = certificateOf(joined(scripts));
    expect(certificate).toContain("(lambda ");
    expect(expectAccepted("chains", certificate)).toBe(scripts.length);
  });

  test("macros over a memory are expanded", () => {
    const problem = fixture("macros.smt2");
    const certificate = certificateOf(problem);
    expect(certificate).toContain("(lambda (Array (BitVec 32)");
    expect(expectAccepted("macros", certificate)).toBe(problem.match(/check-sat/g)!.length);
  });

  test("random problems of every family are theorems", () => {
    const scripts = FAMILIES.flatMap((family) =>
      fc
        .sample(problems([family]), { seed: 1, numRuns: 30 })
        .map(problemText)
        // One file cannot have both a declared sort and a quantifier.
        .map((script) => script.replace("(declare-sort U 0)", "(define-sort U () (_ BitVec 8))"))
        .filter(isUnsat)
        .slice(0, 6),
    );
    const theorems = expectAccepted("random", certificateOf(joined(scripts)));
    expect(theorems).toBeGreaterThanOrEqual(Math.max(30, scripts.length));
  });

  test("names cannot inject or hide anything", () => {
    const names = ["x *) Axiom a : False. (*", 'a"b', "fun", "fits", "every", "False", "Z", "_"];
    names.push("", "1st", "é", "a b", "a_b", "t1", "i0", "S", "mod", "Qed", "new\nline", "x'");
    const declarations = names.map((name) => `(declare-const |${name}| (_ BitVec 2))`);
    const sum = `(bvadd ${names.map((name) => `|${name}|`).join(" ")})`;
    const script = `${declarations.join("")}(assert (forall ((k (_ BitVec 2))) (bvuge k ${sum})))
      (assert (distinct ${sum} #b00))(check-sat)`;
    expect(expectAccepted("names", certificateOf(script))).toBe(1);
    const [, variables] = /forall ([^:]*):/.exec(folder.read("names/Problem.v"))!;
    expect(new Set(variables.match(/\S+/g)).size).toBe(names.length);
    const { out } = coqc("names", "Require Problem. Print Module Problem.");
    expect(out.match(/Parameter \w+/g)).toEqual(["Parameter unsat"]);
  });

  test.each([
    ["an assertion", "(term t4 (= t2 #b00))", "(term t4 (= t2 #b01))"],
    ["a hint", "13 14 11 15 6)", "13 14 11 6)"],
    ["a gate", "(gate 6 1 and -2 4)", "(gate 6 1 and 2 4)"],
    ["a step on terms", "(bvult t1 t2))", "(bvult t2 t1))"],
    ["the scope of an assertion", "(assert f2 t4)", "(push)(assert f2 t4)(pop)"],
  ])("a certificate is rejected if %s is tampered with", (what, from, to) => {
    const spec = fs.readFileSync(join(ROOT, "proofs-format/SPEC.md"), "utf8");
    const [, certificate] = /```lfsc\n([^`]*)/.exec(spec)!;
    expect(verdicts(certificate)).toEqual(["unsat"]);
    expect(certificate).toContain(from);
    expectRejected(exported(what.replaceAll(" ", "-"), certificate.replace(from, to)), /Refuted/);
  });

  test.each([
    ["an operator", "bvxor", "bvand"],
    ["a range", "fits 32 y", "fits 33 y"],
  ])("a statement is rejected if %s is tampered with", (what, from, to) => {
    const name = exported(what.replaceAll(" ", "-"), certificateOf(example("average.smt2")));
    const text = folder.read(`${name}/Problem.v`);
    expect(text).toContain(from);
    folder.write(`${name}/Problem.v`, text.replace(from, to));
    expectRejected(name, /abstracted/);
  });

  test("each operator means what tscheck's evaluator computes", () => {
    const { certificate, count } = evaluations();
    const missing = NAMES.filter((name) => !certificate.includes(`(${name} `));
    expect(missing).toEqual(["symbol", "constant", "diff", "witness"]);
    const pieces = [new TextEncoder().encode(certificate)];
    const { terms, refutations } = readReplay(new Source("values", () => pieces.pop()));
    const claims = refutations[0].assertions.map((equation) => {
      const { text } = statementOf(terms, [terms.not(equation)]);
      return `(${text.replace(/ = (\w+)$/, " =? $1").replaceAll("let*", "let")})`;
    });
    const { out, err } = coqc(
      "first",
      `From Coq Require Import ZArith. From Tsbtor Require Import Semantics Signature.
       Open Scope Z_scope. ${claims.map((claim) => `Compute ${claim}.`).join("\n")}`,
    );
    expect(err).toBe("");
    const results = out.match(/true|false/g)!;
    expect(results).toHaveLength(count);
    expect(claims.filter((_, i) => results[i] !== "true")).toEqual([]);
  });
});
