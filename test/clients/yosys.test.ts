// The real yosys-smtbmc, with the launchers of `tsbtor shim` as its solvers.
import * as fs from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { Folder } from "../cli/support";
import { findProgram } from "../support/programs";

const isInstalled = findProgram("yosys") && findProgram("yosys-smtbmc");
if (!isInstalled) console.warn("yosys is not installed: the tests of yosys-smtbmc are skipped");

describe.skipIf(!isInstalled)("yosys-smtbmc", () => {
  const folder = new Folder({
    "fifo.v": fs.readFileSync(new URL("designs/fifo.v", import.meta.url)),
  });
  const smtbmc = (line: string) =>
    folder.execute("yosys-smtbmc", `--noprogress ${line}`.split(" "));

  beforeAll(() => {
    expect(folder.run("shim bin").code).toBe(0);
    for (const [faulty, name] of ["correct", "faulty"].entries()) {
      const script = `read_verilog -formal fifo.v; chparam -set FAULTY ${faulty} fifo; prep -top fifo;
        memory_nordff; dffunmap; write_smt2 -wires ${name}.smt2; write_smt2 -stdt ${name}-record.smt2`;
      expect(folder.execute("yosys", ["-q", "-p", script]).code).toBe(0);
    }
  });

  test("passes a correct design with a memory", () => {
    const { out, code } = smtbmc("-s boolector -t 8 correct.smt2");
    expect(out).toMatch(/step 7\.\.\n.*Status: PASSED/);
    expect(code).toBe(0);
  });

  test("takes a state that is a record", () => {
    expect(folder.read("correct-record.smt2")).toContain("(declare-datatype");
    expect(smtbmc("-s boolector -t 4 correct-record.smt2").out).toContain("Status: PASSED");
    expect(smtbmc("-s boolector faulty-record.smt2").out).toMatch(/step 5\.\.\n.*BMC failed!/);
  });

  test("finds the bug in a faulty one, and writes its waveform", () => {
    const { out, code } = smtbmc("-s boolector --dump-vcd bug.vcd faulty.smt2");
    expect(out).toMatch(/step 5\.\.\n.*BMC failed![^]*Assert failed in fifo[^]*Status: FAILED/);
    expect(code).toBe(1);
    const waveform = folder.read("bug.vcd");
    const [, count] = /\$var wire 3 (\S+) count /.exec(waveform)!;
    expect(waveform).toContain(`b101 ${count}\n`);
  });

  test.each(["boolector", "bitwuzla"])("proves the correct one by induction, as %s", (name) => {
    expect(smtbmc(`-s ${name} -i -t 3 correct.smt2`).out).toContain(
      "Temporal induction successful",
    );
  });
});
