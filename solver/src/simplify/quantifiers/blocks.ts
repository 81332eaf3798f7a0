/**
 * Bound variables are de Bruijn indices, but the rest of the solver works on closed terms. So a run
 * of quantifiers, called a block, is opened: each variable becomes a new symbol, and the body is an
 * ordinary formula that can be rewritten, evaluated and solved. Instances and Skolemisations are
 * made from the opened body, each with its proof.
 */
import type { Fact, Sequent } from "../../proof/facts";
import { betaReduce } from "../../term/binders";
import { Op } from "../../term/operators";
import { BOOL, type Sort } from "../../term/sorts";
import { IntTable } from "../../term/tables";
import type { Term, Terms } from "../../term/terms";
import { replace, subterms } from "../../term/walk";
import type { Rewriter } from "../rewriter";
import { eliminate, generalise, introduce, skolemSpelling, type Stage, stages } from "./steps";

/** A closed run of `forall`s, opened with a symbol for each variable. */
export interface Block {
  readonly formula: Term;
  readonly variables: readonly Term[];
  /** The body as it stands in the formula, and rewritten. */
  readonly raw: Term;
  readonly body: Term;
  /** `formula ⊢ body` */
  readonly fact: Fact;
}

/** A block's body at new symbols, which falsify it if anything does. */
export interface Skolemised {
  readonly symbols: readonly Term[];
  readonly body: Term;
  /** `body ⊢ formula` */
  readonly fact: Fact;
}

/** A block's variables, and the terms of its body that have one. */
export function openTerms(terms: Terms, { variables, body }: Block): Set<Term> {
  const open = new Set(variables);
  for (const term of subterms(terms, [body])) {
    if (terms.operands(term).some((operand) => open.has(operand))) open.add(term);
  }
  return open;
}

const shared = new WeakMap<Rewriter, Blocks>();

/** Opens, instantiates and Skolemises quantified formulas. Its facts are valid. */
export class Blocks {
  /** The last Skolemisation of each formula. */
  readonly skolemised = new Map<Term, Skolemised>();
  private readonly terms: Terms;
  private readonly opened = new Map<Term, Block>();
  private readonly quantified = new IntTable();
  private scanned = 0 as Term;

  private constructor(readonly rewriter: Rewriter) {
    this.terms = rewriter.terms;
  }

  static of(rewriter: Rewriter): Blocks {
    let blocks = shared.get(rewriter);
    if (!blocks) shared.set(rewriter, (blocks = new Blocks(rewriter)));
    return blocks;
  }

  /** Whether there is a quantifier in the term. */
  isQuantified(root: Term): boolean {
    const { terms, quantified } = this;
    while (this.scanned < root) {
      const term = ++this.scanned as Term;
      let found = terms.op(term) === Op.Forall;
      for (let i = terms.arity(term) - 1; i >= 0 && !found; i--) {
        found = quantified.get(terms.operand(term, i)) !== 0;
      }
      if (found) quantified.set(term, 1);
    }
    return quantified.get(root) !== 0;
  }

  /** Whether the term can be opened. */
  isBlock(term: Term): boolean {
    return this.binds(term) && this.terms.loose(term) === 0;
  }

  /** The blocks in the formulas that are not inside another. */
  outermost(formulas: readonly Term[]): Term[] {
    const found = new Set<Term>();
    subterms(this.terms, formulas, (term) => {
      if (this.isBlock(term)) found.add(term);
      return found.has(term) || !this.isQuantified(term);
    });
    return [...found];
  }

  open(formula: Term): Block {
    let block = this.opened.get(formula);
    if (!block) {
      const { proof, lemmas } = this.rewriter;
      const { symbols, body } = this.atNewSymbols(formula);
      const fact = proof.later(() => eliminate(lemmas, formula, symbols));
      const goal = this.rewriter.goal({ formula: body, fact });
      block = { formula, variables: symbols, raw: body, body: goal.formula, fact: goal.fact };
      this.opened.set(formula, block);
    }
    return block;
  }

  /** The block's formula, from a valid fact that concludes its body. No hypothesis has a variable. */
  close({ variables, raw }: Block, fact: Fact): Fact {
    const { rewriter } = this;
    const { proof, lemmas } = rewriter;
    return proof.later(() =>
      generalise(lemmas, variables, raw, proof.convert(raw, fact, rewriter.equation(raw))),
    );
  }

  /** That the block implies its body at closed terms, rewritten. */
  instance({ formula, variables, body, fact }: Block, args: readonly Term[]): Sequent {
    const { rewriter } = this;
    const raw = replace(this.terms, body, new Map(variables.map((x, i) => [x, args[i]])));
    const goal = rewriter.goal({
      formula: raw,
      fact: rewriter.proof.instance(raw, fact, variables, args),
    });
    return { hypotheses: [formula], conclusion: goal.formula, fact: goal.fact };
  }

  skolemise(formula: Term): Skolemised {
    const { terms, rewriter } = this;
    const { proof, lemmas } = rewriter;
    const { symbols, body: raw } = this.atNewSymbols(formula);
    const markers = symbols.map(() => terms.symbol(BOOL));
    let known: Stage[] | undefined;
    let formulas: Term[] | undefined;
    const all = (): Stage[] => (known ??= stages(proof, formula, symbols));
    const opened = (): Term[] => (formulas ??= all().flatMap((x) => (x.equation ? [] : [x.from])));
    symbols.forEach((symbol, i) =>
      proof.spellings.set(symbol, () => skolemSpelling(terms, opened()[i], markers[i])),
    );
    const body = rewriter.apply(raw);
    const fact = proof.later(() =>
      proof.cut(formula, introduce(lemmas, all()), [
        proof.convert(raw, proof.suppose(body), rewriter.equation(raw)),
      ]),
    );
    this.skolemised.set(formula, { symbols, body, fact });
    return { symbols, body, fact };
  }

  private binds(term: Term): boolean {
    const { terms } = this;
    return terms.op(term) === Op.Forall && terms.op(terms.operand(term, 0)) === Op.Lambda;
  }

  private atNewSymbols(formula: Term): { symbols: Term[]; body: Term } {
    const { terms } = this;
    const sorts: Sort[] = [];
    const levels: Term[] = [];
    let matrix = formula;
    for (; this.binds(matrix); matrix = terms.operand(terms.operand(matrix, 0), 0)) {
      levels.push(matrix);
      sorts.push(terms.sorts.index(terms.sort(terms.operand(matrix, 0))));
    }
    const symbols = sorts.map((sort, i) => terms.origins.pass(levels[i], terms.symbol(sort)));
    const curried = sorts.reduceRight((inner, sort) => terms.lambda(sort, inner), matrix);
    return { symbols, body: betaReduce(terms, curried, symbols) };
  }
}
