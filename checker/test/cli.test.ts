import Ajv from "ajv";
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { afterAll, expect, test } from "vitest";

const local = (path: string) => fileURLToPath(new URL(path, import.meta.url));
const cwd = mkdtempSync(join(tmpdir(), "tscheck-"));
afterAll(() => rmSync(cwd, { recursive: true }));

const UNSAT = "(certificate 1)\n(assert f1 false)\n(unsat f1)\n(end)\n";
const PROBLEM = "(assert false)\n(check-sat)\n";
const FILES = {
  "unsat.lfsc": UNSAT,
  "unsat.lfsc.gz": gzipSync(`; ${"padding ".repeat(20_000)}\n${UNSAT}`, { level: 0 }),
  "cut.lfsc.gz": gzipSync(UNSAT).subarray(0, 20),
  "sat.lfsc": "(certificate 1) (sat) (end)",
  "forged.lfsc": UNSAT.replace("(end)", "(step f2 true (cut f1))\n(end)"),
  "endless.lfsc": "(certificate 1) (system) (bad true) (trace 2000000000 b0) (end)",
  "bomb.lfsc.gz": Buffer.concat(Array(400).fill(gzipSync(" ".repeat(2 ** 20)))),
  "p.smt2": PROBLEM,
  "p.smt2.gz": gzipSync(PROBLEM),
  "bad.smt2": "\n (assert nothing)",
};
for (const [name, content] of Object.entries(FILES)) writeFileSync(join(cwd, name), content);

function tscheck(words: string, nodeOptions: string[] = []) {
  const args = [...nodeOptions, local("../dist/tscheck.cjs"), ...words.split(" ").filter(Boolean)];
  return spawnSync(process.execPath, args, { cwd, input: UNSAT, encoding: "utf8" });
}

test.each([
  ["unsat.lfsc --problem p.smt2", 0, "verified unsat\n", /^$/],
  ["unsat.lfsc.gz --problem p.smt2.gz", 0, "verified unsat\n", /^$/],
  ["-", 0, "verified unsat\n", /checked the embedded statement/],
  ["sat.lfsc", 1, "verified sat\n", /expected unsat in every section/],
  ["sat.lfsc --expect sat", 0, "verified sat\n", /embedded/],
  [
    "forged.lfsc",
    1,
    "verified unsat\nrejected: line 4, step f2, rule cut: expected #b0, found #b1\n",
    /^$/,
  ],
  ["", 2, "", /give one certificate\n\nUsage/],
  ["unsat.lfsc --fast", 2, "", /Unknown option '--fast'/],
  ["unsat.lfsc --expect maybe", 2, "", /^tscheck: expect must be .* not maybe\n$/],
  ["endless.lfsc --time-limit 50", 2, "", /^tscheck: endless.lfsc: the time limit of 50 ms.*\n$/],
  ["bomb.lfsc.gz --memory-limit 120", 2, "", /^tscheck: \S+ the memory limit of 120 MB.*\n$/],
  ["unsat.lfsc --time-limit 1s", 2, "", /^tscheck: --time-limit takes a whole number, not 1s\n$/],
  ["missing.lfsc", 2, "", /^tscheck: missing.lfsc: no such file or directory\n$/],
  ["cut.lfsc.gz", 2, "", /^tscheck: cut.lfsc.gz: unexpected end of file\n$/],
  ["unsat.lfsc --problem .", 2, "", /^tscheck: \.: .*directory\n$/],
  ["unsat.lfsc --problem bad.smt2", 2, "", /^tscheck: bad.smt2:2:2: expected a declared symbol/],
])("tscheck %s exits with %i", (words, status, stdout, stderr) => {
  expect(tscheck(words)).toMatchObject({ status, stdout, stderr: expect.stringMatching(stderr) });
});

test("--print-statement prints a script, with the verdict as a comment", () => {
  const { stdout } = tscheck("unsat.lfsc --print-statement");
  expect(stdout).toMatch(/\(assert \(= #b0 #b1\)\)\n\(check-sat\)\n; verified unsat\n$/);
});

test("--json follows the published schema", () => {
  const schema = readFileSync(
    local("../../proofs-format/schemas/check-result.schema.json"),
    "utf8",
  );
  const validate = new Ajv().compile(JSON.parse(schema));
  const [good, forged] = ["unsat.lfsc --problem p.smt2", "forged.lfsc"].map((words) =>
    JSON.parse(tscheck(`${words} --json`).stdout),
  );
  expect(good).toEqual({ ok: true, expected: "unsat", statement: "problem", sections: ["unsat"] });
  expect(forged.rejection).toMatchObject({ line: 4, step: "step f2", rule: "cut" });
  const cutShort = JSON.parse(tscheck("endless.lfsc --time-limit 1 --json").stdout);
  expect(cutShort.limit.kind).toBe("time");
  expect([validate(cutShort), validate({ ...cutShort, ok: true })]).toEqual([true, false]);
  const results = [good, forged, { ...forged, ok: true }];
  expect(results.map((result) => validate(result))).toEqual([true, true, false]);
});

test.each(["large.lfsc", "large.lfsc.gz"])(
  "%s fills the heap, which is said in one line",
  (file) => {
    const lines = Array.from({ length: 600_000 }, (_, i) => `(term t${i + 2} (not t${i + 1}))`);
    const text = `(certificate 1) (fresh t1 Bool) ${lines.join("\n")} (sat) (end)`;
    writeFileSync(join(cwd, file), file.endsWith(".gz") ? gzipSync(text, { level: 1 }) : text);
    const { status, stderr } = tscheck(file, ["--max-old-space-size=48"]);
    expect([status, stderr]).toEqual([
      2,
      expect.stringMatching(/^tscheck: \S+: out of memory.*\n$/),
    ]);
  },
);
