import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { check } from "../src/index";
import { RULES } from "../src/proof/rules";

const SPEC = readFileSync(new URL("../../proofs-format/SPEC.md", import.meta.url), "utf8");
const block = (language: string) => new RegExp(`\`\`\`${language}\n([^\`]*)`).exec(SPEC)![1];

test("the example refutes its problem, and needs each of its lines", () => {
  const problem = block("smt2");
  const lines = block("lfsc").split("\n");
  expect(check(lines.join("\n"), { problem }).ok).toBe(true);
  for (const [i, line] of lines.entries()) {
    if (!line.startsWith("(") || line.startsWith("(delete")) continue;
    expect(check(lines.toSpliced(i, 1).join("\n"), { problem }).ok, line).toBe(false);
  }
});

test("the table of rules lists the checker's", () => {
  const section = SPEC.slice(
    SPEC.indexOf("\n## Steps on terms"),
    SPEC.indexOf("\n### Polynomials"),
  );
  const listed = Array.from(section.matchAll(/^\| `\((\w+)/gm), ([, name]) => name);
  expect(listed.sort()).toEqual([...RULES.keys()].sort());
});
