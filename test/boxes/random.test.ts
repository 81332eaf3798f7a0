// Random bounded problems against brute force, with integers as bits and nothing else.
import { expect, test } from "vitest";
import { runScript } from "../../solver/src/api/index";
import { euclideanDivide } from "../../solver/src/term/integers";
import { Random } from "../../solver/src/term/random";
import { certified } from "../integers/support";
import { runs } from "../random/properties";

const NAMES = ["x", "y", "z"];
const BITS = 2;

/** The values of x, y and z, and then that of the vector v. */
type Point = readonly bigint[];

interface Expression<Value> {
  readonly text: string;
  readonly at: (point: Point) => Value;
}

type Integer = Expression<bigint>;
type Formula = Expression<boolean>;

function numeral(value: bigint): Integer {
  return { text: value < 0n ? `(- ${-value})` : `${value}`, at: () => value };
}

function apply<A, B, Value>(
  op: string,
  a: Expression<A>,
  b: Expression<B>,
  meaning: (a: A, b: B) => Value,
): Expression<Value> {
  return { text: `(${op} ${a.text} ${b.text})`, at: (point) => meaning(a.at(point), b.at(point)) };
}

class Generator {
  constructor(private readonly random: Random) {}

  number(low: number, high: number): bigint {
    return BigInt(low + this.random.below(high - low + 1));
  }

  pick<Item>(...makers: (() => Item)[]): Item {
    return makers[this.random.below(makers.length)]();
  }

  variable(i = this.random.below(NAMES.length)): Integer {
    return { text: NAMES[i], at: (point) => point[i] };
  }

  integer(depth: number): Integer {
    const inner = () => this.integer(depth - 1);
    if (depth === 0) {
      return this.pick(
        () => this.variable(),
        () => this.variable(),
        () => numeral(this.number(-9, 9)),
      );
    }
    return this.pick<Integer>(
      inner,
      () => apply("+", inner(), inner(), (a, b) => a + b),
      () => apply("-", inner(), inner(), (a, b) => a - b),
      () => apply("*", inner(), inner(), (a, b) => a * b),
      () => apply("*", inner(), this.variable(), (a, b) => a * b),
      () =>
        this.division(
          inner(),
          this.pick(inner, () => numeral(this.number(-5, 5))),
        ),
      () => {
        const [c, a, b] = [this.formula(depth - 1), inner(), inner()];
        const at = (point: Point) => (c.at(point) ? a : b).at(point);
        return { text: `(ite ${c.text} ${a.text} ${b.text})`, at };
      },
      () => {
        const a = inner();
        const at = (point: Point) => BigInt.asUintN(BITS, a.at(point)) ^ point[NAMES.length];
        return { text: `(ubv_to_int (bvxor ((_ int_to_bv ${BITS}) ${a.text}) v))`, at };
      },
    );
  }

  /** Division by zero is guarded, so that brute force need not guess its value. */
  division(a: Integer, b: Integer): Integer {
    const { text, at } = this.pick(
      () => apply("div", a, b, euclideanDivide),
      () => apply("mod", a, b, (x, y) => x - y * euclideanDivide(x, y)),
    );
    return { text: `(ite (= ${b.text} 0) 1 ${text})`, at: (it) => (b.at(it) === 0n ? 1n : at(it)) };
  }

  formula(depth: number): Formula {
    const side = () => this.integer(depth);
    const inner = () => this.formula(Math.max(0, depth - 1));
    return this.pick<Formula>(
      () => apply("<=", side(), side(), (a, b) => a <= b),
      () => apply(">", side(), side(), (a, b) => a > b),
      () => apply("=", side(), side(), (a, b) => a === b),
      () => apply("=", side(), this.variable(), (a, b) => a === b),
      () => apply("distinct", side(), side(), (a, b) => a !== b),
      () => apply("or", inner(), inner(), (a, b) => a || b),
    );
  }
}

function problem(random: Random) {
  const generator = new Generator(random);
  let points: Point[] = [[]];
  const formulas: Formula[] = [];
  const extend = (low: bigint, count: bigint) => {
    const values = Array.from({ length: Number(count) }, (_, i) => low + BigInt(i));
    points = points.flatMap((point) => values.map((value) => [...point, value]));
  };
  NAMES.forEach((_, i) => {
    const centre = generator.pick(...[0n, 0n, 0n, 40n, -17n].map((value) => () => value));
    const [low, count] = [centre + generator.number(-5, 2), generator.number(1, 8)];
    formulas.push(
      apply("<=", numeral(low), generator.variable(i), (a, b) => a <= b),
      apply("<", generator.variable(i), numeral(low + count), (a, b) => a < b),
    );
    extend(low, count);
  });
  extend(0n, 1n << BigInt(BITS));
  for (let i = 0; i < 3; i++) formulas.push(generator.formula(2));
  const declarations = NAMES.map((name) => `(declare-const ${name} Int)`).join("");
  return {
    formulas,
    header: `${declarations}(declare-const v (_ BitVec ${BITS}))`,
    answerTo: (some: Formula[]) =>
      points.some((point) => some.every(({ at }) => at(point))) ? "sat" : "unsat",
  };
}

const ONLY = { integersAsBits: "only" } as const;

test.each([1, 3])("bounded problems get the right answer, at rewrite level %i", (rewriteLevel) => {
  const { numRuns, seed } = runs(40);
  const random = new Random(seed + 1000 * rewriteLevel);
  const byBits = { sat: 0, unsat: 0 };
  for (let run = 0; run < numRuns; run++) {
    const { formulas, header, answerTo } = problem(random);
    const script = `${header}${formulas.map(({ text }) => `(assert ${text})`).join("\n")}(check-sat)`;
    const { answers, statistics } = certified(script, { ...ONLY, rewriteLevel });
    expect(answers, script).toEqual([answerTo(formulas)]);
    if (statistics["answers by integers as bits"]) byBits[answerTo(formulas)]++;

    const plain = runScript(script, { ...ONLY, rewriteLevel }).statistics;
    const search = ({ boxes, widenings, lemmas }: typeof plain) => ({ boxes, widenings, lemmas });
    expect(search(plain), script).toEqual(search(statistics));
  }
  expect(Math.min(byBits.sat, byBits.unsat)).toBeGreaterThan(numRuns / 10);
});

test("an unsat core includes the bounds that its refutation needs", () => {
  const { numRuns, seed } = runs(25);
  const random = new Random(seed + 7);
  for (let run = 0; run < numRuns; run++) {
    const { formulas, header, answerTo } = problem(random);
    if (answerTo(formulas) === "sat") continue;
    const named = formulas.map(({ text }, i) => `(assert (! ${text} :named a${i}))`).join("\n");
    const script = `(set-option :produce-unsat-cores true)${header}${named}(check-sat)(get-unsat-core)`;
    const { output } = certified(script, ONLY);
    const core = [...output.matchAll(/a(\d+)/g)].map((match) => formulas[Number(match[1])]);
    const alone = `${header}${core.map(({ text }) => `(assert ${text})`).join("\n")}(check-sat)`;
    expect(runScript(alone, { ...ONLY, conflictLimit: 2000 }).answers, script).toEqual(["unsat"]);
  }
});
