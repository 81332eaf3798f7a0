// Compiles the SAT core, then builds each bundle that is older than its sources. The compilers
// are loaded only when there is work for them, so a build with nothing to do is quick.
import * as fs from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { buildCore } from "../solver/scripts/build-core";
import { type Bundle, BUNDLES } from "./bundles";

/** The name under which the SAT core alone is built. */
const CORE = "core";
const CONFIGURATION = ["scripts", "package.json", "tsconfig.json"];

function lastChange(path: string): number {
  const status = fs.statSync(path, { throwIfNoEntry: false });
  if (!status?.isDirectory()) return status?.mtimeMs ?? 0;
  const children = fs.readdirSync(path).map((name) => lastChange(join(path, name)));
  return Math.max(status.mtimeMs, ...children);
}

/** Outputs are renamed into place, so a command that runs meanwhile never sees half a file. */
async function bundle(description: Bundle, withDeclarations: boolean): Promise<void> {
  const { sources, outDir, outputs, declarations, tsup, finish } = description;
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

async function main(): Promise<void> {
  process.chdir(fileURLToPath(new URL("..", import.meta.url)));
  const { values, positionals } = parseArgs({
    options: { declarations: { type: "boolean", default: false } },
    allowPositionals: true,
  });
  const known = [CORE, ...Object.keys(BUNDLES)];
  const names = positionals.length > 0 ? positionals : known;
  const unknown = names.find((name) => !known.includes(name));
  if (unknown) throw new Error(`no bundle is called ${unknown}; there are ${known.join(", ")}`);

  if (names.some((name) => name === CORE || BUNDLES[name].sources.includes("solver/src"))) {
    await buildCore();
  }
  for (const name of names.filter((it) => it !== CORE)) {
    // One bundle's failure does not keep the others from being built.
    await bundle(BUNDLES[name], values.declarations).catch((error: Error) => {
      fail(`${name}: ${error.message}`);
    });
  }
}

function fail(message: string): void {
  console.error(`build: ${message}`);
  process.exitCode = 1;
}

await main().catch((error: Error) => fail(error.message));
