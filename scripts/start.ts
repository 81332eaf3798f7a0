// Solves the bundled example and checks its proof, showing the two commands.
import { spawnSync } from "node:child_process";
import { mkdirSync } from "node:fs";
import { fileURLToPath } from "node:url";

const PROBLEM = "examples/average.smt2";
const PROOF = "out/average.lfsc";

function run(name: string, script: string, ...args: string[]): void {
  console.log(`$ ${name} ${args.join(" ")}`);
  const { status } = spawnSync(process.execPath, [script, ...args], { stdio: "inherit" });
  if (status !== 0) process.exit(status ?? 1);
}

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
mkdirSync("out", { recursive: true });
run("tsbtor", "solver/dist/tsbtor.cjs", "--proof", PROOF, PROBLEM);
run("tscheck", "checker/dist/tscheck.cjs", PROOF, "--problem", PROBLEM);
