// Chains of stores that are long and regular enough for every pass, with answers known by construction.
import fc from "fast-check";
import { expect, test } from "vitest";
import { runs } from "../random/properties";
import { certified, range } from "./support";

const BASES = ["constant", "p", "q", "aligned"];
const ELEMENTS = ["fill", "copy", "recopy", "count", "table", "zero"];

const loops = fc.record({
  base: fc.constantFrom(...BASES),
  source: fc.constantFrom(...BASES),
  element: fc.constantFrom(...ELEMENTS),
  start: fc.integer({ min: -20, max: 20 }),
  lead: fc.integer({ min: -12, max: 12 }),
  stride: fc.constantFrom(1, 1, 1, -1, -1, 2, -3, 4),
  length: fc.constantFrom(1, 3, 8, 9, 12, 17),
});

const programs = fc.record({
  width: fc.constantFrom(4, 5, 8),
  loops: fc.array(loops, { minLength: 1, maxLength: 3 }),
  oneBase: fc.boolean(),
  swaps: fc.array(fc.tuple(fc.nat(50), fc.nat(50)), { maxLength: 3 }),
  question: fc.constantFrom("same", "changed", "read", "equal"),
  at: fc.nat(50),
});

/**
 * Defines memory `mK` after K writes, and `(fK x)` as its element at x by cases. Asking whether the
 * two differ compares what the passes make of the stores with a term that has none.
 */
function scriptOf({ width, loops, oneBase, swaps, question, at }) {
  const word = `(_ BitVec ${width})`;
  const memory = `(Array ${word} ${word})`;
  const number = (n) => `(_ bv${BigInt.asUintN(width, BigInt(n))} ${width})`;
  const address = (base, n) => {
    if (base === "constant") return number(n);
    if (base !== "aligned") return `(bvadd ${base} ${number(n)})`;
    return `(bvadd (concat high (_ bv${n & 3} 2)) ${number(n & ~3)})`;
  };
  const writes = loops.flatMap(({ base, source, element, start, lead, stride, length }) =>
    range(length).map((k) => {
      const offset = start + k * stride;
      const from = address(source, offset + lead);
      const value = {
        fill: "v",
        copy: `(select m0 ${from})`,
        recopy: `(select CURRENT ${from})`,
        count: from,
        table: number(offset * offset + lead),
        zero: number(0),
      }[element];
      return [address(oneBase ? loops[0].base : base, offset), value];
    }),
  );
  const n = writes.length;
  for (const [i, j] of swaps) [writes[i % n], writes[j % n]] = [writes[j % n], writes[i % n]];
  const definitions = writes.map(([index, value], k) => {
    const byCases = value.replace("select CURRENT", `f${k}`);
    return `(define-fun m${k + 1} () ${memory} (store m${k} ${index} ${value.replace("CURRENT", `m${k}`)}))
      (define-fun e${k} () ${word} ${byCases})
      (define-fun f${k + 1} ((x ${word})) ${word} (ite (= x ${index}) e${k} (f${k} x)))`;
  });
  const [written] = writes[at % n];
  const assertion = {
    same: `(distinct (select m${n} i) (f${n} i))`,
    changed: `(distinct (select m${n} i) (ite (= i ${written}) v (bvnot (f${n} i))))`,
    read: `(distinct (select m${n} ${written}) (f${n} ${written}))`,
    equal: `(and (= (store m${n} p v) (store other p v)) (distinct i p)
              (distinct (select other i) (f${n} i)))`,
  }[question];
  return `(declare-const m0 ${memory}) (declare-const other ${memory})
    ${["p", "q", "i", "v"].map((name) => `(declare-const ${name} ${word})`).join(" ")}
    (declare-const high (_ BitVec ${width - 2}))
    (define-fun f0 ((x ${word})) ${word} (select m0 x))
    ${definitions.join("\n")}
    (assert ${assertion}) (check-sat)`;
}

/** Copying from the memory that is being written, at an unknown distance, is hard at any length. */
const tractable = programs.filter(
  ({ loops }) => loops.every(({ element }) => element !== "recopy") || loops.length === 1,
);

test("a chain of stores is the function that its writes define", () => {
  const used = new Set<string>();
  const property = fc.property(fc.noBias(tractable), (program) => {
    const { answers, statistics } = certified(scriptOf(program));
    expect(answers).toEqual([program.question === "changed" ? "sat" : "unsat"]);
    for (const name of Object.keys(statistics)) used.add(name);
  });
  fc.assert(property, runs(60));
  expect([...used]).toEqual(
    expect.arrayContaining(["pass extract-lambdas", "rule read-over-write"]),
  );
});

test("and so it is with any of the passes on or off", () => {
  const switches =
    "readOverWrite sortStores extractLambdas mergeLambdas expandMacros fullBeta ackermann justify";
  const options = fc.record(
    Object.fromEntries(switches.split(" ").map((name) => [name, fc.boolean()])),
  );
  const short = tractable.filter(({ loops, width }) => loops.length === 1 && width < 8);
  const property = fc.property(fc.noBias(short), options, (program, chosen) => {
    const { answers } = certified(scriptOf(program), chosen);
    expect(answers).toEqual([program.question === "changed" ? "sat" : "unsat"]);
  });
  fc.assert(property, runs(40));
});
