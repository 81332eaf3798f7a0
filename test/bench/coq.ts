// What a Coq theorem costs: `npm run bench:coq -- --help`. Exits 1 if Coq accepts too few.
import { cpSync, existsSync, statSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import yargs from "yargs";
import { selectProblems } from "./corpus";
import { geometricMean } from "./figures";
import { hasGnuTime, measure, withFolder } from "./measure";
import type { Clock } from "./records";

interface Package {
  readonly tsbtor: readonly string[];
  readonly tscheck: readonly string[];
  readonly library: string;
}

type Stage = "certify" | "tscheck" | "export" | "coq";
type Costs = Record<Stage, { readonly time: number; readonly memory: number }>;
type Accepted = Costs & { readonly file: string; readonly bytes: number };
type Row = Accepted | { readonly file: string; readonly failure: string };

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const SETS = ["bv", "arrays", "int", "lia", "uf"];
const REQUIRED_SHARE = 0.95;
const LIBRARY_LIMIT = 1200;

const settings = yargs(process.argv.slice(2))
  .scriptName("npm run bench:coq --")
  .usage("$0 [flags]\n\nExports the unsat files of the corpus that are solved quickly.")
  .options({
    corpus: { default: join(ROOT, "../shared/corpus"), describe: "The folder with MANIFEST.tsv" },
    sets: { type: "array", string: true, default: SETS, describe: "The sets of the corpus" },
    sample: { type: "number", describe: "At most so many files of each set, evenly spaced" },
    library: { type: "string", describe: "A folder in which the library is already built" },
    match: { type: "string", describe: "Only files whose path matches this regular expression" },
    jobs: { default: Math.min(2, availableParallelism()), describe: "Files at a time" },
    "solve-limit": { default: 1, describe: "Seconds in which tsbtor must solve a file" },
    limit: { default: 60, describe: "Seconds that Coq may take for a file" },
    "cpu-time": { default: false, type: "boolean", describe: "Measure CPU time, not wall time" },
    out: { type: "string", describe: "Also write each file's figures here, as JSON" },
  })
  .check(
    ({ jobs, sample = 1, limit, "solve-limit": solveLimit }) =>
      ([jobs, sample].every(Number.isInteger) && Math.min(jobs, sample, limit, solveLimit) > 0) ||
      "--jobs and --sample are whole numbers, and they and the limits are positive.",
  )
  .showHelpOnFail(false, "--help lists the flags.")
  .strict()
  .version(false)
  .parseSync();
const clock: Clock = settings.cpuTime ? "cpu" : "wall";

/** Copies what an installed package has, so that a later build cannot change the run. */
function freezePackage(folder: string): Package {
  for (const part of ["solver/dist", "checker/dist", "checker/coq"]) {
    cpSync(join(ROOT, part), join(folder, part), { recursive: true });
  }
  return {
    tsbtor: [process.execPath, join(folder, "solver/dist/tsbtor.cjs")],
    tscheck: [process.execPath, join(folder, "checker/dist/tscheck.cjs")],
    library: resolve(settings.library ?? join(folder, "checker/coq")),
  };
}

/** Nothing, if the file is not solved in time. */
async function replay(
  { tsbtor, tscheck, library }: Package,
  file: string,
  folder: string,
): Promise<Row | undefined> {
  const { limit, solveLimit, corpus } = settings;
  const [problem, proof, out] = [join(corpus, file), join(folder, "proof"), join(folder, "coq")];
  const solve = await measure([...tsbtor, problem], { limit: solveLimit, clock });
  if (solve.timedOut || solve.time > solveLimit || !/^unsat$/m.test(solve.stdout)) return undefined;
  const stages: Record<Stage, string[]> = {
    certify: [...tsbtor, problem, "--proof", proof],
    tscheck: [...tscheck, proof, "--expect", "any"],
    export: [...tsbtor, "coq", proof, "--out", out],
    coq: ["make", "-C", out, `LIBRARY=${library}`],
  };
  const costs: Partial<Costs> = {};
  for (const [stage, command] of Object.entries(stages)) {
    const { status, timedOut, time, memory, stderr } = await measure(command, { limit, clock });
    if (timedOut || time > limit) return { file, failure: `${stage} took over ${limit} s` };
    if (status !== 0) return { file, failure: `${stage}: ${stderr.slice(0, 200).trim()}` };
    costs[stage as Stage] = { time, memory };
  }
  if (!existsSync(join(out, "Problem.vo"))) return { file, failure: "no theorem was built" };
  return { file, ...(costs as Costs), bytes: statSync(proof).size };
}

async function replayAll(frozen: Package, queue: string[]): Promise<Row[]> {
  const rows: Row[] = [];
  const work = async (): Promise<void> => {
    for (let file = queue.shift(); file; file = queue.shift()) {
      const row = await withFolder((scratch) => replay(frozen, file, scratch));
      if (row === undefined) continue;
      rows.push(row);
      if (settings.out) writeFileSync(settings.out, JSON.stringify(rows));
      const outcome = "failure" in row ? row.failure : `${row.coq.time.toFixed(1)} s`;
      console.error(`[${queue.length} left] ${file}  ${outcome}`);
    }
  };
  await Promise.all(Array.from({ length: settings.jobs }, work));
  return rows;
}

function summary(accepted: readonly Accepted[]): string {
  const line = (label: string, values: number[], unit: string): string => {
    const sorted = values.toSorted((a, b) => a - b);
    const figures = [0.5, 0.95, 1].map((share) => sorted[Math.ceil(share * sorted.length) - 1]);
    return `| ${label} | ${figures.map((it) => `${it.toPrecision(3)} ${unit}`).join(" | ")} |`;
  };
  const times = (stage: Stage): number[] => accepted.map((row) => row[stage].time);
  const sizes = accepted.map((row) => row.bytes / 1e6);
  const memory = accepted.map((row) => row.coq.memory / 1024);
  const ratio = geometricMean(accepted.map((row) => row.coq.time / row.tscheck.time));
  return [
    "\n| | Median | 95th percentile | Greatest |",
    "| --- | --- | --- | --- |",
    line("Certificate", sizes, "MB"),
    ...(["tscheck", "export", "coq"] as const).map((stage) => line(stage, times(stage), "s")),
    ...(hasGnuTime ? [line("Memory of coqc", memory, "GB")] : []),
    `\nCoq takes ${ratio.toFixed(0)} times as long as tscheck (geometric mean of ${clock} time).`,
  ].join("\n");
}

function sampled(files: readonly string[]): string[] {
  const count = Math.min(settings.sample ?? Infinity, files.length);
  return Array.from({ length: count }, (_, i) => files[Math.floor((i * files.length) / count)]);
}

async function buildLibrary(library: string): Promise<void> {
  const built = await measure(["make", "-B", "-C", library], { limit: LIBRARY_LIMIT, clock });
  if (built.status !== 0) throw new Error(`the library did not build: ${built.stderr}`);
  console.log(`The library builds in ${built.time.toFixed(0)} s.`);
}

async function main(folder: string): Promise<number> {
  if (settings.cpuTime && !hasGnuTime) throw new Error("--cpu-time needs GNU time");
  const problems = selectProblems({ ...settings, part: "all" });
  const unsat = problems.filter(({ expected }) => expected === "unsat");
  const queue = settings.sets.flatMap((name) =>
    sampled(unsat.filter(({ set }) => set === name).map(({ file }) => file)),
  );
  const frozen = freezePackage(folder);
  if (settings.library === undefined) await buildLibrary(frozen.library);
  const rows = await replayAll(frozen, queue);
  const accepted = rows.filter((row): row is Accepted => !("failure" in row));
  console.log(`Coq accepts ${accepted.length} of ${rows.length} within ${settings.limit} s.`);
  for (const row of rows) if ("failure" in row) console.log(`- ${row.file}: ${row.failure}`);
  if (accepted.length === 0) return 1;
  console.log(summary(accepted));
  return accepted.length >= REQUIRED_SHARE * rows.length ? 0 : 1;
}

process.exitCode = await withFolder(main).catch((error: Error) => {
  console.error(`bench: ${error.message}`);
  return 2;
});
