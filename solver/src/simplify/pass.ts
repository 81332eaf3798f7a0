/**
 * The interface of a preprocessing pass. A rewrite looks at one term and is valid everywhere. A
 * pass looks at a batch, the new assertions of one scope, and may use one of them to simplify the
 * others.
 *
 * The goals that it gives out come with facts that derive them, which certifies `unsat`. Nothing
 * has to be proved in the other direction, since a model is checked against the original
 * assertions.
 */
import type { Fact, Goal } from "../proof/facts";
import type { Work } from "../term/meter";
import { NONE, type Term } from "../term/terms";
import type { Rewriter } from "./rewriter";
import type { Settings } from "./settings";
import { Transformer } from "./transformer";

/** A term that equals another, with a proof that joins the two. */
export interface Replacement {
  readonly to: Term;
  readonly fact: Fact;
}

/** What a pass may use while it works on the new assertions of one scope. */
export interface Batch {
  readonly rewriter: Rewriter;
  poll(): void;
  /** Whether the term is part of an earlier batch's results. It has to stay as it is. */
  isFrozen(term: Term): boolean;
  /** Every term under the goals that is not frozen, operands first. */
  subterms(goals: readonly Goal[]): Work<readonly Term[]>;
  /**
   * Removes symbols that are not frozen from the goals, and from every later assertion of the scope.
   * The replacements must not be cyclic. A model gives each symbol the value of its replacement.
   */
  eliminate(goals: readonly Goal[], replacements: ReadonlyMap<Term, Replacement>): Work<Goal[]>;
}

/** A preprocessing pass. Each model of its result, with eliminated symbols, satisfies its input. */
export interface Pass {
  readonly name: string;
  enabled(settings: Settings): boolean;
  /** Whether to run it just once for a batch, after the others have come to rest. */
  readonly once?: boolean;
  /**
   * Goals come in rewritten and must go out rewritten. Gives nothing if it has changed nothing.
   * Each loop over goals or terms must pause when the meter says so.
   */
  run(goals: readonly Goal[], batch: Batch): Work<readonly Goal[] | undefined>;
}

type Lookup = (term: Term) => Replacement | undefined;

/** Replaces terms and rewrites what results, until neither applies. */
export class Replacer extends Transformer {
  private readonly facts = new Map<Term, Fact>();

  /** `before` is asked about a term as it is, and `after` once its operands are final. */
  constructor(
    private readonly batch: Batch,
    private readonly before?: Lookup,
    private readonly after?: Lookup,
  ) {
    super(batch.rewriter.proof, batch.poll);
  }

  /** The goals with their replacements, or nothing if there were none. */
  *all(goals: readonly Goal[]): Work<Goal[] | undefined> {
    const results = yield* this.goals(goals);
    return results.some((goal, i) => goal !== goals[i]) ? results : undefined;
  }

  protected override shortcut(term: Term): Term {
    return this.take(term, this.before?.(term)) || (this.batch.isFrozen(term) ? term : NONE);
  }

  protected step(term: Term): Term {
    const rewritten = this.batch.rewriter.apply(term);
    return rewritten === term ? this.take(term, this.after?.(term)) || term : rewritten;
  }

  protected justify(term: Term): Fact {
    return this.facts.get(term) ?? this.batch.rewriter.equation(term)!;
  }

  private take(term: Term, replacement: Replacement | undefined): Term {
    if (!replacement || replacement.to === term) return NONE;
    if (this.proof.recording) this.facts.set(term, replacement.fact);
    return replacement.to;
  }
}
