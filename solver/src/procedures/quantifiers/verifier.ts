/**
 * Checks the formulas that a candidate takes for true against its model, and makes instances of those
 * that fail. A formula over small sorts is checked by trying values, and any other by the dual solver.
 *
 * With integers or declared sorts that solver may never answer, and the formula may not matter. So it
 * has a budget there, which doubles each time that it runs out, and the formulas take turns to go first.
 */
import type { Sequent } from "../../proof/facts";
import { Blocks } from "../../simplify/quantifiers/blocks";
import { Unevaluable } from "../../term/evaluator";
import type { Work } from "../../term/meter";
import type { Term } from "../../term/terms";
import { subterms } from "../../term/walk";
import { Stopped } from "../limits";
import { zeroFor } from "../model";
import type { Context } from "../procedure";
import { FiniteInstances } from "./finite/instances";
import { differencesOf, readsOf } from "./matching";
import { Prover } from "./prover";
import type { Ground, Situation } from "./situation";
import { TICKS_A_CHECK, within } from "./turns";
import type { Universal } from "./universal";

/** `unfinished` means that a larger budget may tell, and `fails` also that nothing will. */
export type Finding = "holds" | "fails" | "unfinished";

/** The effort that the first question about a formula may take. */
const FIRST_BUDGET = 1_500_000;
/** Where matching goes on too, it gets the next candidate once so many formulas have had instances. */
const MAX_REFUTED = 12;

export class Verifier {
  readonly finite: FiniteInstances;
  private readonly blocks: Blocks;
  private readonly budgets = new Map<Universal, number>();
  /** When each formula was last looked at, if the formulas take turns. */
  private readonly visits = new Map<Universal, number>();
  private clock = 0;

  /** `labour` tells the SAT core's conflicts so far, in the units of schedule.ts. */
  constructor(
    private readonly context: Context,
    private readonly labour: () => number,
  ) {
    this.blocks = Blocks.of(context.rewriter);
    this.finite = new FiniteInstances(context);
  }

  /** Whether the formulas hold in the situation's model. If not, it may add to the lemmas. */
  *verify(all: readonly Universal[], situation: Situation, lemmas: Sequent[]): Work<Finding> {
    const { visits } = this;
    const ground = this.groundOf(situation);
    if (!this.finite.respectsDomains(all, ground, lemmas)) return "fails";
    const isRationed = all.some((universal) => universal.isUnbounded);
    // Inner formulas come first: until they hold, the instances that they stand in say little.
    const ordered = all.toReversed().sort((a, b) => (visits.get(a) ?? 0) - (visits.get(b) ?? 0));
    const findings = new Set<Finding>();
    let refuted = 0;
    for (const universal of ordered) {
      if (refuted > 0 && this.blocks.isQuantified(universal.block.body)) continue;
      const before = lemmas.length;
      findings.add(yield* this.check(universal, ground, isRationed, lemmas));
      if (lemmas.length > before || (!isRationed && findings.has("fails"))) refuted++;
      if (!isRationed) continue;
      visits.set(universal, ++this.clock);
      if (refuted === MAX_REFUTED && this.context.options.ematching) break;
    }
    this.finite.confine(all, lemmas);
    if (findings.has("unfinished")) return "unfinished";
    return findings.has("fails") ? "fails" : "holds";
  }

  private *check(
    universal: Universal,
    ground: Ground,
    isRationed: boolean,
    lemmas: Sequent[],
  ): Work<Finding> {
    const { effort } = this.context;
    const isTrue = yield* this.finite.verify(universal, ground, lemmas);
    if (isTrue !== undefined) return isTrue ? "holds" : "fails";
    if (!isRationed) return yield* this.ask(universal, ground, lemmas);
    effort.spend(TICKS_A_CHECK);
    const budget = this.budgets.get(universal) ?? FIRST_BUDGET;
    try {
      const finding = yield* within(effort, budget, this.ask(universal, ground, lemmas));
      if (!finding) this.budgets.set(universal, 2 * budget);
      return finding ?? "unfinished";
    } catch (error) {
      if (error instanceof Stopped && error.reason === "incomplete") return "fails";
      if (error instanceof Unevaluable) return "fails";
      throw error;
    }
  }

  /** Has the dual solver look for a counterexample. */
  private *ask(universal: Universal, ground: Ground, lemmas: Sequent[]): Work<Finding> {
    const { terms } = this.context.rewriter;
    const { block, symbols } = universal;
    const { evaluator } = ground;
    const prover = Prover.of(this.context);
    const { counterexample } = yield* prover.decide(prover.query(block, evaluator));
    if (!counterexample) return "holds";
    const point = new Map(symbols.map((x) => [x, evaluator.valueTerm(x)]));
    for (const x of block.variables) point.set(x, counterexample.get(x) ?? zeroFor(terms, x));
    lemmas.push(...(yield* universal.refute(point, ground, this.labour())));
    return "fails";
  }

  private groundOf({ model, roots, consequences, termsOf }: Situation): Ground {
    const { terms } = this.context.rewriter;
    const formulas = roots.concat(consequences);
    const isGround = (term: Term): boolean =>
      terms.loose(term) === 0 && !this.blocks.isQuantified(term);
    let all: Term[] | undefined;
    let reads: Term[] | undefined;
    return {
      model,
      termsOf,
      evaluator: Prover.of(this.context).evaluator(model),
      terms: () => (all ??= subterms(terms, formulas).filter(isGround)),
      reads: () => (reads ??= [...readsOf(terms, formulas), ...differencesOf(terms, roots)]),
    };
  }
}
