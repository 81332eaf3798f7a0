/**
 * Case distinctions by remainder. That `x * (x + 1)` is even follows from no inequality, so splitting
 * x by size would go on for ever. Once x's remainder is fixed, elimination writes x as a multiple of
 * the modulus plus a constant, and the common divisor of the result decides.
 */
import type { Tools } from "../../simplify/rule";
import { leastCommonMultiple } from "../../term/integers";
import { Op } from "../../term/operators";
import type { Term } from "../../term/terms";
import type { Constraint } from "./constraint";
import { variablesOf } from "./monomials";

/** Remainders are tried once a factor has this many splits by size. */
const PATIENCE = 6;
/** The most combinations of remainders. */
const MAX_CASES = 1000;
/** For an equation that names no modulus. It serves squares and cubes. */
const DEFAULT_MODULUS = 6n;

export class Residues {
  private readonly done = new Set<number>();

  constructor(private readonly tools: Tools) {}

  /** Atoms that fix the remainders of the factors, each with its variable, if their time has come. */
  splits(
    constraints: readonly Constraint[],
    bySize: ReadonlyMap<number, ReadonlySet<Term>>,
  ): [variable: number, atom: Term][] {
    const { terms, integers } = this.tools;
    const equations = constraints.filter(
      ({ sum, isEquation }) => isEquation && integers.degree(sum) > 1,
    );
    const monomials = equations.flatMap(({ sum }) => sum.variables);
    const products = monomials.filter((monomial) => integers.isProduct(monomial));
    const factors = [...new Set(products.flatMap((monomial) => variablesOf(integers, monomial)))];
    const unknownOf = (x: number): Term => integers.factors[x][0];
    if (factors.some((x) => this.done.has(x) || terms.op(unknownOf(x)) !== Op.Symbol)) return [];
    const splits = constraints
      .flatMap(({ sum }) => sum.variables)
      .map((x) => bySize.get(x)?.size ?? 0);
    if (!splits.some((count) => count >= PATIENCE)) return [];

    const divisors = monomials
      .map(unknownOf)
      .filter((term) => terms.op(term) === Op.Div && terms.isNumeral(terms.operand(term, 1)))
      .map((term) => terms.value(terms.operand(term, 1)));
    const modulus = divisors.length > 0 ? divisors.reduce(leastCommonMultiple) : DEFAULT_MODULUS;
    if (modulus < 2n || Number(modulus) ** factors.length > MAX_CASES) return [];
    return factors.flatMap((x) => {
      this.done.add(x);
      const remainder = terms.make(Op.Mod, unknownOf(x), terms.integer(modulus));
      return Array.from({ length: Number(modulus) - 1 }, (_, bound): [number, Term] => [
        x,
        terms.make(Op.AtMost, remainder, terms.integer(BigInt(bound))),
      ]);
    });
  }
}
