import { run, type Task } from "../support/task";
import type { Term } from "./terms";

/** The non-zero coefficients. A monomial is the ids of its unknowns, sorted, each after a space. */
export type Polynomial = ReadonlyMap<string, bigint>;

/** The sum of the monomials, with coefficients reduced modulo 2^m. */
function sum(m: number, ...parts: Iterable<readonly [string, bigint]>[]): Polynomial {
  const total = new Map<string, bigint>();
  for (const part of parts) {
    for (const [monomial, coefficient] of part) {
      const reduced = BigInt.asUintN(m, (total.get(monomial) ?? 0n) + coefficient);
      if (reduced === 0n) total.delete(monomial);
      else total.set(monomial, reduced);
    }
  }
  return total;
}

function* product(p: Polynomial, q: Polynomial): Generator<[string, bigint]> {
  for (const [x, a] of p) {
    for (const [y, b] of q) yield [x && y ? (x + y).split(" ").sort().join(" ") : x + y, a * b];
  }
}

function constant(value: bigint): Polynomial {
  return new Map([["", value]]);
}

/** `P(a, w)` less `P(b, w)`, for terms of width w, as the specification defines P. */
export function difference(a: Term, b: Term, unknowns: ReadonlySet<Term>): Polynomial {
  const known = new Map<string, Polynomial>();

  function* of(term: Term, m: number): Task<Polynomial> {
    const key = `${term.id} ${m}`;
    const polynomial = m <= 0 ? sum(0) : (known.get(key) ?? (yield expand(term, m)));
    known.set(key, polynomial);
    return polynomial;
  }

  function* expand(term: Term, m: number): Task<Polynomial> {
    const op = unknowns.has(term) ? "unknown" : term.op;
    const [x, y] = term.args;
    const { width } = term.sort;
    if (op === "constant") return sum(m, constant(term.label as bigint));
    if (op === "not") {
      return sum(m, constant((1n << BigInt(width)) - 1n), product(constant(-1n), yield of(x, m)));
    }
    if (op === "concat") {
      const n = y.sort.width;
      return sum(m, product(constant(1n << BigInt(n)), yield of(x, m - n)), yield of(y, m));
    }
    // A narrower term has wrapped around at a power of two that matters modulo 2^m.
    if (width >= m) {
      if (op === "bvadd") return sum(m, yield of(x, m), yield of(y, m));
      if (op === "bvmul") return sum(m, product(yield of(x, m), yield of(y, m)));
      if (op === "extract" && term.numbers[1] === 0) return yield of(x, m);
    }
    return new Map([[` ${term.id}`, 1n]]);
  }

  const { width } = a.sort;
  return sum(width, run(of(a, width)), product(constant(-1n), run(of(b, width))));
}
