/**
 * Constraint trees. Each atom on integers is written anew as
 * a comparison of two sums with positive coefficients, so that no subtraction is left. Sums are
 * balanced, and monomials are products of powers in a fixed order. The nodes of a tree are ordinary
 * terms, so atoms share what they have in common, and a proof can speak of any node.
 */
import { schema } from "../../bitblast/lemmas";
import type { Equation, Fact, Goal } from "../../proof/facts";
import type { Linear } from "../../simplify/integers/linear";
import { sameAtom } from "../../simplify/integers/steps";
import type { Rewriter } from "../../simplify/rewriter";
import { bitLength } from "../../term/arithmetic";
import { magnitude } from "../../term/integers";
import { Op } from "../../term/operators";
import { INT, isArray, type Sort } from "../../term/sorts";
import type { Term, Terms } from "../../term/terms";
import { subterms } from "../../term/walk";
import { PAUSE, type Work } from "../../term/meter";
import type { Effort } from "../effort";
import type { Consequence } from "./bound";
import { divisionGoals } from "./division";
import { Steps } from "./steps";

const TICKS_A_TERM = 60;

const CONJUNCTS = ["x", "y"].map((conjunct) => schema("x y", ["(and x y)"], conjunct));

export function holdsIntegers(terms: Terms, sort: Sort): boolean {
  const parts = new Set([sort]);
  for (const part of parts) {
    if (isArray(part)) parts.add(terms.sorts.index(part)).add(terms.sorts.element(part));
  }
  return parts.has(INT);
}

export function isAtom(terms: Terms, term: Term): boolean {
  const op = terms.op(term);
  return op === Op.AtMost || (op === Op.Equal && terms.isInteger(terms.operand(term, 0)));
}

/** The atom of a formula that is one, or the negation of one. */
export function atomOf(terms: Terms, literal: Term): Term | undefined {
  const atom = terms.op(literal) === Op.Not ? terms.operand(literal, 0) : literal;
  return isAtom(terms, atom) ? atom : undefined;
}

/** Whether the integer's value is a function of its operands that this folder works out. */
export function isComputed(terms: Terms, term: Term): boolean {
  return [Op.Numeral, Op.Plus, Op.Times, Op.Ite, Op.ToInteger].includes(terms.op(term));
}

export function isDivision(terms: Terms, term: Term): boolean {
  return terms.op(term) === Op.Div || terms.op(term) === Op.Mod;
}

/** The goals of a check, with the trees of their atoms. */
export class Forest {
  readonly steps: Steps;
  /** The goals' conjuncts, and the formulas that define quotients and remainders. */
  readonly goals: Consequence[] = [];
  /** The closed terms that have to do with integers, each after its parts. */
  readonly order: Term[] = [];
  /** The integers that are neither computed nor the results of a division: what a box confines. */
  readonly variables: Term[] = [];
  /** The factors of products in which neither factor is a numeral. */
  readonly factors = new Set<Term>();
  /** Whether a binder or a datatype holds integers. No box can confine those. */
  hasHiddenIntegers = false;
  /** Whether an array or a function has integers for indices or elements. */
  hasTables = false;
  /** The bits of the largest numeral. */
  numeralWidth = 0;
  private readonly terms: Terms;
  private readonly trees = new Map<Term, Term>();
  /** For each term that has been visited, whether it has to do with integers. */
  private readonly visited = new Map<Term, boolean>();
  private readonly asserted = new Map<Term, Consequence>();

  constructor(
    private readonly rewriter: Rewriter,
    private readonly effort: Effort,
  ) {
    this.terms = rewriter.terms;
    this.steps = new Steps(rewriter.lemmas);
  }

  *add(goals: readonly Consequence[]): Work {
    const { terms, goals: all } = this;
    let next = all.length;
    for (const goal of goals) this.assert(goal);
    // A division adds goals as it is visited. A negated term on the stack has had its parts pushed.
    for (; next < all.length; next++) {
      const stack: number[] = [all[next].formula];
      for (let entry; (entry = stack.pop());) {
        const term = Math.abs(entry) as Term;
        if (this.visited.has(term)) continue;
        if (entry > 0) stack.push(-term, ...this.parts(term));
        else this.visit(term);
        if (this.effort.isStepOver()) yield;
        if (terms.meter.isDue()) yield PAUSE;
      }
    }
  }

  /** The goal that has this formula, if there is one. */
  goalFor(formula: Term): Consequence | undefined {
    return this.asserted.get(formula);
  }

  involvesIntegers(term: Term): boolean {
    return this.visited.get(term) === true;
  }

  /** The atom with trees for its sides. */
  tree(atom: Term): Term {
    let tree = this.trees.get(atom);
    if (!tree) this.trees.set(atom, (tree = this.plant(atom)));
    return tree;
  }

  /** That an atom equals its tree. This belongs inside `later`. */
  equation(atom: Term): Equation {
    const tree = this.tree(atom);
    return tree === atom ? undefined : sameAtom(this.rewriter, [atom, tree], 1n, 0n);
  }

  /** Turns the fact of a literal into that of the same literal on its atom's tree, or back. */
  across(literal: Term, fact: Fact, toTree: boolean): Fact {
    const { terms, proof } = this.steps;
    const atom = atomOf(terms, literal)!;
    const equation = this.equation(atom);
    if (!equation) return fact;
    const onTree = atom === literal ? this.tree(atom) : terms.not(this.tree(atom));
    const isSame = atom === literal ? equation : proof.cong(literal, onTree, [equation]);
    return proof.convert(toTree ? onTree : literal, fact, isSame);
  }

  /** The operands of a term, or the sides of an atom's tree. A body with bound variables is left out. */
  parts(term: Term): Term[] {
    const { terms } = this;
    const operands = terms.operands(isAtom(terms, term) ? this.tree(term) : term);
    return terms.op(term) === Op.Lambda && terms.loose(operands[0]) > 0 ? [] : operands;
  }

  private assert(goal: Consequence): void {
    const { terms, lemmas } = this.rewriter;
    const stack = [goal];
    for (let part; (part = stack.pop());) {
      const { formula, fact, needs } = part;
      if (this.asserted.has(formula)) continue;
      this.asserted.set(formula, part);
      if (terms.op(formula) !== Op.And) this.goals.push(part);
      else {
        const both = terms.operands(formula);
        for (const i of [1, 0]) {
          stack.push({ formula: both[i], fact: lemmas.apply(CONJUNCTS[i], both, [fact]), needs });
        }
      }
    }
  }

  private visit(term: Term): void {
    const { terms } = this;
    const parts = this.parts(term);
    this.effort.spend(TICKS_A_TERM);
    const hasIntegers = (part: Term): boolean => holdsIntegers(terms, terms.sort(part));
    const isBinder = parts.length < terms.arity(term);
    const isInvolved = isBinder
      ? subterms(terms, [term]).some(hasIntegers)
      : hasIntegers(term) || parts.some((part) => this.visited.get(part));
    this.visited.set(term, isInvolved);
    if (!isInvolved) return;
    this.order.push(term);
    this.hasHiddenIntegers ||= isBinder || [Op.Forall, Op.Member].includes(terms.op(term));
    this.hasTables ||= terms.isArray(term) && hasIntegers(term);
    if (!terms.isInteger(term)) return;
    if (terms.isNumeral(term)) {
      this.numeralWidth = Math.max(this.numeralWidth, bitLength(magnitude(terms.value(term))));
    }
    if (isDivision(terms, term)) {
      const valid = ({ formula, fact }: Goal): void =>
        this.assert({ formula, fact, needs: undefined });
      divisionGoals(this.steps, parts[0], parts[1]).forEach(valid);
    } else if (!isComputed(terms, term)) {
      this.variables.push(term);
    } else if (terms.op(term) === Op.Times && !parts.some((part) => terms.isNumeral(part))) {
      for (const part of parts) this.factors.add(part);
    }
  }

  private plant(atom: Term): Term {
    const { sum } = this.rewriter.integers.reading(atom);
    const { steps } = this;
    const { constant } = sum;
    const [left, right] = [-1n, 1n].map((sign) => this.sum(sum, sign));
    const compare = (x: Term | bigint, y: Term | bigint): Term =>
      steps.make(this.terms.op(atom), x, y);
    if (!right) return compare(left ?? 0n, constant);
    if (!left) return compare(-constant, right);
    if (constant === 0n) return compare(left, right);
    return compare(left, steps.plus(right, constant));
  }

  /** The balanced sum of the monomials whose coefficients have a sign, with that sign taken off. */
  private sum({ variables, coefficients }: Linear, sign: bigint): Term | undefined {
    const { steps } = this;
    const summands = variables.flatMap((monomial, i) => {
      const size = sign * coefficients[i];
      if (size < 0n) return [];
      const product = this.monomial(this.rewriter.integers.factors[monomial]);
      return size === 1n ? product : steps.times(size, product);
    });
    // Each sum joins the end of the queue, so the tree is built level by level.
    for (let i = 0; i + 1 < summands.length; i += 2) {
      summands.push(steps.plus(summands[i], summands[i + 1]));
    }
    return summands.at(-1);
  }

  private monomial(factors: readonly Term[]): Term {
    const powers = [...new Set(factors)].map((base) =>
      this.power(base, factors.filter((factor) => factor === base).length),
    );
    return powers.reduce((x, y) => this.steps.times(x, y));
  }

  /** By repeated squaring, which shows an even power not to be negative. */
  private power(base: Term, exponent: number): Term {
    if (exponent === 1) return base;
    if (exponent % 2 === 1) return this.steps.times(this.power(base, exponent - 1), base);
    const root = this.power(base, exponent / 2);
    return this.steps.times(root, root);
  }
}
