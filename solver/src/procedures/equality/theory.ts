/** What the equality procedure knows about terms, and keeps from one candidate to the next. */
import { spineOf } from "../../simplify/arrays/calls";
import { Op } from "../../term/operators";
import type { Sort } from "../../term/sorts";
import type { Term, Terms } from "../../term/terms";
import type { Context } from "../procedure";
import type { Application } from "./graph";

export class Theory {
  readonly terms: Terms;
  /** A key for each lemma that has been learnt. */
  readonly learnt = new Set<string>();
  /** For a sort, the constants that the problem confines its terms to. */
  domains: ReadonlyMap<Sort, readonly Term[]> = new Map();
  /** For a term, the equations that the SAT core has between it and others. */
  private readonly neighbours = new Map<Term, Map<Term, Term>>();
  private readonly applications = new Map<Term, Application>();
  private readonly inhabitants = new Map<Sort, Term>();

  constructor(readonly context: Context) {
    this.terms = context.rewriter.terms;
  }

  noteEquation(atom: Term): void {
    const { neighbours } = this;
    const [x, y] = this.terms.operands(atom);
    if (x === y) return;
    neighbours.set(x, (neighbours.get(x) ?? new Map()).set(y, atom));
    neighbours.set(y, (neighbours.get(y) ?? new Map()).set(x, atom));
  }

  /** The pairs of equations in the SAT core that make a triangle with one between x and y. */
  pairsBetween(x: Term, y: Term): [Term, Term][] {
    const [few, many] = this.degree(x) <= this.degree(y) ? [x, y] : [y, x];
    const pairs: [Term, Term][] = [];
    for (const [corner, side] of this.neighbours.get(few) ?? []) {
      const other = this.neighbours.get(many)!.get(corner);
      if (other !== undefined) pairs.push([side, other]);
    }
    return pairs;
  }

  /**
   * Whether x is the better term to stand for a class. Lemmas and instances are reused most if they
   * keep to few terms, so constants come first, those that many terms are compared with above all.
   */
  precedes(x: Term, y: Term): boolean {
    const { terms } = this;
    const domain = this.domains.get(terms.sort(x));
    if (domain && domain.includes(x) !== domain.includes(y)) return domain.includes(x);
    const isConstant = terms.arity(x) === 0;
    if (isConstant !== (terms.arity(y) === 0)) return isConstant;
    const lead = isConstant ? this.degree(x) - this.degree(y) : 0;
    return lead === 0 ? x < y : lead > 0;
  }

  /** The one formula that stands for the equality of two terms. */
  equation(x: Term, y: Term): Term {
    return x < y ? this.terms.equal(x, y) : this.terms.equal(y, x);
  }

  /** The head and the arguments of a read that is no array. */
  applicationOf(term: Term): Application {
    let application = this.applications.get(term);
    if (!application) {
      const [head, args] = spineOf(this.terms, term);
      this.applications.set(term, (application = { term, head, args }));
    }
    return application;
  }

  /** Whether the term is a read that gives a bit-vector, with an argument of a declared sort. */
  isPredicate(term: Term): boolean {
    const { terms } = this;
    if (!terms.isVector(term)) return false;
    for (let read = term; terms.op(read) === Op.Select; read = terms.operand(read, 0)) {
      if (terms.isNamed(terms.operand(read, 1))) return true;
    }
    return false;
  }

  /** A constant for the value that every sort has, even if the problem has no term of it. */
  inhabitant(sort: Sort): Term {
    if (!this.inhabitants.has(sort)) this.inhabitants.set(sort, this.terms.symbol(sort));
    return this.inhabitants.get(sort)!;
  }

  private degree(term: Term): number {
    return this.neighbours.get(term)?.size ?? 0;
  }
}
