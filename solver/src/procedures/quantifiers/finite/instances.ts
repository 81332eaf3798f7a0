/**
 * Instances from finite models (after Reynolds, Tinelli, Goel and Krstić, 2013). In a candidate, a
 * declared sort has just the values that its terms have. So a formula over such sorts is checked by
 * trying those values, and where it is false it is instantiated with terms that have them.
 *
 * Instances bring new terms, which may be new values, and so on without end. A domain stops that: a
 * formula that says that each value is one of some terms. Domains are checked before anything else,
 * and each new term is confined to its domain as soon as an instance has it.
 */
import type { Sequent } from "../../../proof/facts";
import { type Block, Blocks, openTerms } from "../../../simplify/quantifiers/blocks";
import { WIDEST_TRIED } from "../../../term/enumeration";
import { PAUSE, type Work } from "../../../term/meter";
import { Op } from "../../../term/operators";
import { isDeclared, type Sort } from "../../../term/sorts";
import type { Term, Terms } from "../../../term/terms";
import { valueTerm } from "../../../term/values";
import { subterms } from "../../../term/walk";
import type { Context } from "../../procedure";
import type { Ground } from "../situation";
import type { Universal } from "../universal";
import { Counterexamples } from "./counterexamples";

/** The instances that one formula gets from one model. */
const MAX_INSTANCES = 64;
/** The effort of trying values, after which the dual solver is asked instead. */
const MAX_EFFORT = 3_000_000;

export class FiniteInstances {
  private readonly terms: Terms;
  private readonly blocks: Blocks;
  private readonly searches = new Map<Block, Counterexamples>();
  /** For each block that is a domain, its instance at each term so far. For other blocks, nothing. */
  private readonly confined = new Map<Block, Map<Term, Sequent> | undefined>();

  constructor(private readonly context: Context) {
    this.terms = context.rewriter.terms;
    this.blocks = Blocks.of(context.rewriter);
  }

  /** Whether a block ranges over a declared sort, and otherwise over narrow bit-vectors at most. */
  covers({ variables }: Block): boolean {
    const { terms } = this;
    const isNarrow = (x: Term): boolean => terms.isVector(x) && terms.width(x) <= WIDEST_TRIED;
    return (
      variables.some((x) => terms.isDeclared(x)) &&
      variables.every((x) => terms.isDeclared(x) || isNarrow(x))
    );
  }

  /** Whether the domains among the formulas hold in the model. If not, it adds to the lemmas. */
  respectsDomains(universals: readonly Universal[], ground: Ground, lemmas: Sequent[]): boolean {
    const { terms } = this;
    const broken = universals.filter(
      ({ block }) => this.isDomain(block) && ground.evaluator.bits(block.formula) === 0n,
    );
    for (const domain of broken) {
      const known = ground.termsOf(terms.sort(domain.block.variables[0])).concat(ground.terms());
      this.instantiateDomain(domain, new Set(known), lemmas);
    }
    return broken.length === 0;
  }

  /** Adds the instances of the domains at the terms that the lemmas have. */
  confine(universals: readonly Universal[], lemmas: Sequent[]): void {
    const { terms, blocks } = this;
    const domains = universals.filter(({ block }) => this.isDomain(block));
    if (domains.length === 0) return;
    const conclusions = lemmas.map(({ conclusion }) => conclusion);
    const parts = subterms(terms, conclusions, (term) => blocks.isBlock(term));
    const closed = parts.filter((term) => terms.loose(term) === 0);
    for (const domain of domains) this.instantiateDomain(domain, closed, lemmas);
  }

  /**
   * Whether a formula holds in the model; if not, it adds instances to the lemmas. It gives nothing
   * if that cannot be told by trying values.
   */
  *verify(
    { block, instances }: Universal,
    ground: Ground,
    lemmas: Sequent[],
  ): Work<boolean | undefined> {
    const { terms, blocks, context, searches } = this;
    if (!this.covers(block)) return undefined;
    if (this.isDomain(block)) return true;
    if (!searches.has(block)) searches.set(block, new Counterexamples(terms, block));
    const sorts = block.variables.map((x) => terms.sort(x));
    const ranges = sorts.map((sort) => this.valuesOf(sort, ground));
    const names = sorts.map((sort, i) => (isDeclared(sort) ? ground.termsOf(sort) : ranges[i]));
    const limit = context.effort.spent + MAX_EFFORT;
    let found = 0;
    for (const tuple of searches.get(block)!.search(ranges, ground.evaluator, context.effort)) {
      if (!tuple) {
        yield PAUSE;
        if (context.effort.spent > limit) return found > 0 ? false : undefined;
        continue;
      }
      const lemma = blocks.instance(
        block,
        tuple.map((position, i) => names[i][position]),
      );
      if (!instances.has(lemma.conclusion)) {
        context.count("instances by enumeration");
        lemmas.push(lemma);
      }
      if (++found === MAX_INSTANCES) break;
    }
    return found === 0;
  }

  private valuesOf(sort: Sort, ground: Ground): Term[] {
    const length = this.terms.sorts.count(sort, (declared) => ground.termsOf(declared).length);
    return Array.from({ length }, (_, k) => valueTerm(this.terms, sort, BigInt(k)));
  }

  private instantiateDomain(
    { block, instances }: Universal,
    candidates: Iterable<Term>,
    lemmas: Sequent[],
  ): void {
    const { terms } = this;
    const confined = this.confined.get(block)!;
    const sort = terms.sort(block.variables[0]);
    for (const term of candidates) {
      if (terms.sort(term) !== sort) continue;
      if (!confined.has(term)) confined.set(term, this.blocks.instance(block, [term]));
      if (instances.has(confined.get(term)!.conclusion)) continue;
      this.context.count("instances by domains");
      lemmas.push(confined.get(term)!);
    }
  }

  /** Whether the block has one variable, of a declared sort, and does nothing but compare it. */
  private isDomain(block: Block): boolean {
    const { terms, confined } = this;
    if (!confined.has(block)) {
      const [x, ...others] = block.variables;
      const isTest = (term: Term): boolean =>
        term === x || [Op.Not, Op.And, Op.Equal].includes(terms.op(term));
      const fits =
        terms.isDeclared(x) && others.length === 0 && !this.blocks.isQuantified(block.body);
      confined.set(
        block,
        fits && [...openTerms(terms, block)].every(isTest) ? new Map() : undefined,
      );
    }
    return confined.get(block) !== undefined;
  }
}
