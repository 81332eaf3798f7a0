// The evaluator on arrays and lambdas, where it must compare infinitely many or 2^32 elements.
import fc from "fast-check";
import { expect, test } from "vitest";
import { Evaluator } from "../src/term/evaluator";
import { arrayOf, bitVec, BOOL, type Sort } from "../src/term/sorts";
import { type Term, Terms } from "../src/term/terms";
import { assemble, verdict } from "./assemble";
import { compute, word } from "./semantics";

const B2 = bitVec(2);
const ROW = arrayOf(BOOL, BOOL);
const ARRAYS = [ROW, arrayOf(B2, BOOL), arrayOf(B2, B2), arrayOf(BOOL, ROW), arrayOf(ROW, BOOL)];

/** By brute force: a value of any sort is a number, and an array's digits are its elements. */
function valueOf(term: Term, bound: number[]): number {
  const { op, args, sort } = term;
  if (op === "constant") return Number(term.label);
  if (op === "bound") return bound[term.numbers[0]];
  if (op === "lambda") {
    const [index, element] = sort.parts!;
    const digit = (_, i) => valueOf(args[0], [i, ...bound]) * element.size ** i;
    return Array.from({ length: index.size }, digit).reduce((a, b) => a + b);
  }
  const [a, b, c] = args.map((arg) => valueOf(arg, bound));
  const base = args[0].sort.parts?.[1].size ?? 0;
  const element = Math.floor(a / base ** b) % base;
  if (op === "select") return element;
  if (op === "store") return a + (c - element) * base ** b;
  if (op === "forall") return Number(a === args[0].sort.size - 1);
  if (op === "=") return Number(a === b);
  if (op === "ite") return a ? b : c;
  return Number(compute(op, word(sort.width, BigInt(a)), word(sort.width, BigInt(b))).value);
}

function randomFormula(terms: Terms, choices: Iterator<number>): Term {
  const pick = <T>(items: T[]): T => items[choices.next().value % items.length];
  function make(sort: Sort, bound: Sort[], depth: number): Term {
    const sub = (s: Sort, inner = bound) => make(s, inner, depth - 1);
    const apply =
      (op: string, ...sorts: Sort[]) =>
      () =>
        terms.apply(
          op,
          sorts.map((s) => sub(s)),
        );
    const options = bound.flatMap((s, i) => (s === sort ? [() => terms.bound(i, s)] : []));
    const { parts, width } = sort;
    if (parts) options.push(() => terms.lambda(parts[0], sub(parts[1], [parts[0], ...bound])));
    else options.push(() => terms.constant(width, pick([0n, 1n, 2n, 3n])));
    if (depth <= 0) return pick(options)();
    options.push(apply("ite", BOOL, sort, sort));
    options.push(parts ? apply("store", sort, ...parts) : apply("bvadd", sort, sort));
    const source = pick(ARRAYS);
    if (source.parts![1] === sort) options.push(apply("select", source, source.parts![0]));
    if (sort !== BOOL) return pick(options)();
    const side = pick([BOOL, B2, ...bound]);
    options.push(apply("=", source, source), apply("=", side, side));
    return pick([...options, apply("forall", arrayOf(B2, BOOL))])();
  }
  const sort = pick(ARRAYS);
  return terms.apply("=", [make(sort, [], 3), make(sort, [], 3)]);
}

test("random equalities of arrays over tiny sorts agree with brute force", () => {
  const answers = [0, 0];
  const property = fc.property(fc.infiniteStream(fc.nat(2 ** 20).noBias()), (choices) => {
    const terms = new Terms();
    const formula = randomFormula(terms, choices);
    let found: Term;
    try {
      found = new Evaluator(terms).constant(formula);
    } catch (error) {
      // Indices that are arrays cannot be enumerated, and then there is no answer.
      return void expect(String(error)).toMatch(/a lambda over too many indices/);
    }
    expect(Number(found.label)).toBe(valueOf(formula, []));
    answers[Number(found.label)]++;
  });
  fc.assert(property, { seed: 1, numRuns: 4000 });
  expect(Math.min(...answers)).toBeGreaterThan(400);
  expect(answers[0] + answers[1]).toBeGreaterThan(3600);
});

const I = "[bound 0 (BitVec 32)]";
const over = (body: string) => `[lambda (BitVec 32) ${body}]`;
const ZEROS = over("#x0");
const STORED = `[store ${ZEROS} #x00000007 #x1]`;

test.each([
  [`[= ${STORED} ${ZEROS}]`, false],
  [`[= [store ${STORED} #x00000007 #x0] ${ZEROS}]`, true],
  [`[= ${STORED} ${over(`[ite [= ${I} #x00000007] #x1 #x0]`)}]`, true],
  [`[= ${STORED} ${over(`[ite [= ${I} #x00000008] #x1 #x0]`)}]`, false],
  [`[= ${STORED} [store ${over("#x1")} #x00000008 #x0]]`, false],
  [`[forall ${over(`[not [= ${I} #xffffffff]]`)}]`, false],
  ["[= [store [store [lambda Bool #x0] true #x1] false #x1] [lambda Bool #x1]]", true],
])("%s is %s", (formula, value) => {
  expect(verdict(assemble(`(step f1 [= ${formula} ${value}] (evaluate))\n(sat)`))).toBe("sat");
});

test("a comparison that would need every index of a wide sort is refused, not guessed", () => {
  const commands = `(assert f1 [forall ${over(`[bvult ${I} #xffffffff]`)}])\n(sat)`;
  expect(verdict(assemble(commands))).toMatch(/a lambda over too many indices/);
});
