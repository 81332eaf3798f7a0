import { run, type Task } from "../support/task";
import type { Term } from "./terms";

/** The non-zero coefficients. A monomial is the ids of its unknowns, sorted, each after a space. */
export type Polynomial = ReadonlyMap<string, bigint>;

type Monomials = Iterable<readonly [monomial: string, coefficient: bigint]>;

/** Some monomials plus multiples of other sums. Adding up each of these would be quadratic. */
interface Sum {
  /** Above the rank of each part. */
  readonly rank: number;
  own: Monomials;
  parts: [part: Sum, factor: bigint][];
}

function* product(p: Polynomial, q: Polynomial): Monomials {
  for (const [x, a] of p) {
    for (const [y, b] of q) yield [x && y ? (x + y).split(" ").sort().join(" ") : x + y, a * b];
  }
}

/** Adds up a sum modulo 2^m. Each part is visited once, after all that give it a weight. */
function flatten(root: Sum, m: number): Polynomial {
  const weights = new Map<Sum, bigint>().set(root, 1n);
  for (const { parts } of weights.keys()) for (const [part] of parts) weights.set(part, 0n);
  const total = new Map<string, bigint>();
  for (const sum of [...weights.keys()].sort((x, y) => y.rank - x.rank)) {
    const weight = BigInt.asUintN(m, weights.get(sum)!);
    for (const [part, factor] of sum.parts) weights.set(part, weights.get(part)! + weight * factor);
    for (const [monomial, coefficient] of sum.own) {
      const reduced = BigInt.asUintN(m, (total.get(monomial) ?? 0n) + weight * coefficient);
      if (reduced === 0n) total.delete(monomial);
      else total.set(monomial, reduced);
    }
  }
  root.parts = [];
  return (root.own = total);
}

/** `P(a, w)` less `P(b, w)`, for terms of width w, as the specification defines P. */
export function difference(a: Term, b: Term, unknowns: ReadonlySet<Term>): Polynomial {
  const known = new Map<string, Sum>();
  const opOf = (term: Term): string => (unknowns.has(term) ? "unknown" : term.op);

  function* of(term: Term, m: number): Task<Sum> {
    const key = `${term.id} ${m}`;
    const sum = known.get(key) ?? (yield expand(term, m));
    known.set(key, sum);
    return sum;
  }

  function* expand(term: Term, m: number): Task<Sum> {
    const op = opOf(term);
    const [x, y] = term.args;
    const [rank, width] = [term.id, term.sort.width];
    const sum = (c: bigint, ...parts: Sum["parts"]): Sum => ({ rank, own: [["", c]], parts });
    if (m <= 0) return sum(0n);
    if (op === "constant") return sum(term.label as bigint);
    if (op === "not") return sum((1n << BigInt(width)) - 1n, [yield of(x, m), -1n]);
    if (op === "concat") {
      const n = y.sort.width;
      return sum(0n, [yield of(x, m - n), 1n << BigInt(n)], [yield of(y, m), 1n]);
    }
    // A narrower term has wrapped around at a power of two that matters modulo 2^m.
    if (width >= m && op === "extract" && term.numbers[1] === 0) return yield of(x, m);
    if (width >= m && op === "bvadd") return sum(0n, [yield of(x, m), 1n], [yield of(y, m), 1n]);
    if (width < m || op !== "bvmul") return { rank, own: [[` ${term.id}`, 1n]], parts: [] };
    if (opOf(x) === "constant") return sum(0n, [yield of(y, m), x.label as bigint]);
    if (opOf(y) === "constant") return sum(0n, [yield of(x, m), y.label as bigint]);
    const [p, q] = [flatten(yield of(x, m), m), flatten(yield of(y, m), m)];
    return { rank, own: flatten({ rank, own: product(p, q), parts: [] }, m), parts: [] };
  }

  const { width } = a.sort;
  const parts = [a, b].map((side, i): [Sum, bigint] => [run(of(side, width)), i ? -1n : 1n]);
  return flatten({ rank: Infinity, own: [], parts }, width);
}
