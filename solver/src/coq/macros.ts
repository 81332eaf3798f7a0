/**
 * Expands the functions that Coq cannot take as arrays. The library computes 2 to the power of an
 * index's width, which is out of reach for a `define-fun` that has a memory among its parameters.
 */
import { betaReduce } from "../term/binders";
import { Op } from "../term/operators";
import { isArray, type Sort } from "../term/sorts";
import type { Term, Terms } from "../term/terms";
import { isFiniteSort } from "./sorts";

export const MAX_INDEX_BITS = 1 << 22;

export class Macros {
  private readonly expansions: Term[] = [0 as Term];
  private readonly vast: boolean[] = [false];

  constructor(private readonly terms: Terms) {}

  /** Whether the sort is, or has as its elements, a finite array with an index of over `MAX_INDEX_BITS` bits. */
  isVast(sort: Sort): boolean {
    const { sorts } = this.terms;
    for (; isArray(sort); sort = sorts.element(sort)) {
      if (sorts.bits(sorts.index(sort)) > MAX_INDEX_BITS && isFiniteSort(sorts, sort)) return true;
    }
    return false;
  }

  /** Whether a subterm has such a sort, so that the term has no counterpart in Coq. */
  hasVastPart(term: Term): boolean {
    const { terms, vast } = this;
    for (let next = vast.length as Term; next <= term; next++) {
      vast.push(this.isVast(terms.sort(next)) || terms.operands(next).some((it) => vast[it]));
    }
    return vast[term];
  }

  isMacro(term: Term): boolean {
    return this.terms.op(term) === Op.Lambda && this.isVast(this.terms.sort(term));
  }

  /** The term with each application of a macro reduced. */
  expanded(term: Term): Term {
    if (!this.hasVastPart(term)) return term;
    const { terms, expansions } = this;
    for (let next = expansions.length as Term; next <= term; next++) {
      const [a, b, c] = terms.operands(next).map((operand) => expansions[operand]);
      if (a === undefined || !this.hasVastPart(next)) expansions.push(next);
      else if (terms.op(next) === Op.Select && this.isMacro(a)) {
        expansions.push(betaReduce(terms, a, [b]));
      } else expansions.push(terms.rebuild(next, a, b, c));
    }
    return expansions[term];
  }

  /** What is under a macro's lambdas, and how many those are. */
  opened(term: Term): [body: Term, depth: number] {
    let depth = 0;
    for (; this.isMacro(term); depth++) term = this.terms.operand(term, 0);
    return [term, depth];
  }

  /** A step's conclusion in Coq. Two macros are equal if their bodies are, for all arguments. */
  conclusion(written: Term): Term {
    const { terms } = this;
    const formula = this.expanded(written);
    const sides = terms.operands(formula);
    if (terms.op(formula) !== Op.Equal || !sides.every((it) => this.isMacro(it))) return formula;
    const [[a, depth], [b, other]] = sides.map((side) => this.opened(side));
    return depth === other ? terms.equal(a, b) : formula;
  }
}
