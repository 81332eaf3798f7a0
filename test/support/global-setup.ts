import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

/**
 * Brings the SAT core and the two commands up to date for a bare `vitest run`. A failure is printed
 * but lets unrelated unit tests run; `npm test` builds first, and stops at one.
 */
export default function setup(): void {
  const script = fileURLToPath(new URL("../../scripts/build.mjs", import.meta.url));
  spawnSync(process.execPath, [script, "tsbtor", "tscheck"], { stdio: "inherit" });
}
