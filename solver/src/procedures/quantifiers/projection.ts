/**
 * Solves linear bounds and equations for an integer variable, as Cooper's elimination would, but
 * only in the one case that a counterexample picks (Reynolds, King and Kuncak, 2017). The variable
 * takes the solution of an equation, or else its tightest bound, which keeps the other bounds true.
 * A body has few such terms, whereas values could be ruled out one by one for ever.
 */
import { Linear } from "../../simplify/integers/linear";
import type { Reading } from "../../simplify/integers/polynomials";
import type { Rewriter } from "../../simplify/rewriter";
import { floorDivide, gcd, magnitude } from "../../term/integers";
import { Op } from "../../term/operators";
import type { Term, Terms } from "../../term/terms";
import { replace, subterms, symbolsOf } from "../../term/walk";

interface Bound {
  readonly term: Term;
  readonly value: bigint;
  /** 1 for a lower bound, and -1 for an upper one. */
  readonly direction: bigint;
}

export class Projection {
  private readonly terms: Terms;
  /** What the literals say at the counterexample. */
  private constraints: Reading[];
  /** Adding a multiple of this to a variable changes no remainder in the literals. */
  private period = 1n;

  /** `literals` are comparisons of integers, and `valueOf` evaluates at the counterexample. */
  constructor(
    private readonly rewriter: Rewriter,
    literals: readonly Term[],
    private readonly valueOf: (term: Term) => bigint,
  ) {
    const terms = (this.terms = rewriter.terms);
    this.constraints = literals.map((literal) => this.constraintOf(literal));
    for (const term of subterms(terms, literals)) {
      if (terms.op(term) !== Op.Mod && terms.op(term) !== Op.Div) continue;
      const divisor = terms.operand(term, 1);
      if (!terms.isNumeral(divisor) || terms.value(divisor) === 0n) continue;
      this.period *= magnitude(terms.value(divisor)) / gcd(this.period, terms.value(divisor));
    }
  }

  /** Terms without the variable that are likely to keep the literals' values, the best first. */
  solutions(variable: Term): Term[] {
    const { terms } = this;
    const { integers } = this.rewriter;
    const monomial = integers.monomial([variable]);
    const solved: Term[] = [];
    const bounds: Bound[] = [];
    const own = this.constraints.filter(({ sum }) => sum.coefficient(monomial) !== 0n);
    const steepness = ({ sum }: Reading): bigint => magnitude(sum.coefficient(monomial));
    for (const { sum, isEquation } of own.sort((a, b) => Number(steepness(a) - steepness(b)))) {
      const factor = sum.coefficient(monomial);
      const rest = sum.plus(Linear.variable(monomial), -factor);
      if (symbolsOf(terms, [integers.term(rest)]).includes(variable)) continue;
      const term = this.root(factor, rest);
      if (isEquation) solved.push(term);
      else bounds.push({ term, value: this.valueOf(term), direction: factor > 0n ? 1n : -1n });
    }
    if (own.length === 0) bounds.push({ term: terms.integer(0n), value: 0n, direction: 1n });
    const value = this.valueOf(variable);
    const distance = (bound: Bound): bigint => (value - bound.value) * bound.direction;
    bounds.sort((a, b) => Number(distance(a) - distance(b)));
    const tightest = [1n, -1n].flatMap((side) => bounds.find((x) => x.direction === side) ?? []);
    const shifted = tightest.map((bound) => {
      const gap = distance(bound) - this.period * floorDivide(distance(bound), this.period);
      return integers.term(integers.of(bound.term).plus(Linear.constant(gap), bound.direction));
    });
    return [...solved, ...shifted];
  }

  /** Puts a term in the variable's place, so that its bounds become bounds of the others. */
  eliminate(variable: Term, term: Term): void {
    const { integers } = this.rewriter;
    const substitution = new Map([[variable, term]]);
    this.constraints = this.constraints.map(({ sum, isEquation }) => ({
      sum: integers.of(replace(this.terms, integers.term(sum), substitution)),
      isEquation,
    }));
  }

  /** The last integer x, coming from the inside, at which `factor * x + rest` is not negative. */
  private root(factor: bigint, rest: Linear): Term {
    const { terms } = this;
    const { integers } = this.rewriter;
    const dividend = factor > 0n ? Linear.constant(factor - 1n).plus(rest, -1n) : rest;
    if (magnitude(factor) === 1n) return integers.term(dividend);
    return terms.make(Op.Div, integers.term(dividend), terms.integer(magnitude(factor)));
  }

  /** A disequality is read as the strict inequality that holds. */
  private constraintOf(literal: Term): Reading {
    const { integers } = this.rewriter;
    const { sum, isEquation } = integers.reading(literal);
    if (this.valueOf(literal) === 1n) return { sum, isEquation };
    const isNegative = this.valueOf(integers.term(sum)) < 0n;
    return { sum: (isNegative ? sum : sum.scaled(-1n)).complement(), isEquation: false };
  }
}
