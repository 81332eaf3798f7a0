// What tsup builds. Paths are relative to the repository.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

/**
 * Keeps the package under 1 MB. Lines stay short, since Node prints the one that throws. The library
 * keeps its names, for its callers' stack traces, and the checker stays as written, for its auditors.
 */
const COMPACT = { minifyWhitespace: true, minifySyntax: true, lineLimit: 120 };

/** Node loads one CommonJS file faster than an ES module, and most queries are over in an instant. */
function command(name, folder, esbuild) {
  return {
    sources: [`${folder}/src`, "proofs-format"],
    outDir: `${folder}/dist`,
    outputs: [`${name}.cjs`],
    tsup: {
      entry: { [name]: `${folder}/src/cli/main.ts` },
      format: "cjs",
      platform: "node",
      target: "node20",
      shims: true,
      // Only help, option files and compressed inputs need these, so they are loaded on demand.
      external: ["yargs", "ajv", "xz-decompress", "@bokuweb/zstd-wasm"],
      // Code that runs from a bytecode cache has no `import()`.
      esbuildOptions: (options) =>
        Object.assign(options, esbuild, { supported: { "dynamic-import": false } }),
    },
  };
}

function library(folder, entry, esbuild) {
  return {
    sources: [`${folder}/src`, "proofs-format"],
    outDir: `${folder}/dist`,
    outputs: ["index.js", "index.cjs"],
    declarations: ["index.d.ts", "index.d.cts"],
    tsup: {
      entry: { index: entry },
      format: ["esm", "cjs"],
      platform: "neutral",
      esbuildOptions: (options) => Object.assign(options, esbuild),
    },
  };
}

/**
 * Makes the solver's bundle ASCII, which needs no decoding, and ends it with its hash, by which the
 * launcher knows the bytecode that belongs to it.
 */
function stamp(staging) {
  const path = join(staging, "tsbtor.cjs");
  const escape = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const text = readFileSync(path, "utf8").replace(/[\x80-\uffff]/g, escape);
  writeFileSync(path, `${text}//${createHash("sha256").update(text).digest("hex")}\n`);
}

/** The `tsbtor` command: it runs the solver's bundle from the bytecode of a few sample runs. */
const launcher = {
  sources: ["solver/src", "proofs-format", "solver/dist/tsbtor.cjs"],
  outDir: "solver/dist",
  outputs: ["launch.cjs", "tsbtor.cache"],
  tsup: {
    entry: { launch: "solver/src/cli/launch.ts" },
    format: "cjs",
    platform: "node",
    target: "node20",
  },
  finish(staging) {
    copyFileSync("solver/dist/tsbtor.cjs", join(staging, "tsbtor.cjs"));
    const samples = ["average", "overflow"].map((name) => `examples/${name}.smt2`);
    const words = [join(staging, "launch.cjs"), "--proof", join(staging, "proofs"), ...samples];
    const env = { ...process.env, TSBTOR_WRITE_CACHE: join(staging, "tsbtor.cache") };
    execFileSync(process.execPath, words, { env });
  },
};

export const BUNDLES = {
  tsbtor: {
    ...command("tsbtor", "solver", { ...COMPACT, minifyIdentifiers: true }),
    finish: stamp,
  },
  launcher,
  tscheck: command("tscheck", "checker"),
  library: library("solver", "solver/src/api/index.ts", COMPACT),
  "checker-library": library("checker", "checker/src/index.ts"),
};
