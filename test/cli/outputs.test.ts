// No output may cost the user a file, and no certificate may be missing in silence.
import * as fs from "node:fs";
import { gunzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { clearOutput, planOutputs, writeOutput } from "../../solver/src/cli/host/output-file";
import { dimacs, Folder, pigeons, SAT, TSBTOR, UNSAT, verdicts } from "./support";

const DESIGN = "1 sort bitvec 1\n2 input 1\n3 bad 2\n";
const KEPT = {
  "sat.smt2": SAT,
  "unsat.smt2": UNSAT,
  "A.SMT2": SAT,
  "design.txt": DESIGN,
  "c.json": "{}",
  "old.lfsc": "(certificate 1)\n",
  "judge.sh": "exit 3",
};
const folder = new Folder({ ...KEPT, "hard.cnf": dimacs(pigeons(20)) });
const isLinux = process.platform === "linux";

describe("a refused command line leaves every file as it was", () => {
  test.each([
    ["--proof A.SMT2", "A.SMT2 is named like a problem"],
    ["--lrat A.Cnf.XZ sat.smt2", "A.Cnf.XZ is named like a problem"],
    ["--config c.json --proof ./c.json sat.smt2", "./c.json: it is the input"],
    ["--proof old.lfsc missing.smt2", "cannot read missing.smt2"],
    ["--proof old.lfsc --config missing.json sat.smt2", "cannot read missing.json"],
    ["--proof old.lfsc --nonsense sat.smt2", "unknown flag"],
    ["--proof old.lfsc --cnf no/where sat.smt2", "cannot write no/where"],
    ["--proof old.lfsc --cnf ./old.lfsc sat.smt2", "two outputs have this name"],
    ["--proof - sat.smt2 unsat.smt2", "takes a directory, not standard output"],
    ["--proof design.txt <design.txt", "it is the input"],
    ["--proof /dev/fd/3 design.txt 3>>design.txt", "it is the input"],
    ["--proof /dev/fd/99 sat.smt2", "descriptor 99 is not open for writing"],
    ["convert --config c.json --to smt2 sat.smt2 c.json", "it is the input"],
    ["sim --vcd old.lfsc design.txt missing.wit", "cannot read missing.wit"],
    ["btorsim --info c.json --vcd c.json design.txt", "it is the input"],
    ["btormc --proof design.txt design.txt", "it is the input"],
    ["cadical missing.cnf old.lfsc", "cannot read missing.cnf"],
    ["boolector -o old.lfsc missing.smt2", "cannot read missing.smt2"],
    ["reduce -o judge.sh sat.smt2 -- sh judge.sh", "it is the input"],
  ])("%s", (line, message) => {
    const { err, code } = folder.shell(`tsbtor ${line}`);
    expect([err, code]).toEqual([expect.stringContaining(message), 2]);
    for (const [name, text] of Object.entries(KEPT)) expect(folder.read(name)).toBe(text);
  });

  test("a reduction that cannot start keeps the earlier result", () => {
    expect(folder.run("reduce -o old.lfsc sat.smt2 -- true").code).toBe(1);
    expect(folder.read("old.lfsc")).toBe(KEPT["old.lfsc"]);
  });

  test("tsbtor coq replaces nothing that it did not write", () => {
    expect(folder.run("--proof u.lfsc unsat.smt2").code).toBe(0);
    fs.mkdirSync(folder.path("theory/Tsbtor"), { recursive: true });
    for (const name of ["theory/Problem.vo", "theory/Tsbtor/Makefile"]) {
      folder.write(name, "mine");
      expect(folder.run("coq u.lfsc --out theory").err).toContain(`${name}: it exists`);
      expect(folder.read(name)).toBe("mine");
      fs.rmSync(folder.path(name));
    }
  });
});

describe("what a name leads to", () => {
  const plan = (name: string, input = "sat.smt2", rules = {}) =>
    planOutputs([`${folder.root}/${name}`], [folder.path(input)], rules)[0];
  const write = (name: string) => writeOutput(plan(name), (sink) => sink(Buffer.from("new")));

  test("an input is known under any name", () => {
    fs.linkSync(folder.path("sat.smt2"), folder.path("hard-link"));
    fs.symlinkSync("sat.smt2", folder.path("soft-link"));
    expect(() => plan("hard-link")).toThrow("it is the input");
    expect(() => plan("soft-link")).toThrow("it is the input");
    expect(() => plan("sat.smt2", "soft-link")).toThrow("it is the input");
  });

  test("a link stays, and `..` in it starts from where the link really is", () => {
    fs.mkdirSync(folder.path("deep/inner"), { recursive: true });
    fs.symlinkSync("deep/inner", folder.path("short"));
    fs.symlinkSync("../target", folder.path("deep/inner/link"));
    folder.write("target", "a bystander");
    clearOutput(plan("short/link"));
    write("short/link");
    expect([folder.read("target"), folder.read("deep/target")]).toEqual(["a bystander", "new"]);
    expect(fs.lstatSync(folder.path("deep/inner/link")).isSymbolicLink()).toBe(true);
  });

  test("a link is not followed under a name that tsbtor has chosen, nor round a loop", () => {
    fs.symlinkSync("old.lfsc", folder.path("chosen"));
    expect(() => plan("chosen", "sat.smt2", { derived: true })).toThrow("is not a plain file");
    fs.symlinkSync("loop", folder.path("loop"));
    expect(() => plan("loop")).toThrow("too many levels");
  });

  test("a private file stays private", () => {
    fs.chmodSync(folder.path(folder.write("private", "")), 0o600);
    write("private");
    expect(fs.statSync(folder.path("private")).mode & 0o777).toBe(0o600);
  });
});

describe("descriptors and pipes are written through", () => {
  test.each([
    ["/dev/fd/3 3>>log", "before\n"],
    ["/dev/stderr 2>>log", "before\n"],
    ["log >>log", "before\nunsat\n"],
  ])("--proof %s", (rest, start) => {
    const { ino } = fs.statSync(folder.path(folder.write("log", "before\n")));
    expect(folder.shell(`tsbtor unsat.smt2 --proof ${rest}`).code).toBe(0);
    expect([folder.list("log"), fs.statSync(folder.path("log")).ino]).toEqual([["log"], ino]);
    expect(folder.read("log").slice(0, start.length)).toBe(start);
    expect(verdicts(folder.read("log").slice(start.length), UNSAT)).toEqual(["unsat"]);
  });

  test("a named pipe", () => {
    const { out } = folder.shell("mkfifo pipe; tsbtor --proof pipe sat.smt2 >answer & cat pipe");
    expect(verdicts(out, SAT)).toEqual(["sat"]);
    expect(fs.statSync(folder.path("pipe")).isFIFO()).toBe(true);
  });

  test.runIf(isLinux)("a descriptor that is open for reading only is refused", () => {
    const { err } = folder.shell("tsbtor --proof /dev/fd/3 sat.smt2 3<old.lfsc");
    expect(err).toContain("descriptor 3 is not open for writing");
  });
});

test("an output named .gz is gzipped, and extensions have any letter case", () => {
  const unzipped = (name: string) => gunzipSync(fs.readFileSync(folder.path(name))).toString();
  expect(folder.run("--proof p.lfsc.GZ A.SMT2").out).toBe("sat\n");
  expect(verdicts(unzipped("p.lfsc.GZ"), SAT)).toEqual(["sat"]);
  folder.run("convert A.SMT2 B.CNF.gz");
  expect(unzipped("B.CNF.gz")).toMatch(/^p cnf /m);
  folder.run("generate -o C.Smt2.gz");
  expect(unzipped("C.Smt2.gz")).toContain("(check-sat)");
});

describe("a certificate that is not written is never silent", () => {
  test.each([
    ["--quiet --conflict-limit 1 hard.cnf", "the answer is unknown"],
    [`--quiet ${folder.write("broken.btor2", "1 sort x")}`, "the (run failed|input has an error)"],
    ["btormc -kmin 1 design.txt", "the first frames were skipped"],
  ])("%s", (line, reason) => {
    const { err } = folder.run(`${line} --proof none.lfsc`);
    expect(err).toMatch(new RegExp(`none.lfsc was not written, as ${reason}`));
  });

  test.each(["1", "2"])("SIGTERM during a search, with %s threads", async (threads) => {
    const words = [TSBTOR, "--progress", "--threads", threads, "--proof", "none.lfsc", "hard.cnf"];
    const running = folder.start(process.execPath, words);
    await running.until(() => running.err.includes("conflicts"));
    running.child.kill("SIGTERM");
    expect(await running.ended).toBe(threads === "1" ? "SIGTERM" : 143);
    expect(running.out).toBe("");
    expect(running.err).toContain("none.lfsc was not written, as the run was interrupted");
  });

  test("nobody reads the answer: the certificate is still written, unless it goes there too", async () => {
    const unread = async (proof: string) => {
      const running = folder.start(process.execPath, [TSBTOR, "--proof", proof, "sat.smt2"]);
      running.child.stdout.destroy();
      return [await running.ended, running.err];
    };
    expect(await unread("unread.lfsc")).toEqual([0, ""]);
    expect(verdicts(folder.read("unread.lfsc"), SAT)).toEqual(["sat"]);
    expect(await unread("-")).toEqual([1, "tsbtor: cannot write -: standard output was closed\n"]);
  });
});
