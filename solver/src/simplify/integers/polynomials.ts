/**
 * Reads integer terms as polynomials, as the rules `ring` and `combine` do: sums and products are
 * multiplied out, and every other term is an unknown. Monomials are numbered, so a polynomial is a
 * `Linear` sum of them, and linear reasoning can treat a product like any variable.
 *
 * Multiplying out can take exponential time. A product that would grow too large therefore stays an
 * unknown, and each proof step lists such products so that the checker leaves them alone too.
 */
import { Op } from "../../term/operators";
import type { Term, Terms } from "../../term/terms";
import { postOrder, subterms } from "../../term/walk";
import { Linear } from "./linear";

/** A product is multiplied out if that takes at most so many pairs of monomials, up to this degree. */
const MAX_PAIRS = 2500;
const MAX_DEGREE = 40;
/** Longer partial sums are not remembered, since that would be quadratic on a long sum. */
const MAX_REMEMBERED = 12;

/** What a formula says: that the polynomial is zero, or that it is not negative. */
export interface Reading {
  readonly sum: Linear;
  readonly isEquation: boolean;
}

export class IntegerPolynomials {
  /** Each monomial's unknowns, in order, with repeats. */
  readonly factors: (readonly Term[])[] = [];
  private readonly monomials = new Map<Term | string, number>();
  private readonly known = new Map<Term, Linear>();
  /** Sums, and multiples of them, that have been read but are not remembered. */
  private readonly long = new Set<Term>();
  private readonly unexpanded = new Set<Term>();

  constructor(private readonly terms: Terms) {}

  /** The number of the product of these unknowns, which are in order. */
  monomial(factors: readonly Term[]): number {
    const key = factors.length === 1 ? factors[0] : factors.join();
    let monomial = this.monomials.get(key);
    if (monomial === undefined)
      this.monomials.set(key, (monomial = this.factors.push(factors) - 1));
    return monomial;
  }

  /** The number of the product of two monomials. */
  times(x: number, y: number): number {
    return this.monomial(this.factors[x].concat(this.factors[y]).sort((a, b) => a - b));
  }

  isProduct(monomial: number): boolean {
    return this.factors[monomial].length > 1;
  }

  of(root: Term): Linear {
    return this.short(root) ?? this.complete(root);
  }

  /** The term's polynomial, unless it is a long sum that would have to be added up. */
  short(root: Term): Linear | undefined {
    const { terms, known, long } = this;
    const isRead = (term: Term): boolean => {
      if (known.has(term) || long.has(term)) return true;
      if (this.isArithmetic(term)) return false;
      const isNumeral = terms.isNumeral(term);
      known.set(term, isNumeral ? Linear.constant(terms.value(term)) : this.unknown(term));
      return true;
    };
    if (!isRead(root)) postOrder(terms, root, isRead, (term) => this.read(term));
    return known.get(root);
  }

  /** What an inequality, its negation, an equation between integers or a truth value says. */
  reading(formula: Term): Reading {
    const { terms } = this;
    if (terms.isConstant(formula)) {
      return { sum: Linear.constant(terms.value(formula) - 1n), isEquation: false };
    }
    const isNegated = terms.op(formula) === Op.Not;
    const atom = isNegated ? terms.operand(formula, 0) : formula;
    const [left, right] = terms.operands(atom).map((side) => this.of(side));
    const sum = right.plus(left, -1n);
    return { sum: isNegated ? sum.complement() : sum, isEquation: terms.op(atom) === Op.Equal };
  }

  /** The product of two polynomials, unless it is too large. */
  product(p: Linear, q: Linear): Linear | undefined {
    if (p.size === 0) return q.scaled(p.constant);
    if (q.size === 0) return p.scaled(q.constant);
    if (p.size * q.size > MAX_PAIRS || this.degree(p) + this.degree(q) > MAX_DEGREE) {
      return undefined;
    }
    const products = new Map<number, bigint>();
    p.variables.forEach((x, i) =>
      q.variables.forEach((y, j) => {
        const xy = this.times(x, y);
        products.set(xy, (products.get(xy) ?? 0n) + p.coefficients[i] * q.coefficients[j]);
      }),
    );
    return Linear.from(products, 0n).plus(p, q.constant).plus(q.withConstant(0n), p.constant);
  }

  degree({ variables }: Linear): number {
    return variables.reduce((most, x) => Math.max(most, this.factors[x].length), 0);
  }

  /** The one term by which the solver writes a polynomial. */
  term({ variables, coefficients, constant }: Linear): Term {
    const { terms } = this;
    const times = (x: Term, y: Term): Term => terms.make(Op.Times, x, y);
    const summands = variables.map((x, i) => {
      const product = this.factors[x].reduce(times);
      return coefficients[i] === 1n ? product : times(terms.integer(coefficients[i]), product);
    });
    if (constant !== 0n || summands.length === 0) summands.push(terms.integer(constant));
    return summands.reduce((x, y) => terms.make(Op.Plus, x, y));
  }

  /** The products in some formulas or terms that a proof step must list as unknowns. */
  unknowns(roots: readonly Term[]): Term[] {
    const { terms, unexpanded } = this;
    if (unexpanded.size === 0) return [];
    const found = new Set<Term>();
    const relations = [Op.Not, Op.AtMost, Op.Equal];
    subterms(terms, roots, (term) => {
      if (unexpanded.has(term)) found.add(term);
      return found.has(term) || !(this.isArithmetic(term) || relations.includes(terms.op(term)));
    });
    return [...found];
  }

  private isArithmetic(term: Term): boolean {
    const op = this.terms.op(term);
    return op === Op.Plus || op === Op.Times;
  }

  private unknown(term: Term): Linear {
    return Linear.variable(this.monomial([term]));
  }

  /** Reads a sum or a product whose operands have been read. */
  private read(term: Term): void {
    const { terms, known, long } = this;
    const operands = terms.operands(term);
    const [p, q] = operands.map((operand) => known.get(operand));
    if (terms.op(term) === Op.Plus || p?.size === 0 || q?.size === 0) {
      if (!p || !q || p.size + q.size > MAX_REMEMBERED) long.add(term);
      else known.set(term, terms.op(term) === Op.Plus ? p.plus(q) : this.product(p, q)!);
      return;
    }
    const product = this.product(this.complete(operands[0]), this.complete(operands[1]));
    if (!product) this.unexpanded.add(term);
    known.set(term, product ?? this.unknown(term));
  }

  /** The polynomial of a term that has been read. A long sum passes its weight down to its parts. */
  private complete(root: Term): Linear {
    const { terms, known } = this;
    if (known.has(root)) return known.get(root)!;
    const weights = new Map([[root, 1n]]);
    const add = (term: Term, weight: bigint): void =>
      void weights.set(term, (weights.get(term) ?? 0n) + weight);
    for (const term of subterms(terms, [root], (part) => known.has(part)).reverse()) {
      const weight = weights.get(term)!;
      weights.delete(term);
      const [a, b] = terms.operands(term);
      if (terms.op(term) === Op.Plus) for (const part of [a, b]) add(part, weight);
      else if (known.get(a)?.size === 0) add(b, weight * known.get(a)!.constant);
      else add(a, weight * known.get(b)!.constant);
    }
    const sum = Linear.total([...weights].map(([term, weight]) => [weight, known.get(term)!]));
    known.set(root, sum);
    return sum;
  }
}
