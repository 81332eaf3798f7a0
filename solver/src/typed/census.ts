/**
 * Counts how many values of declared sorts a problem could need.
 *
 * A declared sort stands for 2^32 values, which seems more than a file can name. But 64 macros that
 * each use the one before twice name 2^64 terms. So terms are counted as if macros were expanded,
 * each with a weight: the number of declared sorts in its type. The certificate format's
 * specification says why a model needs no more values than that, and its checker counts alike.
 *
 * Macros that use each other reach one term on many paths, as those of Yosys do. So a macro lists
 * its terms, and each counts once. Of a list that grows too long, only the weight is kept.
 */
import { betaReduce } from "../term/binders";
import { Op } from "../term/operators";
import type { Term, Terms } from "../term/terms";
import { postOrder } from "../term/walk";
import { DECLARED_WIDTH, type Expression, type Type } from "./types";

const MAX_LISTED = 512;

/** The terms that one use of a macro stands for. */
export class Expansion {
  /** Terms over the macro's parameters, each with its weight; nothing once there are too many. */
  listed: Map<Term, number> | undefined = new Map();
  weight = 0;

  constructor(readonly parameters: readonly Type[]) {}

  add(term: Term, weight: number): void {
    const known = this.listed?.get(term) ?? 0;
    if (weight <= known) return;
    this.weight += weight - known;
    this.listed?.set(term, weight);
    if (this.listed && this.listed.size > MAX_LISTED) this.listed = undefined;
  }

  addUnlisted(weight: number): void {
    this.weight += weight;
    this.listed = undefined;
  }
}

/** A `define-fun` with parameters. */
export interface Macro extends Expression {
  readonly expansion: Expansion;
}

export function isMacro(expression: Expression): expression is Macro {
  return "expansion" in expression;
}

export class Census {
  /** The weight of the symbols and of the closed terms. */
  weight = 0;
  /** Of the macro whose body is being read. */
  current: Expansion | undefined;
  /** What `expandedSize` has found for each lambda. */
  private readonly sizes = new Map<Term, number>();

  constructor(private readonly terms: Terms) {}

  get isTooLarge(): boolean {
    return this.weight >= 2 ** DECLARED_WIDTH;
  }

  /** Counts a term in whose scope are so many variables. */
  count(term: Term, weight: number, binders: number): void {
    const { current } = this;
    if (current?.parameters.length === binders && this.terms.loose(term) > 0) {
      current.add(term, weight);
    } else {
      this.weight += weight;
    }
  }

  /** Counts a use of a macro, with an argument for each parameter. */
  countCall(macro: Expansion, args: readonly Term[], binders: number): void {
    if (macro.weight === 0) return;
    const { current, terms } = this;
    if (current?.parameters.length !== binders || args.every((arg) => terms.loose(arg) === 0)) {
      this.weight += macro.weight;
      return;
    }
    if (!macro.listed) {
      current.addUnlisted(macro.weight);
      return;
    }
    for (const [term, weight] of macro.listed) {
      const closed = macro.parameters.reduceRight(
        (body, { sort }) => terms.lambda(sort, body),
        term,
      );
      this.count(betaReduce(terms, closed, args), weight, binders);
    }
  }

  /** A bound on the number of terms in a lambda, once the lambdas that it applies are expanded. */
  expandedSize(lambda: Term): number {
    const { terms, sizes } = this;
    const seen = new Set<Term>();
    postOrder(
      terms,
      lambda,
      (term) => seen.has(term) || sizes.has(term),
      (term) => {
        seen.add(term);
        if (terms.op(term) === Op.Lambda) sizes.set(term, this.sizeOfBody(term));
      },
    );
    return sizes.get(lambda)!;
  }

  /** The lambdas inside this one have their sizes already. */
  private sizeOfBody(lambda: Term): number {
    const { terms, sizes } = this;
    const body = terms.operand(lambda, 0);
    const seen = new Set<Term>();
    let size = sizes.get(body) ?? 0;
    postOrder(
      terms,
      body,
      (term) => seen.has(term) || sizes.has(term),
      (term) => {
        seen.add(term);
        let callee = term;
        while (terms.op(callee) === Op.Select) callee = terms.operand(callee, 0);
        size += 1 + (sizes.get(callee) ?? 0);
      },
    );
    return size;
  }
}
