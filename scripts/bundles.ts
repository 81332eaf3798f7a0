// What tsup builds. Paths are relative to the repository.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Options } from "tsup";

export interface Bundle {
  /** The bundle is built again when anything under these paths is newer than an output. */
  readonly sources: readonly string[];
  readonly outDir: string;
  readonly outputs: readonly string[];
  /** The further outputs of `--declarations`. */
  readonly declarations?: readonly string[];
  readonly tsup: Options;
  /** Runs on the folder that holds the new outputs, before they are moved into place. */
  readonly finish?: (staging: string) => void;
}

type EsbuildOptions = Parameters<NonNullable<Options["esbuildOptions"]>>[0];

/**
 * Less text is read faster at each start. Names stay, for stack traces and profiles, and lines stay
 * short, since Node prints the one that throws. The checker stays as written, for its auditors.
 */
const COMPACT = { minifyWhitespace: true, minifySyntax: true, lineLimit: 120 };

/** Node loads one CommonJS file faster than an ES module, and most queries are over in an instant. */
function command(name: string, folder: string, esbuild?: EsbuildOptions): Bundle {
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

function library(folder: string, entry: string, esbuild?: EsbuildOptions): Bundle {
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
 * Prepares the solver's bundle for the launcher. It becomes ASCII, which needs no decoding, and one
 * function that takes a module's variables from the launcher or else from Node. It ends with its hash,
 * by which the launcher knows the bytecode that belongs to it.
 */
function stamp(staging: string): void {
  const path = join(staging, "tsbtor.cjs");
  const escape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const scope = "module,require,__filename,__dirname";
  const text = readFileSync(path, "utf8")
    .replace(/[\x80-\uffff]/g, escape)
    .replace("\n", `\n(function(${scope}){`)
    .concat(`})(...(globalThis.tsbtorScope??[${scope}]));\n`);
  writeFileSync(path, `${text}//${createHash("sha256").update(text).digest("hex")}\n`);
}

/** The `tsbtor` command: it runs the solver's bundle from the bytecode of a few sample runs. */
const launcher: Bundle = {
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

/** The programs that the benchmark times. They are built first, so that no compiler is in their time. */
const bench: Bundle = {
  sources: ["test/bench/queries.ts", "test/bench/z3-solver.ts"],
  outDir: "test/bench/dist",
  outputs: ["queries.js", "z3-solver.js"],
  tsup: {
    entry: ["test/bench/queries.ts", "test/bench/z3-solver.ts"],
    format: "esm",
    platform: "node",
    target: "node20",
    external: ["z3-solver"],
  },
};

export const BUNDLES: Readonly<Record<string, Bundle>> = {
  tsbtor: { ...command("tsbtor", "solver", COMPACT), finish: stamp },
  launcher,
  tscheck: command("tscheck", "checker"),
  library: library("solver", "solver/src/api/index.ts", COMPACT),
  "checker-library": library("checker", "checker/src/index.ts"),
  bench,
};
