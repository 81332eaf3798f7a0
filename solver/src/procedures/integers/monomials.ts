/** How the procedure takes products apart, and gives them values. */
import { Linear } from "../../simplify/integers/linear";
import type { IntegerPolynomials } from "../../simplify/integers/polynomials";
import type { Point } from "./constraint";

/** Two monomials whose product is the given one. A square is its root twice, which shows its sign. */
export function halves(integers: IntegerPolynomials, monomial: number): [number, number] {
  const factors = integers.factors[monomial];
  const isSquare = factors.every((factor, i) => factor === factors[i ^ 1]);
  if (isSquare) {
    const root = integers.monomial(factors.filter((_, i) => i % 2 === 0));
    return [root, root];
  }
  const odd = factors.findLastIndex((x) => factors.filter((y) => x === y).length % 2 === 1);
  return [integers.monomial(factors.toSpliced(odd, 1)), integers.monomial([factors[odd]])];
}

/** The products in some sums, with those that they are made of. Parts come before wholes. */
export function productsIn(integers: IntegerPolynomials, sums: readonly Linear[]): number[] {
  const found = new Set<number>();
  for (const sum of sums) for (const x of sum.variables) if (integers.isProduct(x)) found.add(x);
  for (const monomial of found) {
    for (const half of halves(integers, monomial)) if (integers.isProduct(half)) found.add(half);
  }
  return [...found].sort((x, y) => integers.factors[x].length - integers.factors[y].length);
}

/** The variables of which a monomial is the product, with repeats. */
export function variablesOf(integers: IntegerPolynomials, monomial: number): number[] {
  if (!integers.isProduct(monomial)) return [monomial];
  return integers.factors[monomial].map((unknown) => integers.monomial([unknown]));
}

/** The point at which each product really is the product of its factors. */
export function exact(integers: IntegerPolynomials, point: Point): Point {
  return (monomial) =>
    integers.isProduct(monomial)
      ? variablesOf(integers, monomial).reduce((value, x) => value * point(x), 1n)
      : point(monomial);
}

/** The monomials of a sum that have a variable, each divided by it; nothing if there are none. */
export function cofactor(
  integers: IntegerPolynomials,
  sum: Linear,
  variable: number,
): Linear | undefined {
  const [unknown] = integers.factors[variable];
  const alone = sum.coefficient(variable);
  let parts: Map<number, bigint> | undefined;
  sum.variables.forEach((monomial, i) => {
    const factors = integers.factors[monomial];
    if (factors.length === 1 || !factors.includes(unknown)) return;
    const rest = integers.monomial(factors.toSpliced(factors.indexOf(unknown), 1));
    (parts ??= new Map()).set(rest, sum.coefficients[i]);
  });
  if (parts) return Linear.from(parts, alone);
  return alone === 0n ? undefined : Linear.constant(alone);
}
