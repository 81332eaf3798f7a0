// Usage: node scripts/build.mjs [--declarations] [BUNDLE...]
// Compiles the SAT core, then builds each bundle that is older than its sources.
import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { BUNDLES } from "./bundles.mjs";

const CONFIGURATION = ["scripts", "package.json", "tsconfig.json"];

function lastChange(path) {
  const status = fs.statSync(path, { throwIfNoEntry: false });
  if (!status?.isDirectory()) return status?.mtimeMs ?? 0;
  const children = fs.readdirSync(path).map((name) => lastChange(join(path, name)));
  return Math.max(status.mtimeMs, ...children);
}

function compileCore() {
  const script = "solver/scripts/build-core.mjs";
  return spawnSync(process.execPath, [script], { stdio: ["ignore", 2, 2] }).status === 0;
}

/** Outputs are renamed into place, so a command that runs meanwhile never sees half a file. */
async function bundle({ sources, outDir, outputs, declarations, tsup, finish }, withDeclarations) {
  const dts = withDeclarations && declarations !== undefined;
  const wanted = dts ? [...outputs, ...declarations] : outputs;
  const changed = Math.max(...[...sources, ...CONFIGURATION].map(lastChange));
  if (wanted.every((file) => lastChange(join(outDir, file)) > changed)) return;

  const started = new Date();
  const { build } = await import("tsup");
  fs.mkdirSync(outDir, { recursive: true });
  const staging = fs.mkdtempSync(join(outDir, ".staging-"));
  try {
    await build({
      config: false,
      silent: true,
      splitting: false,
      removeNodeProtocol: false,
      noExternal: [/^@tsbtor\//],
      dts: dts && { resolve: [/^@tsbtor\//] },
      ...tsup,
      outDir: staging,
    });
    finish?.(staging);
    for (const file of wanted) {
      // Dated from the start, so that a source edited during the build still counts as newer.
      fs.utimesSync(join(staging, file), started, started);
      fs.renameSync(join(staging, file), join(outDir, file));
    }
  } finally {
    fs.rmSync(staging, { recursive: true, force: true });
  }
}

function fail(message) {
  console.error(`build: ${message}`);
  process.exitCode = 1;
}

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const { values, positionals } = parseArgs({
  options: { declarations: { type: "boolean", default: false } },
  allowPositionals: true,
});
const names = positionals.length > 0 ? positionals : Object.keys(BUNDLES);

if (names.some((name) => BUNDLES[name]?.sources.includes("solver/src")) && !compileCore()) {
  fail("the SAT core did not compile");
}
for (const name of names) {
  if (name in BUNDLES) {
    await bundle(BUNDLES[name], values.declarations).catch((error) => {
      fail(`${name}: ${error.message}`);
    });
  } else {
    fail(`no bundle is called ${name}; there are ${Object.keys(BUNDLES).join(", ")}`);
  }
}
