/**
 * Score-based local search (Fröhlich, Biere, Wintersteiger and Hamadi, 2015): a move tries small
 * changes to the symbols of a false formula, and keeps the one that brings all closest to true.
 */
import { bitLength, popCount } from "../../term/arithmetic";
import { Op } from "../../term/operators";
import { topBit } from "../../term/patterns";
import type { Random } from "../../term/random";
import type { Term } from "../../term/terms";
import { symbolsOf } from "../../term/walk";
import type { Assignment } from "./assignment";

/** The changes that one move tries. */
const TRIES = 64;
/** A false atom scores at most this, a true one 1. */
const NEAR = 0.5;
/** Below this depth a connective counts as an atom. */
const MAX_DEPTH = 8;

/** How near a formula is to the `wanted` truth value, from 0 to 1. */
function nearness(assignment: Assignment, term: Term, wanted: boolean, depth: number): number {
  const { terms } = assignment;
  assignment.steps++;
  if ((assignment.value(term) === 1n) === wanted) return 1;
  const op = terms.op(term);
  const [a, b] = terms.operands(term);
  if (op === Op.Not && depth < MAX_DEPTH) return nearness(assignment, a, !wanted, depth + 1);
  if (op === Op.And && depth < MAX_DEPTH) {
    const [x, y] = [a, b].map((operand) => nearness(assignment, operand, wanted, depth + 1));
    return wanted ? (x + y) / 2 : Math.max(x, y);
  }
  if (op !== Op.Ult && op !== Op.Slt && !(op === Op.Equal && wanted)) return 0;
  const width = terms.width(a);
  const [x, y] = [a, b].map(
    (side) => assignment.value(side) ^ (op === Op.Slt ? topBit(width) : 0n),
  );
  const gap = op === Op.Equal ? popCount(x ^ y) : bitLength(x > y ? x - y : y - x);
  return NEAR * (1 - gap / (width + 1));
}

export function score(assignment: Assignment, random: Random): (broken: Term) => void {
  const { terms } = assignment;
  const supports = new Map<Term, Term[]>();
  /** Formulas that stay false in local minima come to count for more. */
  const weights = new Map<Term, number>();

  const loss = (): number => {
    let total = 0;
    for (const formula of assignment.broken) {
      total += (weights.get(formula) ?? 1) * (1 - nearness(assignment, formula, true, 0));
    }
    return total;
  };

  const neighbour = (symbol: Term): bigint => {
    const [value, width] = [assignment.value(symbol), terms.width(symbol)];
    const choice = random.below(width + 3);
    if (choice < width) return value ^ (1n << BigInt(choice));
    return BigInt.asUintN(width, [value + 1n, value - 1n, ~value][choice - width]);
  };

  return (broken) => {
    if (!supports.has(broken)) supports.set(broken, symbolsOf(terms, [broken]));
    const symbols = supports.get(broken)!;
    assignment.steps++;
    if (symbols.length === 0) return;
    let least = loss();
    let best: [Term, bigint] | undefined;
    for (let i = 0; i < TRIES && least > 0; i++) {
      const symbol = random.pick(symbols);
      const [before, value] = [assignment.value(symbol), neighbour(symbol)];
      assignment.assign(symbol, value);
      const after = loss();
      if (after < least) [least, best] = [after, [symbol, value]];
      assignment.assign(symbol, before);
    }
    if (best) return assignment.assign(...best);
    weights.set(broken, (weights.get(broken) ?? 1) + 1);
    const symbol = random.pick(symbols);
    const restarts = random.below(16) === 0;
    assignment.assign(symbol, restarts ? random.bits(terms.width(symbol)) : neighbour(symbol));
  };
}
