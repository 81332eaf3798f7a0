// The evaluator, the signature's definitions and the reference circuits against integer arithmetic.
import { describe, expect, test } from "vitest";
import { circuit } from "../src/bits/circuits";
import { FALSE, Graph, TRUE } from "../src/bits/graph";
import { INTEGER_OPERATORS } from "../src/integers/operators";
import { Evaluator } from "../src/term/evaluator";
import { CORE } from "../src/term/operators";
import { DEFINITIONS } from "../src/term/signature";
import { bitVec } from "../src/term/sorts";
import { type Term, Terms } from "../src/term/terms";
import { BINARY, compute, product, SMALL, tuples, UNARY, WIDE, word, type Word } from "./semantics";

interface Case {
  readonly arity: number;
  readonly build: (terms: Terms, operands: Term[]) => Term;
  readonly expected: (...operands: Word[]) => Word;
}

function plain(op: string, arity: number): [string, Case] {
  const build = (terms, operands) => terms.apply(op, operands);
  return [op, { arity, build, expected: (x, y) => compute(op, x, y) }];
}

const third = (width: number) => Math.floor(width / 3);

const CASES: [string, Case][] = [
  ...Object.keys(UNARY).map((op) => plain(op, 1)),
  ...Object.keys(BINARY).map((op) => plain(op, 2)),
  [
    "concat",
    {
      arity: 2,
      build: (terms, [x, y]) => terms.apply("concat", [x, terms.apply("concat", [y, terms.true])]),
      expected: (x, y) => compute("concat", compute("concat", x, y), word(1, 1n)),
    },
  ],
  [
    "extract",
    {
      arity: 1,
      build: (terms, [x]) => {
        const { width } = x.sort;
        return terms.apply("extract", [x], [width - 1 - third(width), third(width)]);
      },
      expected: ({ width, value }) =>
        word(width - 2 * third(width), value / 2n ** BigInt(third(width))),
    },
  ],
  [
    "sign_extend",
    {
      arity: 1,
      build: (terms, [x]) => terms.apply("sign_extend", [x], [x.sort.width]),
      expected: (x) => compute("widen", x),
    },
  ],
  [
    "ite",
    {
      arity: 3,
      build: (terms, [c, x, y]) => terms.apply("ite", [terms.apply("extract", [c], [0, 0]), x, y]),
      expected: (c, x, y) => (c.value % 2n ? x : y),
    },
  ],
];

/** Sets the inputs, and gives the value of each literal. A gate is stored as `Graph` describes. */
function simulate(graph: Graph, inputs: number[]): (literal: number) => number {
  const { items, length } = graph["nodes"];
  const values = new Uint8Array(length / 4).fill(1, 0, 1);
  const of = (literal: number) => (literal & 2 ? inputs : values)[literal >> 2] ^ (literal & 1);
  for (let node = 1; node < values.length; node++) {
    const [a, b, c] = [items[4 * node], items[4 * node + 1], items[4 * node + 2]];
    if (c < 0) values[node] = c === -1 ? of(a) & of(b) : of(a) ^ of(b);
    else values[node] = a < 0 ? (of(~a) + of(b) + of(c)) >> 1 : of(of(a) ? b : c);
  }
  return of;
}

function bitsOf({ width, value }: Word): number[] {
  return Array.from({ length: width }, (_, i) => Number((value >> BigInt(i)) & 1n));
}

test("every operator on bit-vectors has a case", () => {
  const onArrays = ["select", "store", "lambda", "bound", "forall", "witness", "diff"];
  const names = [...CASES.map(([op]) => op), ...onArrays, ...INTEGER_OPERATORS.keys(), "element"];
  expect(names.sort()).toEqual([...CORE.keys(), ...DEFINITIONS.keys()].sort());
});

test.each(CASES)("%s evaluates as in integer arithmetic", (_, { arity, build, expected }) => {
  for (const width of [...SMALL, ...WIDE]) {
    const terms = new Terms();
    const rows = tuples(width, arity);
    const found = rows.map((row) => {
      const operands = row.map(({ value }) => terms.constant(width, value));
      const { sort, label } = new Evaluator(terms).constant(build(terms, operands));
      return { width: sort.width, value: label };
    });
    expect(found).toEqual(rows.map((row) => expected(...row)));
  }
});

describe.each(CASES.filter(([op]) => CORE.has(op)))("the circuit of %s", (_, item) => {
  /** Blasts with the operands that `fixed` gives as constants, and the others as inputs. */
  function blast(width: number, fixed: (Word | undefined)[]): (row: Word[]) => number[] {
    const [terms, graph] = [new Terms(), new Graph()];
    const inputs = fixed.map(() => Array.from({ length: width }, () => graph.input()));
    const leaves = fixed.map((x) =>
      x ? terms.constant(width, x.value) : terms.fresh(bitVec(width)),
    );
    const visit = (term: Term) =>
      term.hasSymbol && leaves.includes(term)
        ? inputs[leaves.indexOf(term)]
        : circuit(graph, term, term.args.map(visit));
    const outputs = visit(item.build(terms, leaves));
    return (row) => outputs.map(simulate(graph, row.flatMap(bitsOf)));
  }

  test("computes it", () => {
    for (const width of [...SMALL, ...WIDE]) {
      const run = blast(width, new Array(item.arity).fill(undefined));
      const rows = tuples(width, item.arity, 30);
      expect(rows.map(run).join(" ")).toBe(rows.map((r) => bitsOf(item.expected(...r))).join(" "));
    }
  });

  test("computes it when an operand is constant", () => {
    for (const row of [...tuples(3, item.arity), ...tuples(33, item.arity, 10)]) {
      for (const constant of row.keys()) {
        const fixed = row.map((x, i) => (i === constant ? x : undefined));
        expect(blast(row[0].width, fixed)(row)).toEqual(bitsOf(item.expected(...row)));
      }
    }
  });
});

describe("the graph", () => {
  const GATES = {
    and: (a, b) => a & b,
    or: (a, b) => a | b,
    xor: (a, b) => a ^ b,
    ite: (c, a, b) => (c ? a : b),
    maj: (a, b, c) => (a + b + c) >> 1,
  };

  test("folds and shares gates without changing their value", () => {
    const graph = new Graph();
    const inputs = [graph.input(), graph.input(), graph.input()];
    const literals = [TRUE, FALSE, ...inputs, ...inputs.map((x) => x ^ 1)];
    const built = Object.entries(GATES).flatMap(([kind, meaning]) =>
      product<number>(new Array(meaning.length).fill(literals)).map((operands) => {
        return {
          operands,
          meaning: meaning as (...bits) => number,
          gate: graph[kind](...operands),
        };
      }),
    );
    const tables = new Map<string, number>();
    const rows = product(inputs.map(() => [0, 1])).map((row) => simulate(graph, row));
    for (const { operands, meaning, gate } of built) {
      const table = rows.map((of) => of(gate)).join("");
      expect(table).toBe(rows.map((of) => meaning(...operands.map(of))).join(""));
      // Over three inputs the folds and identities are complete: one function, one literal.
      expect(tables.get(table) ?? gate).toBe(gate);
      tables.set(table, gate);
    }
  });
});
