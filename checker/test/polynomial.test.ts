import fc from "fast-check";
import { expect, test } from "vitest";
import { Evaluator } from "../src/term/evaluator";
import { powersOf, Sums } from "../src/term/polynomial";
import { difference } from "../src/term/ring";
import { bitVec } from "../src/term/sorts";
import { type Term, Terms } from "../src/term/terms";

test("a term's polynomial has the term's value, at any width", () => {
  const property = fc.property(fc.infiniteStream(fc.nat(2 ** 30).noBias()), (choices) => {
    const below = (n: number): number => choices.next().value % n;
    const terms = new Terms();
    const made = new Map<number, Term>();
    const unknowns = new Set<Term>();
    function form(width: number, depth: number): Term {
      const sub = (w = width) => make(w, depth - 1);
      const kind =
        depth === 0 ? "constant" : "not concat extract bvadd bvmul xor".split(" ")[below(6)];
      const cut = below(width);
      if (kind === "constant") return terms.constant(width, BigInt(below(2 ** 30)) ** 5n);
      if (kind === "concat" && cut > 0) return terms.apply(kind, [sub(cut), sub(width - cut)]);
      if (kind === "concat" || kind === "not") return terms.apply("not", [sub()]);
      if (kind !== "extract") return terms.apply(kind, [sub(), sub()]);
      const low = below(2);
      return terms.apply(kind, [sub(width + low + cut)], [width + low - 1, low]);
    }
    function make(width: number, depth: number): Term {
      const term = form(width, depth);
      if (below(depth === 0 ? 2 : 8) === 0) unknowns.add(term);
      made.set(term.id, term);
      return term;
    }
    const width = [1, 2, 3, 4, 8, 32, 33, 65][below(8)];
    const [a, b] = [make(width, 4), make(width, 2)];
    const evaluator = new Evaluator(terms);
    const valueOf = (term: Term) => evaluator.constant(term).label as bigint;
    let total = 0n;
    for (const [monomial, coefficient] of difference(a, b, unknowns)) {
      const factors = powersOf(monomial).map(([id, n]) => valueOf(made.get(id)!) ** n);
      total += factors.reduce((x, y) => x * y, coefficient);
    }
    expect((total - valueOf(a) + valueOf(b)) % 2n ** BigInt(width)).toBe(0n);
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

test("long sums are compared without a polynomial for each partial sum", () => {
  const terms = new Terms();
  const xs = Array.from({ length: 10_000 }, () => terms.fresh(bitVec(32)));
  const three = terms.constant(32, 3n);
  const not = (x: Term) => terms.apply("not", [x]);
  const add = (x: Term, y: Term) => terms.apply("bvadd", [x, y]);
  const triple = (x: Term) => terms.apply("bvmul", [three, x]);
  const unequal = (a: Term, b: Term) => difference(a, b, new Set()).size;

  expect(unequal(xs.reduce(add), xs.reduceRight(add))).toBe(0);
  expect(unequal(xs.reduce(add), xs.slice(2).reduce(add))).toBe(2);
  const subtracted = xs.reduce((x, y) => not(add(not(x), y)));
  expect(unequal(xs.slice(1).reduce(add, subtracted), xs[0])).toBe(0);
  const horner = xs.reduce((x, y) => add(triple(x), y));
  const written = xs.reduce((x, y) => add(add(x, y), add(x, x)));
  expect(unequal(horner, written)).toBe(0);
});

test("without a modulus, (x + y)(x - y) is x^2 - y^2 and no coefficient wraps around", () => {
  const integers = { reduce: (c) => c, bytes: () => 8 };
  const sums = new Sums();
  const [x, y] = [sums.unknown(9), sums.unknown(10)];
  const plus = sums.combination([2n ** 70n, x], [2n ** 70n, y]);
  const minus = sums.combination([1n, x], [-1n, y]);
  const product = sums.total(sums.product(plus, minus, integers), integers);
  expect(Object.fromEntries(product)).toEqual({ "9^2": 2n ** 70n, "10^2": -(2n ** 70n) });
});
