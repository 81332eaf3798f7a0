import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../support/build";

const source = (name: string) => readFileSync(join(ROOT, "solver/src/api", `${name}.ts`), "utf8");

test("each export of the library has a comment with an example", () => {
  const statements = [...source("index").matchAll(/export (?:type )?{([^}]*)} from "(.*)"/g)];
  const exports = statements.flatMap(([, names, file]) =>
    names.match(/\b(?!type\b)\w+/g)!.map((name) => ({ name, file })),
  );
  const lacking = exports.filter(({ name, file }) => {
    const commented = `@example\\n( \\*.*\\n)+export (async |abstract )?\\w+ ${name}\\b`;
    return !new RegExp(commented).test(source(file));
  });
  expect(exports.length).toBeGreaterThan(30);
  expect(lacking).toEqual([]);
});
