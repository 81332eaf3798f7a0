// Polynomials with integer coefficients, in a normal form: two are equal exactly when their
// difference has no monomial left. This file knows nothing of terms, and any modulus is the caller's.
//
// Working out a polynomial for each partial sum of x1 + ... + xn would take n^2 steps. So a sum is
// first only written down, as a `Sum` that points to its parts, and is added up when it is needed.
// No sum or polynomial changes once it has been made.
import { borrow, spend } from "../support/limits";

/** A product of unknowns, as in `3^2 7^1`: their numbers, ascending, with their exponents. */
export type Monomial = string;

/** The coefficients that are not zero. */
export type Polynomial = ReadonlyMap<Monomial, bigint>;

/** Where coefficients live. */
export interface Ring {
  /** The one representative of a coefficient's class. For the integers, the coefficient itself. */
  reduce(coefficient: bigint): bigint;
  /** About how many bytes a reduced coefficient takes. Only the limits depend on this. */
  bytes(coefficient: bigint): number;
}

/** A polynomial plus multiples of earlier sums. */
export interface Sum {
  /** Sums are numbered as they are made, so a sum's number is above those of its parts. */
  readonly number: number;
  readonly own: Polynomial;
  readonly parts: readonly Multiple[];
}

export type Multiple = readonly [factor: bigint, sum: Sum];

type Power = readonly [unknown: number, exponent: bigint];

/** The empty product. */
export const ONE: Monomial = "";
const ZERO: Polynomial = new Map();
const BYTES_PER_ENTRY = 100;

export function powersOf(monomial: Monomial): Power[] {
  if (monomial === ONE) return [];
  return monomial.split(" ").map((power) => {
    const [unknown, exponent] = power.split("^");
    return [Number(unknown), BigInt(exponent)];
  });
}

/** Merges two ascending lists of powers, and adds the exponents of an unknown that is in both. */
function multiplyPowers(left: Power[], right: Power[]): Monomial {
  const merged: string[] = [];
  let [i, j] = [0, 0];
  while (i < left.length || j < right.length) {
    const unknown = Math.min(left[i]?.[0] ?? Infinity, right[j]?.[0] ?? Infinity);
    let exponent = 0n;
    if (left[i]?.[0] === unknown) exponent += left[i++][1];
    if (right[j]?.[0] === unknown) exponent += right[j++][1];
    merged.push(`${unknown}^${exponent}`);
  }
  return merged.join(" ");
}

/** Adds a multiple of a monomial to a polynomial that is being built. */
function addTo(total: Map<Monomial, bigint>, monomial: Monomial, amount: bigint, ring: Ring): void {
  const earlier = total.get(monomial);
  const coefficient = ring.reduce((earlier ?? 0n) + amount);
  const bytes = BYTES_PER_ENTRY + monomial.length + ring.bytes(coefficient);
  spend(8 * bytes);
  if (earlier === undefined) borrow(bytes);
  if (coefficient === 0n) total.delete(monomial);
  else total.set(monomial, coefficient);
}

function multiply(p: Polynomial, q: Polynomial, ring: Ring): Polynomial {
  const product = new Map<Monomial, bigint>();
  const right = Array.from(q, ([monomial, coefficient]) => {
    borrow(BYTES_PER_ENTRY + 16 * monomial.length);
    return { powers: powersOf(monomial), coefficient };
  });
  for (const [monomial, a] of p) {
    spend(BYTES_PER_ENTRY + 16 * monomial.length);
    const left = powersOf(monomial);
    for (const { powers, coefficient: b } of right) {
      addTo(product, multiplyPowers(left, powers), a * b, ring);
    }
  }
  return product;
}

/** Makes sums, and adds them up. */
export class Sums {
  private count = 0;
  /** For a sum that has been added up, an equal one without parts, which saves doing it again. */
  private readonly addedUp = new Map<Sum, Sum>();

  constant(value: bigint): Sum {
    return this.make(new Map([[ONE, value]]), []);
  }

  unknown(number: number): Sum {
    return this.make(new Map([[`${number}^1`, 1n]]), []);
  }

  combination(...parts: Multiple[]): Sum {
    return this.make(ZERO, parts);
  }

  product(x: Sum, y: Sum, ring: Ring): Sum {
    const p = this.total(x, ring);
    const q = this.total(y, ring);
    return this.make(multiply(p, q, ring), []);
  }

  /**
   * The polynomial of a sum. The weight of a part is how many times the root contains it, over all
   * paths. Going from later sums to earlier ones, each weight is complete before it is used.
   *
   * The result is remembered, so the caller must need this sum in no finer ring afterwards.
   */
  total(root: Sum, ring: Ring): Polynomial {
    const total = new Map<Monomial, bigint>();
    const weights = new Map([[root, 1n]]);
    for (const sum of this.latestFirst(root)) {
      const weight = ring.reduce(weights.get(sum)!);
      const { own, parts } = this.addedUp.get(sum) ?? sum;
      spend(8 * ring.bytes(weight));
      for (const [monomial, coefficient] of own) addTo(total, monomial, weight * coefficient, ring);
      for (const [factor, part] of parts) {
        weights.set(part, (weights.get(part) ?? 0n) + weight * factor);
      }
      weights.delete(sum);
    }
    this.addedUp.set(root, this.make(total, []));
    return total;
  }

  /** The root and all the sums that it is made of. */
  private latestFirst(root: Sum): Sum[] {
    const reached = new Set([root]);
    // A loop over a set also visits what is added on the way.
    for (const sum of reached) {
      spend(BYTES_PER_ENTRY);
      for (const [, part] of (this.addedUp.get(sum) ?? sum).parts) reached.add(part);
    }
    return [...reached].sort((x, y) => y.number - x.number);
  }

  private make(own: Polynomial, parts: readonly Multiple[]): Sum {
    borrow(2 * BYTES_PER_ENTRY);
    return { number: this.count++, own, parts };
  }
}
