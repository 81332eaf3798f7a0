import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

/** Where an outside program is, if it is on the PATH. */
export function findProgram(name: string): string | undefined {
  const candidates = process.env.PATH!.split(delimiter).map((folder) => join(folder, name));
  return candidates.find((path) => existsSync(path));
}
