// What the benchmark can run. Each suite gives tasks: a record that names a run, and how to do it.
import { createHash } from "node:crypto";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { SETS, selectProblems } from "./corpus.mjs";
import { FAMILIES } from "./families.mjs";
import { measure, withFolder } from "./measure.mjs";
import { run } from "./run.mjs";
import { isOurs } from "./solvers.mjs";

const SCALING_LIMIT = 60;
const QUERIES_LIMIT = 600;
const QUERIES_SCRIPT = fileURLToPath(new URL("queries.mjs", import.meta.url));
const STARTS = 21;
const TRIVIAL = "(declare-const x (_ BitVec 8))(assert (bvult x #x05))(check-sat)\n";

export function corpusTasks(solvers, settings) {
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

function withProblem(text, use) {
  return withFolder((folder) => {
    const path = join(folder, "problem.smt2");
    writeFileSync(path, text);
    return use(path);
  });
}

/** Peers take part only when `--solvers` names them, as they would mostly run out of time. */
function scalingTasks(solvers, settings) {
  const limit = settings.limit ?? SCALING_LIMIT;
  const entrants = solvers.filter(
    ({ name, sets }) => isOurs(name) || (settings.solvers && sets.includes("arrays")),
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

async function askQueries(library, mode, { queries, clock }) {
  const command = [process.execPath, QUERIES_SCRIPT, library, mode, String(queries)];
  const { status, timedOut, stdout, stderr } = await measure(command, {
    limit: QUERIES_LIMIT,
    clock,
  });
  if (timedOut) return { answer: "timeout", time: QUERIES_LIMIT };
  if (status !== 0) return { answer: "error", time: 0, message: stderr.slice(0, 300) };
  const { memory, answers, [clock]: time } = JSON.parse(stdout);
  const digest = createHash("sha256").update(answers).digest("hex");
  return { answer: "done", time, samples: memory, digest };
}

function queryTasks(solvers, settings) {
  const libraries = solvers.filter(({ name }) => name === "tsbtor" || name === "z3-solver");
  return ["push-pop", "new-solvers"].flatMap((mode) =>
    libraries.map(({ name }) => ({
      record: { file: mode, set: "queries", solver: name, size: settings.queries },
      threads: 1,
      perform: () => askQueries(name, mode, settings),
    })),
  );
}

function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** The two commands alternate, so that a change in the machine's load hits both. */
async function timeStartUp(solver, path, { clock }) {
  const [bare, ours] = [[], []];
  for (let i = 0; i < STARTS; i++) {
    bare.push((await measure([process.execPath, "-e", "0"], { limit: 10, clock })).time);
    const result = await run(solver, { path }, { limit: 10, clock, proof: false });
    if (result.answer !== "sat") return result;
    ours.push(result.time);
  }
  return { answer: "sat", time: median(ours), bare: median(bare) };
}

function startUpTasks(solvers, settings) {
  return solvers
    .filter(({ name }) => name === "tsbtor")
    .map((solver) => ({
      record: { file: "trivial", set: "start-up", solver: solver.name },
      threads: Infinity,
      perform: () => withProblem(TRIVIAL, (path) => timeStartUp(solver, path, settings)),
    }));
}

/** The suites that need no corpus. */
export const GENERATED = { scaling: scalingTasks, queries: queryTasks, "start-up": startUpTasks };
