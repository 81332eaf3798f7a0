// The benchmark: `npm run bench -- --help`. Exits 1 if tsbtor erred or a certificate failed.
import { spawnSync } from "node:child_process";
import { copyFileSync, existsSync, symlinkSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { cactus } from "./cactus";
import { groupBy, markWrong } from "./figures";
import { parseFlags, type Settings } from "./flags";
import { hasGnuTime, measure, withFolder } from "./measure";
import type { Results, Run, Session } from "./records";
import { fault, report } from "./report";
import { loadResults, runKey, writeWhole } from "./results";
import { isOurs, selectSolvers, type Solver } from "./solvers";
import { GENERATED, corpusTasks, type Task } from "./suites";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** Builds what is needed and copies the commands, so that a later build cannot change the run. */
function freezeCommands(settings: Settings, folder: string): Settings {
  const commands = ["tsbtor", "tscheck"] as const;
  const bundles: string[] = commands.filter((name) => settings[name].startsWith(ROOT));
  const isLaunched = bundles.includes("tsbtor");
  if (isLaunched) bundles.push("launcher");
  if (settings.generated.includes("queries")) bundles.push("library");
  const build = [join(ROOT, "scripts/build.mjs"), ...bundles, "bench"];
  if (spawnSync(process.execPath, build, { stdio: "inherit" }).status !== 0) {
    throw new Error("the build failed");
  }
  symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"));
  const copies = commands.map((name) => [name, join(folder, `${name}.cjs`)] as const);
  for (const [name, copy] of copies) copyFileSync(settings[name], copy);
  const frozen = { ...settings, ...Object.fromEntries(copies) };
  if (!isLaunched) return frozen;
  // The command that users run starts the bundle from cached bytecode.
  for (const name of ["launch.cjs", "tsbtor.cache"]) {
    copyFileSync(join(ROOT, "solver/dist", name), join(folder, name));
  }
  return { ...frozen, tsbtor: join(folder, "launch.cjs") };
}

async function describeSession(
  solvers: readonly Solver[],
  { clock, jobs, proof }: Settings,
): Promise<Session> {
  const bare = await measure([process.execPath, "-e", "0"], { limit: 10, clock });
  return {
    date: new Date().toISOString(),
    machine: `${availableParallelism()} cores of ${cpus()[0].model.trim()}`,
    node: process.versions.node,
    nodeMemory: bare.memory,
    flags: Object.fromEntries(solvers.flatMap(({ name, flags }) => (flags ? [[name, flags]] : []))),
    clock,
    jobs,
    proof,
  };
}

function progressLine(run: Run): string {
  const seconds = ({ time }: { time: number }): string => `${time.toFixed(2)}s`;
  const notes = [
    run.check?.verified && `checked ${seconds(run.check)}`,
    run.plain && `plain ${seconds(run.plain)}`,
    fault(markWrong([run])[0], [])?.replace(/^/, "FAULT: "),
  ];
  const head = `${run.solver.padEnd(10)} ${run.answer.padEnd(7)} ${seconds(run).padStart(7)}`;
  return [head, run.file, ...notes.filter(Boolean)].join("  ");
}

/** Tasks with several threads run apart from the others, and fewer at a time. */
async function performAll(
  tasks: readonly Task[],
  jobs: number,
  onRun: (run: Run) => void,
): Promise<void> {
  for (const [threads, queue] of groupBy(tasks, "threads")) {
    const work = async (): Promise<void> => {
      for (let task = queue.shift(); task; task = queue.shift()) {
        onRun({ ...task.record, ...(await task.perform()) });
      }
    };
    await Promise.all(Array.from({ length: Math.max(1, Math.floor(jobs / threads)) }, work));
  }
}

async function benchmark(settings: Settings): Promise<Results> {
  const solvers = selectSolvers(settings);
  const planned = [
    ...(settings.sets.length > 0 || settings.files ? corpusTasks(solvers, settings) : []),
    ...settings.generated.flatMap((name) => GENERATED[name](solvers, settings)),
  ];
  const results = loadResults(settings.resume && existsSync(settings.out) ? [settings.out] : []);
  const kept = new Set(results.runs.map(runKey));
  const tasks = planned.filter(({ record }) => !kept.has(runKey(record)));
  results.sessions.push(await describeSession(solvers, settings));

  // Runs end in any order, but are saved in the planned one.
  const order = new Map(planned.map(({ record }, i) => [runKey(record), i]));
  const position = (run: Run): number => order.get(runKey(run)) ?? -1;
  await performAll(tasks, settings.jobs, (run) => {
    results.runs.push(run);
    results.runs.sort((a, b) => position(a) - position(b));
    writeWhole(settings.out, JSON.stringify(results));
    console.error(`[${results.runs.length - kept.size}/${tasks.length}] ${progressLine(run)}`);
  });
  return results;
}

async function main(): Promise<number> {
  const settings = parseFlags(process.argv.slice(2));
  if (settings.clock === "cpu" && !hasGnuTime) throw new Error("--cpu-time needs GNU time");
  const { sessions, runs } = settings.report
    ? loadResults(settings.report)
    : await withFolder((folder) => benchmark(freezeCommands(settings, folder)));
  const results = { sessions, runs: markWrong(runs) };

  const text = report(results);
  process.stdout.write(text);
  if (settings.markdown) writeWhole(settings.markdown, text);
  if (settings.cactus) writeWhole(settings.cactus, cactus(results));
  return results.runs.some((run) => isOurs(run.solver) && fault(run, results.runs)) ? 1 : 0;
}

process.exitCode = await main().catch((error: Error) => {
  console.error(`bench: ${error.message}`);
  return 2;
});
