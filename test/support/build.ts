import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** Brings bundles of scripts/bundles.ts up to date. */
export function build(...bundles: string[]): void {
  execFileSync(process.execPath, [join(ROOT, "scripts/build.mjs"), ...bundles]);
}
