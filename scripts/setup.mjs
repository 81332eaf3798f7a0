// Installs the dependencies if any is missing, so that each npm script works on a fresh clone.
// It runs before anything is installed, and so it is JavaScript.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const { dependencies, devDependencies } = JSON.parse(
  readFileSync(join(root, "package.json"), "utf8"),
);
const needed = [...Object.keys({ ...dependencies, ...devDependencies }), "@tsbtor/proofs-format"];

if (!needed.every((name) => existsSync(join(root, "node_modules", name)))) {
  console.error("Installing dependencies");
  // The npm that runs this script passes its own flags down, as in `npm install --global .`.
  const here = "--prefix=. --global=false --dry-run=false";
  const command = `npm install ${here} --include=dev --ignore-scripts --no-audit --no-fund`;
  const { status } = spawnSync(command, { cwd: root, shell: true, stdio: ["ignore", 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}
