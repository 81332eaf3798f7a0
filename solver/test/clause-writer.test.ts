import fc from "fast-check";
import { expect, test } from "vitest";
import { ClauseWriter } from "../src/proof/clause-writer";

test("a list of numbers is written in decimal, whatever their sizes, across flushes", () => {
  const edges = [1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e9, 2 ** 31 - 1].flatMap((n) => [n - 1, n, -n]);
  const random = [1e2, 1e4, 1e6, 1e9].flatMap((max) =>
    fc.sample(fc.integer({ min: -max, max }), { seed: 1, numRuns: 10_000 }),
  );
  const values = Int32Array.from([7, ...edges, ...random, 7]);
  const pieces: Buffer[] = [];
  const writer = new ClauseWriter((bytes) => void pieces.push(Buffer.from(bytes)));
  writer.numbers(values, 1, values.length - 1);
  writer.text(")");
  writer.flush();
  expect(pieces.length).toBeGreaterThan(2);
  expect(Buffer.concat(pieces).toString()).toBe(` ${values.slice(1, -1).join(" ")})`);
});
