// Saved results: `{ sessions, runs }`, with one session for each time the benchmark was started.
import { mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";

export function runKey({ file, solver }) {
  return `${solver} ${file}`;
}

/** Merges saved results. Where several hold the same run, the last one counts. */
export function loadResults(paths) {
  const saved = paths.map((path) => JSON.parse(readFileSync(path, "utf8")));
  const runs = new Map(saved.flatMap(({ runs }) => runs).map((run) => [runKey(run), run]));
  return { sessions: saved.flatMap(({ sessions }) => sessions), runs: [...runs.values()] };
}

export function writeWhole(path, text) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(`${path}.part`, text);
  renameSync(`${path}.part`, path);
}
