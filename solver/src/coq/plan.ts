/**
 * Decides how a statement is laid out: which formulas are written as propositions, and which terms
 * get a name.
 *
 * A formula is a bit, and can always be written `p = 1`. To *spell* it is to write `a = b`, `P /\ Q`
 * or `forall x, P` instead. A spelled formula cannot be named, so one that is shared is spelled only
 * if it is small; otherwise the text could grow exponentially. A problem whose sorts are all finite
 * has only its asserted equations spelled, because proofs rely on that form of its theorem.
 */
import { Op } from "../term/operators";
import type { Term, Terms } from "../term/terms";
import { subterms } from "../term/walk";
import { isFiniteSort, isMap } from "./sorts";

/** A term of more operators than this gets a name, even if it is used only once. */
const MAX_INLINE = 12;

/** Connectives are spelled up to this depth, which bounds the nesting that Coq has to parse. */
const MAX_HEIGHT = 200;

const JUNCTIONS = [Op.And, Op.Or, Op.Implies];

export class Plan {
  /** Whether the assertions have no integer and no declared sort in them. */
  readonly isFinite: boolean;
  /** For each lambda that has been written, the terms that are named directly under it. */
  readonly namedUnder = new Map<Term, Term[]>();
  /** The depth of the connectives in each formula that is spelled. */
  private readonly heights = new Map<Term, number>();

  constructor(
    private readonly terms: Terms,
    private readonly formulas: readonly Term[],
  ) {
    const all = subterms(terms, formulas);
    this.isFinite = all.every((term) => isFiniteSort(terms.sorts, terms.sort(term)));
    const uses = this.usesIn(all, formulas);
    for (const term of all) {
      if (!this.maySpell(term, uses.get(term)! > 1)) continue;
      const below = this.subformulas(term).map((it) => this.heights.get(it) ?? 0);
      const height = 1 + Math.max(0, ...below);
      if (height <= MAX_HEIGHT) this.heights.set(term, height);
    }
  }

  isSpelled(formula: Term): boolean {
    return this.heights.has(formula);
  }

  /** Whether it is a quantifier that the library writes as Coq's own `forall`. */
  isQuantifier(term: Term): boolean {
    const { terms } = this;
    return terms.op(term) === Op.Forall && isMap(terms.sorts, terms.sort(terms.operand(term, 0)));
  }

  /** The closed terms that get a name, operands first. */
  closedNames(): Term[] {
    const { values, roots } = this.written(this.formulas, [], true);
    const ordered = subterms(this.terms, roots).filter((term) => values.has(term));
    return this.toName(ordered, roots, (term) => this.terms.loose(term) === 0);
  }

  /** The terms with loose variables that get a name directly under a lambda. */
  localNames(lambda: Term, isQuantified: boolean): Term[] {
    const { terms, namedUnder } = this;
    if (!namedUnder.has(lambda)) {
      const body = terms.operand(lambda, 0);
      const { values, roots } = isQuantified
        ? this.written([body], [], false)
        : this.written([], [body], false);
      const open = [...values].filter((term) => terms.loose(term) > 0).sort((a, b) => a - b);
      namedUnder.set(
        lambda,
        this.toName(open, roots, (term) => term !== body),
      );
    }
    return namedUnder.get(lambda)!;
  }

  private maySpell(term: Term, isShared: boolean): boolean {
    const { terms } = this;
    const op = terms.op(term);
    if (terms.width(term) !== 1) return false;
    if (op === Op.Equal || op === Op.AtMost) return true;
    if (op === Op.Not) {
      const operand = terms.operand(term, 0);
      if (this.isFinite) return terms.op(operand) === Op.Equal;
      return !isShared || this.subformulas(operand).length === 0;
    }
    return !this.isFinite && !isShared && (JUNCTIONS.includes(op) || this.isQuantifier(term));
  }

  /** The formulas that are written as propositions when this one is spelled. */
  private subformulas(formula: Term): Term[] {
    const { terms } = this;
    const op = terms.op(formula);
    if (op === Op.Not || JUNCTIONS.includes(op)) return terms.operands(formula);
    if (!this.isQuantifier(formula)) return [];
    const predicate = terms.operand(formula, 0);
    return terms.op(predicate) === Op.Lambda ? terms.operands(predicate) : [];
  }

  /**
   * The terms that are written as values in these propositions and terms. The `roots` are those that
   * are no operand of another value, once for each place. Unless `isDeep`, the walk stays in one scope.
   */
  private written(
    formulas: readonly Term[],
    given: readonly Term[],
    isDeep: boolean,
  ): { values: Set<Term>; roots: Term[] } {
    const { terms } = this;
    const [propositions, waiting, roots] = [formulas.toReversed(), [...given], [...given]];
    const values = new Set<Term>();
    const open = (formula: Term): void => {
      const inner = this.subformulas(formula);
      if (inner.length === 0) terms.operands(formula).forEach(addRoot);
      else if (isDeep || !this.isQuantifier(formula)) propositions.push(...inner.reverse());
    };
    const addRoot = (term: Term): void => {
      roots.push(term);
      waiting.push(term);
    };
    while (propositions.length + waiting.length > 0) {
      const formula = propositions.pop();
      if (formula !== undefined) {
        if (this.isSpelled(formula)) open(formula);
        else addRoot(formula);
        continue;
      }
      const term = waiting.pop()!;
      if (values.has(term)) continue;
      values.add(term);
      if (!isDeep && (terms.loose(term) === 0 || terms.op(term) === Op.Lambda)) continue;
      if (this.isQuantifier(term)) open(term);
      else waiting.push(...terms.operands(term));
    }
    return { values, roots };
  }

  private usesIn(all: readonly Term[], roots: readonly Term[]): Map<Term, number> {
    const uses = new Map<Term, number>();
    for (const term of all.flatMap((it) => this.terms.operands(it)).concat(roots)) {
      uses.set(term, (uses.get(term) ?? 0) + 1);
    }
    return uses;
  }

  /** Those of the terms, which come operands first, that are shared or long, and may be named. */
  private toName(
    all: readonly Term[],
    roots: readonly Term[],
    may: (term: Term) => boolean,
  ): Term[] {
    const { terms } = this;
    const uses = this.usesIn(all, roots);
    const sizes = new Map<Term, number>();
    return all.filter((term) => {
      if (this.isShort(term) || !may(term)) return false;
      const size = terms.operands(term).reduce((sum, it) => sum + (sizes.get(it) ?? 0), 1);
      if (size > MAX_INLINE || uses.get(term)! > 1) return true;
      sizes.set(term, size);
      return false;
    });
  }

  /** A name would be no shorter. For an application to variables, it would only be less clear. */
  private isShort(term: Term): boolean {
    const { terms } = this;
    if (terms.isConstant(term) || terms.isNumeral(term)) {
      return terms.value(term) < 2n ** 64n && terms.value(term) > -(2n ** 64n);
    }
    for (; terms.op(term) === Op.Select; term = terms.operand(term, 0)) {
      const [array, index] = terms.operands(term);
      if (!isMap(terms.sorts, terms.sort(array)) || terms.arity(index) > 0) return false;
    }
    return terms.arity(term) === 0;
  }
}
