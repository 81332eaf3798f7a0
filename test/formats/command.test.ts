// The tscheck command on what the tsbtor command leaves: pipes, folders and compressed files.
import Ajv from "ajv";
import * as fs from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { Folder, SAT, UNSAT } from "../cli/support";
import { ROOT } from "../support/build";
import { solve } from "./support";

const CNF = "p cnf 1 2\n1 0\n-1 0\n";
const folder = new Folder({ "sat.smt2": `${SAT}(get-model)`, "p.cnf": CNF });
const proofOf = (text: string) => solve(text, "f").proof!;

function tscheck(line: string, input = "") {
  const words = [join(ROOT, "checker/dist/tscheck.cjs"), ...line.split(" ")];
  return folder.execute(process.execPath, words, input);
}

function fill(name: string, files: Record<string, string | Uint8Array>): string {
  fs.mkdirSync(folder.path(name));
  for (const [file, content] of Object.entries(files)) folder.write(`${name}/${file}`, content);
  return name;
}

test("the solver's output can be piped, but a file must hold the certificate alone", () => {
  const { out } = folder.run("--proof - sat.smt2");
  expect(out).toMatch(/^sat\n\(\n/);
  const verified = { code: 0, out: "verified sat\n", err: "" };
  expect(tscheck("- --problem sat.smt2 --expect sat", out)).toEqual(verified);
  expect(tscheck(`${folder.write("out.txt", out)} --expect sat`).code).toBe(1);
});

test("a gzipped problem's extension counts in any letter case, unless --format is given", () => {
  folder.write("p.lfsc", proofOf(CNF));
  folder.write("P.SMT2.GZ", gzipSync(CNF));
  expect(tscheck("p.lfsc --problem P.SMT2.GZ").err).toMatch(/^tscheck: P.SMT2.GZ:1:1: expected/);
  expect(tscheck("p.lfsc --problem P.SMT2.GZ --format cnf").out).toBe("verified unsat\n");
});

test.each(["--problem p.cnf --problem=sat.smt2", "--expect sat --expect unsat"])(
  "%s is wrong usage",
  (flags) => {
    const err = expect.stringContaining(`${flags.split(" ")[0]} is given more than once`);
    expect(tscheck(`- ${flags}`, proofOf(CNF))).toEqual({ code: 2, out: "", err });
  },
);

describe("a folder", () => {
  const GOOD = {
    "a.smt2": UNSAT,
    "a.lfsc": proofOf(UNSAT),
    "b.CNF.gz": gzipSync(CNF),
    "b.lfsc.gz": gzipSync(proofOf(CNF)),
  };

  test("is verified pair by pair, and files of other kinds are left alone", () => {
    const out = "a.smt2: verified unsat\nb.CNF.gz: verified unsat\n2 of 2 verified\n";
    const name = fill("good", { ...GOOD, ".c.smt2": "(", "notes.txt": "" });
    expect(tscheck(name)).toEqual({ code: 0, out, err: "" });
  });

  test("fails for each fault, and goes on to the rest", () => {
    const name = fill("bad", {
      ...GOOD,
      "a.btor": "1 one 1\n2 root 1 1\n",
      "c.smt2": SAT,
      "c.lfsc": proofOf(SAT),
      "d.smt": "",
      "e.lfsc": proofOf(CNF),
    });
    const { code, out } = tscheck(name);
    expect(code).toBe(1);
    expect(out.trim().split("\n")).toEqual([
      expect.stringMatching(/^a.btor: rejected: line \d+, assert/),
      "a.smt2: verified unsat",
      "b.CNF.gz: verified unsat",
      "c.smt2: verified sat, but expected unsat",
      "d.smt: not checked: it has no certificate",
      "e.lfsc: not checked: it has no problem",
      "2 of 6 verified, 4 failed",
    ]);

    const json = JSON.parse(tscheck(`${name} --expect any --json`).out);
    expect(json).toMatchObject({ ok: false, expected: "any", verified: 3, failed: 3 });
    const schema = (file: string) =>
      JSON.parse(fs.readFileSync(join(ROOT, `proofs-format/schemas/${file}.schema.json`), "utf8"));
    const ajv = new Ajv().addSchema(schema("check-result"), "check-result.schema.json");
    const validate = ajv.compile(schema("folder-result"));
    expect([validate(json), validate({ ...json, ok: true })]).toEqual([true, false]);
  });

  test("that is empty is no success", () => {
    const err = "tscheck: empty holds no problem and no certificate\n";
    expect(tscheck(fill("empty", {}))).toEqual({ code: 1, out: "0 of 0 verified\n", err });
  });

  test("names the compressors that it cannot undo", () => {
    const starts = { xz: "fd377a585a000004", zstd: "28b52ffd2400", bzip2: "425a68393141" };
    const files = Object.entries(starts).flatMap(([name, start]) => [
      [`${name}.cnf`, CNF],
      [`${name}.lfsc`, Buffer.from(start, "hex")],
    ]);
    const { code, out } = tscheck(fill("packed", Object.fromEntries(files)));
    expect(code).toBe(2);
    for (const name in starts) expect(out).toContain(`${name}.lfsc: this is ${name} data`);
  });

  test("of certificates alone is compared with the folder that --problem names", () => {
    fill("inputs", { "a.smt2": UNSAT, "a.cnf": CNF });
    folder.run("--proof proofs inputs/a.smt2 inputs/a.cnf");
    expect(tscheck("proofs")).toMatchObject({ code: 1, err: expect.stringMatching(/--problem/) });
    const out = "a.cnf: verified unsat\na.smt2: verified unsat\n2 of 2 verified\n";
    expect(tscheck("proofs --problem inputs")).toEqual({ code: 0, out, err: "" });
  });
});
