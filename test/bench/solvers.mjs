// The contestants, and how each is started on a problem.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

const SMT_SETS = ["bv", "arrays", "quant"];
const Z3_SOLVER = fileURLToPath(new URL("z3-solver.mjs", import.meta.url));

const PEERS = [
  { name: "z3-solver", sets: SMT_SETS, command: [process.execPath, Z3_SOLVER], bundled: true },
  { name: "bitwuzla", sets: SMT_SETS, command: ["bitwuzla"] },
  { name: "z3", sets: SMT_SETS, command: ["z3"] },
  { name: "cvc5", sets: SMT_SETS, command: ["cvc5"] },
  { name: "cadical", sets: ["cnf"], command: ["cadical", "-q", "-n"] },
  { name: "btormc", sets: ["mc"], command: ["btormc", "--kind", "-kmax", "1000000"] },
];

export function isOnPath(program) {
  return process.env.PATH.split(delimiter).some((folder) => existsSync(join(folder, program)));
}

export function isOurs(name) {
  return name === "tsbtor" || name.startsWith("tsbtor:");
}

function configuration(name, script, flags) {
  const threads = Number(/--threads[ =](\d+)/.exec(flags)?.[1] ?? 1);
  const command = [process.execPath, script, ...flags.split(" ").filter(Boolean)];
  return { name, command, threads, flags: flags.trim() };
}

/** `NAME=FLAGS` adds a configuration called `tsbtor:NAME`; bare flags go to every configuration. */
function configurations(script, options) {
  const parsed = options.map((text) => /^(?:(\w[\w-]*)=)?(.*)$/.exec(text).slice(1));
  const common = parsed.flatMap(([name, flags]) => (name ? [] : [flags])).join(" ");
  const named = parsed.filter(([name]) => name);
  return [
    configuration("tsbtor", script, common),
    ...named.map(([name, flags]) => configuration(`tsbtor:${name}`, script, `${common} ${flags}`)),
  ];
}

/** Named configurations always run. Of the rest: those listed, or else all that are installed. */
export function selectSolvers({ tsbtor, options, solvers }) {
  const [standard, ...named] = configurations(tsbtor, options);
  const peers = PEERS.filter((peer) => peer.bundled || isOnPath(peer.command[0]));
  const available = [standard, ...named, ...peers.map((peer) => ({ ...peer, threads: 1 }))];
  const names = available.map(({ name }) => name);
  const missing = solvers?.find((name) => !names.includes(name));
  if (missing) throw new Error(`${missing} is not installed; there are ${names.join(", ")}`);
  return available.filter((it) => !solvers || solvers.includes(it.name) || named.includes(it));
}
