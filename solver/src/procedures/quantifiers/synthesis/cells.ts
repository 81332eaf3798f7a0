/**
 * The finite tables that a candidate gives to arrays and functions, and ways to make a whole function
 * of one. Synthesis looks for a term that explains the cells, and writes the exceptions over it.
 */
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
  definitions: ReadonlyMap<Term, Term>,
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
      } else if (definitions.has(term)) term = definitions.get(term)!;
      else break;
    }
    if (terms.op(term) !== Op.Symbol || !terms.isArray(term)) continue;
    if (!tables.has(term)) tables.set(term, new Map());
    tables.get(term)!.set(indices.join(), { indices, value: evaluator.valueTerm(read) });
  }
  return tables;
}

/**
 * A function of one index that keeps each cell's value up to the next cell. It is the model of the
 * array property fragment (Bradley, Manna and Sipma, 2006): a sorted table gives a sorted array.
 */
export function staircase(terms: Terms, index: Term, cells: readonly Cell[]): Term {
  const place = ({ indices }: Cell): bigint => terms.value(indices[0]);
  const sorted = cells.toSorted((a, b) => Number(place(a) - place(b)));
  return sorted.reduce((below, { indices, value }, i) => {
    if (i === 0 || value === sorted[i - 1].value) return below;
    const isBelow = terms.isInteger(index)
      ? terms.not(terms.make(Op.AtMost, indices[0], index))
      : terms.make(Op.Ult, index, indices[0]);
    return terms.make(Op.Ite, isBelow, below, value);
  }, sorted[0].value);
}

/** The array with the cells written into it. */
export function withCells(terms: Terms, base: Term, cells: readonly Cell[]): Term {
  const write = (array: Term, [index, ...rest]: readonly Term[], value: Term): Term => {
    const row = rest.length > 0 ? write(terms.make(Op.Select, array, index), rest, value) : value;
    return terms.make(Op.Store, array, index, row);
  };
  return cells.reduce((array, { indices, value }) => write(array, indices, value), base);
}
