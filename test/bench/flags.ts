// The benchmark's command line.
import { availableParallelism } from "node:os";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import yargs, { type Options } from "yargs";
import { SETS } from "./corpus";
import type { Clock } from "./records";
import { GENERATED } from "./suites";

const SUITES = [...Object.keys(SETS), ...Object.keys(GENERATED)];

/** The flags, of which `--help` tells. */
export interface Settings {
  readonly sets: readonly string[];
  readonly generated: readonly string[];
  readonly family?: readonly string[];
  readonly match?: string;
  readonly files?: string;
  readonly part: string;
  readonly solvers?: readonly string[];
  readonly options: readonly string[];
  readonly limit?: number;
  readonly jobs: number;
  readonly clock: Clock;
  readonly proof: boolean;
  readonly check: boolean;
  readonly plain: boolean;
  readonly queries: number;
  readonly tsbtor: string;
  readonly tscheck: string;
  readonly z3?: string;
  readonly corpus: string;
  readonly out: string;
  readonly resume: boolean;
  readonly report?: readonly string[];
  readonly markdown?: string;
  readonly cactus?: string;
}

function list(value: string | string[]): string[] {
  return [value].flat().flatMap((part) => part.split(","));
}

function text(describe: string, more?: Options): Options {
  return { type: "string", requiresArg: true, describe, ...more };
}

function number(describe: string, more?: Options): Options {
  return { type: "number", requiresArg: true, describe, ...more };
}

function toggle(describe: string, on: boolean): Options {
  return { type: "boolean", describe, default: on };
}

function path(describe: string, fallback: string): Options {
  return text(describe, {
    coerce: (given: string) => resolve(given),
    default: fileURLToPath(new URL(`../../${fallback}`, import.meta.url)),
    defaultDescription: fallback,
  });
}

const FLAGS: Record<string, Options> = {
  family: text("Only these families, separated by commas", { coerce: list }),
  match: text("Only files whose path matches this regular expression"),
  files: text("Only the files that this file lists"),
  part: text("Only this part", { choices: ["all", "tuning", "held-out"], default: "all" }),
  solvers: text("Only these solvers, separated by commas", { coerce: list }),
  options: text("FLAGS for tsbtor, or NAME=FLAGS for one more configuration; may be repeated", {
    nargs: 1,
    default: [],
    coerce: (value: string | string[]) => [value].flat(),
  }),
  limit: number(
    "Seconds a file; by default 10, but 3 for uf, 20 for incremental, cnf, mc and aig, and 60 for scaling",
  ),
  jobs: number("Processes at a time", { default: Math.min(2, availableParallelism()) }),
  "cpu-time": toggle("Limit and judge by CPU time, for a busy machine", false),
  proof: toggle("Run tsbtor with a proof", true),
  check: toggle("Check each certificate", true),
  plain: toggle("Repeat each slow run without a proof", true),
  queries: number("How many small queries to ask", { default: 10_000 }),
  tsbtor: path("The solver's bundle", "solver/dist/tsbtor.cjs"),
  tscheck: path("The checker's bundle", "checker/dist/tscheck.cjs"),
  z3: text("The z3 program, if it is not on the PATH", { coerce: (it: string) => resolve(it) }),
  corpus: path("The folder with MANIFEST.tsv", "../shared/corpus"),
  out: path("Where results are saved, after each run", "out/bench.json"),
  resume: toggle("Keep the runs that --out holds, and do only the others", false),
  report: { type: "array", string: true, describe: "Run nothing; report on these saved results" },
  markdown: text("Also write the report to this file"),
  cactus: text("Draw a cactus plot in this SVG file"),
};

export function parseFlags(argv: readonly string[]): Settings {
  const flags = yargs(argv)
    .scriptName("npm run bench --")
    .usage(`$0 SUITE... [flags]\n\nSuites: ${SUITES.join(", ")}. The default is bv.`)
    .parserConfiguration({ "nargs-eats-options": true })
    .options(FLAGS)
    .strictOptions()
    .version(false)
    .showHelpOnFail(false, "--help lists the flags.")
    .check(({ _: suites, limit = 1, jobs, queries }) => {
      const unknown = suites.map(String).find((name) => !SUITES.includes(name));
      if (unknown) return `No suite is called ${unknown}; there are ${SUITES.join(", ")}.`;
      const arePositive = Number(limit) > 0 && Number(jobs) >= 1 && Number(queries) >= 1;
      return arePositive || "A number given is not positive.";
    })
    .parseSync();
  const suites = flags._.length === 0 && !flags.files ? ["bv"] : flags._.map(String);
  return {
    // yargs has checked each flag against FLAGS.
    ...(flags as unknown as Settings),
    sets: suites.filter((name) => name in SETS),
    generated: suites.filter((name) => name in GENERATED),
    clock: flags.cpuTime ? "cpu" : "wall",
  };
}
