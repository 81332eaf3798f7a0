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

/** The reasons under the roots, premises first. The walk does not go below those that `ends` picks. */
function below(
  roots: readonly Reason[],
  ends: (reason: Reason) => boolean = () => false,
): Reason[] {
  const order: Reason[] = [];
  const isFinished = new Map<Reason, boolean>();
  const stack = [...roots];
  while (stack.length > 0) {
    const reason = stack[stack.length - 1];
    if (!isFinished.has(reason)) {
      isFinished.set(reason, false);
      if (ends(reason)) continue;
      for (const premise of reason.premises) if (!isFinished.has(premise)) stack.push(premise);
    } else if (!isFinished.get(stack.pop()!)) {
      isFinished.set(reason, true);
      order.push(reason);
    }
  }
  return order;
}

function hypothesesOf(reasons: readonly Reason[]): Term[] {
  return [...new Set(reasons.flatMap((reason) => reason.hypotheses))];
}

/** Turns refutations into lemmas. A reason that several of them share is proved once. */
export class Refutations {
  private readonly proved = new WeakMap<Reason, Goal>();

  constructor(private readonly tools: Tools) {}

  /** The lemma that the hypotheses of a refutation cannot all hold. */
  lemma(branches: Refutation): Sequent {
    const { lemmas } = this.tools;
    const claim = { hypotheses: hypothesesOf(below(branches)), conclusion: FALSE };
    const fact = lemmas.proof.later(() => {
      const cases = branches.map((branch) => this.closeBranch(branch));
      return cases.length === 1 ? cases[0].fact : byLiterals(lemmas, claim, cases);
    });
    return { ...claim, fact };
  }

  private closeBranch(contradiction: Reason): Sequent {
    const reasons = below([contradiction]);
    for (const reason of reasons) if (!isPlainSum(reason)) this.prove(reason);
    const assumed = reasons.filter((reason) => reason.level !== undefined);
    const formulas = assumed.map((reason) => this.proved.get(reason)!.formula);
    const { fact } = combine(this.tools, FALSE, this.partsOf(contradiction));
    return { hypotheses: hypothesesOf(reasons).concat(formulas), conclusion: FALSE, fact };
  }

  /** Proves a reason whose premises are proved, or are plain sums of proved ones. */
  private prove(reason: Reason): void {
    if (this.proved.has(reason)) return;
    const { step, premises } = reason;
    if (typeof step === "function") {
      const goals = premises.map((premise) => this.added(this.partsOf(premise), 1n));
      this.proved.set(reason, step(goals));
    } else {
      this.proved.set(reason, this.added(this.partsOf(reason), step.divisor, step.isEquation));
    }
  }

  private added(parts: readonly Part[], divisor: bigint, asEquation?: boolean): Goal {
    const { tools } = this;
    const readings = parts.map(([, premise]) => tools.integers.reading(premise.formula));
    const sum = Linear.total(readings.map((reading, i) => [parts[i][0], reading.sum]));
    const isEquation = asEquation ?? readings.every((reading) => reading.isEquation);
    return combine(tools, formulaOf(tools, sum.divided(divisor), isEquation), parts, divisor);
  }

  /**
   * A reason as multiples of proved ones. Sums without division need no steps of their own: each
   * passes its weight on to its premises.
   */
  private partsOf(root: Reason): Part[] {
    const { proved } = this;
    const weights = new Map([[root, 1n]]);
    const parts: Part[] = [];
    for (const reason of below([root], (other) => proved.has(other)).reverse()) {
      const weight = weights.get(reason) ?? 0n;
      if (weight === 0n) continue;
      if (proved.has(reason)) {
        parts.push([weight, proved.get(reason)!]);
        continue;
      }
      (reason.step as Combination).factors.forEach((factor, i) => {
        const premise = reason.premises[i];
        weights.set(premise, (weights.get(premise) ?? 0n) + weight * factor);
      });
    }
    return parts;
  }
}

function isPlainSum({ step }: Reason): boolean {
  return typeof step !== "function" && step.divisor === 1n;
}
