/**
 * Why a constraint holds. The search derives far more constraints than a refutation needs, so it
 * records only a graph of reasons, with no terms. If a certificate asks for a refutation, the
 * polynomials are worked out again from the graph and written as steps. That also frees the search
 * to change its variables: a reason does not say in which variables its constraint was found.
 */
import type { Goal, Sequent } from "../../proof/facts";
import { Linear } from "../../simplify/integers/linear";
import { byLiterals, combine, formulaOf, type Part } from "../../simplify/integers/steps";
import type { Tools } from "../../simplify/rule";
import { FALSE, type Term } from "../../term/terms";

/** Multiples of the premises, added up and divided, with the constant rounded down. */
export interface Combination {
  readonly factors: readonly bigint[];
  readonly divisor: bigint;
  readonly isEquation: boolean;
}

/** Any other step. It gets its premises as formulas `0 <= p` or `0 = p`. */
export type Derivation = (premises: readonly Goal[]) => Goal;

export class Reason {
  /** A bit for each level of branching whose assumption this rests on. */
  readonly levels: bigint;

  constructor(
    readonly step: Combination | Derivation,
    readonly premises: readonly Reason[] = [],
    /** Formulas that hold in the candidate, and that the step takes for granted. */
    readonly hypotheses: readonly Term[] = [],
    /** For the assumption of a branch, its level. */
    readonly level?: number,
  ) {
    let levels = level === undefined ? 0n : 1n << BigInt(level);
    for (const premise of premises) if (premise.levels !== 0n) levels |= premise.levels;
    this.levels = levels;
  }
}

/** The reasons for a contradiction in each of some branches, which together cover every case. */
export type Refutation = readonly Reason[];

/** The nodes under the roots, each after those that it leads to. */
function postOrder(
  roots: readonly Reason[],
  next: (reason: Reason) => readonly Reason[],
): Reason[] {
  const order: Reason[] = [];
  const isFinished = new Map<Reason, boolean>();
  const stack = [...roots];
  while (stack.length > 0) {
    const reason = stack[stack.length - 1];
    if (!isFinished.has(reason)) {
      isFinished.set(reason, false);
      for (const other of next(reason)) if (!isFinished.has(other)) stack.push(other);
    } else if (!isFinished.get(stack.pop()!)) {
      isFinished.set(reason, true);
      order.push(reason);
    }
  }
  return order;
}

function isPlainSum({ step }: Reason): boolean {
  return typeof step !== "function" && step.divisor === 1n;
}

/**
 * A combination as multiples of reasons that are no plain sums. Sums without division need no steps
 * of their own: each passes its weight on. A premise whose weights cancel is not needed at all.
 */
function summands(root: Reason): Map<Reason, bigint> {
  const weights = new Map([[root, 1n]]);
  for (const sum of postOrder([root], ({ premises }) => premises.filter(isPlainSum)).reverse()) {
    const weight = weights.get(sum) ?? 0n;
    weights.delete(sum);
    (sum.step as Combination).factors.forEach((factor, i) => {
      const total = (weights.get(sum.premises[i]) ?? 0n) + weight * factor;
      if (total === 0n) weights.delete(sum.premises[i]);
      else weights.set(sum.premises[i], total);
    });
  }
  return weights;
}

/** Turns refutations into lemmas. A reason that several of them share is proved once. */
export class Refutations {
  private readonly flattened = new WeakMap<Reason, Map<Reason, bigint>>();
  private readonly proved = new WeakMap<Reason, Goal>();

  constructor(private readonly tools: Tools) {}

  /** The lemma that the hypotheses of a refutation cannot all hold. */
  lemma(branches: Refutation): Sequent {
    const { lemmas } = this.tools;
    const claim = { hypotheses: hypothesesOf(this.needed(branches)), conclusion: FALSE };
    const fact = lemmas.proof.later(() => {
      const cases = branches.map((branch) => this.closeBranch(branch));
      return cases.length === 1 ? cases[0].fact : byLiterals(lemmas, claim, cases);
    });
    return { ...claim, fact };
  }

  /** The reasons that get steps of their own in a proof of the roots, premises first. */
  private needed(roots: readonly Reason[]): Reason[] {
    return postOrder(roots, (reason) =>
      typeof reason.step === "function" ? reason.premises : [...this.summandsOf(reason).keys()],
    );
  }

  private summandsOf(combination: Reason): Map<Reason, bigint> {
    let weights = this.flattened.get(combination);
    if (!weights) this.flattened.set(combination, (weights = summands(combination)));
    return weights;
  }

  private closeBranch(contradiction: Reason): Sequent {
    const reasons = this.needed([contradiction]);
    for (const reason of reasons) {
      if (!this.proved.has(reason)) this.proved.set(reason, this.prove(reason));
    }
    const assumed = reasons.filter((reason) => reason.level !== undefined);
    const formulas = assumed.map((reason) => this.proved.get(reason)!.formula);
    const { formula, fact } = this.proved.get(contradiction)!;
    const absurd =
      formula === FALSE ? fact : combine(this.tools, FALSE, [[1n, { formula, fact }]]).fact;
    return { hypotheses: hypothesesOf(reasons).concat(formulas), conclusion: FALSE, fact: absurd };
  }

  /** Proves a reason once those that it needs are proved. */
  private prove(reason: Reason): Goal {
    const { tools, proved } = this;
    const { step, premises } = reason;
    if (typeof step === "function") {
      return step(premises.map((premise) => this.restated(proved.get(premise)!)));
    }
    const parts = [...this.summandsOf(reason)].map(([part, weight]): Part => [
      weight,
      proved.get(part)!,
    ]);
    const sum = Linear.total(
      parts.map(([weight, { formula }]) => [weight, tools.integers.reading(formula).sum]),
    );
    if (sum.size === 0 && sum.constant < 0n) return combine(tools, FALSE, parts);
    return combine(
      tools,
      formulaOf(tools, sum.divided(step.divisor), step.isEquation),
      parts,
      step.divisor,
    );
  }

  /** The same statement as `0 <= p` or `0 = p`. */
  private restated(goal: Goal): Goal {
    const { sum, isEquation } = this.tools.integers.reading(goal.formula);
    const formula = formulaOf(this.tools, sum, isEquation);
    return formula === goal.formula ? goal : combine(this.tools, formula, [[1n, goal]]);
  }
}

function hypothesesOf(reasons: readonly Reason[]): Term[] {
  return [...new Set(reasons.flatMap((reason) => reason.hypotheses))];
}
