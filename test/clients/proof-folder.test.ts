// TSBTOR_PROOF_DIR: whatever a client does to its solver, each answer that it got has its certificate.
import { gzipSync } from "node:zlib";
import { beforeAll, describe, expect, test } from "vitest";
import { dimacs, Folder, pigeons, SAT, UNSAT, verdicts } from "../cli/support";
import { checkedPairs } from "./support";

const TWO_PROPERTIES = "1 sort bitvec 1\n2 input 1\n3 bad 2\n4 zero 1\n5 bad 4\n";
const folder = new Folder({
  "sat.smt2": SAT,
  "unsat.smt2.gz": gzipSync(UNSAT),
  "small.cnf": dimacs(pigeons(3)),
  "fails.btor": TWO_PROPERTIES,
  "holds.btor": "1 sort bitvec 1\n2 zero 1\n3 bad 2\n",
});
beforeAll(() => expect(folder.run("shim bin").code).toBe(0));

let folders = 0;
function newFolder() {
  const name = `proofs${folders++}`;
  return { name, variables: { TSBTOR_PROOF_DIR: folder.path(name) } };
}

/** A formula that no search will decide, with its declarations. */
function endless() {
  const clauses = pigeons(16);
  const names = Array.from({ length: 17 * 16 }, (_, i) => `(declare-const p${i + 1} Bool)`);
  const literal = (it: number) => (it > 0 ? `p${it}` : `(not p${-it})`);
  const parts = clauses.map((clause) => `(or ${clause.map(literal).join(" ")})`);
  return { declarations: names.join(""), formula: `(and ${parts.join(" ")})` };
}

test.each([
  ["boolector sat.smt2 unsat.smt2.gz", ["smt2", "smt2"], [["sat"], ["unsat"]]],
  ["bitwuzla --threads 3 unsat.smt2.gz", ["smt2"], [["unsat"]]],
  ["cadical small.cnf out.lrat --lrat --quiet", ["cnf"], [["unsat"]]],
  ["btormc --stop-first 1 -v 1 -kmax 3 fails.btor", ["btor2"], [["sat", "bounded 0"]]],
  ["btormc -kmax 3 holds.btor", ["btor2"], [["bounded 3"]]],
])("%s leaves a pair for each input", (call, extensions, expected) => {
  const { name, variables } = newFolder();
  const [program, ...words] = call.split(" ");
  expect(folder.execute(program, words, "", variables).err).toBe("");
  const inputs = folder.filesIn(name).filter((file) => !file.endsWith(".lfsc"));
  expect(inputs.map((file) => file.split(".")[1])).toEqual(extensions);
  expect(checkedPairs(folder, name)).toEqual(expected);
});

test("a process that is asked for no answer leaves nothing", () => {
  const { name, variables } = newFolder();
  const result = folder.execute("yices-smt2", [], "(get-info :name)(exit)", variables);
  expect([result.err, folder.filesIn(name)]).toEqual(["", []]);
});

test("an answer without a certificate leaves its input alone, and says so", () => {
  const { name, variables } = newFolder();
  const { declarations, formula } = endless();
  const script = `${declarations}(assert ${formula})(check-sat)`;
  const { err } = folder.execute("bitwuzla", ["-q", "--conflict-limit=1"], script, variables);
  expect(err).toContain(".lfsc was not written, as a check gave unknown");
  expect(folder.filesIn(name)).toEqual([expect.stringMatching(/\.smt2$/)]);
});

test("a folder that cannot be made is refused before any answer", () => {
  const result = folder.execute("bitwuzla", ["sat.smt2"], "", { TSBTOR_PROOF_DIR: "sat.smt2/in" });
  expect(result).toEqual({ out: "", err: expect.stringContaining("TSBTOR_PROOF_DIR"), code: 2 });
});

describe("on a pipe", () => {
  async function answered(words: string[] = []) {
    const { name, variables } = newFolder();
    const solver = folder.start("bitwuzla", words, variables);
    expect(await solver.ask(SAT)).toBe("sat");
    return { name, solver };
  }

  test("SIGTERM follows (exit) at once and all pipes close, as with pySMT", async () => {
    const { name, solver } = await answered(["--proof", "own.lfsc"]);
    expect(await solver.ask("(set-option :print-success true)")).toBe("success");
    solver.child.stdout.destroy();
    solver.child.stdin.end("(exit)\n", () => solver.child.kill("SIGTERM"));
    await solver.ended;
    expect(checkedPairs(folder, name)).toEqual([["sat"]]);
    expect(verdicts(folder.read("own.lfsc"), SAT)).toEqual(["sat"]);
  });

  test.each([
    ["while it waits, with the pipe left open", ""],
    ["in the middle of a command", "\r\n(push 1)\r\n(assert (bvult x"],
  ])("SIGTERM comes %s", async (_, rest) => {
    const { name, solver } = await answered();
    solver.child.stdin.write(rest, () => solver.child.kill("SIGTERM"));
    expect([await solver.ended, solver.out, solver.err]).toEqual(["SIGTERM", "", ""]);
    expect(checkedPairs(folder, name)).toEqual([["sat"]]);
  });

  test.each(["(assert F)(check-sat)", "(check-sat-assuming (F))"])(
    "SIGTERM comes during %s, as when SymbiYosys ends the slower of its two solvers",
    async (check) => {
      const { name, solver } = await answered(["--progress"]);
      const { declarations, formula } = endless();
      solver.child.stdin.write(declarations + check.replace("F", formula));
      await solver.until(() => solver.err.includes("checks 2"));
      solver.child.kill("SIGTERM");
      expect([await solver.ended, solver.out]).toEqual(["SIGTERM", ""]);
      expect(checkedPairs(folder, name)).toEqual([["sat"]]);
    },
  );

  test("SIGKILL leaves the input without a certificate, so that the gap shows", async () => {
    const { name, solver } = await answered();
    solver.child.kill("SIGKILL");
    await solver.ended;
    expect(folder.filesIn(name).map((file) => folder.read(`${name}/${file}`))).toEqual([SAT]);
  });
});
