// A changed certificate may still be accepted, but then what it says must still be true.
import fc from "fast-check";
import { expect, test } from "vitest";
import { check } from "../../checker/src/index";
import { neighbours, problems } from "./problems";
import { assertAgreement, runs, samples, solve } from "./properties";
import { bruteForce } from "./semantics";
import { problemText } from "./syntax";
import { runZ3 } from "./z3";

const KINDRED = [
  "and xor or bvadd bvsub bvmul bvudiv bvurem bvshl bvlshr bvashr",
  "= bvult bvslt bvule bvsle bvugt bvsgt",
  "not bvneg",
  "true false",
  "ite maj",
  "push pop",
  "cong trans cut convert",
  "evaluate unfold ring suppose",
].map((words) => words.split(" "));

function changedWord(word: string, choice: number): string {
  const kin = KINDRED.find((words) => words.includes(word));
  if (kin) return kin[(kin.indexOf(word) + 1 + (choice % (kin.length - 1))) % kin.length];
  if (word.startsWith("#")) return word.slice(0, -1) + (word.endsWith("0") ? "1" : "0");
  const [, letter, digits] = /^([tfb]?)(-?\d+)$/.exec(word) ?? [];
  if (digits === undefined) return "";
  const number = Number(digits);
  const others = [number - 1, number + 1, letter ? number >> 1 : -number];
  return choice % 4 === 3 ? "" : letter + others[choice % 4];
}

interface Mutation {
  /** Whether to change the statement, which every step that names its terms then follows. */
  readonly early: boolean;
  readonly line: number;
  readonly word: number;
  readonly choice: number;
}

const any = fc.noBias(fc.nat(1 << 20));
const mutations = fc.record({ early: fc.boolean(), line: any, word: any, choice: any });

function mutated(certificate: string, { early, line, word, choice }: Mutation): string {
  const lines = certificate.trimEnd().split("\n");
  const range = early ? lines.findLastIndex((it) => it.startsWith("(assert")) : lines.length - 1;
  const at = 1 + (line % Math.max(1, range));
  if (choice % 10 === 0) return lines.toSpliced(at, 1).join("\n");
  const words = lines[at].split(/([^\s()]+)/);
  const count = words.length >> 1;
  // The first two words, a command and the name it gives, are rarely worth a change.
  const position = 2 * (count > 2 ? 2 + (word % (count - 2)) : word % count) + 1;
  words[position] = changedWord(words[position], choice);
  return lines.with(at, words.join("")).join("\n");
}

function verified(certificate: string): { statement: string; sections: string[] } | undefined {
  const lines: string[] = [];
  const printStatement = (line: string) => lines.push(line);
  const { ok, sections } = check(certificate, { expect: "any", printStatement });
  // z3-solver refuses :global-declarations, so the declarations move to the top instead.
  const declarations = lines.filter((line) => line.startsWith("(de"));
  const commands = lines.filter((line) => !/^\((de|set-)/.test(line));
  return ok ? { statement: [...declarations, ...commands].join("\n"), sections } : undefined;
}

/** Refutations that are short enough to check hundreds of times. */
const REFUTED = samples(problems(["narrow vectors", "arrays", "functions"], 15), 150)
  .map((problem) => ({ problem, ...solve(problem) }))
  .filter(({ answers, certificate }) => answers.includes("unsat") && certificate?.length < 20_000);

test("a mutated certificate is rejected, or its statement has the answers it claims", async () => {
  const counts = { rejected: 0, restated: 0 };
  const originals = fc.constantFrom(...REFUTED.map(({ certificate }) => certificate!));
  const property = fc.asyncProperty(fc.noBias(originals), mutations, async (original, mutation) => {
    const forged = verified(mutated(original, mutation));
    if (forged === undefined) return void counts.rejected++;
    if (JSON.stringify(forged) === JSON.stringify(verified(original))) return;
    counts.restated++;
    assertAgreement(forged.sections, await runZ3(forged.statement));
  });
  await fc.assert(property, runs(1500));
  expect(counts.rejected).toBeGreaterThan(runs(1500).numRuns / 2);
  expect(counts.restated).toBeGreaterThan(0);
});

test("a refutation is rejected for a satisfiable neighbour of its problem", () => {
  let pairs = 0;
  for (const { problem, answers, certificate } of REFUTED) {
    if (answers.length > 1) continue;
    for (const neighbour of neighbours(problem).slice(0, 12)) {
      if (bruteForce(neighbour)?.[0] !== "sat") continue;
      pairs++;
      const text = problemText(neighbour);
      expect(check(certificate!, { problem: text }).rejection, text).toBeDefined();
    }
  }
  expect(pairs).toBeGreaterThan(20);
});
