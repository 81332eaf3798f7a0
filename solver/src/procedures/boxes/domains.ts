/**
 * Bounds that hide in Boolean structure. A finite domain is often written `(or (= x 1) (= x 2))`, or as
 * an `ite` with limits in both branches, and then no asserted atom bounds the variable. A conjunction
 * has the limits of either operand, and a disjunction the weaker of those that both have.
 */
import type { Fact } from "../../proof/facts";
import { Op } from "../../term/operators";
import type { Term, Terms } from "../../term/terms";
import { postOrder, subterms } from "../../term/walk";
import { type Bound, type Consequence, derive, isTighter } from "./bound";
import { HIGH, LOW, type Side, SIDES } from "./steps";
import { type Forest, isAtom } from "./trees";

/** The limits that a formula implies, by term. The key of an upper limit is the term negated. */
type Limits = ReadonlyMap<number, bigint>;

const NO_LIMITS: Limits = new Map();
/** A conjunction keeps no more limits than this, or a long one would take quadratic time. */
const MAX_LIMITS = 64;

function keyOf(term: Term, side: Side): number {
  return side === LOW ? term : -term;
}

function sideOf(key: number): Side {
  return key > 0 ? LOW : HIGH;
}

function both(a: Limits, b: Limits): Limits {
  const [small, large] = a.size < b.size ? [a, b] : [b, a];
  if (small.size === 0 || large.size >= MAX_LIMITS) return large;
  const limits = new Map(large);
  for (const [key, value] of small) {
    if (!limits.has(key) || isTighter(sideOf(key), value, limits.get(key)!)) limits.set(key, value);
  }
  return limits;
}

function either(a: Limits, b: Limits): Limits {
  if (a.size === 0 || b.size === 0) return NO_LIMITS;
  const limits = new Map<number, bigint>();
  for (const [key, value] of a) {
    const other = b.get(key);
    if (other !== undefined) limits.set(key, isTighter(sideOf(key), value, other) ? other : value);
  }
  return limits;
}

export class Domains {
  private readonly terms: Terms;
  /** For each formula, the limits where it is false, and those where it is true. */
  private readonly known = new Map<Term, readonly Limits[]>();

  constructor(private readonly forest: Forest) {
    this.terms = forest.steps.terms;
  }

  boundsOf(goal: Consequence): Bound[] {
    const { terms, known } = this;
    const isDone = (formula: Term): boolean => {
      if (!known.has(formula) && !this.isConnective(formula))
        known.set(formula, this.ofAtom(formula));
      return known.has(formula);
    };
    postOrder(terms, goal.formula, isDone, (it) => known.set(it, this.ofConnective(it)));
    return [...known.get(goal.formula)![1]].map(([key, value]) => {
      const claim = [Math.abs(key) as Term, sideOf(key), value] as const;
      return derive(this.forest.steps, claim, [goal], (limit) =>
        this.prove(goal, limit, key, value),
      );
    });
  }

  private readonly isConnective = (term: Term): boolean =>
    this.terms.width(term) === 1 &&
    [Op.Not, Op.And, Op.Ite].includes(this.terms.op(term)) &&
    this.forest.involvesIntegers(term);

  private ofConnective(formula: Term): Limits[] {
    const op = this.terms.op(formula);
    const [a, b, c] = this.terms.operands(formula).map((operand) => this.known.get(operand)!);
    if (op === Op.Not) return a.toReversed();
    if (op === Op.And) return [either(a[0], b[0]), both(a[1], b[1])];
    return [0, 1].map((i) => either(both(a[1], b[i]), both(a[0], c[i])));
  }

  /** The limits from an atom that compares a term with a numeral. */
  private ofAtom(atom: Term): Limits[] {
    const { terms } = this;
    const [x, y] = isAtom(terms, atom) ? this.forest.parts(atom) : [];
    if (!x || terms.isNumeral(x) === terms.isNumeral(y)) return [NO_LIMITS, NO_LIMITS];
    const [term, side, value] = terms.isNumeral(x)
      ? ([y, LOW, terms.value(x)] as const)
      : ([x, HIGH, terms.value(y)] as const);
    if (terms.op(atom) === Op.Equal) {
      return [NO_LIMITS, new Map(SIDES.map((each) => [keyOf(term, each), value]))];
    }
    const key = keyOf(term, side);
    return [new Map([[-key, value - side]]), new Map([[key, value]])];
  }

  /** The limit follows, by Boolean reasoning, from the goal and from the literals that imply it. */
  private prove(goal: Consequence, limit: Term, key: number, value: bigint): Fact {
    const { terms, forest } = this;
    const { steps } = forest;
    const { proof, lemmas } = steps;
    const connectives = subterms(terms, [goal.formula], (term) => !this.isConnective(term));
    const parts = new Set([goal.formula, ...connectives.flatMap((it) => terms.operands(it))]);
    const atoms = [...parts].filter((part) => isAtom(terms, part));
    const given = atoms.flatMap((atom) =>
      [terms.not(atom), atom].flatMap((literal, truth) => {
        const implied = this.known.get(atom)![truth].get(key);
        if (implied === undefined || isTighter(sideOf(key), value, implied)) return [];
        const sides = forest.parts(atom);
        const isReversed = terms.isNumeral(sides[0]) !== key > 0;
        const sign = terms.op(atom) === Op.Equal && isReversed ? -1n : 1n;
        const onTree = forest.across(literal, proof.suppose(literal), true);
        const fact = steps.combine(limit, [[sign, onTree]], sides);
        return { hypotheses: [literal], conclusion: limit, fact };
      }),
    );
    const isOpaque = (term: Term): boolean =>
      !terms.isConstant(term) && terms.op(term) !== Op.Not && !this.isConnective(term);
    const fact = lemmas.blast({ hypotheses: [goal.formula], conclusion: limit }, given, isOpaque);
    return proof.cut(limit, fact, [goal.fact]);
  }
}
