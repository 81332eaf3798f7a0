// What the benchmark can run. Each suite gives tasks: a record that names a run, and how to do it.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { SETS, selectProblems } from "./corpus";
import { FAMILIES } from "./families";
import type { Settings } from "./flags";
import { measure, withFolder } from "./measure";
import type { Clock, Outcome, Planned } from "./records";
import { digestOf, run } from "./run";
import { isOurs, type Solver } from "./solvers";

export interface Task {
  readonly record: Planned;
  /** How many cores it takes. */
  readonly threads: number;
  perform(): Promise<Outcome>;
}

type Suite = (solvers: readonly Solver[], settings: Settings) => Task[];

/** What queries.ts prints. */
type QueriesOutput = Record<Clock, number> & { memory: number[]; answers: string };

const SCALING_LIMIT = 60;
const QUERIES_LIMIT = 600;
const QUERIES_SCRIPT = fileURLToPath(new URL("dist/queries.js", import.meta.url));
const START_LIMIT = 10;
const STARTS = 21;
const TRIVIAL = "(declare-const x (_ BitVec 8))(assert (bvult x #x05))(check-sat)\n";

export function corpusTasks(solvers: readonly Solver[], settings: Settings): Task[] {
  return selectProblems(settings).flatMap((problem) => {
    const limit = settings.limit ?? SETS[problem.set].limit;
    const located = { ...problem, path: join(settings.corpus, problem.file) };
    return solvers
      .filter(({ sets }) => !sets || sets.includes(problem.set))
      .map((solver) => ({
        record: { ...problem, solver: solver.name, limit },
        threads: solver.threads,
        perform: () => run(solver, located, { ...settings, limit }),
      }));
  });
}

function withProblem<T>(text: string, use: (path: string) => Promise<T>): Promise<T> {
  return withFolder((folder) => {
    const path = join(folder, "problem.smt2");
    writeFileSync(path, text);
    return use(path);
  });
}

/** Peers take part only when `--solvers` names them, as they would mostly run out of time. */
function scalingTasks(solvers: readonly Solver[], settings: Settings): Task[] {
  const limit = settings.limit ?? SCALING_LIMIT;
  const entrants = solvers.filter(
    ({ name, sets }) => isOurs(name) || (settings.solvers && sets!.includes("arrays")),
  );
  const families = Object.entries(FAMILIES).filter(
    ([name]) => settings.family?.includes(name) ?? true,
  );
  return families.flatMap(([family, { size: base, generate }]) =>
    [base, 10 * base].flatMap((size) => {
      const problem = {
        file: `${family}-${size}`,
        set: "scaling",
        family,
        size,
        expected: "unsat",
      };
      return entrants.map((solver) => ({
        record: { ...problem, solver: solver.name, limit },
        threads: solver.threads,
        perform: () =>
          withProblem(generate(size), (path) =>
            run(solver, { ...problem, path }, { ...settings, limit, plain: false }),
          ),
      }));
    }),
  );
}

async function askQueries(
  library: string,
  mode: string,
  { queries, clock }: Settings,
): Promise<Outcome> {
  const command = [process.execPath, QUERIES_SCRIPT, library, mode, String(queries)];
  const { status, timedOut, stdout, stderr } = await measure(command, {
    limit: QUERIES_LIMIT,
    clock,
  });
  if (timedOut) return { answer: "timeout", time: QUERIES_LIMIT, memory: NaN };
  if (status !== 0) return { answer: "error", time: 0, memory: NaN, message: stderr.slice(0, 300) };
  const { memory, answers, [clock]: time } = JSON.parse(stdout) as QueriesOutput;
  return { answer: "done", time, memory: NaN, samples: memory, digest: digestOf(answers) };
}

function queryTasks(solvers: readonly Solver[], settings: Settings): Task[] {
  const libraries = solvers.filter(({ name }) => name === "tsbtor" || name === "z3-solver");
  return ["push-pop", "new-solvers"].flatMap((mode) =>
    libraries.map(({ name }) => ({
      record: {
        file: mode,
        set: "queries",
        solver: name,
        size: settings.queries,
        limit: QUERIES_LIMIT,
      },
      threads: 1,
      perform: () => askQueries(name, mode, settings),
    })),
  );
}

function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** The two commands alternate, so that a change in the machine's load hits both. */
async function timeStartUp(solver: Solver, path: string, settings: Settings): Promise<Outcome> {
  const limited = { ...settings, limit: START_LIMIT, proof: false };
  const bare: number[] = [];
  const ours: number[] = [];
  for (let i = 0; i < STARTS; i++) {
    bare.push((await measure([process.execPath, "-e", "0"], limited)).time);
    const result = await run(solver, { set: "start-up", path }, limited);
    if (result.answer !== "sat") return result;
    ours.push(result.time);
  }
  return { answer: "sat", time: median(ours), memory: NaN, bare: median(bare) };
}

function startUpTasks(solvers: readonly Solver[], settings: Settings): Task[] {
  return solvers
    .filter(({ name }) => name === "tsbtor")
    .map((solver) => ({
      record: { file: "trivial", set: "start-up", solver: solver.name, limit: START_LIMIT },
      threads: Infinity,
      perform: () => withProblem(TRIVIAL, (path) => timeStartUp(solver, path, settings)),
    }));
}

/** The suites that need no corpus. */
export const GENERATED: Readonly<Record<string, Suite>> = {
  scaling: scalingTasks,
  queries: queryTasks,
  "start-up": startUpTasks,
};
