// The contestants, and how each is started on a problem.
import { existsSync } from "node:fs";
import { delimiter, isAbsolute, join } from "node:path";
import { fileURLToPath } from "node:url";
import type { Settings } from "./flags";

export interface Solver {
  readonly name: string;
  readonly command: readonly string[];
  readonly threads: number;
  /** The sets that a peer can read. tsbtor runs on all. */
  readonly sets?: readonly string[];
  /** The flags of a configuration of tsbtor. */
  readonly flags?: string;
}

const VECTOR_SETS = ["bv", "arrays", "quant", "wide", "fp", "fpquant", "fpops"];
const SINGLE_CHECK_SETS = [...VECTOR_SETS, "int", "lia", "uf"];
const SMT_SETS = [...SINGLE_CHECK_SETS, "incremental"];
const Z3_SOLVER = fileURLToPath(new URL("dist/z3-solver.js", import.meta.url));

/** The peers that are installed. */
function peers(z3?: string): Solver[] {
  if (z3 !== undefined && !existsSync(z3)) throw new Error(`--z3: there is no file ${z3}`);
  const all = [
    { name: "z3-solver", sets: SMT_SETS, command: [process.execPath, Z3_SOLVER] },
    { name: "bitwuzla", sets: [...VECTOR_SETS, "incremental"], command: ["bitwuzla"] },
    { name: "z3", sets: SMT_SETS, command: [z3 ?? "z3"] },
    { name: "cvc5", sets: SINGLE_CHECK_SETS, command: ["cvc5"] },
    { name: "cadical", sets: ["cnf"], command: ["cadical", "-q", "-n"] },
    { name: "kissat", sets: ["cnf"], command: ["kissat", "-q", "-n"] },
    { name: "btormc", sets: ["mc"], command: ["btormc", "--kind", "-kmax", "1000000"] },
  ];
  const installed = all.filter(({ command: [it] }) => isAbsolute(it) || isOnPath(it));
  return installed.map((peer) => ({ ...peer, threads: 1 }));
}

export function isOnPath(program: string): boolean {
  return process.env.PATH!.split(delimiter).some((folder) => existsSync(join(folder, program)));
}

export function isOurs(name: string): boolean {
  return name === "tsbtor" || name.startsWith("tsbtor:");
}

function configuration(name: string, script: string, flags: string): Solver {
  const threads = Number(/--threads[ =](\d+)/.exec(flags)?.[1] ?? 1);
  const command = [process.execPath, script, ...flags.split(" ").filter(Boolean)];
  return { name, command, threads, flags: flags.trim() };
}

/** `NAME=FLAGS` adds a configuration called `tsbtor:NAME`; bare flags go to every configuration. */
function configurations(script: string, options: readonly string[]): Solver[] {
  const parsed = options.map((text) => /^(?:(\w[\w-]*)=)?(.*)$/.exec(text)!.slice(1));
  const common = parsed.flatMap(([name, flags]) => (name ? [] : [flags])).join(" ");
  const named = parsed.filter(([name]) => name);
  return [
    configuration("tsbtor", script, common),
    ...named.map(([name, flags]) => configuration(`tsbtor:${name}`, script, `${common} ${flags}`)),
  ];
}

/** Named configurations always run. Of the rest: those listed, or else all that are installed. */
export function selectSolvers({ tsbtor, options, solvers, z3 }: Settings): Solver[] {
  const [standard, ...named] = configurations(tsbtor, options);
  const available = [standard, ...named, ...peers(z3)];
  const names = available.map(({ name }) => name);
  const missing = solvers?.find((name) => !names.includes(name));
  if (missing) throw new Error(`${missing} is not installed; there are ${names.join(", ")}`);
  return available.filter((it) => !solvers || solvers.includes(it.name) || named.includes(it));
}
