// The real SymbiYosys, pySMT, SBV, Lean and Why3, with the launchers of `tsbtor shim` as their only
// solvers.
import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { Folder } from "../cli/support";
import { findProgram } from "../support/programs";
import { clientCase, isAbsent, settledPairs } from "./support";

const design = (name: string) => fs.readFileSync(new URL(`designs/${name}.v`, import.meta.url));
const folder = new Folder({
  "fifo.v": design("fifo"),
  "counter.v": design("counter"),
  "tiny.v": clientCase("tiny.v"),
});
beforeAll(() => expect(folder.run("shim bin").code).toBe(0));

const succeeds = (program: string, ...words: string[]) => spawnSync(program, words).status === 0;

let runs = 0;

/** Runs a client, and checks every certificate that its solvers leave. */
async function certified(program: string, ...words: string[]) {
  const name = `proofs${runs++}`;
  const result = folder.execute(program, words, "", { TSBTOR_PROOF_DIR: folder.path(name) });
  expect(fs.existsSync(folder.path(name)), result.out + result.err).toBe(true);
  return { ...result, sections: await settledPairs(folder, name) };
}

describe.skipIf(isAbsent("SymbiYosys", findProgram("sby")))("SymbiYosys", () => {
  const job = (top: string, faulty: number, mode: string, engine: string) => {
    const script = `read -formal ${top}.v\nchparam -set FAULTY ${faulty} ${top}\nprep -top ${top}`;
    const extra = mode === "cover" ? "cover_assert on" : "";
    const text = `[options]\nmode ${mode}\ndepth 7\n${extra}\n[engines]\n${engine}\n[script]\n${script}`;
    return certified("sby", "-f", folder.write("job.sby", `${text}\n[files]\n${top}.v\n`));
  };

  test("a proof leaves certificates for its base case and its induction", async () => {
    const { out, sections } = await job("fifo", 0, "prove", "smtbmc");
    expect(out).toContain("DONE (PASS");
    expect(sections.map((answers) => (answers as string[]).at(-1))).toEqual(["unsat", "unsat"]);
  });

  test.each([
    ["prove", "smtbmc bitwuzla"],
    ["bmc", "btor btormc"],
  ])("a failing job in mode %s with %s gives its waveform", async (mode, engine) => {
    const { out, sections } = await job("fifo", 1, mode, engine);
    expect(out).toContain("DONE (FAIL");
    expect(folder.read("job/engine_0/trace.vcd")).toContain("$scope module fifo $end");
    for (const answers of sections) expect(answers).toContain("sat");
  });

  test.each([
    [0, "PASS"],
    [1, "FAIL"],
  ])("a cover job with FAULTY = %i ends in %s", async (faulty, status) => {
    const { out, sections } = await job("counter", faulty, "cover", "btor btormc");
    expect([out.includes(`DONE (${status}`), sections]).toEqual([true, [["sat", "sat"]]]);
  });

  test.each(["boolector-flag", "btormc-proof", "default-engine", "no-btorsim"])("%s", (name) => {
    folder.write(`${name}.sby`, clientCase(`sby-${name}.sby`));
    expect(folder.execute("sby", [`${name}.sby`]).out).toContain("DONE (FAIL, rc=0)");
    expect(folder.filesIn(`${name}/engine_0`)).toContain("trace.vcd");
    expect(folder.filesIn(name).includes("cert.lfsc")).toBe(name === "btormc-proof");
  });
});

test.skipIf(isAbsent("pySMT", succeeds("python3", "-c", "import pysmt")))("pySMT", async () => {
  const program = `
from pysmt.shortcuts import *
from pysmt.logics import QF_BV
from pysmt.typing import BVType
get_env().factory.add_generic_solver("tsbtor", ["bitwuzla"], [QF_BV])
x, y = Symbol("x", BVType(8)), Symbol("y", BVType(8))
print(is_valid(BVUGE(BVOr(x, y), BVAnd(x, y)), solver_name="tsbtor", logic=QF_BV))
with Solver("tsbtor", QF_BV) as solver:
    solver.add_assertion(Equals(BVMul(x, BV(3, 8)), BV(1, 8)))
    solver.push()
    solver.add_assertion(BVULT(x, BV(2, 8)))
    print(solver.solve())
    solver.pop()
    print(solver.solve(), solver.get_py_value(x))
`;
  const { out, sections } = await certified("python3", "-c", program);
  expect(out).toBe("True\nFalse\nTrue 171\n");
  expect(sections.sort()).toEqual([["unsat"], ["unsat", "sat"]]);
});

test.skipIf(isAbsent("SBV", succeeds("ghc-pkg", "latest", "sbv")))("SBV", async () => {
  const program = `import Data.SBV
main = do
  print =<< proveWith yices (\\x y -> (x .|. y) .>= (x .&. (y :: SWord8)))
  print =<< proveWith boolector (\\x -> x * 3 ./= (1 :: SWord8))
  let g = uninterpret "g" :: SWord8 -> SBool -> SWord8
  print =<< satWith bitwuzla (g 0 sTrue .== 3 .&& g 1 sFalse .== 5)
`;
  const { out, sections } = await certified("runghc", folder.write("Main.hs", program));
  expect(out).toContain("Q.E.D.\nFalsifiable. Counter-example:\n  s0 = 171 :: Word8\n");
  expect(out).toMatch(/g 1 False += 5/);
  expect(sections.sort()).toEqual([["sat"], ["sat"], ["unsat"]]);
});

test.skipIf(isAbsent("Lean", findProgram("lean")))("Lean's bv_decide", async () => {
  const theorem = "example (x y : BitVec 8) : (x &&& y) + (x ||| y) = x + y := by bv_decide\n";
  const file = folder.write("Both.lean", clientCase("lean-counterexample.lean") + theorem);
  const solver = `-Dsat.solver=${folder.path("bin/cadical")}`;
  const { out, sections } = await certified("lean", solver, file);
  expect(out).toMatch(/^Both.lean:3:\d+: error: .*counterexample.*\nx = \d+#8\ny = \d+#8\n$/);
  expect(sections.sort()).toEqual([["sat"], ["unsat"]]);
});

describe.skipIf(isAbsent("Why3", findProgram("why3")))("Why3", () => {
  test.each(["cvc4_17", "z3_471"])("proves goals through the driver %s", async (driver) => {
    const prover = `[prover]
name = "tsbtor"
version = "1"
driver = "${driver}"
command = "env NODE_OPTIONS=--disable-wasm-trap-handler bitwuzla --time-limit %t000 %f"
`;
    const config = folder.write("why3.conf", `[main]\nmagic = 14\n\n${prover}`);
    const goals = folder.write("goals.mlw", clientCase("why3-goals.mlw"));
    const words = ["-C", config, "prove", "-P", "tsbtor", "-t", "30", goals];
    const { out, sections } = await certified("why3", ...words);
    expect(out.match(/Prover result is: Valid/g), out).toHaveLength(3);
    expect(sections).toEqual([["unsat"], ["unsat"], ["unsat"]]);
  });
});
