/**
 * The simplex method for feasibility over the rationals, in the form of Dutertre and de Moura (2006):
 * each distinct sum gets a variable, and a constraint is a bound on that variable.
 *
 * Every sum has integer values, so bounds are integers and there are no strict inequalities. A
 * variable outside the basis is at a bound or at its starting value, and so is an integer too. Each
 * row therefore needs one denominator, and there is no rational number type.
 */
import { Linear } from "../../simplify/integers/linear";
import { floorDivide, gcd, leastCommonMultiple, magnitude } from "../../term/integers";
import type { Effort } from "../effort";
import {
  combination,
  type Constraint,
  isFalse,
  type Multiple,
  nontrivial,
  type Point,
  Refuted,
} from "./constraint";

/** The work of updating an entry of a row, and how many times more it is with long numbers. */
const WORK_AN_ENTRY = 6;
const LONG_NUMBERS = 3;
const SMALL = 1n << 60n;

/** `sign` times the constraint says how far the variable is on the right side of `value`. */
interface Bound {
  readonly value: bigint;
  readonly sign: bigint;
  readonly constraint: Constraint;
}

/** The basic variable is `sum / denominator`, and now has the value `numerator / denominator`. */
interface Row {
  basic: Column;
  sum: Linear;
  denominator: bigint;
  numerator: bigint;
}

class Column {
  lower?: Bound = undefined;
  upper?: Bound = undefined;
  row?: Row = undefined;
  /** The number of rows whose sums have this variable. */
  uses = 0;

  constructor(
    readonly index: number,
    /** The value outside the basis. */
    public value: bigint,
  ) {}
}

/** A variable whose value lies between `floor` and the next integer. */
export interface Fraction {
  readonly variable: number;
  readonly floor: bigint;
  readonly isNearerToFloor: boolean;
  /** The distance between its bounds, if it has both. */
  readonly range?: bigint;
}

/** Rational values, each multiplied by their common denominator. */
export interface RationalPoint {
  readonly scale: bigint;
  readonly scaled: Point;
}

export class Simplex {
  private readonly columns: Column[] = [];
  private readonly rows: Row[] = [];
  private readonly ofVariable = new Map<number, Column>();
  private readonly ofSum = new Map<string, Column>();
  private readonly trail: [Column, lower: Bound | undefined, upper: Bound | undefined][] = [];
  /** After a contradiction: the variable that could not be brought within its bounds. */
  private stuck?: Column;

  /** Each variable starts at its value in `start`. */
  constructor(
    private readonly effort: Effort,
    private readonly start: Point,
  ) {}

  /** Adds a tightened constraint that has a variable. Gives a contradiction if two bounds clash. */
  add(constraint: Constraint): Constraint | undefined {
    const { sum, isEquation } = constraint;
    const column = this.columnOf(sum);
    const { lower, upper } = column;
    const value = -sum.sign * sum.constant;
    this.trail.push([column, lower, upper]);
    if ((isEquation || sum.sign > 0n) && (!lower || value > lower.value)) {
      column.lower = { value, sign: sum.sign, constraint };
    }
    if ((isEquation || sum.sign < 0n) && (!upper || value < upper.value)) {
      column.upper = { value, sign: -sum.sign, constraint };
    }
    if (column.lower && column.upper && column.lower.value > column.upper.value) {
      return combination([times(1n, column.lower), times(1n, column.upper)], true);
    }
    const broken = column.row ? undefined : brokenBound(column, column.value, 1n);
    if (broken) this.move(column, broken.value);
    return undefined;
  }

  /**
   * Adds tightened constraints and solves. It throws `Refuted` if there are no rational values. To
   * find up to `most` contradictions, it drops a bound of each and goes on.
   */
  *satisfy(constraints: readonly Constraint[], most: number = 1): Generator<void, void> {
    const found: Constraint[] = [];
    for (const constraint of nontrivial(constraints)) {
      const clash = this.add(constraint);
      if (!clash) continue;
      found.push(clash);
      this.undo(this.mark() - 1);
    }
    for (let contradiction; found.length < most && (contradiction = yield* this.solve());) {
      found.push(contradiction);
      this.stuck!.lower = this.stuck!.upper = undefined;
    }
    if (found.length > 0)
      throw new Refuted(...found.slice(0, 16 * most).map(({ reason }) => [reason]));
  }

  /** A point to which `undo` takes the bounds back. */
  mark(): number {
    return this.trail.length;
  }

  undo(mark: number): void {
    while (this.trail.length > mark) {
      const [column, lower, upper] = this.trail.pop()!;
      column.lower = lower;
      column.upper = upper;
    }
  }

  /** Finds rational values within all the bounds, or else gives a contradiction. */
  *solve(): Generator<void, Constraint | undefined> {
    // Short rows and rare variables keep the tableau sparse. Only Bland's rule is sure to end.
    for (let greedySteps = 50 + 2 * this.rows.length; ; greedySteps--) {
      const isGreedy = greedySteps > 0;
      const row = this.brokenRow(isGreedy);
      if (!row) return undefined;
      const target = brokenBound(row.basic, row.numerator, row.denominator)!;
      const mustRise = target === row.basic.lower;
      const entering = this.entering(row, mustRise, isGreedy);
      this.stuck = row.basic;
      if (!entering) return this.explain(row, target, mustRise);
      this.pivot(row, entering, target.value);
      if (this.effort.isStepOver()) yield;
    }
  }

  point(): RationalPoint {
    let scale = 1n;
    for (const { row } of this.ofVariable.values()) {
      if (!row || row.denominator === 1n) continue;
      const denominator = row.denominator / gcd(row.numerator, row.denominator);
      scale = leastCommonMultiple(scale, denominator);
    }
    const values = new Map<number, bigint>();
    for (const [variable, { row, value }] of this.ofVariable) {
      values.set(variable, row ? (row.numerator * scale) / row.denominator : value * scale);
    }
    return { scale, scaled: (variable) => values.get(variable) ?? this.start(variable) * scale };
  }

  /** The variables whose values are not integers. */
  fractions(): Fraction[] {
    const fractions: Fraction[] = [];
    for (const [variable, { row, lower, upper }] of this.ofVariable) {
      if (!row || row.numerator % row.denominator === 0n) continue;
      const floor = floorDivide(row.numerator, row.denominator);
      const isNearerToFloor = 2n * (row.numerator - floor * row.denominator) <= row.denominator;
      const range = lower && upper && upper.value - lower.value;
      fractions.push({ variable, floor, isNearerToFloor, range });
    }
    return fractions;
  }

  /**
   * Gomory's cut for a fractional variable, if the others in its row are at their bounds. Those
   * bounds, weighted by the fractional parts of the row, add up to a sum with a common divisor.
   */
  cut(variable: number): Constraint | undefined {
    const { sum, denominator } = this.ofVariable.get(variable)!.row!;
    const parts: Multiple[] = [];
    for (let i = 0; i < sum.size; i++) {
      const { lower, upper, value } = this.columns[sum.variables[i]];
      const bound = value === lower?.value ? lower : value === upper?.value ? upper : undefined;
      const signed = bound === lower ? sum.coefficients[i] : -sum.coefficients[i];
      const weight = signed - denominator * floorDivide(signed, denominator);
      if (weight === 0n) continue;
      if (!bound) return undefined;
      parts.push(times(weight, bound));
    }
    return combination(parts, true);
  }

  private newColumn(value: bigint): Column {
    const column = new Column(this.columns.length, value);
    this.columns.push(column);
    return column;
  }

  private variable(variable: number): Column {
    let column = this.ofVariable.get(variable);
    if (!column) this.ofVariable.set(variable, (column = this.newColumn(this.start(variable))));
    return column;
  }

  /** The variable for a sum, taken without its constant and with a positive first coefficient. */
  private columnOf(sum: Linear): Column {
    if (sum.size === 1) return this.variable(sum.variables[0]);
    const known = this.ofSum.get(sum.key);
    if (known) return known;
    const parts = sum.variables.map((variable) => this.variable(variable));
    let denominator = 1n;
    for (const { row } of parts) {
      if (row) denominator = leastCommonMultiple(denominator, row.denominator);
    }
    const total = Linear.total(
      parts.map(({ row, index }, i) => {
        const factor = sum.sign * sum.coefficients[i] * denominator;
        return row ? [factor / row.denominator, row.sum] : [factor, Linear.variable(index)];
      }),
    );
    const basic = this.newColumn(0n);
    basic.row = { basic, sum: Linear.constant(0n), denominator, numerator: 0n };
    this.rewrite(basic.row, total, denominator);
    this.rows.push(basic.row);
    this.ofSum.set(sum.key, basic);
    return basic;
  }

  private rewrite(row: Row, sum: Linear, denominator: bigint): void {
    const { columns } = this;
    for (const index of row.sum.variables) columns[index].uses--;
    for (const index of sum.variables) columns[index].uses++;
    const divisor = sum.content(denominator);
    row.sum = sum.divided(divisor);
    row.denominator = denominator / divisor;
    row.numerator = row.sum.valueAt((index) => columns[index].value);
    this.effort.spend(WORK_AN_ENTRY * (sum.size + 2) * (denominator > SMALL ? LONG_NUMBERS : 1));
  }

  /** Gives a new value to a variable outside the basis. */
  private move(column: Column, value: bigint): void {
    const change = value - column.value;
    column.value = value;
    if (column.uses === 0) return;
    this.effort.spend(this.rows.length);
    for (const row of this.rows) {
      const coefficient = row.sum.coefficient(column.index);
      if (coefficient !== 0n) row.numerator += coefficient * change;
    }
  }

  private brokenRow(isGreedy: boolean): Row | undefined {
    const cost = (row: Row): number => (isGreedy ? row.sum.size : row.basic.index);
    let best: Row | undefined;
    this.effort.spend(2 * this.rows.length);
    for (const row of this.rows) {
      if (best && cost(row) >= cost(best)) continue;
      if (brokenBound(row.basic, row.numerator, row.denominator)) best = row;
    }
    return best;
  }

  /** A variable of the row that has room to move the basic one the way that it must go. */
  private entering({ sum }: Row, mustRise: boolean, isGreedy: boolean): Column | undefined {
    let best: Column | undefined;
    let leastCost = Infinity;
    for (let i = 0; i < sum.size; i++) {
      const column = this.columns[sum.variables[i]];
      const limit = sum.coefficients[i] > 0n === mustRise ? column.upper : column.lower;
      if (limit?.value === column.value) continue;
      if (!isGreedy) return column;
      // A coefficient of one keeps the new basic variable an integer.
      const cost = column.uses + (magnitude(sum.coefficients[i]) === 1n ? 0 : 1.5);
      if (cost < leastCost) [best, leastCost] = [column, cost];
    }
    return best;
  }

  /** The bounds that stop every variable of a broken row add up to a negative number. */
  private explain({ sum, denominator }: Row, target: Bound, mustRise: boolean): Constraint {
    const parts = sum.variables.map((index, i) => {
      const { lower, upper } = this.columns[index];
      const coefficient = sum.coefficients[i];
      return times(magnitude(coefficient), coefficient > 0n === mustRise ? upper! : lower!);
    });
    const contradiction = combination([times(denominator, target), ...parts], true);
    if (isFalse(contradiction)) return contradiction;
    throw new Error("internal error: the bounds of a row do not contradict each other");
  }

  /** Takes the row's variable out of the basis at the given value, and puts `entering` in. */
  private pivot(row: Row, entering: Column, value: bigint): void {
    const leaving = row.basic;
    const coefficient = row.sum.coefficient(entering.index);
    const sign = coefficient > 0n ? 1n : -1n;
    // The row as a sum that is zero, in which the entering variable has a negative coefficient.
    const zero = row.sum.plus(Linear.variable(leaving.index), -row.denominator).scaled(-sign);
    const weight = sign * coefficient;
    leaving.row = undefined;
    leaving.value = value;
    entering.row = row;
    row.basic = entering;
    this.rewrite(row, zero.plus(Linear.variable(entering.index), weight), weight);
    for (let i = 0; entering.uses > 0; i++) {
      const other = this.rows[i];
      const factor = other.sum.coefficient(entering.index);
      if (factor === 0n) continue;
      const common = gcd(factor, weight);
      const sum = other.sum.scaled(weight / common).plus(zero, factor / common);
      this.rewrite(other, sum, other.denominator * (weight / common));
    }
  }
}

function times(factor: bigint, { sign, constraint }: Bound): Multiple {
  return [factor * sign, constraint];
}

function brokenBound(column: Column, numerator: bigint, denominator: bigint): Bound | undefined {
  const { lower, upper } = column;
  if (lower && numerator < lower.value * denominator) return lower;
  return upper && numerator > upper.value * denominator ? upper : undefined;
}
