/**
 * The user's patterns for a block, in terms of the block as it is now.
 *
 * Advice is about the formula as it was written (term/advice.ts). Since then an outer variable may have
 * been instantiated, a variable resolved or moved to another block, and a constant substituted. So
 * each symbol of a pattern that the body no longer has becomes a wildcard. Mostly the pattern is a
 * term of the body too, and finding it there tells what has taken the wildcards' places.
 */
import type { Block, Blocks } from "../../../simplify/quantifiers/blocks";
import type { Advice } from "../../../term/advice";
import { Op } from "../../../term/operators";
import type { Term, Terms } from "../../../term/terms";
import { replace, subterms, symbolsOf } from "../../../term/walk";

/** Nested quantifiers that have become one block combine their patterns, in at most so many ways. */
const MAX_COMBINATIONS = 16;

export class Advised {
  readonly patterns: Term[][];
  readonly barred: ReadonlySet<Term>;
  readonly wildcards = new Set<Term>();
  private readonly terms: Terms;
  private readonly parts: ReadonlySet<Term>;
  /** From the symbols of the advice to the block's variables. */
  private readonly renaming = new Map<Term, Term>();
  /** The symbols that the formula had when it was written. */
  private readonly original: ReadonlySet<Term>;

  constructor(
    private readonly blocks: Blocks,
    private readonly block: Block,
  ) {
    const terms = (this.terms = blocks.rewriter.terms);
    const all = new Set<Advice>();
    for (const variable of block.variables.toReversed()) {
      const origin = terms.origins.get(variable);
      if (!origin) continue;
      this.renaming.set(origin.variable, variable);
      all.add(origin.advice);
    }
    this.parts = new Set(all.size > 0 ? subterms(terms, [block.body]) : []);
    const formulas = [...all].flatMap(({ written }) => written ?? []);
    this.original = new Set(symbolsOf(terms, formulas));
    this.barred = new Set([...all].flatMap(({ barred }) => barred.flatMap((x) => this.current(x))));
    let combinations: Term[][] = [[]];
    for (const { patterns } of all) {
      if (patterns.length === 0) continue;
      const own = patterns.map((parts) => parts.flatMap((part) => this.current(part)));
      combinations = combinations
        .flatMap((inner) => own.map((outer) => this.combined(inner, outer)))
        .slice(0, MAX_COMBINATIONS);
    }
    this.patterns = combinations.filter((parts) => parts.length > 0);
  }

  /** The patterns of an inner quantifier, and those of an outer one that they do not contain. */
  private combined(inner: readonly Term[], outer: readonly Term[]): Term[] {
    const contained = subterms(this.terms, inner);
    return inner.concat(outer.filter((part) => !contained.includes(part)));
  }

  /** The terms that a written one has become: none if it says nothing about the block's variables. */
  private current(written: Term): Term[] {
    const { terms, parts, block } = this;
    const pattern = this.blocks.rewriter.apply(replace(terms, written, this.renaming));
    const symbols = symbolsOf(terms, [pattern]);
    if (!symbols.some((symbol) => block.variables.includes(symbol))) return [];
    // A declared function that the formula never had is there for the pattern's sake alone.
    const isMarker = (symbol: Term): boolean =>
      terms.isArray(symbol) && terms.name(symbol) !== undefined && !this.original.has(symbol);
    const isPresent = (symbol: Term): boolean =>
      parts.has(symbol) || block.variables.includes(symbol);
    const gone = symbols.filter((symbol) => !isPresent(symbol) && !isMarker(symbol));
    if (gone.length === 0) return [pattern];
    const isWild = (term: Term): boolean => gone.includes(term);
    const found = [...parts].filter(
      (part) => terms.loose(part) === 0 && isInstance(terms, pattern, part, isWild),
    );
    if (found.length === 1) return found;
    for (const symbol of gone) this.wildcards.add(symbol);
    return [pattern];
  }
}

/** Whether the term is the pattern, with terms in the place of its variables. */
export function isInstance(
  terms: Terms,
  pattern: Term,
  term: Term,
  isVariable: (term: Term) => boolean,
): boolean {
  const images = new Map<Term, Term>();
  const pairs = [[pattern, term]];
  for (const [part, image] of pairs) {
    terms.meter.spend();
    if (images.get(part) === image) continue;
    if (images.has(part) || terms.sort(part) !== terms.sort(image)) return false;
    images.set(part, image);
    if (isVariable(part)) continue;
    if (terms.op(part) !== terms.op(image)) return false;
    if ((terms.arity(part) === 0 || terms.op(part) === Op.Lambda) && part !== image) return false;
    terms.operands(part).forEach((operand, i) => pairs.push([operand, terms.operand(image, i)]));
  }
  return true;
}
