import * as fs from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect } from "vitest";
import { type Folder, verdicts } from "../cli/support";

export function clientCase(name: string): string {
  return fs.readFileSync(
    fileURLToPath(new URL(`../cases/clients/${name}`, import.meta.url)),
    "utf8",
  );
}

/** Says that a client's tests are skipped if it is absent, and returns whether it is. */
export function isAbsent(client: string, found: unknown): boolean {
  if (!found) console.warn(`${client} is not installed: the tests that run it are skipped`);
  return !found;
}

/** What the checker says of each pair that `TSBTOR_PROOF_DIR` got. Nothing else may be there. */
export function checkedPairs(folder: Folder, name: string) {
  const files = folder.filesIn(name);
  const problems = files.filter((file) => /^[^.].*\.(smt2?|btor2?|cnf)$/.test(file));
  const certificateOf = (problem: string) => problem.replace(/\w+$/, "lfsc");
  expect(files).toEqual([...problems, ...problems.map(certificateOf)].sort());
  const read = (file: string) => folder.read(join(name, file));
  return problems.map((problem) => verdicts(read(certificateOf(problem)), read(problem)));
}

/** A client need not wait for its solver, which may then still be writing. */
export async function settledPairs(folder: Folder, name: string) {
  const certificates = () => folder.filesIn(name).filter((file) => file.endsWith(".lfsc")).length;
  const unfinished = () => folder.filesIn(name).length - 2 * certificates();
  await expect.poll(unfinished, { timeout: 20_000 }).toBe(0);
  return checkedPairs(folder, name);
}
