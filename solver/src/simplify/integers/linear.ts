/**
 * Linear sums, in which both the rewriter and the integer procedure compute. A sum is sparse, sorted
 * and never changed, so two are added in one merge, and each has one form. Coefficients are `bigint`s,
 * since a proof has to repeat the arithmetic exactly.
 */
import { floorDivide, gcd } from "../../term/integers";

/**
 * A constant plus multiples of numbered variables, with exact coefficients. The variables are in
 * rising order and no coefficient is zero. A polynomial is such a sum whose variables are monomials.
 */
export class Linear {
  private cachedKey?: string;

  constructor(
    readonly variables: readonly number[],
    readonly coefficients: readonly bigint[],
    readonly constant: bigint,
  ) {}

  static constant(value: bigint): Linear {
    return new Linear([], [], value);
  }

  static variable(variable: number, coefficient: bigint = 1n, constant: bigint = 0n): Linear {
    return new Linear([variable], [coefficient], constant);
  }

  /** From coefficients in any order, of which some may be zero. */
  static from(coefficients: ReadonlyMap<number, bigint>, constant: bigint): Linear {
    const variables = [...coefficients.keys()].filter((x) => coefficients.get(x) !== 0n);
    variables.sort((x, y) => x - y);
    return new Linear(
      variables,
      variables.map((x) => coefficients.get(x)!),
      constant,
    );
  }

  /** Adds up multiples of many sums, in time linear in their sizes. */
  static total(parts: Iterable<readonly [factor: bigint, sum: Linear]>): Linear {
    const total = new Map<number, bigint>();
    let constant = 0n;
    for (const [factor, sum] of parts) {
      constant += factor * sum.constant;
      sum.variables.forEach((x, i) =>
        total.set(x, (total.get(x) ?? 0n) + factor * sum.coefficients[i]),
      );
    }
    return Linear.from(total, constant);
  }

  /** The number of variables. */
  get size(): number {
    return this.variables.length;
  }

  /** 1 or -1: the sign of the first coefficient. */
  get sign(): bigint {
    return this.coefficients[0] < 0n ? -1n : 1n;
  }

  /** A text that two sums share if they differ by their constants and their signs only. */
  get key(): string {
    const { sign, variables, coefficients } = this;
    return (this.cachedKey ??= variables.map((x, i) => `${sign * coefficients[i]}*${x}`).join());
  }

  coefficient(variable: number): bigint {
    const { variables } = this;
    let low = 0;
    let high = variables.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (variables[middle] < variable) low = middle + 1;
      else high = middle;
    }
    return variables[low] === variable ? this.coefficients[low] : 0n;
  }

  /** The greatest common divisor of the coefficients and `start`. */
  content(start: bigint = 0n): bigint {
    const { coefficients } = this;
    let divisor = start;
    for (let i = 0; i < coefficients.length && divisor !== 1n; i++) {
      divisor = gcd(coefficients[i], divisor);
    }
    return divisor;
  }

  withConstant(constant: bigint): Linear {
    return new Linear(this.variables, this.coefficients, constant);
  }

  scaled(factor: bigint): Linear {
    if (factor === 1n) return this;
    if (factor === 0n) return Linear.constant(0n);
    const coefficients = this.coefficients.map((coefficient) => coefficient * factor);
    return new Linear(this.variables, coefficients, this.constant * factor);
  }

  /** Divides by a positive divisor of the coefficients, and rounds the constant down. */
  divided(divisor: bigint): Linear {
    if (divisor === 1n) return this;
    const coefficients = this.coefficients.map((coefficient) => coefficient / divisor);
    return new Linear(this.variables, coefficients, floorDivide(this.constant, divisor));
  }

  /** The sum that is non-negative exactly where this one is negative. */
  complement(): Linear {
    return this.scaled(-1n).withConstant(-this.constant - 1n);
  }

  /** This sum plus `factor` times another. */
  plus(other: Linear, factor: bigint = 1n): Linear {
    if (factor === 0n) return this;
    const variables: number[] = [];
    const coefficients: bigint[] = [];
    let i = 0;
    for (let j = 0; j < other.size; j++) {
      const x = other.variables[j];
      for (; i < this.size && this.variables[i] < x; i++) {
        variables.push(this.variables[i]);
        coefficients.push(this.coefficients[i]);
      }
      let coefficient = factor * other.coefficients[j];
      if (i < this.size && this.variables[i] === x) coefficient += this.coefficients[i++];
      if (coefficient === 0n) continue;
      variables.push(x);
      coefficients.push(coefficient);
    }
    for (; i < this.size; i++) {
      variables.push(this.variables[i]);
      coefficients.push(this.coefficients[i]);
    }
    return new Linear(variables, coefficients, this.constant + factor * other.constant);
  }

  valueAt(valueOf: (variable: number) => bigint): bigint {
    const { variables, coefficients } = this;
    let value = this.constant;
    for (let i = 0; i < variables.length; i++) value += coefficients[i] * valueOf(variables[i]);
    return value;
  }
}
