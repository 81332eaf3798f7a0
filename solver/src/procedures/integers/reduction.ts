/**
 * Lattice basis reduction (Lenstra, Lenstra and Lovász, 1982), in the manner of Schnorr and Euchner:
 * the basis is exact, and its orthogonalisation is in floating point. Rounding errors can only make
 * the result less reduced, never wrong.
 */
import type { Effort } from "../effort";

/** Lovász's constant: how much shorter a swap must make a vector. */
const GAIN = 0.9;
/** Rounding errors could make the loop go round for ever, so it has this many turns a pair of vectors. */
const TURNS_A_PAIR = 60;
/** After subtracting a multiple as large as this, the floating-point coefficients are worthless. */
const IMPRECISE = 2 ** 20;

/** `factor` times the column `source` was subtracted from the column `target`. */
export interface Step {
  readonly target: number;
  readonly source: number;
  readonly factor: bigint;
}

function dot(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

/**
 * Reduces the columns in place, for the norm in which entry i counts `weights[i]` times. Gives the
 * steps that it took, and the columns' positions from the shortest orthogonal part to the longest.
 */
export function reduceBasis(
  columns: bigint[][],
  weights: readonly number[],
  effort: Effort,
): { order: number[]; steps: Step[] } {
  const order = [...columns.keys()];
  const steps: Step[] = [];
  const orthogonal: Float64Array[] = [];
  const norms: number[] = [];

  /** Makes the vector at k orthogonal to those before it. Gives its coefficient on the last one. */
  function shorten(k: number): number {
    const target = order[k];
    for (let attempts = 0; ; attempts++) {
      const vector = Float64Array.from(columns[target], (entry, i) => Number(entry) * weights[i]);
      let [isStale, last] = [false, 0];
      for (let j = k - 1; j >= 0 && !isStale; j--) {
        const share = norms[j] > 0 ? dot(vector, orthogonal[j]) / norms[j] : 0;
        const whole = Math.abs(share) > 0.51 && attempts < 40 ? Math.round(share) : 0;
        if (whole !== 0 && Number.isFinite(whole)) {
          subtract(target, order[j], BigInt(whole));
          const source = columns[order[j]];
          for (let i = 0; i < vector.length; i++)
            vector[i] -= whole * Number(source[i]) * weights[i];
          isStale = Math.abs(whole) > IMPRECISE;
        }
        if (j === k - 1) last = share - whole;
        for (let i = 0; i < vector.length; i++) vector[i] -= (share - whole) * orthogonal[j][i];
      }
      effort.spend(1 + ((k * vector.length) >> 2));
      if (isStale) continue;
      orthogonal[k] = vector;
      norms[k] = dot(vector, vector);
      return last;
    }
  }

  function subtract(target: number, source: number, factor: bigint): void {
    const [to, from] = [columns[target], columns[source]];
    for (let i = 0; i < to.length; i++) if (from[i] !== 0n) to[i] -= factor * from[i];
    steps.push({ target, source, factor });
    effort.spend(2 * to.length);
  }

  let turns = TURNS_A_PAIR * columns.length ** 2;
  for (let k = 0; k < columns.length && turns > 0; turns--) {
    const share = shorten(k);
    if (k > 0 && norms[k] < (GAIN - share * share) * norms[k - 1]) {
      [order[k - 1], order[k]] = [order[k], order[k - 1]];
      k--;
    } else k++;
  }
  return { order, steps };
}
