// The trusted code must stay small enough to audit.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** Only the solver imports this. */
const WRITER = "proofs-format/src/writer.ts";

const FILES = ["checker/src", "proofs-format/src"].flatMap((folder) =>
  readdirSync(join(ROOT, folder), { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".ts"))
    .map((name) => `${folder}/${name}`)
    .filter((file) => file !== WRITER),
);

/** Blank lines and comments aside. Prettier keeps the lines ordinary. */
function linesOfCode(files: string[]): number {
  const lines = files.flatMap((file) => readFileSync(join(ROOT, file), "utf8").split("\n"));
  return lines.filter((line) => !/^\s*($|\/\/|\/\*|\*( |\/|$))/.test(line)).length;
}

test("the checker does not import the writer", () => {
  const importers = FILES.filter((file) =>
    /from "[^"]*\/writer"/.test(readFileSync(join(ROOT, file), "utf8")),
  );
  expect(importers).toEqual([]);
});

test("all trusted code is within 6,500 lines", () => {
  expect(FILES).toContain("checker/src/proof/rules.ts");
  expect(linesOfCode(FILES)).toBeLessThanOrEqual(6500);
});
