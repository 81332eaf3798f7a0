/**
 * Instances made of terms that the problem already has. The dual solver looks for a counterexample
 * in which each variable has the value of one of them (after Ge and de Moura, 2009). Unlike
 * matching this serves for variables that are arrays, and for bodies that have quantifiers.
 */
import { type Block, openTerms } from "../../simplify/quantifiers/blocks";
import type { Evaluator } from "../../term/evaluator";
import { Op } from "../../term/operators";
import { BOOL, isDeclared, type Sort } from "../../term/sorts";
import type { Term, Terms } from "../../term/terms";
import { replace, subterms } from "../../term/walk";
import { zeroFor } from "../model";
import type { Prover } from "./prover";
import { attempt, type Ground } from "./situation";

const SELECTOR_BITS = 5;
const MAX_OPTIONS = 2 ** SELECTOR_BITS;

/** Terms by their values in a model. */
type Options = Map<Term, Term>;

export class Selection {
  private readonly terms: Terms;
  /** For each variable, the symbol that says which of its options it takes. */
  private readonly selectors = new Map<Term, Term>();
  /** What the body reads and overwrites. A word among them needs no variable, an array only words. */
  private readonly cells: { cell: Term; isOpen: boolean }[] = [];

  constructor(
    private readonly prover: Prover,
    private readonly block: Block,
  ) {
    const terms = (this.terms = prover.blocks.rewriter.terms);
    const parts = subterms(terms, [block.body]);
    if (!parts.some((term) => terms.isArray(term) || isDeclared(terms.sort(term)))) return;
    for (const variable of block.variables.filter((x) => terms.sort(x) !== BOOL)) {
      this.selectors.set(variable, terms.symbol(SELECTOR_BITS as Sort));
    }
    const arrays = block.variables.filter((variable) => terms.isArray(variable));
    const barred = openTerms(terms, { ...block, variables: arrays });
    const open = openTerms(terms, block);
    for (const term of parts) {
      const op = terms.op(term);
      if ((op !== Op.Store && op !== Op.Select) || terms.loose(term) > 0) continue;
      const [array, index] = terms.operands(term);
      if (barred.has(array) || barred.has(index) || prover.blocks.isQuantified(term)) continue;
      const cell = terms.make(Op.Select, array, index);
      const isOpen = open.has(array) || open.has(index);
      if (!isOpen || terms.isArray(cell)) this.cells.push({ cell, isOpen });
    }
  }

  /** A term for each variable, with which the body is false. Failing that, words may be values. */
  *solve({ evaluator, terms: known }: Ground): Generator<void, Map<Term, Term> | undefined> {
    const { terms } = this;
    const all = [...this.selectors.keys()];
    const options = all.length > 0 ? this.options(evaluator, known()) : new Map<Sort, Options>();
    const limited = all.filter((variable) => options.get(terms.sort(variable))!.size > 0);
    if (limited.length === 0) return undefined;
    const chosen = yield* this.select(evaluator, limited, options);
    const arrays = limited.filter((variable) => terms.isArray(variable));
    if (chosen || arrays.length === 0 || arrays.length === limited.length) return chosen;
    return yield* this.select(evaluator, arrays, options);
  }

  /** For the sort of each variable, the first terms with distinct values. */
  private options(evaluator: Evaluator, known: readonly Term[]): Map<Sort, Options> {
    const { terms, prover, block } = this;
    const sorts = [...this.selectors.keys()].map((variable) => terms.sort(variable));
    const bySort = new Map(sorts.map((sort): [Sort, Options] => [sort, new Map()]));
    const offer = (term: Term, valueOf: () => Term): void => {
      const options = bySort.get(terms.sort(term));
      const value = options && options.size < MAX_OPTIONS ? attempt(valueOf) : undefined;
      if (value && !options!.has(value)) options!.set(value, term);
    };
    for (const { cell, isOpen } of this.cells) {
      offer(cell, () =>
        isOpen ? prover.ground(cell, evaluator, block.variables) : evaluator.valueTerm(cell),
      );
    }
    for (const term of known) offer(term, () => evaluator.valueTerm(term));
    return bySort;
  }

  private *select(
    evaluator: Evaluator,
    limited: readonly Term[],
    options: ReadonlyMap<Sort, Options>,
  ): Generator<void, Map<Term, Term> | undefined> {
    const { terms, prover, block, selectors } = this;
    const imageOf = (variable: Term): Term =>
      [...options.get(terms.sort(variable))!.keys()].reduceRight((others, value, i) => {
        const number = terms.constant(SELECTOR_BITS, BigInt(i));
        return terms.make(Op.Ite, terms.equal(selectors.get(variable)!, number), value, others);
      });
    let query = prover.query(block, evaluator);
    // The options of arrays may mention the other variables.
    for (const isArray of [true, false]) {
      const variables = limited.filter((variable) => terms.isArray(variable) === isArray);
      query = replace(terms, query, new Map(variables.map((x) => [x, imageOf(x)])));
    }
    const { counterexample } = yield* prover.decide(query);
    if (!counterexample) return undefined;
    const valueOf = (symbol: Term): Term => counterexample.get(symbol) ?? zeroFor(terms, symbol);
    const chosen = new Map(block.variables.map((variable) => [variable, valueOf(variable)]));
    for (const variable of limited) {
      const own = [...options.get(terms.sort(variable))!.values()];
      const number = Number(terms.value(valueOf(selectors.get(variable)!)));
      chosen.set(variable, own[Math.min(number, own.length - 1)]);
    }
    return chosen;
  }
}
