/**
 * Arrays and functions over integers, inside a box. Each `Int` in their sorts becomes a signed vector of
 * one width, which leaves them to the procedure for arrays. A model's table is read back cell by cell.
 */
import { Op } from "../../term/operators";
import { bitVector, INT, isArray, type Sort } from "../../term/sorts";
import type { Term, Terms } from "../../term/terms";
import type { Value } from "../../term/values";
import { capacity } from "./images";

export class Tables {
  /** The array that stands for each of the problem's. */
  readonly symbols = new Map<Term, Term>();
  /** The least and the greatest integer that an index or an element can be. */
  readonly limits: readonly bigint[];

  constructor(
    private readonly terms: Terms,
    readonly width: number,
  ) {
    this.limits = capacity(width, true);
  }

  /** The term on operands that have been translated. */
  rebuild(term: Term, [a, b, c]: readonly Term[]): Term {
    const { terms } = this;
    const sort = this.sort(terms.sort(term));
    if (terms.op(term) === Op.Lambda) return terms.lambda(terms.sorts.index(sort), a);
    if (terms.op(term) !== Op.Symbol) return terms.rebuild(term, a, b, c);
    const symbol = terms.symbol(sort);
    this.symbols.set(term, symbol);
    return symbol;
  }

  /** The value of one of the problem's sorts that a translated value stands for. */
  value(sort: Sort, value: Value): Value {
    if (typeof value === "bigint") return sort === INT ? BigInt.asIntN(this.width, value) : value;
    if ("variant" in value) return value;
    const { sorts } = this.terms;
    const [index, element] = [sorts.index(sort), sorts.element(sort)];
    return {
      cells: value.cells.map(([at, cell]) => [this.value(index, at), this.value(element, cell)]),
      otherwise: this.value(element, value.otherwise),
    };
  }

  private sort(sort: Sort): Sort {
    const { sorts } = this.terms;
    if (!isArray(sort)) return sort === INT ? bitVector(this.width) : sort;
    return sorts.array(this.sort(sorts.index(sort)), this.sort(sorts.element(sort)));
  }
}
