import { expect, test } from "vitest";
import { targets, witnesses } from "../src/procedures/quantifiers/witnesses";
import { Build } from "../src/term/build";
import { Evaluator } from "../src/term/evaluator";
import { NAMES, Op } from "../src/term/operators";
import { type Term, Terms } from "../src/term/terms";

const terms = new Terms();
const build = new Build(terms);
const evaluator = new Evaluator(terms, () => expect.unreachable());
const valueOf = (term: Term) => evaluator.bits(term);

const RELATIONS: Record<string, (a: bigint, b: bigint, width: number) => boolean> = {
  "=": (a, b) => a === b,
  distinct: (a, b) => a !== b,
};
for (const [name, read] of [
  ["u", BigInt.asUintN],
  ["s", BigInt.asIntN],
] as const) {
  RELATIONS[`bv${name}lt`] = (a, b, width) => read(width, a) < read(width, b);
  RELATIONS[`bv${name}le`] = (a, b, width) => read(width, a) <= read(width, b);
  RELATIONS[`bv${name}gt`] = (a, b, width) => read(width, a) > read(width, b);
  RELATIONS[`bv${name}ge`] = (a, b, width) => read(width, a) >= read(width, b);
}

function constants(width: number): Term[] {
  return Array.from({ length: 2 ** width }, (_, i) => terms.constant(width, BigInt(i)));
}

/** A term with x in it at a position, and s if it has a second operand. */
type Shape = [name: string, position: number, make: (x: Term, s: Term) => Term];

const BINARY = [Op.And, Op.Xor, Op.Add, Op.Mul, Op.Udiv, Op.Urem, Op.Shl, Op.Lshr, Op.Ashr];
const SHAPES: Shape[] = [
  ...BINARY.flatMap((op): Shape[] => [
    [NAMES[op], 0, (x, s) => terms.make(op, x, s)],
    [NAMES[op], 1, (x, s) => terms.make(op, s, x)],
  ]),
  ["concat", 0, (x, s) => build.concat(x, build.low(s, 1))],
  ["concat", 1, (x, s) => build.concat(build.low(s, 1), x)],
  ["not", 0, (x) => build.not(x)],
  ["sign_extend", 0, (x) => terms.signExtend(x, 1)],
  ["extract of high bits", 0, (x) => terms.extract(x, terms.width(x) - 1, terms.width(x) >> 1)],
  ["extract of low bits", 0, (x) => terms.extract(x, terms.width(x) >> 1, 0)],
];

test.each(SHAPES)(
  "%s, operand %i: a witness solves each literal that has a solution",
  (...shape) => {
    const [, position, make] = shape;
    const missed: string[] = [];
    for (const width of [1, 2, 3, 4, 5]) {
      const all = constants(width);
      for (const s of all) {
        const results = all.map((x) => valueOf(make(x, s)));
        const term = make(all.at(-1)!, s);
        for (const t of constants(terms.width(term))) {
          const [forEquation, forOthers] = [true, false].map((isEquation) =>
            witnesses(build, term, position, targets(build, t, isEquation), valueOf),
          );
          for (const [name, relation] of Object.entries(RELATIONS)) {
            const holds = (result: bigint) => relation(result, valueOf(t), terms.width(t));
            const tried = name === "=" ? forEquation : forOthers;
            const condition = tried.some((x) => holds(results[Number(valueOf(x))]));
            if (condition === results.some(holds)) continue;
            missed.push(`${name} at width ${width}, s = ${valueOf(s)}, t = ${valueOf(t)}`);
          }
        }
      }
    }
    expect(missed).toEqual([]);
  },
);
