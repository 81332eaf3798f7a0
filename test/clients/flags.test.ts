// Each launcher reads a command line as the program of that name does.
import * as fs from "node:fs";
import { describe, expect, test } from "vitest";
import { parseArguments } from "../../solver/src/cli/arguments";
import { solve } from "../../solver/src/cli/commands/solve";
import { SUBCOMMANDS } from "../../solver/src/cli/commands/subcommands";
import { optionFlags } from "../../solver/src/cli/config";
import { dimacs, Folder, pigeons, SAT } from "../cli/support";
import { clientCase } from "./support";

function parsed(line: string) {
  const [name, ...words] = line.split(" ");
  const command = name === "tsbtor" ? solve : SUBCOMMANDS[name];
  const flags = { ...optionFlags(), ...command.extends?.flags, ...command.flags };
  return parseArguments(command.translate!(words), flags);
}

const total = (milliseconds: number) => ({
  "time-limit": milliseconds,
  "total-time-limit": milliseconds,
});

test.each<[string, object]>([
  ["tsbtor -t 20 f", { "time-limit": 20 }],
  ["boolector -t 20 f", total(20_000)],
  ["boolector --time=4294967295 f", total(2 ** 31 - 1)],
  ["boolector -ack -v -v f", { ackermann: true }],
  [
    "boolector -ack 0 -no-vs --ucopt=0 f",
    { ackermann: false, substitute: false, unconstrained: false },
  ],
  ["boolector -E prop -br all --prop-nprops 9 -fun-dp -SE cadical -v 2 -i 1 f", {}],
  [
    "boolector -s 4294967295 -rwl 1 -e f",
    { seed: 2 ** 31 - 1, "rewrite-level": 1, "exit-codes": true },
  ],
  [
    "boolector --output-number-format=hex --no-exit-codes f",
    { numbers: "hex", "exit-codes": false },
  ],
  ["bitwuzla -t 20 f", total(20)],
  ["bitwuzla -T 20 -M 500 f", { "time-limit": 20, "memory-limit": 500 }],
  ["bitwuzla -v -j 4 -m --no-pp-flatten-and --prop-path-sel random -S kissat f", {}],
  [
    "bitwuzla --abstraction-bv-size 33 --pp-normalize=false f",
    { "abstraction-width": 33, normalise: false },
  ],
  ["yices-smt2 --incremental -t 20 f", { "time-limit": 20_000 }],
  ["yices-smt2 -s --delegate=cadical -v 2 --mcsat f", { stats: true }],
  ["yices-smt2 --dump-models --bvconst-in-decimal f", { model: true, numbers: "dec" }],
  ["cadical -t 2 -c 7 f", { ...total(2000), "conflict-limit": 7 }],
  ["cadical --no-elim --vivifytier2=0 --chrono=false -O2 -P3 -v -f --frat=0 f", {}],
  ["cadical --lrat=true --no-binary -n f", { lrat: true, "binary-proofs": false, witness: false }],
  [
    "btormc --stop-first 0 -v -kmax 9 --kind f",
    { "stop-first": false, verbosity: 1, "bound-max": 9, kind: true },
  ],
  ["btormc --no-trace-gen -ca --proof p f", { "trace-gen": false, "stop-first": true, proof: "p" }],
])("%s", (line, values) => {
  expect(parsed(line)).toEqual({ operands: ["f"], values, complaints: [] });
});

test("a flag that asks for what tsbtor lacks is refused, and so is one that nobody has", () => {
  expect(() => parsed("cadical --frat f")).toThrow("--frat asks for a format of proofs");
  expect(() => parsed("boolector --declsort-bv-width 2 f")).toThrow("asks for declared sorts");
  expect(() => parsed("boolector -ack=maybe f")).toThrow("-ack takes a number, true or false");
  expect(parsed("boolector -ick f").complaints).toEqual(["unknown flag -ick"]);
  expect(parsed("tsbtor -ack f").complaints).toEqual(["unknown flag -ack"]);
});

describe("what the flags do", () => {
  const folder = new Folder({
    "sat.smt2": SAT,
    "factor.smt2": clientCase("boolector-time-flag.smt2"),
    "sat.cnf": clientCase("cadical-keeps-proof-file.cnf"),
    "unsat.cnf": dimacs(pigeons(3)),
    "hard.cnf": dimacs(pigeons(20)),
  });

  test("Boolector counts seconds", () => {
    expect(folder.run("boolector -t 20 factor.smt2").out).toBe("sat\n");
  });

  test("a limit on the total time ends a check that has no limit of its own", () => {
    const { out, err } = folder.run("--total-time-limit 1 hard.cnf");
    expect([out, err]).toEqual(["s UNKNOWN\n", "tsbtor: unknown, as the time limit was reached\n"]);
  });

  test("Boolector prints the model of a file, to the file of -o", () => {
    expect(folder.run("boolector -m -x -o answer sat.smt2").out).toBe("");
    expect(folder.read("answer")).toContain("sat\n(\n  (define-fun x () (_ BitVec 4) #xb)");
  });

  test("a flag for a dump gives the problem in place of an answer", () => {
    expect(folder.run("boolector -daa factor.smt2").out).toMatch(/^aag \d+ 32 /);
    expect(folder.run("bitwuzla -P -p sat.smt2").out).toContain("bvmul");
    expect(folder.run("bitwuzla -P sat.smt2")).toEqual({ out: "", err: "", code: 0 });
    expect(folder.run("bitwuzla -P", "(assert z)").err).toContain("unknown symbol z");
  });

  test("CaDiCaL keeps the proof file that Lean has made and holds open", () => {
    const descriptor = fs.openSync(folder.path(folder.write("p", "stale")), "r");
    const solve = (file: string) =>
      folder.run(`cadical ${file} p --lrat --binary=false --quiet -n`);
    expect(solve("sat.cnf")).toEqual({ out: "s SATISFIABLE\n", err: "", code: 10 });
    expect(folder.read("p")).toBe("");
    expect(solve("unsat.cnf").code).toBe(20);
    expect(fs.readFileSync(descriptor, "utf8")).toMatch(/^\d+ 0 [\d ]+0\n$/m);
    fs.closeSync(descriptor);
  });
});
