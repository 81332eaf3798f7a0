// The benchmark's command line.
import { availableParallelism } from "node:os";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import yargs from "yargs";
import { SETS } from "./corpus.mjs";
import { GENERATED } from "./suites.mjs";

const SUITES = [...Object.keys(SETS), ...Object.keys(GENERATED)];

const inRepository = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
const list = (value) => [value].flat().flatMap((text) => text.split(","));
const text = (describe, more) => ({ type: "string", requiresArg: true, describe, ...more });
const number = (describe, more) => ({ type: "number", requiresArg: true, describe, ...more });
const toggle = (describe, on) => ({ type: "boolean", describe, default: on });
const path = (describe, fallback) =>
  text(describe, {
    coerce: (it) => resolve(it),
    default: inRepository(fallback),
    defaultDescription: fallback,
  });

const FLAGS = {
  family: text("Only these families, separated by commas", { coerce: list }),
  match: text("Only files whose path matches this regular expression"),
  files: text("Only the files that this file lists"),
  part: text("Only this part", { choices: ["all", "tuning", "held-out"], default: "all" }),
  solvers: text("Only these solvers, separated by commas", { coerce: list }),
  options: text("FLAGS for tsbtor, or NAME=FLAGS for one more configuration; may be repeated", {
    nargs: 1,
    default: [],
    coerce: (value) => [value].flat(),
  }),
  limit: number("Seconds a file; by default 10, 20 for cnf, 30 for mc, 60 for scaling"),
  jobs: number("Processes at a time", { default: Math.min(2, availableParallelism()) }),
  "cpu-time": toggle("Limit and judge by CPU time, for a busy machine", false),
  proof: toggle("Run tsbtor with a proof", true),
  check: toggle("Check each certificate", true),
  plain: toggle("Repeat each slow run without a proof", true),
  queries: number("How many small queries to ask", { default: 10_000 }),
  tsbtor: path("The solver's bundle", "solver/dist/tsbtor.cjs"),
  tscheck: path("The checker's bundle", "checker/dist/tscheck.cjs"),
  corpus: path("The folder with MANIFEST.tsv", "../shared/corpus"),
  out: path("Where results are saved, after each run", "out/bench.json"),
  resume: toggle("Keep the runs that --out holds, and do only the others", false),
  report: { type: "array", string: true, describe: "Run nothing; report on these saved results" },
  markdown: text("Also write the report to this file"),
  cactus: text("Draw a cactus plot in this SVG file"),
};

export function parseFlags(argv) {
  const flags = yargs(argv)
    .scriptName("npm run bench --")
    .usage(`$0 SUITE... [flags]\n\nSuites: ${SUITES.join(", ")}. The default is bv.`)
    .parserConfiguration({ "nargs-eats-options": true })
    .options(FLAGS)
    .strictOptions()
    .version(false)
    .showHelpOnFail(false, "--help lists the flags.")
    .check(({ _: suites, limit = 1, jobs, queries }) => {
      const unknown = suites.find((name) => !SUITES.includes(name));
      if (unknown) return `No suite is called ${unknown}; there are ${SUITES.join(", ")}.`;
      return (limit > 0 && jobs >= 1 && queries >= 1) || "A number given is not positive.";
    })
    .parseSync();
  const suites = flags._.length === 0 && !flags.files ? ["bv"] : flags._;
  return {
    ...flags,
    sets: suites.filter((name) => name in SETS),
    generated: suites.filter((name) => name in GENERATED),
    clock: flags.cpuTime ? "cpu" : "wall",
  };
}
