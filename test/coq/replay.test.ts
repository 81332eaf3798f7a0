// Coq on what `tsbtor coq` writes. The tests share one build of the library.
import fc from "fast-check";
import { execFile } from "node:child_process";
import * as fs from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { beforeAll, describe, expect, test } from "vitest";
import { runScript } from "../../solver/src/api/script";
import { entries } from "../../solver/src/coq/operators";
import { theoremFiles } from "../../solver/src/coq/project";
import { statementOf } from "../../solver/src/coq/statement";
import { readReplay } from "../../solver/src/coq/steps";
import { Source } from "../../solver/src/formats/text/source";
import { NAMES, Op } from "../../solver/src/term/operators";
import { Folder, verdicts } from "../cli/support";
import { ALL_FAMILIES, problems } from "../random/problems";
import { problemText } from "../random/syntax";
import { ROOT } from "../support/build";
import { findProgram } from "../support/programs";
import { evaluations } from "./operators";
import { certificateOf } from "./support";
import * as theories from "./theories";

const isInstalled = findProgram("coqc") && findProgram("make");
if (!isInstalled) console.warn("Coq is not installed: the tests of Coq theorems are skipped");

const example = (name: string) => fs.readFileSync(join(ROOT, "examples", name), "utf8");
const fixture = (name: string) => fs.readFileSync(new URL(name, import.meta.url), "utf8");
const isUnsat = (script: string) => runScript(script).answers.includes("unsat");

function replayOf(certificate: string) {
  const pieces = [new TextEncoder().encode(certificate)];
  return readReplay(new Source("certificate", () => pieces.pop()));
}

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

  /** The axioms on which a theorem rests, apart from those about Coq's primitives. */
  function assumptions(name: string, theorem = "unsat"): string[] {
    const { out } = coqc(name, `Require Problem. Print Assumptions Problem.${theorem}.`);
    const [heading, ...names] = out.match(/^\S+/gm)!;
    expect(heading).toBe("Axioms:");
    expect(names).toContain("PArray.get_set_same");
    return names.filter((name) => !/^(PrimInt63|Uint63|PArray)\.\w+$/.test(name)).sort();
  }

  /** Whether the library's checker accepts each certificate. Coq starts once for all of them. */
  function accepted(certificates: string[]): boolean[] {
    const modules = certificates.map((certificate, i) => {
      const data = theoremFiles(replayOf(certificate), "Problem").get("ProblemData.v")!;
      return `Module C${i}. ${data.join("")}
        Eval vm_compute in (well_formed certificate,
          match verdict_on certificate layout_1 with Refuted => true | _ => false end). End C${i}.`;
    });
    const options = `Set Warnings "-require-in-module".`;
    const { out, err } = coqc("first", [options, ...modules].join("\n"));
    expect(err).toBe("");
    return out.match(/\(\w+, \w+\)/g)!.map((result) => result === "(true, true)");
  }

  beforeAll(async () => {
    exported("first", certificateOf(example("average.smt2")));
    await promisify(execFile)("make", ["-j2", "-C", folder.path("first")]);
  });

  test("a theorem assumes only Coq's primitive integers and arrays", () => {
    expect(assumptions("first")).toEqual([]);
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

  test("the manual's theorem about a declared sort serves for strings", () => {
    const development = example("coq/Bucket.v");
    expect(fs.readFileSync(join(ROOT, "docs/coq.md"), "utf8")).toContain(development);
    const certificate = certificateOf(example("coq/bucket.smt2"));
    expect(folder.run("coq --out hashing --name Hashing", certificate).code).toBe(0);
    expect(make("hashing")).toMatchObject({ err: "", code: 0 });
    const { out, err } = coqc("hashing", development);
    expect(err).toBe("");
    expect(out).toContain("hash key mod 16 < 16");
  });

  test("every rule, command and axiom is replayed", () => {
    const certificate = fixture("rules.lfsc");
    expect(verdicts(certificate)).toEqual(["unsat", "sat", "unsat", "unsat"]);
    const all = certificate + theories.CONSTRUCTIVE_STEPS.join();
    for (const [name] of entries("axiom")) expect(all).toContain(`(axiom ${name} `);
    expect(expectAccepted("rules", certificate)).toBe(3);
  });

  test("so are those on integers and declared sorts, and sums of thousands of summands", () => {
    const { CONSTRUCTIVE_STEPS, CLASSICAL_STEPS, taking, longSums } = theories;
    const certificates = [
      taking(CONSTRUCTIVE_STEPS),
      taking([...CONSTRUCTIVE_STEPS, ...CLASSICAL_STEPS]),
      longSums(3000, 200),
    ];
    expect(certificates.flatMap((it) => verdicts(it))).toEqual(["unsat", "unsat", "unsat"]);
    expect(certificates.map((it) => replayOf(it).isClassical)).toEqual([false, true, false]);
    expect(accepted(certificates)).toEqual([true, true, true]);
  });

  test("the laws of datatypes are hypotheses of the theorems", () => {
    expect(expectAccepted("datatypes", certificateOf(fixture("datatypes.smt2")))).toBe(3);
    expect(folder.read("datatypes/Problem.v")).toMatch(/val \(\w*some (\w+)\) = \1\)/);
  });

  test("functions over integers and declared sorts need no axiom of logic", () => {
    const sections = theories.CONSTRUCTIVE_STATEMENTS;
    expect(expectAccepted("constructive", theories.stating(sections))).toBe(sections.length);
    expect(assumptions("constructive", "unsat_2")).toEqual([]);
  });

  test("quantifiers and equations of maps need three axioms of the standard library", () => {
    const sections = theories.CLASSICAL_STATEMENTS;
    expect(expectAccepted("classical", theories.stating(sections))).toBe(sections.length);
    expect(assumptions("classical", "unsat_1")).toEqual([
      "ClassicalEpsilon.constructive_indefinite_description",
      "Classical_Prop.classic",
      "FunctionalExtensionality.functional_extensionality_dep",
    ]);
  });

  test("a certificate that needs classical logic is rejected without it", () => {
    const name = exported("unlawful", theories.taking(theories.CLASSICAL_STEPS));
    const change = (file: string, from: string | RegExp, to: string) =>
      folder.write(`${name}/${file}`, folder.read(`${name}/${file}`).replace(from, to));
    change("ProblemData.v", "load true", "load false");
    change("Problem.v", /ClassicalLogic/g, "Statement");
    expectRejected(name, /well_formed/);
  });

  test("bit-vector problems that are proved through integers keep their statements", () => {
    const certificate =
      certificateOf(`(declare-const x (_ BitVec 256))(declare-const y (_ BitVec 256))
      (declare-const d (_ BitVec 256))(assert (bvult x y))
      (assert (bvugt (bvudiv x d) (bvudiv y d)))(check-sat)`);
    expect(certificate).toContain("(combine ");
    expect(expectAccepted("through", certificate)).toBe(1);
    expect(folder.read("through/Problem.v")).toContain(`  forall x y d : Z,
  fits 256 x -> fits 256 y -> fits 256 d ->
  bvult x y = 1 ->
  bvugt 256 (bvudiv 256 x d) (bvudiv 256 y d) = 1 ->
  False.`);
  });

  const forged = theories.FORGERIES.map(([what, steps, from, to]) => {
    const forgery = theories.taking(steps.join("\n").replace(from, to).split("\n"));
    return { what, honest: theories.taking(steps), forgery };
  });

  test.each(forged.slice(0, 4))("make fails on $what", ({ what, forgery }) => {
    expectRejected(exported(what.replace(/\W+/g, "-"), forgery), /Rejected/);
  });

  test("each forged step is rejected, and the step that it was made from is accepted", () => {
    const results = accepted(forged.flatMap(({ honest, forgery }) => [honest, forgery]));
    expect(forged.map(({ what }, i) => [what, results[2 * i], results[2 * i + 1]])).toEqual(
      forged.map(({ what }) => [what, true, false]),
    );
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
    const scripts = ALL_FAMILIES.flatMap((family) =>
      fc
        .sample(problems([family]), { seed: 1, numRuns: 30 })
        .map(problemText)
        .filter(isUnsat)
        .slice(0, 3),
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
    expect(missing).toEqual([
      "symbol",
      "constant",
      "diff",
      "witness",
      "numeral",
      "element",
      "member",
    ]);
    const { terms, refutations } = replayOf(certificate);
    const claims = refutations[0].assertions.map((equation) => {
      const { text } = statementOf(terms, [terms.not(equation)]);
      return `(${text.replace(/ = (\w+|\(-\w+\))$/, " =? $1").replaceAll("let*", "let")})`;
    });
    const { out, err } = coqc(
      "first",
      `From Coq Require Import ZArith. From Tsbtor Require Import Semantics Signature Theories.
       Open Scope Z_scope. ${claims.map((claim) => `Compute ${claim}.`).join("\n")}`,
    );
    expect(err).toBe("");
    const results = out.match(/true|false/g)!;
    expect(results).toHaveLength(count);
    expect(claims.filter((_, i) => results[i] !== "true")).toEqual([]);
  });
});
