// The check of a `sat`: each assertion must be true in the certificate's model. Most are simply
// evaluated. A quantified one would take a search, so the certificate may prove it instead, with the
// model's values in place of the symbols. That proof must rest on no assertion. It may have hypotheses
// that evaluate to true, which is how it learns that two elements of a declared sort differ, or that
// there are no others.
import { Sizes } from "../declared/sizes";
import { spend } from "../support/limits";
import { fail } from "../support/mismatch";
import { VALID } from "../support/scopes";
import { Evaluator } from "../term/evaluator";
import { ground, show, symbolOf } from "../term/show";
import { sameSort } from "../term/sorts";
import { substitute } from "../term/substitution";
import type { Term, Terms } from "../term/terms";
import type { Reader } from "./reader";
import type { Fact } from "./rules";

export class Model {
  private readonly sizes: Sizes;
  private readonly values = new Map<Term, Term>();

  constructor(private readonly terms: Terms) {
    this.sizes = new Sizes(terms.datatypes);
  }

  /** Reads the rest of the command `size`. */
  size(read: Reader): void {
    const sort = read.sort();
    this.sizes.give(sort, read.scanner.natural());
  }

  /** Reads the rest of the command `value`. */
  value(read: Reader): void {
    const symbol = read.operand();
    const value = read.operand();
    sameSort(symbolOf(symbol).sort, ground(value).sort);
    if (this.values.has(symbol)) fail(`one value for ${show(symbol)}`, "a second");
    this.values.set(symbol, value);
  }

  /** An assertion is evaluated, unless a fact concludes it with the model's values put in. */
  expectTrue(assertions: readonly Term[], facts: readonly Fact[]): void {
    const { terms, values } = this;
    const evaluator = new Evaluator(terms, values, this.sizes);
    const evaluate = (formula: Term): void => {
      spend(256);
      if (evaluator.constant(formula) === terms.true) return;
      fail(`the model to satisfy ${show(formula)}`, "that it is false");
    };
    for (const { scope, hypotheses } of facts) {
      if (scope !== VALID) fail("a valid fact", "one that rests on an assertion");
      for (const hypothesis of hypotheses) {
        if (terms.version.isFirst) fail("no hypothesis", show(hypothesis));
        evaluate(ground(hypothesis));
      }
    }
    const proved = new Set(facts.map((fact) => fact.conclusion));
    for (const formula of assertions) {
      const isProved = proved.size > 0 && proved.has(substitute(terms, formula, values));
      if (!isProved) evaluate(formula);
    }
  }
}
