import { Random } from "../src/term/random";
import { Evaluator } from "../src/term/evaluator";
import { symbolsOf } from "../src/term/walk";

export const SMALL_WIDTHS = [1, 2, 3, 4];
export const LARGE_WIDTHS = [31, 32, 33, 63, 64, 65, 256];

/** A value of the kind at which arithmetic goes wrong: an extreme, a power, a short one, or any. */
export function trickyValue(random: Random, width: number) {
  const power = 1n << BigInt(random.below(width));
  const choices = [0n, 1n, -1n, power, -power, power - 1n, 1n << BigInt(width - 1), random.bits(3)];
  return BigInt.asUintN(width, random.below(3) === 0 ? random.bits(width) : random.pick(choices));
}

/** Evaluators for every assignment to the symbols under the roots, or for a sample if they are many. */
export function* evaluators(terms, roots, random: Random, exhaustiveBits = 8, samples = 24) {
  const symbols = symbolsOf(terms, roots);
  const bits = symbols.reduce((sum, symbol) => sum + terms.width(symbol), 0);
  for (let i = 0; i < (bits <= exhaustiveBits ? 2 ** bits : samples); i++) {
    let rest = BigInt(i);
    const values = new Map();
    for (const symbol of symbols) {
      const width = terms.width(symbol);
      values.set(
        symbol,
        terms.constant(width, bits <= exhaustiveBits ? rest : trickyValue(random, width)),
      );
      rest >>= BigInt(width);
    }
    yield new Evaluator(terms, (symbol) => values.get(symbol));
  }
}
