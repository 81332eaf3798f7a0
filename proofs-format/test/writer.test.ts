import fc from "fast-check";
import { expect, test } from "vitest";
import { Writer } from "../src/writer";

test("the bytes written are the UTF-8 of the texts and numbers, across flushes", () => {
  const edges = [0, 9, 10, -10, 999_999_999, 1_000_000_000, 2 ** 31 - 1, 1 - 2 ** 31];
  const item = fc.oneof(fc.integer({ min: 1 - 2 ** 31 }), fc.string());
  const items = [...edges, "é∀𝑥", ...fc.sample(item, { seed: 1, numRuns: 30_000 }), "|né|"];
  const pieces: Buffer[] = [];
  const writer = new Writer((bytes) => void pieces.push(Buffer.from(bytes)));
  for (const each of items) {
    if (typeof each === "number") writer.number(each);
    else writer.text(each);
  }
  writer.flush();
  const expected = items.map((each) => (typeof each === "number" ? ` ${each}` : each)).join("");
  expect(expected.length).toBeGreaterThan(2 ** 17);
  expect(Buffer.concat(pieces).toString()).toBe(expected);
});
