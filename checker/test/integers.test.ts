// The integers of the kernel: operators and axioms against exact arithmetic, and forged proofs.
import { describe, expect, test } from "vitest";
import { check } from "../src/index";
import { Mismatch } from "../src/support/mismatch";
import { Evaluator } from "../src/term/evaluator";
import { type Entry, INTEGER_AXIOMS } from "../src/term/signature";
import { bitVec, BOOL, INT } from "../src/term/sorts";
import { Terms } from "../src/term/terms";
import { assemble, verdict } from "./assemble";
import { allWords, compute, product, word } from "./semantics";

const SORTS = { x: "Int", y: "Int", v: "BV", a: "(Array Int Int)" };
const proves = (commands: string) => verdict(assemble(commands, SORTS));
const step = (steps: string) => proves(`${steps}\n(sat)`);
const range = (n: number) => Array.from({ length: 2 * n + 1 }, (_, i) => BigInt(i - n));

/** By the definition: the least natural number whose distance from x is a multiple of y. */
function euclid(x: bigint, y: bigint) {
  if (y === 0n) return { div: 0n, mod: x };
  let mod = 0n;
  while ((x - mod) % y !== 0n) mod++;
  return { div: (x - mod) / y, mod };
}

const truth = (holds: boolean) => word(1, BigInt(holds));

/** An integer is a bigint, and a bit-vector a word. */
function meaning(entry: Entry, pattern, args) {
  if (typeof pattern === "string") {
    if (entry.parameters.includes(pattern)) return args[entry.parameters.indexOf(pattern)];
    return pattern.startsWith("#i")
      ? BigInt(pattern.slice(2))
      : word(args[0].width, BigInt(pattern));
  }
  const [op, ...operands] = pattern;
  const [a, b] = operands.map((operand) => meaning(entry, operand, args));
  if (op === "+") return a + b;
  if (op === "*") return a * b;
  if (op === "<=") return truth(a <= b);
  if (op === "div" || op === "mod") return euclid(a, b)[op];
  if (op === "=" && typeof a === "bigint") return truth(a === b);
  if (op === "modulus") return 2n ** BigInt(a.width);
  if (op === "ubv_to_int") return a.value;
  if (op === "int_to_bv") return word(args[0].width, a);
  return compute(op, a, b);
}

/** The conclusion at each tuple of small arguments that meets the hypotheses. */
function outcomes(entry: Entry): bigint[] {
  const terms = new Terms();
  const patterns = [entry.body, ...entry.hypotheses];
  const fits = (sorts) => {
    const symbols = sorts.map((sort) => terms.fresh(sort));
    try {
      return patterns.every((pattern) => terms.fill(entry, pattern, symbols).sort === BOOL);
    } catch (error) {
      if (error instanceof Mismatch) return false;
      throw error;
    }
  };
  const rows = product(entry.parameters.map(() => [INT, ...[1, 2, 3, 4].map(bitVec)]))
    .filter(fits)
    .flatMap((sorts) =>
      product<unknown>(sorts.map((s) => (s === INT ? range(18) : allWords(s.width)))),
    );
  const value = (pattern, row) => meaning(entry, pattern, row).value;
  return rows
    .filter((row) => entry.hypotheses.every((hypothesis) => value(hypothesis, row) === 1n))
    .map((row) => value(entry.body, row));
}

test.each([...INTEGER_AXIOMS])("%s holds, and needs each of its hypotheses", (_, entry) => {
  expect(new Set(outcomes(entry))).toEqual(new Set([1n]));
  for (const dropped of entry.hypotheses) {
    const hypotheses = entry.hypotheses.filter((other) => other !== dropped);
    expect(outcomes({ ...entry, hypotheses })).toContain(0n);
  }
});

test("the operators evaluate as in exact arithmetic", () => {
  const terms = new Terms();
  const value = (op, args, numbers?) =>
    new Evaluator(terms).constant(terms.apply(op, args, numbers));
  for (const [x, y] of product([[...range(9), 10n ** 30n, -(10n ** 30n)], range(9)])) {
    const expected = { "+": x + y, "*": x * y, "<=": BigInt(x <= y), ...euclid(x, y) };
    for (const [op, result] of Object.entries(expected)) {
      expect(value(op, [terms.integer(x), terms.integer(y)]).label).toBe(result);
    }
    const vector = value("int_to_bv", [terms.integer(x)], [3]);
    expect(value("ubv_to_int", [vector])).toBe(terms.integer(euclid(x, 8n).mod));
  }
});

test("a long constant is read exactly", () => {
  const power = (n: number) => `#i1${"0".repeat(n)}`;
  const certificate = `(certificate 2)(term t1 (* ${power(40_000)} ${power(50_001)}))
    (term t2 (+ t1 #i-1))(step f1 (= t2 #i${"9".repeat(90_001)}) (evaluate))(sat)(end)`;
  expect(verdict(certificate)).toBe("sat");
});

test.each([
  "(step f1 [= [* [+ x y] [+ x [* #i-1 y]]] [+ [* x x] [* [* y y] #i-1]]] (ring))",
  "(step f1 [= [* [+ x y] x] [* x [+ x y]]] (ring [+ x y]))",
  "(step f1 [= [div #i-7 #i2] #i-4] (evaluate))",
  "(step f1 [<= x x] (combine 1 ()))",
  "(step f1 [not [<= x y]] (suppose))\n(step f2 [<= y x] (combine 1 (1) f1))",
  "(step f1 [= [* #i2 x] [* #i2 y]] (suppose))\n(step f2 [= y x] (combine 2 (-1) f1))",
  "(step f1 [= [ubv_to_int [int_to_bv 4 x]] [mod x #i16]] (axiom unsigned-of-integer v x))",
])("accepts %s", (steps) => expect(step(steps)).toBe("sat"));

const AT_LEAST_ONE = "(step f1 [<= #i1 x] (suppose))\n";

describe("rejects", () => {
  test.each([
    [
      "a negative multiplier",
      `${AT_LEAST_ONE}(step f2 [<= x #i1] (combine 1 (-1) f1))`,
      /no negative multiplier/,
    ],
    [
      "rounding the wrong way",
      "(step f1 [<= [* #i2 x] #i3] (suppose))\n(step f2 [<= x #i0] (combine 2 (1) f1))",
      /below the divisor 2, found 3/,
    ],
    [
      "a constant equal to the divisor",
      "(step f1 [<= #i2 [* #i2 x]] (suppose))\n(step f2 [<= #i2 x] (combine 2 (1) f1))",
      /below the divisor 2, found 2/,
    ],
    [
      "a zero divisor",
      "(step f1 false (suppose))\n(step f2 [<= x y] (combine 0 (1) f1))",
      /a positive divisor/,
    ],
    [
      "a negative divisor",
      `${AT_LEAST_ONE}(step f2 [<= x #i-9] (combine -1 (1) f1))`,
      /a positive divisor/,
    ],
    [
      "an equation from an inequality",
      `${AT_LEAST_ONE}(step f2 [= #i1 x] (combine 1 (1) f1))`,
      /only equations/,
    ],
    [
      "a rounded equation",
      "(step f1 [= #i1 [* #i2 x]] (suppose))\n(step f2 [= #i0 x] (combine 2 (1) f1))",
      /the constant 0/,
    ],
    [
      "a disequality as a premise",
      "(step f1 [not [= x y]] (suppose))\n(step f2 false (combine 1 (0) f1))",
      /a comparison of integers/,
    ],
    [
      "true taken for false",
      "(step f1 true (suppose))\n(step f2 false (combine 1 (1) f1))",
      /a comparison of integers/,
    ],
    [
      "an equation of bit-vectors",
      "(step f1 [= #x1 #x0] (suppose))\n(step f2 false (combine 1 (1) f1))",
      /a comparison of integers/,
    ],
    [
      "a box taken for all integers",
      "(step f1 [<= x #i4294967295] (combine 1 ()))",
      /the unknowns cancel/,
    ],
    [
      "a conversion taken to lose nothing",
      "(step f1 [= [ubv_to_int [int_to_bv 64 x]] x] (ring))",
      /equal polynomials/,
    ],
    [
      "polynomials equal only modulo 2^64",
      "(step f1 [= [* #i18446744073709551616 x] #i0] (ring))",
      /equal polynomials/,
    ],
    [
      "a quotient taken to be exact",
      "(step f1 [= [* #i2 [div x #i2]] x] (ring))",
      /equal polynomials/,
    ],
    ["truncating division", "(step f1 [= [div #i-7 #i2] #i-3] (evaluate))", /expected #i-4/],
    ["bits for an integer", "(bits b1 x 2)", /a bit-vector, found Int/],
    ["a circuit for an integer constant", "(blast b1 #i1)", /a bit-vector, found Int/],
    [
      "a circuit for a conversion",
      "(bits b1 v 2)\n(blast b2 [ubv_to_int v] b1)",
      /a bit-vector, found Int/,
    ],
    [
      "a bit-vector operator on integers",
      "(step f1 [bvule x y] (suppose))",
      /a bit-vector, found Int/,
    ],
    ["a sum of bit-vectors", "(step f1 [<= v v] (suppose))", /the sort Int/],
    [
      "a bit-vector axiom on integers",
      "(step f1 [<= #i0 x] (axiom unsigned-sign x))",
      /a bit-vector/,
    ],
    ["a malformed constant", "(step f1 [<= #i0x10 x] (suppose))", /an integer, found 0x10/],
    [
      "a quantifier tried on a box",
      "(step f1 [= [forall [lambda Int [<= #i0 [bound 0 Int]]]] true] (evaluate))",
      /too many indices/,
    ],
  ])("%s", (_, steps, rejection) => expect(step(steps)).toMatch(rejection));

  test("a combination that drops a premise's hypothesis or scope", () => {
    const refutation = "(step f2 false (combine 1 (1) f1))\n(unsat f2)";
    expect(proves(`(assert f1 [<= #i1 #i0])\n${refutation}`)).toBe("unsat");
    expect(proves(`(step f1 [<= #i1 #i0] (suppose))\n${refutation}`)).toMatch(/no hypothesis/);
    const popped = `(push)\n(assert f1 [<= #i1 #i0])\n${refutation.replace("\n", "\n(pop)\n")}`;
    expect(proves(popped)).toMatch(/scope/);
  });
});

test("a model's arrays over integers are compared beyond their writes", () => {
  const zeros = "[lambda Int #i0]";
  const model = (formula: string) =>
    proves(`(assert f1 ${formula})\n(value a [store ${zeros} #i-1 #i5])\n(sat)`);
  expect(model(`[= [store a #i-1 #i0] ${zeros}]`)).toBe("sat");
  expect(model(`[= [store a #i1 #i0] ${zeros}]`)).toMatch(/that it is false/);
  expect(model("[= a [lambda Int #i5]]")).toMatch(/that it is false/);
});

test("an integer objective has a signed optimum", () => {
  const optimum = (value: string) =>
    proves(`(assert f1 [<= x #i-3])\n(maximize x)\n(better f2 ${value})
      (step f3 false (combine 1 (1 1) f1 f2))\n(optimal f3)\n(value x ${value})\n(sat)`);
  expect(optimum("#i-3")).toBe("sat");
  expect(optimum("#i-4")).toMatch(/below the divisor/);
  expect(optimum("#i-2")).toMatch(/that it is false/);
});

test("whatever combine accepts is true", () => {
  let seed = 1;
  const pick = (low: number, high: number) => {
    seed = (seed * 48271) % 2147483647;
    return low + (seed % (high - low + 1));
  };
  /** Says of kx*x + ky*y + k that it is at least 0, in one of two ways, or that it is 0. */
  const formula = (kind: number, [kx, ky, k]: number[]) => {
    const sum = `[+ [* #i${kx} x] [* y #i${ky}]]`;
    const text = [`[<= #i${-k} ${sum}]`, `[not [<= ${sum} #i${-k - 1}]]`, `[= #i${-k} ${sum}]`][
      kind
    ];
    const holds = ([x, y]) => (kind === 2 ? kx * x + ky * y + k === 0 : kx * x + ky * y + k >= 0);
    return { text, holds };
  };
  const points = product([range(7).map(Number), range(7).map(Number)]) as [number, number][];
  let accepted = 0;
  for (let run = 0; run < 1500; run++) {
    const rows = [0, 1].map(() => [pick(-3, 3), pick(-3, 3), pick(-4, 4)]);
    const [multipliers, divisor] = [[pick(-1, 3), pick(-1, 3)], pick(-1, 3)] as const;
    const total = (i: number) => multipliers[0] * rows[0][i] + multipliers[1] * rows[1][i];
    const [kx, ky, k] = [0, 1, 2].map((i) => Math.round(total(i) / (divisor || 1)));
    const premises = rows.map((row) => formula(pick(0, 2), row));
    const goal = formula(pick(0, 2), [kx, ky, k + pick(-1, 1)]);
    const steps = premises.map(({ text }, i) => `(step f${i + 1} ${text} (suppose))`);
    steps.push(`(step f3 ${goal.text} (combine ${divisor} (${multipliers.join(" ")}) f1 f2))`);
    if (step(steps.join("\n")) !== "sat") continue;
    accepted++;
    const solutions = points.filter((point) => premises.every(({ holds }) => holds(point)));
    expect(solutions.every(goal.holds), steps.join("\n")).toBe(true);
  }
  expect(accepted).toBeGreaterThan(50);
});

test("ring takes a long sum, and one that shares its parts", () => {
  const chain = (count: number, next: (last: string) => string, factor: bigint) => {
    const lines = Array.from({ length: count }, (_, i) => `(term t${i + 2} ${next(`t${i + 1}`)})`);
    return verdict(`(certificate 2)(fresh t1 Int)${lines.join("")}
      (term t${count + 2} (* #i${factor} t1))(step f1 (= t${count + 1} t${count + 2}) (ring))(sat)(end)`);
  };
  expect(chain(20_000, (last) => `(+ ${last} t1)`, 20_001n)).toBe("sat");
  expect(chain(500, (last) => `(+ ${last} ${last})`, 2n ** 500n)).toBe("sat");
});

test.each(["evaluate", "ring"])("a number too large for %s is a limit, not a verdict", (rule) => {
  const squares = Array.from({ length: 40 }, (_, i) => `(term t${i + 2} (* t${i + 1} t${i + 1}))`);
  const proof = `(certificate 2)(term t1 #i2)${squares.join("")}(step f1 (= t41 #i0) (${rule}))`;
  expect(check(proof, { timeLimit: 0 }).limit?.kind).toBe("size");
});

test.each([
  "(fresh t1 Int)",
  "(fresh t1 (Array Bool (Sort |U|)))",
  "(term t1 #i1)",
  "(term t1 (ubv_to_int #b1))",
  "(term t1 (element 0 (Sort |U|)))",
  "(step f1 false (combine 1 ()))",
  "(step f1 (= #b1 #b0) (axiom unsigned-injective #b1 #b0))",
  "(size (Sort |U|) 1)",
  "(maximize true)",
  "(minimize true)",
  "(better f1 true)",
  "(optimal f1)",
  "(refused)",
])("version 1 does not have %s", (command) => {
  expect(verdict(`(certificate 1)${command}(sat)(end)`)).toMatch(/only what version 1 has/);
});
