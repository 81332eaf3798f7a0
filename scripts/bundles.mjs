// What tsup builds. Paths are relative to the repository.

/** Node loads one CommonJS file faster than an ES module, and most queries are over in an instant. */
function command(name, folder) {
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
      // Only help, errors and option files need these, so they are loaded on demand.
      external: ["yargs", "ajv"],
    },
  };
}

function library(folder, entry) {
  return {
    sources: [`${folder}/src`, "proofs-format"],
    outDir: `${folder}/dist`,
    outputs: ["index.js", "index.cjs"],
    declarations: ["index.d.ts", "index.d.cts"],
    tsup: { entry: { index: entry }, format: ["esm", "cjs"], platform: "neutral" },
  };
}

export const BUNDLES = {
  tsbtor: command("tsbtor", "solver"),
  tscheck: command("tscheck", "checker"),
  library: library("solver", "solver/src/api/index.ts"),
  "checker-library": library("checker", "checker/src/index.ts"),
};
