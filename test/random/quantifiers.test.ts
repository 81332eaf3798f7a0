// Quantified formulas of any shape, under each source of instances, against brute force.
import fc from "fast-check";
import { expect, test } from "vitest";
import type { Options } from "../../solver/src/api/index";
import { assertCertified, assertSameSearch, samples, solve } from "./properties";
import { bruteForce, COMPARISONS } from "./semantics";
import {
  arrayOf,
  bitVec,
  BOOL,
  type Command,
  named,
  type Problem,
  problemText,
  type Sort,
  type Term,
  type Variable,
} from "./syntax";
import { apply, TermMaker } from "./terms";

/** Bound variables take these names, so that they hide each other and the declared `x`. */
const NAMES = ["x", "p", "q"];
const MOST_BOUND_BITS = 7;

class QuantifiedMaker extends TermMaker {
  readonly word = bitVec(this.pick([2, 3, 3]));

  /** A name keeps its sort, so that a term stays well sorted under a binder that hides a name in it. */
  formula(depth: number, scope: readonly Variable[]): Term {
    const next = () => this.formula(depth - 1, scope);
    const word = (size: number) => this.under(scope, this.word, size);
    const variable = () => named(this.pick(scope.filter(({ sort }) => sort === this.word)));
    const hasWord = scope.some(({ sort }) => sort === this.word);
    const compare = (left: Term) =>
      apply(this.pick(["=", "=", "distinct", ...Object.keys(COMPARISONS)]), BOOL, left, word(2));
    const bits = scope.reduce((sum, { sort }) => sum + sort.bits, 0);
    const deeper = depth > 0 ? 1 : 0;
    return this.weighted([
      [bits + this.word.bits <= MOST_BOUND_BITS ? 9 * deeper : 0, () => this.bind(depth, scope)],
      [5 * deeper, () => apply(this.pick(["and", "or", "=>"]), BOOL, next(), next())],
      [2 * deeper, () => apply(this.pick(["=", "xor"]), BOOL, next(), next())],
      [deeper, () => apply("ite", BOOL, next(), next(), next())],
      [deeper, () => compare(apply("ite", this.word, next(), word(1), word(1)))],
      [hasWord ? 2 : 0, () => compare(variable())],
      [scope.length > 0 || depth <= 0 ? 2 : 0, () => compare(word(2))],
      [1, () => this.under(scope, BOOL, 1)],
    ]);
  }

  declare(name: string, sort: Sort, ...parameters: Sort[]): void {
    this.declarations.push({
      name,
      sort,
      parameters: parameters.map((it) => ({ name, sort: it })),
    });
  }

  private bind(depth: number, scope: readonly Variable[]): Term {
    const variable = this.pick([
      ...NAMES.map((name) => ({ name, sort: this.word })),
      ...NAMES.map((name) => ({ name, sort: this.word })),
      { name: "b", sort: BOOL },
      { name: "r", sort: arrayOf(BOOL, BOOL) },
    ]);
    const body = this.formula(depth - this.between(0, 1), [...scope, variable]);
    const quantifier = apply(this.pick(["forall", "exists"]), BOOL, body);
    return { ...quantifier, name: variable.name, binds: variable.sort };
  }
}

function draw(random: fc.Random): Problem {
  const maker = new QuantifiedMaker(random);
  maker.declare("x", maker.word);
  if (maker.chance(60)) maker.declare("y", maker.word);
  else if (maker.word.bits === 3) maker.declare("a", arrayOf(BOOL, bitVec(2)));
  else maker.declare("f", maker.pick([BOOL, maker.word]), maker.word);
  const command = (kind: Command["kind"], count = 0): Command => {
    return { kind, formulas: maker.some(count, count, () => maker.formula(3, [])) };
  };
  const commands = [...maker.some(1, 3, () => command("assert", 1)), command("check-sat")];
  if (maker.chance(20)) {
    commands.push(command("push"), command("assert", 1), command("check-sat"), command("pop"));
    commands.push(command("check-sat-assuming", 1));
  }
  return { declarations: maker.declarations, commands };
}

class Quantified extends fc.Arbitrary<Problem> {
  generate = (random: fc.Random) => new fc.Value(draw(random), undefined);
  canShrinkWithoutContext = () => false;
  shrink = () => fc.Stream.nil<fc.Value<Problem>>();
}

const cases = samples(new Quantified(), 60).map((problem) => ({
  problem,
  expected: bruteForce(problem),
}));

test.each<[Partial<Options>, used: string]>([
  [{ quantifiers: "all" }, "pass quantifiers"],
  [{ quantifiers: "inversion", narrowQuantifiers: false }, "instances by inversion"],
  [{ quantifiers: "synthesis" }, "instances by synthesis"],
  [{ quantifiers: "bdd" }, "instances by diagrams"],
  [{ quantifiers: "values", rewriteLevel: 0 }, "instances by value"],
])("with %o the answers are those of brute force, and certified", (options, used) => {
  const seen = new Set<string>();
  for (const { problem, expected } of cases) {
    try {
      const result = solve(problem, options);
      expect(result.answers).toEqual(expected);
      assertCertified(problem, result);
      assertSameSearch(solve(problem, { ...options, produceProofs: false }), result);
      for (const name of [...result.answers, ...Object.keys(result.statistics)]) seen.add(name);
    } catch (cause) {
      throw new Error(`it fails on\n${problemText(problem)}`, { cause });
    }
  }
  expect([...seen]).toEqual(expect.arrayContaining(["sat", "unsat", used]));
});
