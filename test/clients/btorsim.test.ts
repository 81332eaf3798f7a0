// Our stand-in for btorsim, and witnesses that the real one takes.
import { describe, expect, test } from "vitest";
import { Folder, verdicts } from "../cli/support";
import { findProgram } from "../support/programs";
import { clientCase, isAbsent } from "./support";

const lines = (text: string) => `${text.replaceAll("; ", "\n")}\n`;
const TOGGLE = lines(`1 sort bitvec 1; 2 input 1 clk; 3 zero 1; 4 state 1 core.on; 5 init 1 4 3
6 next 1 4 -4; 7 bad 4; 8 not 1 4`);
const MEMORY = "1 sort bitvec 1; 2 sort bitvec 10; 3 sort array 2 1";

/** Designs with arrays, and how the first frame of a full witness must give those. */
const ARRAYS: [string, string, string][] = [
  ["a filled memory", clientCase("full-trace-constant-array.btor2"), "#0\n0 [*] 01 table#0\n@0\n"],
  [
    "a large memory that starts as a copy",
    lines(`${MEMORY}; 4 one 1; 5 state 3; 6 init 3 5 4; 7 next 3 5 5; 8 state 3; 9 init 3 8 5
10 next 3 8 8; 11 bad 4`),
    "#0\n0 [*] 1\n@0\n",
  ],
  [
    "a free memory that equals one filled with zero",
    lines(
      `${MEMORY}; 4 zero 1; 5 state 3; 6 init 3 5 4; 7 next 3 5 5; 8 state 3; 9 eq 1 5 8; 10 bad 9`,
    ),
    "#0\n0 [*] 0\n1 [*] 0\n@0\n",
  ],
  ["an input array that may be zero", lines(`${MEMORY}; 4 input 3; 5 one 1; 6 bad 5`), "#0\n@0\n"],
];

const folder = new Folder({
  "toggle.btor": TOGGLE,
  "toggle.info": "name blinker\nposedge 2\nbad 8 stays_on\n",
  "toggle.wit": lines("sat; b0; #0; @0; 0 0; @1; 0 0; ."),
  "short.wit": lines("sat; b0; #0; @0; ."),
});

describe("btorsim, as SymbiYosys calls it", () => {
  const call = "btorsim -c --vcd trace.vcd --hierarchical-symbols --info toggle.info toggle.btor";

  test("the waveform has the module's name, scopes and a ticking clock", () => {
    const out = "[btorsim] Assert failed in test: stays_on (step 0)\n";
    expect(folder.run(`${call} toggle.wit`)).toEqual({ out, err: "", code: 0 });
    const waveform = folder.read("trace.vcd");
    expect(waveform).toMatch(/^\$scope module blinker \$end$[^]*module core \$end\n.* on \$end$/m);
    const [, clock] = /\$var wire 1 (\S+) clk /.exec(waveform)!;
    const ticks = waveform.match(new RegExp(`^(#\\d+|[01]${clock})$`, "gm"))!.join(" ");
    expect(ticks.replaceAll(clock, "")).toBe("#0 1 #5 0 #10 1 #15 0 #20");
  });

  test("a witness that misses its property fails", () => {
    const { err, code } = folder.run(`${call} short.wit`);
    expect([err, code]).toEqual([expect.stringContaining("b0 is not reached"), 1]);
  });

  test("without -c the trace is printed, and -v names what it reaches", () => {
    const { out } = folder.run("btorsim -v toggle.btor toggle.wit");
    const trace = lines("#0; @0; 0 0 clk@0; @1; 0 0 clk@1; .");
    expect(out).toBe(`${trace}[btorsim] reached bad state properties { b0@1 }\n`);
  });
});

test("btormc --proof certifies its witness", () => {
  expect(folder.run("btormc --stop-first 1 -v 1 -kmax 4 --proof c.lfsc toggle.btor").err).toBe("");
  expect(verdicts(folder.read("c.lfsc"), TOGGLE)).toEqual(["sat"]);
});

const real = findProgram("btorsim");
isAbsent("btorsim", real);

test.each(ARRAYS)("the witness of %s is as btorsim wants it", (_, design, frame) => {
  const { out } = folder.run(`btormc --trace-gen-full ${folder.write("a.btor2", design)}`);
  expect(out).toBe(`sat\nb0\n${frame}.\n`);
  if (real === undefined) return;
  const replayed = folder.execute(real, ["-c", "a.btor2", folder.write("a.wit", out)]);
  expect(replayed).toEqual({ out: "", err: "", code: 0 });
});

test("an input array that is filled with ones has a witness that our own btorsim takes", () => {
  const design = folder.write("input.btor2", clientCase("input-array-default.btor2"));
  const witness = folder.write("input.wit", folder.run(`btormc ${design}`).out);
  expect(folder.run(`btorsim -c ${design} ${witness}`)).toEqual({ out: "", err: "", code: 0 });
});
