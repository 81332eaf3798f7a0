// Saved results: `{ sessions, runs }`, with one session for each time the benchmark was started.
import { mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import type { Planned, Results } from "./records";

export function runKey({ file, solver }: Planned): string {
  return `${solver} ${file}`;
}

/** Merges saved results. Where several hold the same run, the last one counts. */
export function loadResults(paths: readonly string[]): Results {
  const saved = paths.map((path) => JSON.parse(readFileSync(path, "utf8")) as Results);
  const runs = new Map(saved.flatMap(({ runs }) => runs).map((run) => [runKey(run), run]));
  return { sessions: saved.flatMap(({ sessions }) => sessions), runs: [...runs.values()] };
}

export function writeWhole(path: string, text: string): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(`${path}.part`, text);
  renameSync(`${path}.part`, path);
}
