// Every axiom of the signature, at every small sort that fits it, against integer arithmetic.
import { expect, test } from "vitest";
import { Mismatch } from "../src/support/mismatch";
import { AXIOMS, type Entry } from "../src/term/signature";
import { arrayOf, bitVec, BOOL, type Sort } from "../src/term/sorts";
import { Terms } from "../src/term/terms";
import type { Expression } from "../src/text/expression";
import { allWords, compute, product, SMALL, tuples, WIDE, word, type Word } from "./semantics";

/** An array is the list of its elements. */
type Value = Word | Value[];

const [B1, B2] = [bitVec(1), bitVec(2)];
const ARRAYS = [arrayOf(B1, B1), arrayOf(B2, B1), arrayOf(B1, B2), arrayOf(B1, arrayOf(B1, B1))];
const SORTS = [...SMALL.map(bitVec), ...ARRAYS];

function valuesOf({ width, parts }: Sort): Value[] {
  return parts ? product(new Array(parts[0].size).fill(valuesOf(parts[1]))) : allWords(width);
}

const same = (a, b) => (Array.isArray(a) ? a.every((x, i) => same(x, b[i])) : a.value === b.value);
const truth = (holds: boolean) => word(1, BigInt(holds));

/** The index of that number among those that qualify, or among all if none does. */
function choose(qualifies: boolean[], choice: number): Word {
  const indices = [...qualifies.keys()].filter((i) => qualifies[i] || !qualifies.includes(true));
  return word(Math.log2(qualifies.length), BigInt(indices[choice % indices.length]));
}

function meaning(entry: Entry, pattern: Expression, args, choice: number) {
  if (typeof pattern === "string") {
    if (entry.parameters.includes(pattern)) return args[entry.parameters.indexOf(pattern)];
    const w = BigInt(args[0].width);
    return word(Number(w), { 0: 0n, 1: 1n, ones: -1n, min: 2n ** (w - 1n), width: w }[pattern]!);
  }
  const [op, ...operands] = pattern;
  const [a, b, c] = operands.map((operand) => meaning(entry, operand, args, choice));
  if (op === "=") return truth(same(a, b));
  if (op === "ite") return a.value ? b : c;
  if (op === "select") return a[b.value];
  if (op === "store") return a.with(Number(b.value), c);
  if (op === "forall") return truth(a.every((x) => x.value));
  if (op === "diff")
    return choose(
      a.map((x, i) => !same(x, b[i])),
      choice,
    );
  if (op === "witness")
    return choose(
      a.map((x) => !x.value),
      choice,
    );
  return compute(op as string, a, b);
}

function isWellSorted(entry: Entry, sorts: Sort[], terms = new Terms()): boolean {
  const symbols = sorts.map((sort) => terms.fresh(sort));
  try {
    return [entry.body, ...entry.hypotheses].every(
      (p) => terms.fill(entry, p, symbols).sort === BOOL,
    );
  } catch (error) {
    if (error instanceof Mismatch) return false;
    throw error;
  }
}

/** Whether the conclusion holds, for each tuple of arguments that meets the hypotheses. */
function outcomes(entry: Entry): boolean[] {
  const arity = entry.parameters.length;
  const terms = new Terms();
  const fits = (sorts: Sort[]) => isWellSorted(entry, sorts, terms);
  const small = product<Sort>(new Array(arity).fill(SORTS)).filter(fits);
  const wide = WIDE.filter((width) => fits(new Array(arity).fill(bitVec(width))));
  const rows = [
    ...small.flatMap((sorts) => product(sorts.map(valuesOf))),
    ...wide.flatMap((width) => tuples(width, arity, 200)),
  ];
  const choices = /diff|witness/.test(JSON.stringify(entry)) ? [0, 1, 2, 3] : [0];
  return choices.flatMap((choice) => {
    const holds = (pattern: Expression, row) => meaning(entry, pattern, row, choice).value === 1n;
    const applicable = rows.filter((row) => entry.hypotheses.every((h) => holds(h, row)));
    return applicable.map((row) => holds(entry.body, row));
  });
}

test.each([...AXIOMS])("%s holds", (_, entry) => {
  expect(new Set(outcomes(entry))).toEqual(new Set([true]));
});

test("an axiom without its hypothesis is found out", () => {
  for (const name of ["read-miss", "extensionality", "forall-intro", "remainder-below-divisor"]) {
    expect(outcomes({ ...AXIOMS.get(name)!, hypotheses: [] })).toContain(false);
  }
});
