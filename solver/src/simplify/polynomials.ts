/**
 * Reads bit-vector terms as polynomials modulo 2^width. Identities such as
 * `x * (y + z) = x * y + x * z` are out of a SAT solver's reach at real widths, but both sides have
 * the same polynomial. Sums, products, complements and shifts by constants are opened, and any
 * other term is an unknown. The checker's `ring` rule reads terms in the same way, so one step
 * certifies each such identity.
 */
import type { Build } from "../term/build";
import { costOfBits, PAUSE, type Work } from "../term/meter";
import { Op } from "../term/operators";
import { topBit } from "../term/patterns";
import { NONE, type Term, type Terms } from "../term/terms";

/** A product of unknowns, by its place in `Polynomials.factors`. */
export type Monomial = number;

/** The empty product. */
export const UNIT: Monomial = 0;

/** Coefficients, none of them zero, modulo 2^width. */
export type Polynomial = ReadonlyMap<Monomial, bigint>;

// Beyond these a term is an unknown. They bound the work of the checker's `ring` rule as well.
const MAX_MONOMIALS = 300;
const MAX_PRODUCTS = 4000;
const MAX_DEGREE = 40;
const MAX_DEPTH = 400;

export class Polynomials {
  /** Each monomial's unknowns, in order, with repeats. */
  readonly factors: (readonly Term[])[] = [[]];
  private readonly terms: Terms;
  private readonly monomials = new Map<string | Term, Monomial>([["", UNIT]]);
  /** A depth of 0 marks an unknown or a constant. */
  private readonly known = new Map<Term, { polynomial: Polynomial; depth: number }>();

  constructor(private readonly build: Build) {
    this.terms = build.terms;
  }

  /** The terms of which the term is a sum, a product or a multiple. */
  parts(term: Term): Term[] {
    const op = this.terms.op(term);
    if (op === Op.Add || op === Op.Mul || op === Op.Not) return this.terms.operands(term);
    const shifted = this.shifted(term);
    return shifted === NONE ? [] : [shifted];
  }

  of(root: Term): Polynomial {
    if (!this.known.has(root)) this.terms.meter.finish(this.prepare(root));
    return this.known.get(root)!.polynomial;
  }

  /** Reads a term with pauses, so that `of` knows its polynomial. */
  *prepare(root: Term): Work {
    const { known } = this;
    const stack = [root];
    while (stack.length > 0) {
      if (this.terms.meter.isDue()) yield PAUSE;
      const term = stack[stack.length - 1];
      const parts = known.has(term) ? [] : this.parts(term);
      const missing = parts.find((part) => !known.has(part));
      if (missing) stack.push(missing);
      else if (!known.has(stack.pop()!)) {
        const depth = 1 + Math.max(-1, ...parts.map((part) => known.get(part)!.depth));
        const polynomial = depth <= MAX_DEPTH ? this.combine(term, parts) : undefined;
        this.terms.meter.spend((polynomial?.size ?? 1) * costOfBits(this.terms.width(term)));
        const fits = polynomial !== undefined && polynomial.size <= MAX_MONOMIALS;
        known.set(
          term,
          fits ? { polynomial, depth } : { polynomial: this.unknown(term), depth: 0 },
        );
      }
    }
  }

  /** Whether a term has been read, and as an unknown or a constant. */
  isUnknown(term: Term): boolean {
    return this.known.get(term)?.depth === 0;
  }

  /** `left - right`. */
  difference(left: Term, right: Term): Polynomial {
    const [width, x, y] = [this.terms.width(left), this.of(left), this.of(right)];
    this.terms.meter.spend((x.size + y.size) * costOfBits(width));
    return sum(width, x, y, -1n);
  }

  /** The unknowns under terms that have been read, for a `ring` step. */
  unknowns(...roots: Term[]): Term[] {
    const seen = new Set(roots);
    for (const term of seen)
      if (!this.isUnknown(term)) for (const part of this.parts(term)) seen.add(part);
    return [...seen].filter((term) => this.isUnknown(term) && !this.terms.isConstant(term));
  }

  /** A term for the polynomial. Coefficients that are negative as signed numbers are subtracted. */
  term(polynomial: Polynomial, width: number): Term {
    const [plus, minus] = this.sides(polynomial, width);
    const { build } = this;
    const variable =
      minus === NONE ? plus : plus === NONE ? build.neg(minus) : build.sub(plus, minus);
    const constant = this.terms.constant(width, polynomial.get(UNIT) ?? 0n);
    if (variable === NONE) return constant;
    return polynomial.has(UNIT) ? build.add(variable, constant) : variable;
  }

  /** The sum of the positive monomials and that of the negated negative ones, or NONE; no constant. */
  sides(polynomial: Polynomial, width: number): [plus: Term, minus: Term] {
    const { build } = this;
    const sides: [Term, Term] = [NONE, NONE];
    for (const [monomial, coefficient] of [...polynomial].sort(([a], [b]) => a - b)) {
      if (monomial === UNIT) continue;
      const side = coefficient > topBit(width) ? 1 : 0;
      const size = BigInt.asUintN(width, side === 1 ? -coefficient : coefficient);
      const product = this.factors[monomial].reduce((x, y) => build.mul(x, y));
      const addend = size === 1n ? product : build.mul(product, build.number(product, size));
      sides[side] = sides[side] === NONE ? addend : build.add(sides[side], addend);
    }
    return sides;
  }

  /** x, if the term is `x << k` as the rewriter spells it. */
  private shifted(term: Term): Term {
    const { terms } = this;
    if (terms.op(term) !== Op.Concat) return NONE;
    const [high, low] = terms.operands(term);
    if (!terms.isConstant(low) || terms.op(high) !== Op.Extract || terms.low(high) !== 0)
      return NONE;
    const x = terms.operand(high, 0);
    return terms.width(x) === terms.width(term) ? x : NONE;
  }

  private combine(term: Term, parts: readonly Term[]): Polynomial | undefined {
    const { terms } = this;
    const width = terms.width(term);
    if (terms.isConstant(term)) return constant(width, terms.value(term));
    if (parts.length === 0) return undefined;
    const [x, y] = parts.map((part) => this.known.get(part)!.polynomial);
    const op = terms.op(term);
    if (op === Op.Add) return sum(width, x, y, 1n);
    if (op === Op.Mul) return this.product(width, x, y);
    if (op === Op.Not) return sum(width, constant(width, -1n), x, -1n);
    const low = terms.operand(term, 1);
    return sum(width, constant(width, terms.value(low)), x, 1n << BigInt(terms.width(low)));
  }

  /** `x * y`, unless that is too large. */
  product(width: number, x: Polynomial, y: Polynomial): Polynomial | undefined {
    if (x.size * y.size > MAX_PRODUCTS) return undefined;
    const result = new Map<Monomial, bigint>();
    for (const [a, c] of x) {
      for (const [b, d] of y) {
        if (this.factors[a].length + this.factors[b].length > MAX_DEGREE) return undefined;
        this.terms.meter.spend(costOfBits(width));
        const both = [...this.factors[a], ...this.factors[b]].sort((p, q) => p - q);
        addTo(result, width, this.monomial(both), c * d);
      }
    }
    return result;
  }

  private unknown(term: Term): Polynomial {
    return new Map([[this.monomial([term]), 1n]]);
  }

  /** The product of unknowns, which must be in order. */
  monomial(factors: readonly Term[]): Monomial {
    const key = factors.length === 1 ? factors[0] : factors.join();
    let monomial = this.monomials.get(key);
    if (monomial === undefined)
      this.monomials.set(key, (monomial = this.factors.push(factors) - 1));
    return monomial;
  }
}

function constant(width: number, value: bigint): Polynomial {
  const result = new Map<Monomial, bigint>();
  addTo(result, width, UNIT, value);
  return result;
}

/** `x + factor * y`. */
export function sum(width: number, x: Polynomial, y: Polynomial, factor: bigint): Polynomial {
  const result = new Map(x);
  for (const [monomial, coefficient] of y) addTo(result, width, monomial, factor * coefficient);
  return result;
}

function addTo(
  target: Map<Monomial, bigint>,
  width: number,
  monomial: Monomial,
  value: bigint,
): void {
  const total = BigInt.asUintN(width, (target.get(monomial) ?? 0n) + value);
  if (total === 0n) target.delete(monomial);
  else target.set(monomial, total);
}
