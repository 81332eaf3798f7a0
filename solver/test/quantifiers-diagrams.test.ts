import { expect, test } from "vitest";
import { F, T } from "../src/bitblast/graph";
import { Random } from "../src/term/random";
import { type Diagram, Diagrams, TooLarge } from "../src/procedures/quantifiers/bdd/diagrams";
import { reorder } from "../src/procedures/quantifiers/bdd/sifting";

const COUNT = 6;
const ROWS = Array.from({ length: 2 ** COUNT }, (_, row) => row);

function withVariables(count: number, steps = Infinity): [Diagrams, Diagram[]] {
  const diagrams = new Diagrams(steps, () => {});
  return [
    diagrams,
    Array.from({ length: count }, () => diagrams.node(diagrams.newVariable(), F, T)),
  ];
}

function table(diagrams: Diagrams, root: Diagram): boolean[] {
  return ROWS.map((row) => {
    let node = root;
    while (Math.abs(node) !== T) {
      node = (row >> diagrams.variable(node)) & 1 ? diagrams.high(node) : diagrams.low(node);
    }
    return node === T;
  });
}

/** Pairs equal bits of two words that lie one after the other: the worst order there is. */
function equalWords(diagrams: Diagrams, bits: readonly Diagram[]): Diagram {
  const half = bits.length / 2;
  const same = bits.slice(half).map((bit, i) => -diagrams.xor(bit, bits[i]));
  return same.reduce((x, y) => diagrams.and(x, y));
}

test("operations agree with truth tables, and equal functions are one node, through reorderings", () => {
  const random = new Random(1);
  const [diagrams, pool] = withVariables(COUNT);
  const tables = pool.map((_, variable) => ROWS.map((row) => ((row >> variable) & 1) === 1));
  const pick = (): [Diagram, boolean[]] => {
    const i = random.below(pool.length);
    return random.below(2) ? [pool[i], tables[i]] : [-pool[i], tables[i].map((bit) => !bit)];
  };
  const orders = new Set<string>();
  for (let round = 1; round <= 400; round++) {
    const [[a, x], [b, y], [c, z]] = [pick(), pick(), pick()];
    const variable = random.below(COUNT);
    const operations: [Diagram, (row: number) => boolean][] = [
      [diagrams.and(a, b), (row) => x[row] && y[row]],
      [diagrams.xor(a, b), (row) => x[row] !== y[row]],
      [diagrams.ite(a, b, c), (row) => (x[row] ? y[row] : z[row])],
      [diagrams.maj(a, b, c), (row) => +x[row] + +y[row] + +z[row] >= 2],
      [diagrams.exists(a, new Set([variable])), (row) => x[row] || x[row ^ (1 << variable)]],
      [diagrams.and(diagrams.restrict(a, b), b), (row) => x[row] && y[row]],
    ];
    const [result, meaning] = operations[random.below(operations.length)];
    pool.push(result);
    tables.push(ROWS.map(meaning));
    if (round % 20 === 0) reorder(diagrams, [pool], Infinity);
    orders.add(diagrams.levels.join());
  }
  expect(orders.size).toBeGreaterThan(1);
  expect(pool.map((root) => table(diagrams, root))).toEqual(tables);
  expect(new Set(pool).size).toBe(new Set(tables.map(String)).size);
});

test("sifting interleaves two words that are compared", () => {
  const [diagrams, bits] = withVariables(20);
  const roots = [equalWords(diagrams, bits)];
  expect(diagrams.size).toBeGreaterThan(2000);
  reorder(diagrams, [roots], Infinity);
  expect(diagrams.size).toBeLessThan(40);
});

test("building stops when the steps run out", () => {
  expect(() => equalWords(...withVariables(40, 10_000))).toThrow(TooLarge);
});
