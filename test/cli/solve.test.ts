import { Ajv } from "ajv";
import * as fs from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { build, ROOT } from "../support/build";
import { dimacs, Folder, pigeons, SAT, TSBTOR, UNSAT, verdicts } from "./support";

const folder = new Folder({
  "sat.smt2": SAT,
  "unsat.smt2": UNSAT,
  "bad.smt2": "(check-sat)\n(assert z)\n(check-sat)",
  "small.cnf": dimacs(pigeons(4)),
  "hard.cnf": dimacs(pigeons(20)),
});
const STALE = "(certificate 1)\n";

describe("answers", () => {
  test("only the answer is printed, and its certificate is about the file", () => {
    expect(folder.run("--proof a.lfsc unsat.smt2")).toEqual({ out: "unsat\n", err: "", code: 0 });
    expect(verdicts(folder.read("a.lfsc"), UNSAT)).toEqual(["unsat"]);
  });

  test("--exit-codes gives 10 and 20, and DIMACS always does", () => {
    expect(folder.run("--exit-codes -", SAT).code).toBe(10);
    expect(folder.run("--exit-codes", UNSAT).code).toBe(20);
    expect(folder.run("small.cnf")).toEqual({ out: "s UNSATISFIABLE\n", err: "", code: 20 });
  });

  test("gzip is undone, and a damaged archive is an error", () => {
    const zipped = gzipSync(SAT);
    const { out } = folder.run(`--model --numbers hex ${folder.write("z.smt2.gz", zipped)}`);
    expect(out).toBe("sat\n(\n  (define-fun x () (_ BitVec 4) #xb)\n)\n");
    const damaged = folder.run(folder.write("cut.smt2.gz", zipped.subarray(0, 30)));
    expect([damaged.out, damaged.code]).toEqual(["", 1]);
    expect(damaged.err).toContain("cut.smt2.gz: cannot undo gzip");
  });

  test("a file that asks nothing gets a note", () => {
    expect(folder.run(folder.write("empty.smt2", "")).err).toContain("has no check-sat");
  });

  test("statistics go to standard error", () => {
    const { out, err } = folder.run("--stats unsat.smt2");
    expect(out).toBe("unsat\n");
    expect(err).toMatch(/^checks: 1$/m);
  });

  test("an error ends a file, but not standard input", () => {
    const error = (name: string) => `(error "${name}:2:9: unknown symbol z")\n`;
    expect(folder.run("bad.smt2")).toEqual({ out: `sat\n${error("bad.smt2")}`, err: "", code: 1 });
    const piped = folder.run("", folder.read("bad.smt2"));
    expect(piped).toEqual({ out: `sat\n${error("<stdin>")}sat\n`, err: "", code: 1 });
  });
});

describe("wrong usage exits with 2", () => {
  test.each([
    ["--time-limt 5 sat.smt2", "unknown flag --time-limt; did you mean --time-limit?"],
    ["--threads 0 sat.smt2", '--threads takes a whole number from 1 to 256, not "0"'],
    ["missing.smt2", "cannot read missing.smt2: no such file or directory"],
    ["--proof sat.smt2", "--proof takes the file to write, and sat.smt2 is named like a problem"],
    ["--proof no/where sat.smt2", "cannot write no/where: no such file or directory"],
    ["--cnf small.cnf small.cnf", "cannot write small.cnf: it is the input"],
  ])("%s", (line, message) => {
    const { out, err, code } = folder.run(line);
    expect([out, err.split("\n")[0], code]).toEqual(["", `tsbtor: ${message}`, 2]);
    expect([folder.read("sat.smt2"), folder.read("small.cnf")]).toEqual([SAT, dimacs(pigeons(4))]);
  });
});

describe("a run that makes no certificate leaves none", () => {
  const limited = `(check-sat)(set-option :conflict-limit 1)(declare-const x (_ BitVec 12))
    (declare-const y (_ BitVec 12))(assert (bvugt (bvurem x y) x))
    (assert (= (bvmul x y) #x7f3))(check-sat)(reset-assertions)(check-sat)`;

  test.each([
    ["an error in the input", "bad.smt2", 1, "the input has an error"],
    [
      "one unknown among the checks",
      `--rewrite-level 0 ${folder.write("limited.smt2", limited)}`,
      0,
      "a check gave unknown",
    ],
    ["the time limit", "--time-limit 50 hard.cnf", 0, "the time limit was reached"],
    ["the memory limit", "--memory-limit 1 hard.cnf", 0, "memory ran out"],
    ["no check", folder.write("empty.smt2", ""), 0, "the input has no check"],
  ])("%s", (_, line, code, reason) => {
    const result = folder.run(`--proof ${folder.write("old.lfsc", STALE)} ${line}`);
    expect(result.err).toContain(reason);
    expect(result.code).toBe(code);
    expect(folder.list("old.lfsc")).toEqual([]);
  });

  test("a write that fails half way", () => {
    const line = 'ulimit -f 1; trap "" XFSZ; exec "$@" --proof full.lfsc small.cnf';
    const { err, code } = folder.execute("sh", ["-c", line, "sh", process.execPath, TSBTOR]);
    expect([err, code]).toEqual(["tsbtor: cannot write full.lfsc: file too large\n", 1]);
    expect([...folder.list("full.lfsc"), ...folder.list(".full")]).toEqual([]);
  });

  test.each(["1", "2"])("Ctrl-C, with %s threads and a progress line", async (threads) => {
    const proof = folder.write(`stopped${threads}.lfsc`, STALE);
    const words = [TSBTOR, "--progress", "--threads", threads, "--proof", proof, "hard.cnf"];
    const running = folder.start(process.execPath, words);
    await running.until(() => /\d+ s, conflicts \d+, \d+ MB/.test(running.err));
    running.child.kill("SIGINT");
    expect(await running.ended).toBe(130);
    expect(running.out).toBe("s UNKNOWN\n");
    expect(running.err).toContain("\r\x1b[Ktsbtor: unknown, as the run was interrupted");
    expect(folder.list(proof)).toEqual([]);
  });
});

describe("threads", () => {
  test("a race prints one answer, and writes the winner's certificate", () => {
    const script = `${SAT}(get-value (x))(assert (bvult x #x2))(check-sat)`;
    const { out, err } = folder.run(
      `--threads 5 --stats --proof r.lfsc ${folder.write("r.smt2", script)}`,
    );
    expect(out).toBe("sat\n((x #b1011))\nunsat\n");
    expect(err).toMatch(/^winner: [1-5]$/m);
    expect(verdicts(folder.read("r.lfsc"), script)).toEqual(["sat", "unsat"]);
    expect(folder.list("r.lfsc")).toEqual(["r.lfsc"]);
  });

  test.each(["1", "2"])("many files are reported in order, with %s threads", (threads) => {
    const files = "unsat.smt2 missing.smt2 sat.smt2 small.cnf";
    expect(folder.run(`--threads ${threads} --proof all${threads} ${files}`)).toEqual({
      out: "unsat.smt2: unsat\nsat.smt2: sat\nsmall.cnf: s UNSATISFIABLE\n",
      err: "tsbtor: missing.smt2: cannot read missing.smt2: no such file or directory\n",
      code: 2,
    });
    expect(verdicts(folder.read(`all${threads}/sat.smt2.lfsc`), SAT)).toEqual(["sat"]);
    expect(verdicts(folder.read(`all${threads}/unsat.smt2.lfsc`), UNSAT)).toEqual(["unsat"]);
  });
});

describe("JSON", () => {
  const schema = (name: string) =>
    new Ajv().compile(
      JSON.parse(fs.readFileSync(join(ROOT, `solver/schemas/${name}.schema.json`), "utf8")),
    );

  test("--json prints a line for each input, in the published schema", () => {
    folder.write("value.smt2", `${SAT}(get-value (x))`);
    folder.write("design.btor2", "1 sort bitvec 1\n2 input 1\n3 bad 2\n4 zero 1\n5 bad 4\n");
    const files = "value.smt2 bad.smt2 hard.cnf missing.smt2 design.btor2";
    const { out } = folder.run(`--json --kmax 1 --conflict-limit 9 --proof json ${files}`);
    const reports = out
      .trimEnd()
      .split("\n")
      .map((line) => JSON.parse(line));
    const validate = schema("result");
    for (const report of reports) expect(validate(report) || validate.errors).toBe(true);
    expect(validate({ ...reports[0], status: "maybe" })).toBe(false);
    expect(reports).toMatchObject([
      {
        checks: [{ status: "sat", model: [{ name: "x", sort: "(_ BitVec 4)", value: "#b1011" }] }],
        responses: [{ command: "get-value", text: "((x #b1011))" }],
        written: { proof: "json/value.smt2.lfsc" },
      },
      { status: "error", errors: [{ line: 2, column: 9 }] },
      { status: "unknown", checks: [{ reason: "resource-limit" }] },
      { status: "error", checks: [] },
      { status: "sat", format: "btor2" },
    ]);
  });

  test("--config sets options, and a flag overrides it", () => {
    const options = { seed: 7, timeLimit: 90_000 };
    expect(schema("options")(options)).toBe(true);
    folder.write("c.json", `\ufeff${JSON.stringify(options)}`);
    const asked = "(get-option :seed)(get-option :time-limit)";
    expect(folder.run("--seed 8 --config c.json", asked).out).toBe("8\n90000\n");
  });

  test.each([
    ['{\n "rewriteLevel": 9}', "c.json:2:2: rewriteLevel takes a whole number from 0 to 3"],
    ['{"time-limit": 1}', "c.json:1:2: unknown option time-limit; did you mean timeLimit?"],
    ['{"seed": 1,}', "c.json:1:12: this is not JSON"],
  ])("--config refuses %j", (text, message) => {
    const { err, code } = folder.run(`--config ${folder.write("c.json", text)} sat.smt2`);
    expect(err).toContain(message);
    expect(code).toBe(2);
  });
});

describe("start-up", () => {
  test("an ordinary run loads no package", () => {
    folder.write(
      "spy.cjs",
      'process.on("exit", () => console.log(Object.keys(require.cache).length));',
    );
    const { out } = folder.execute(process.execPath, ["-r", "./spy.cjs", TSBTOR, "sat.smt2"]);
    expect(out).toBe("sat\n2\n");
  });

  test("the launcher runs from its cache, but never from another program's", () => {
    build("tsbtor", "launcher");
    const launcher = join(ROOT, "solver/dist/launch.cjs");
    const launch = (...words: string[]) => folder.execute(process.execPath, words).out;
    expect(launch(launcher, "--threads", "2", "unsat.smt2")).toBe("unsat\n");
    expect(launch(launcher, "--help")).toContain("--time-limit");
    for (const name of ["launch.cjs", "tsbtor.cache"]) {
      fs.copyFileSync(join(ROOT, "solver/dist", name), folder.path(name));
    }
    const sameLength = fs.readFileSync(TSBTOR, "utf8").replaceAll("cannot read", "CANNOT READ");
    folder.write("tsbtor.cjs", `${sameLength.slice(0, -2)}-\n`);
    expect(folder.execute(process.execPath, ["launch.cjs", "."]).err).toContain("CANNOT READ");
  });
});
