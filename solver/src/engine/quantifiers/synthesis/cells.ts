import type { Evaluator } from "../../../term/evaluator";
import { Op } from "../../../term/operators";
import type { Term, Terms } from "../../../term/terms";
import { readsOf } from "../matching";

export interface Cell {
  /** Constants, outermost first. */
  readonly indices: readonly Term[];
  readonly value: Term;
}

/** For each array symbol, the cells that the formulas read in a model, by their indices. */
export function cellsOf(
  terms: Terms,
  formulas: readonly Term[],
  evaluator: Evaluator,
): Map<Term, Map<string, Cell>> {
  const tables = new Map<Term, Map<string, Cell>>();
  for (const read of readsOf(terms, formulas)) {
    const indices: Term[] = [];
    let term = read;
    while (term === read || terms.isArray(term)) {
      const op = terms.op(term);
      const [first, second, third] = terms.operands(term);
      if (op === Op.Select) {
        indices.unshift(evaluator.valueTerm(second));
        term = first;
      } else if (op === Op.Ite) {
        term = evaluator.bits(first) === 1n ? second : third;
      } else if (op === Op.Store) {
        const isHit = evaluator.valueTerm(second) === indices[0];
        if (isHit) indices.shift();
        term = isHit ? third : first;
      } else break;
    }
    if (terms.op(term) !== Op.Symbol || !terms.isArray(term)) continue;
    if (!tables.has(term)) tables.set(term, new Map());
    tables.get(term)!.set(indices.join(), { indices, value: evaluator.valueTerm(read) });
  }
  return tables;
}

/** The array with the cells written into it. */
export function withCells(terms: Terms, base: Term, cells: readonly Cell[]): Term {
  const write = (array: Term, [index, ...rest]: readonly Term[], value: Term): Term => {
    const row = rest.length > 0 ? write(terms.make(Op.Select, array, index), rest, value) : value;
    return terms.make(Op.Store, array, index, row);
  };
  return cells.reduce((array, { indices, value }) => write(array, indices, value), base);
}
