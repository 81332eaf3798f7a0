/**
 * A model gives a recursive function a term without recursion, and the certificate proves that this
 * term satisfies the function's equation everywhere. Two kinds of function have such a term:
 *
 * - One with few arguments is a table, which running the definition fills.
 * - One whose recursion is never deeper than some bound, such as a loop over the bits of a word, is
 *   its body nested in itself that often. Runs at a few arguments suggest the bound, and each
 *   counterexample to the equation raises it.
 *
 * Both are only proposals. The dual solver proves each equation before the model is given out.
 */
import { zeroFor } from "../../procedures/model";
import type { Context, Model } from "../../procedures/procedure";
import { Prover } from "../../procedures/quantifiers/prover";
import { abstract } from "../../term/binders";
import { Op } from "../../term/operators";
import type { Term, Terms } from "../../term/terms";
import { nthValue, valueTerm } from "../../term/values";
import { replace } from "../../term/walk";
import { applied, bodyAt, CallFinder, type Definition, type Definitions } from "./calls";

/** Arguments of at most this many bits together get a table. */
const TABLE_BITS = 10;
/** The deepest nesting of a body, and the most calls that running the definitions may make. */
const MAX_DEPTH = 300;
const MAX_RUNS = 1 << 13;

/** A call with values as arguments. */
interface Point {
  readonly definition: Definition;
  readonly args: readonly Term[];
}

/** A call that has been run. Its `depth` counts the longest chain of calls that starts with it. */
interface Result extends Point {
  readonly value: Term;
  readonly depth: number;
}

export class ClosedForms {
  private readonly terms: Terms;
  private readonly prover: Prover;
  private readonly results = new Map<Term, Result>();

  /** @param model Gives the values of the other symbols that the definitions mention. */
  constructor(
    private readonly context: Context,
    private readonly definitions: Definitions,
    private readonly model: Model,
  ) {
    this.terms = context.rewriter.terms;
    this.prover = Prover.of(context);
  }

  /** The model with a closed form for each definition, if all have one. */
  *find(): Generator<void, Model | undefined> {
    const definitions = [...this.definitions.values()];
    const tables = new Map<Term, Term>();
    for (const definition of definitions.filter((each) => this.bitsOf(each) <= TABLE_BITS)) {
      const results: Result[] = [];
      for (const args of this.everyArgument(definition)) {
        const result = this.run({ definition, args }, MAX_RUNS);
        if (result === undefined) return undefined;
        results.push(result);
      }
      tables.set(definition.symbol, this.table(definition, results));
      yield;
    }
    const others = definitions.filter(({ symbol }) => !tables.has(symbol));
    let points = others.flatMap((definition) => this.samples(definition));
    for (let depth = 0; ;) {
      const depths = points.map((point) => this.run(point, MAX_DEPTH)?.depth ?? Infinity);
      const needed = Math.max(1, ...depths);
      if (needed <= depth || needed > MAX_DEPTH) return undefined;
      depth = needed;
      const model = this.modelWith(this.nested(others, tables, depth));
      points = yield* this.counterexamples(model);
      if (points.length === 0) return model;
    }
  }

  private bitsOf({ variables }: Definition): number {
    const { terms } = this;
    return variables.reduce((sum, variable) => sum + terms.sorts.bits(terms.sort(variable)), 0);
  }

  private everyArgument({ variables }: Definition): Term[][] {
    const { terms } = this;
    let tuples: Term[][] = [[]];
    for (const sort of variables.map((variable) => terms.sort(variable))) {
      const values = Array.from({ length: 2 ** terms.sorts.bits(sort) }, (_, position) =>
        valueTerm(terms, sort, nthValue(terms, sort, position)),
      );
      tuples = tuples.flatMap((tuple) => values.map((value) => [...tuple, value]));
    }
    return tuples;
  }

  /** Arguments at which recursions tend to be deep: all zeros, and all ones with or without a sign. */
  private samples(definition: Definition): Point[] {
    const { terms } = this;
    return [0n, -1n, undefined].map((pattern) => ({
      definition,
      args: definition.variables.map((variable) => {
        if (!terms.isVector(variable)) return zeroFor(terms, variable);
        const width = terms.width(variable);
        return terms.constant(width, pattern ?? (1n << BigInt(width - 1)) - 1n);
      }),
    }));
  }

  /** Runs a call, unless it takes a deeper stack than allowed or does not end. */
  private run(start: Point, maxDepth: number): Result | undefined {
    const { results } = this;
    const stack = [{ point: start, used: [] as Result[] }];
    const open = new Set([this.callOf(start)]);
    while (stack.length > 0) {
      this.context.limits.poll();
      if (stack.length > maxDepth || results.size > MAX_RUNS) return undefined;
      const { point, used } = stack[stack.length - 1];
      const outcome = this.advance(point, used);
      const call = this.callOf(outcome);
      if ("value" in outcome) {
        results.set(call, outcome);
        stack.pop();
      } else if (results.has(call)) {
        used.push(results.get(call)!);
      } else if (open.has(call)) {
        // The call depends on itself, so the equation may leave it free. Zero is as good as any.
        used.push({ ...outcome, value: zeroFor(this.terms, call), depth: 0 });
      } else {
        open.add(call);
        stack.push({ point: outcome, used: [] });
      }
    }
    return results.get(this.callOf(start));
  }

  /** The result of a call, given those of the calls that it makes, or the next call that it needs. */
  private advance(point: Point, used: readonly Result[]): Result | Point {
    const { terms, definitions } = this;
    const evaluator = this.prover.evaluator((symbol) => {
      const definition = definitions.get(symbol);
      if (definition === undefined) return this.model(symbol);
      const own = used.filter((result) => result.definition === definition);
      return this.table(definition, own);
    });
    const known = new Set(used.map((result) => this.callOf(result)));
    const body = bodyAt(terms, point.definition, point.args);
    for (const { definition, args } of new CallFinder(terms, definitions, evaluator).calls(body)) {
      const inner = { definition, args: args.map((arg) => evaluator.valueTerm(arg)) };
      if (!known.has(this.callOf(inner))) return inner;
    }
    const depth = 1 + Math.max(0, ...used.map((result) => result.depth));
    return { ...point, value: evaluator.valueTerm(body), depth };
  }

  private callOf({ definition, args }: Point): Term {
    return applied(this.terms, definition.symbol, args);
  }

  /** The function that has these results, and is zero elsewhere. */
  private table({ variables, body }: Definition, results: readonly Result[]): Term {
    const { terms } = this;
    let cases = zeroFor(terms, body);
    for (const { args, value } of results) {
      const tests = variables.map((variable, i) => terms.equal(variable, args[i]));
      const isThere = tests.reduce((all, test) => terms.make(Op.And, all, test));
      cases = terms.make(Op.Ite, isThere, value, cases);
    }
    return abstract(terms, variables, cases);
  }

  /** The tables, and for each of the definitions its body nested to a depth. */
  private nested(
    definitions: readonly Definition[],
    tables: ReadonlyMap<Term, Term>,
    depth: number,
  ): Map<Term, Term> {
    const { terms } = this;
    const forms = new Map(tables);
    const functions = definitions.map(({ variables, body }) => abstract(terms, variables, body));
    for (const { symbol } of definitions) forms.set(symbol, zeroFor(terms, symbol));
    for (let level = 0; level < depth; level++) {
      const deeper = functions.map((lambda) => replace(terms, lambda, forms));
      definitions.forEach(({ symbol }, i) => forms.set(symbol, deeper[i]));
    }
    return forms;
  }

  private modelWith(forms: ReadonlyMap<Term, Term>): Model {
    return (symbol) => forms.get(symbol) ?? this.model(symbol);
  }

  /** For each equation that fails in the model, arguments at which it does. */
  private *counterexamples(model: Model): Generator<void, Point[]> {
    const { prover, terms } = this;
    const evaluator = prover.evaluator(model);
    const points: Point[] = [];
    for (const definition of this.definitions.values()) {
      const { counterexample } = yield* prover.decide(prover.query(definition.block, evaluator));
      if (counterexample === undefined) continue;
      const args = definition.variables.map((x) => counterexample.get(x) ?? zeroFor(terms, x));
      points.push({ definition, args });
    }
    return points;
  }
}
