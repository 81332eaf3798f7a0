import { describe, expect, test } from "vitest";
import { BitSolver } from "../src/bitblast/bit-solver";
import { Lemmas } from "../src/bitblast/lemmas";
import { Assignment } from "../src/procedures/local/assignment";
import { Inverses } from "../src/procedures/local/inverses";
import { Random } from "../src/term/random";
import { defaultOptions } from "../src/procedures/options";
import { Proof } from "../src/proof/facts";
import { Rewriter } from "../src/simplify/rewriter";
import { operate } from "../src/term/arithmetic";
import { ARITIES, isDefined, NAMES, Op, SHAPES } from "../src/term/operators";
import { Terms } from "../src/term/terms";
import { subterms } from "../src/term/walk";
import { evaluators, LARGE_WIDTHS, SMALL_WIDTHS } from "./words";

const OPERATORS = NAMES.map((name, op) => [name, op]).filter(
  ([, op]) => ["same", "test"].includes(SHAPES[op]) || [Op.Equal, Op.Concat, Op.Widen].includes(op),
);

function application(op, width) {
  const terms = new Terms();
  const operands = Array.from({ length: ARITIES[op] }, () => terms.symbol(width));
  return { terms, operands, term: terms.make(op, ...operands), proof: new Proof(terms, false) };
}

describe.each(OPERATORS.filter(([, op]) => isDefined(op)))("%s", (_, op) => {
  test("has the value of its definition", () => {
    for (const width of [...SMALL_WIDTHS, ...LARGE_WIDTHS]) {
      const { terms, term, proof } = application(op, width);
      const options = { ...defaultOptions(), rewriteLevel: 0 };
      const definition = new Rewriter(new Lemmas(proof), options, () => {}).apply(term);
      for (const evaluator of evaluators(terms, [term], new Random(width))) {
        expect(evaluator.bits(definition)).toBe(evaluator.bits(term));
      }
    }
  });
});

describe.each(OPERATORS.filter(([, op]) => !isDefined(op)))("%s", (_, op) => {
  test("has a circuit whose clauses force its value", () => {
    for (const width of [...SMALL_WIDTHS, ...LARGE_WIDTHS]) {
      const { terms, term, operands, proof } = application(op, width);
      const solver = new BitSolver(proof, { twoLevel: true, sat: { lucky: false } });
      const literalsOf = (part) =>
        solver.blaster.vector(part).bits.map((bit) => solver.encoder.literal(bit));
      literalsOf(term);
      for (const evaluator of evaluators(terms, [term], new Random(width), 8, 6)) {
        const fixed = (operand) =>
          literalsOf(operand).map((bit, i) =>
            (evaluator.bits(operand) >> BigInt(i)) & 1n ? bit : -bit,
          );
        solver.start(operands.flatMap(fixed));
        while (solver.sat.step() === "running");
        expect(solver.value(term)).toBe(evaluator.bits(term));
      }
      solver.sat.release();
    }
  });

  test("is inverted by local search whenever an inverse exists", () => {
    for (const width of [1, 2, 3]) {
      const { terms, term, operands } = application(op, width);
      const assignment = terms.meter.finish(Assignment.of(terms, subterms(terms, [term]), []));
      const inverses = new Inverses(assignment, new Random(1));
      const values = Array.from({ length: 2 ** width }, (_, i) => BigInt(i));
      for (const side of operands.keys()) {
        for (const s of values) {
          for (const operand of operands) assignment.assign(operand, s);
          for (const x of values) {
            const target = side === 0 ? operate(terms, term, x, s) : operate(terms, term, s, x);
            expect(inverses.exact(term, side, target), `${side} ${s} ${target}`).toBeDefined();
          }
        }
      }
    }
  });
});
