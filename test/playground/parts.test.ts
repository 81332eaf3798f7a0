// The parts of the playground that need no browser.
import { createHash } from "node:crypto";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { dialectOf } from "../../playground/src/format";
import { readFile } from "../../playground/src/input/file";
import { readFragment, writeFragment } from "../../playground/src/input/link";
import { listAnswers } from "../../playground/src/shorten";
import { countRules } from "../../playground/src/worker/count-rules";

test("a step counts under its rule, and names and comments count for nothing", () => {
  const certificate = `(certificate 1)
(declare t1 |a) (b
(resolve| (BitVec 8)) ; (gate
(step f1 (= t1 t1) (trans))
(step f2 t2 (trans f1))
(end)`;
  expect(countRules(certificate)).toEqual([
    ["trans", 2],
    ["declare", 1],
  ]);
});

test("a link gives back its text, and is refused wherever it is cut", async () => {
  const linked = { text: '(echo "é ∀ 🙂 &#+")\n', lastFrame: "7" };
  const fragment = await writeFragment(linked);
  expect(await readFragment(fragment)).toEqual(linked);
  for (let end = fragment.indexOf("problem=") + 9; end < fragment.length; end++) {
    await expect(readFragment(fragment.slice(0, end))).rejects.toThrow("damaged or cut short");
  }
  expect(await readFragment("#other")).toBeUndefined();
});

test("a problem that is too large for a link or for the page is refused", async () => {
  const text = createHash("shake128", { outputLength: 800_000 }).digest("base64");
  await expect(writeFragment({ text })).rejects.toThrow("too large");
  const packed = new Blob([gzipSync(Buffer.alloc(51e6, " "), { level: 1 })]);
  await expect(readFile(packed)).rejects.toThrow("more than 50 MB");
});

test("a text in BTOR is a design only if it has a register", () => {
  const lines = ["; a comment", "\n", "1 var 1", "\n", "2 root 1 1", "\n"];
  expect(dialectOf(lines)).toEqual({ format: "btor", isDesign: false });
  expect(dialectOf([...lines, "3 next 1 1 -1"])).toEqual({ format: "btor", isDesign: true });
});

test("many answers are counted", () => {
  expect(listAnswers(["sat", "unsat"])).toBe("sat, unsat");
  expect(listAnswers([...Array(9).fill("sat"), "unsat"])).toBe("9 × sat, 1 × unsat");
});
