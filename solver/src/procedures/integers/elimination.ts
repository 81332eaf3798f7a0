/**
 * Removes each variable for which an equation can be solved without dividing. It is removed inside
 * products too, by multiplying the equation with the rest of the product. That is what makes two
 * products the same monomial when their factors are only known to be equal.
 */
import { Linear } from "../../simplify/integers/linear";
import type { Tools } from "../../simplify/rule";
import { magnitude } from "../../term/integers";
import type { Effort } from "../effort";
import { combination, type Constraint, multiplied, nontrivial, type Point } from "./constraint";
import { cofactor, exact, variablesOf } from "./monomials";

/** A factor is replaced only if no product grows beyond this degree, or this many monomials. */
const MAX_DEGREE = 8;
const MAX_MONOMIALS = 40;

export class Elimination {
  /** The variables that have been removed, in order, each with the polynomial that it equals. */
  private readonly removed: [variable: number, value: Linear][] = [];
  private constraints: Constraint[] = [];
  /** For a variable, the places of the constraints that have had it, alone or in a product. */
  private places = new Map<number, Set<number>>();
  /** For a variable, the products that have had it. */
  private products = new Map<number, Set<number>>();

  constructor(
    private readonly tools: Tools,
    private readonly effort: Effort,
  ) {}

  get count(): number {
    return this.removed.length;
  }

  /**
   * Constraints with the same solutions, on the variables that remain. Only equations with `fewest`
   * variables or more are used. It may throw `Refuted`.
   */
  run(constraints: readonly Constraint[], fewest: number = 1): Constraint[] {
    this.constraints = [];
    this.places = new Map();
    this.products = new Map();
    constraints.forEach((constraint, place) => this.put(place, constraint));
    const equations = [...constraints.keys()].filter(
      (place) => constraints[place].isEquation && constraints[place].sum.size >= fewest,
    );
    equations.sort((a, b) => constraints[a].sum.size - constraints[b].sum.size);
    for (const place of equations) {
      const equation = this.constraints[place];
      const variable = equation.isEquation ? this.choose(equation.sum) : undefined;
      if (variable !== undefined) this.remove(variable, equation);
    }
    return nontrivial(this.constraints);
  }

  /** Extends values of the remaining variables to the removed ones. */
  extend(point: Point): Point {
    const values = new Map<number, bigint>();
    const extended = exact(this.tools.integers, (x) => values.get(x) ?? point(x));
    for (const [variable, value] of this.removed.toReversed()) {
      values.set(variable, value.valueAt(extended));
    }
    return extended;
  }

  private put(place: number, constraint: Constraint): void {
    const { integers } = this.tools;
    this.constraints[place] = constraint;
    this.effort.spend(30 * (constraint.sum.size + 1));
    for (const monomial of constraint.sum.variables) {
      for (const x of variablesOf(integers, monomial)) {
        addTo(this.places, x, place);
        if (x !== monomial) addTo(this.products, x, monomial);
      }
    }
  }

  /**
   * A variable that is in no product is best, and of those the rarest. Among factors the newest term
   * goes, since the equation is likely to be its definition.
   */
  private choose(sum: Linear): number | undefined {
    const { integers } = this.tools;
    const solvable = sum.variables.filter(
      (x, i) => magnitude(sum.coefficients[i]) === 1n && !integers.isProduct(x),
    );
    const plain = solvable.filter((x) => !this.products.has(x));
    if (plain.length > 0) {
      return plain.reduce((x, y) => (this.places.get(y)!.size <= this.places.get(x)!.size ? y : x));
    }
    const degree = integers.degree(sum);
    const staysSmall = (x: number): boolean =>
      [...this.products.get(x)!].every((monomial) => {
        const factors = variablesOf(integers, monomial);
        const power = factors.filter((y) => y === x).length;
        const growth = power * (degree - 1);
        const fits = growth === 0 || factors.length + growth <= MAX_DEGREE;
        return fits && sum.size ** power <= MAX_MONOMIALS && sum.coefficient(monomial) === 0n;
      });
    return solvable.findLast(staysSmall);
  }

  private remove(variable: number, equation: Constraint): void {
    const sign = equation.sum.coefficient(variable);
    this.removed.push([variable, Linear.variable(variable).plus(equation.sum, -sign)]);
    for (const place of [...this.places.get(variable)!]) {
      let constraint = this.constraints[place];
      // Each step lowers the highest power of the variable by one.
      for (let by; (by = cofactor(this.tools.integers, constraint.sum, variable));) {
        const multiple = by.size === 0 ? equation : multiplied(this.tools, equation, by);
        if (!multiple) break;
        constraint = combination([
          [1n, constraint],
          [by.size === 0 ? -sign * by.constant : -sign, multiple],
        ]);
      }
      if (constraint !== this.constraints[place]) this.put(place, constraint);
    }
  }
}

function addTo(sets: Map<number, Set<number>>, key: number, item: number): void {
  const set = sets.get(key);
  if (set) set.add(item);
  else sets.set(key, new Set([item]));
}
