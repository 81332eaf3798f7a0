/**
 * Declared sorts for the formats that lack them. Each is written as 32 bits, which is more values than
 * a problem has terms. That keeps the answer unless the problem can tell how many values there are,
 * which takes a quantifier, a lambda or a constant array. A problem that may do so is refused.
 */
import type { Problem } from "../../formats/commands";
import { expanded, Unrepresentable } from "../../formats/export/prepare";
import { Op } from "../../term/operators";
import { bitVector, isArray, isDeclared, type Sort } from "../../term/sorts";
import type { Term, Terms } from "../../term/terms";
import { declaredSortsOf } from "../../term/universe";
import { subterms } from "../../term/walk";

const WORD = bitVector(32);

export function withWordsForSorts(terms: Terms, problem: Problem): Problem {
  const { sorts } = terms;
  const symbols = problem.symbols.map(({ term }) => term);
  if (declaredSortsOf(terms, problem.assertions.concat(symbols)).length === 0) return problem;

  function asWords(sort: Sort): Sort {
    if (isArray(sort)) return sorts.array(asWords(sorts.index(sort)), asWords(sorts.element(sort)));
    return isDeclared(sort) ? WORD : sort;
  }

  const copies = new Map<Term, Term>();
  function copy(term: Term): Term {
    const op = terms.op(term);
    const sort = terms.sort(term);
    const ranges = op === Op.Lambda && asWords(sorts.index(sort)) !== sorts.index(sort);
    if (ranges || (terms.loose(term) > 0 && asWords(sort) !== sort)) {
      throw new Unrepresentable("it has no declared sorts, and the size of one matters");
    }
    if (op === Op.Symbol && asWords(sort) !== sort) {
      return terms.symbol(asWords(sort), terms.name(term));
    }
    const [a, b, c] = terms.operands(term).map((operand) => copies.get(operand)!);
    return a === undefined ? term : terms.rebuild(term, a, b, c);
  }

  const assertions = withoutCalls(terms, problem.assertions);
  for (const term of subterms(terms, assertions.concat(symbols))) copies.set(term, copy(term));
  return {
    assertions: assertions.map((formula) => copies.get(formula)!),
    symbols: problem.symbols.map((symbol) => ({ ...symbol, term: copies.get(symbol.term)! })),
  };
}

/** A macro over a declared sort is a lambda, but its calls say nothing of the sort's size. */
function withoutCalls(terms: Terms, formulas: readonly Term[]): readonly Term[] {
  for (let before = formulas; ;) {
    const after = expanded(terms, before);
    if (after.every((formula, i) => formula === before[i])) return after;
    before = after;
  }
}
