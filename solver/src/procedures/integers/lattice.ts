/**
 * Changes the variables of a linear system to ones that suit branching (Aardal, Hurkens and Lenstra,
 * 2000). First the equations are solved over the integers, as in Euclid's algorithm. Then the basis
 * is reduced, so that the last variables are those in whose direction the solutions are thin.
 *
 * Each change adds an integer multiple of one variable to another. That maps integer points to
 * integer points and back, and keeps the common divisor of every sum. A constraint still states the
 * same polynomial, so the changes need no proof.
 */
import { Linear } from "../../simplify/integers/linear";
import type { Tools } from "../../simplify/rule";
import { magnitude, roundDivide } from "../../term/integers";
import type { Effort } from "../effort";
import { combination, type Constraint, nontrivial, type Point } from "./constraint";
import { Ranges, width } from "./ranges";
import { reduceBasis } from "./reduction";

/** Reduction takes cubic time and more, so a larger system keeps its basis. */
const MAX_REDUCED = 120;
/** A sum that is bounded on one side only counts as this many times wider than its coefficients. */
const OPEN_WIDTH = 1000;

export class Lattice {
  /** Inequalities over the new variables. */
  constraints: Constraint[];
  /** The new variables, with the best one to branch on last. */
  order: number[] = [];
  /** For a variable that has changed, what it now stands for. */
  private readonly meanings = new Map<number, Linear>();
  /** The changes in order: each gives a variable's value before it, from the values after it. */
  private readonly changes: [variable: number, before: Linear][] = [];

  /** It throws `Refuted` if the equations have no integer solution. */
  constructor(
    private readonly tools: Tools,
    private readonly effort: Effort,
    constraints: readonly Constraint[],
  ) {
    this.constraints = [...constraints];
    for (let equation; (equation = this.shortestEquation());) this.solve(equation);
    this.reduce();
  }

  /** A sum of the new variables, in the given ones. */
  meaning({ variables, coefficients, constant }: Linear): Linear {
    const parts = variables.map((x, i) => [coefficients[i], this.meaningOf(x)] as const);
    return Linear.total(parts).withConstant(constant);
  }

  /** Values of the given variables, from values of the new ones. */
  restore(point: Point): Point {
    const values = new Map<number, bigint>();
    const restored: Point = (x) => values.get(x) ?? point(x);
    for (const [x, before] of this.changes.toReversed()) values.set(x, before.valueAt(restored));
    return restored;
  }

  private meaningOf(variable: number): Linear {
    return this.meanings.get(variable) ?? Linear.variable(variable);
  }

  private shortestEquation(): Constraint | undefined {
    const equations = this.constraints.filter((constraint) => constraint.isEquation);
    if (equations.length === 0) return undefined;
    return equations.reduce((a, b) => (b.sum.size < a.sum.size ? b : a));
  }

  /** Removes a variable with the coefficient one, or else makes the equation's coefficients smaller. */
  private solve(equation: Constraint): void {
    const { variables, coefficients } = equation.sum;
    const least = coefficients.reduce((a, b) => (magnitude(b) < magnitude(a) ? b : a));
    const variable = variables[coefficients.indexOf(least)];
    if (magnitude(least) > 1n) {
      const quotients = new Map(variables.map((x, i) => [x, roundDivide(coefficients[i], least)]));
      quotients.delete(variable);
      return this.shear(variable, Linear.from(quotients, 0n));
    }
    this.changes.push([variable, Linear.variable(variable).plus(equation.sum, -least)]);
    const without = this.mapWhere(variable, (constraint, coefficient) =>
      combination([
        [1n, constraint],
        [-least * coefficient, equation],
      ]),
    );
    this.constraints = new Ranges(this.tools, nontrivial(without)).constraints();
  }

  /** Lets a variable stand for what it did plus a sum of the others. */
  private shear(variable: number, by: Linear): void {
    this.meanings.set(variable, this.meaningOf(variable).plus(this.meaning(by)));
    this.changes.push([variable, Linear.variable(variable).plus(by, -1n)]);
    this.constraints = this.mapWhere(variable, (constraint, coefficient) => ({
      ...constraint,
      sum: constraint.sum.plus(by, -coefficient),
    }));
  }

  private mapWhere(
    variable: number,
    change: (constraint: Constraint, coefficient: bigint) => Constraint,
  ): Constraint[] {
    return this.constraints.map((constraint) => {
      const coefficient = constraint.sum.coefficient(variable);
      this.effort.spend(coefficient === 0n ? 10 : 20 * constraint.sum.size);
      return coefficient === 0n ? constraint : change(constraint, coefficient);
    });
  }

  private reduce(): void {
    const variables = [...new Set(this.constraints.flatMap(({ sum }) => sum.variables))];
    this.order = variables;
    if (variables.length < 2 || variables.length > MAX_REDUCED) return;
    const ranges = new Ranges(this.tools, this.constraints).all();
    const sums = ranges.map(({ lower, upper }) => (lower ?? upper)!.sum);
    const weights = ranges.map((range, i) => {
      const open = OPEN_WIDTH * Math.hypot(...sums[i].coefficients.map(Number));
      return 1 / (Number(width(range) ?? open) + 1);
    });
    const columns = variables.map((x) => sums.map((sum) => sum.coefficient(x)));
    const { order, steps } = reduceBasis(columns, weights, this.effort);
    this.order = order.map((position) => variables[position]);
    for (const { target, source, factor } of steps) {
      const [x, y] = [variables[source], variables[target]];
      this.meanings.set(x, this.meaningOf(x).plus(this.meaningOf(y), factor));
      this.changes.push([x, Linear.variable(x).plus(Linear.variable(y), -factor)]);
    }
    const reduced = new Map(
      sums.map((sum, i) => {
        const row = new Map(variables.map((x, j) => [x, sum.sign * columns[j][i]]));
        return [sum.key, Linear.from(row, 0n)];
      }),
    );
    this.constraints = this.constraints.map(({ sum, ...rest }) => ({
      ...rest,
      sum: reduced.get(sum.key)!.scaled(sum.sign).withConstant(sum.constant),
    }));
  }
}
