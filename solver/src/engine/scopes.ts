/**
 * The stack of assertions that `push` and `pop` work on. Each is kept as it was given, for checking
 * a model, and as simplified goals, for the search. The plain assertions of a scope are simplified
 * together. A tracked one, which an unsat core may have to name, is simplified by itself, so that
 * its goal can be traced back to it.
 */
import type { Goal } from "../proof/facts";
import type { Preprocessor } from "../simplify/preprocessor";
import type { Term } from "../term/terms";
import type { Objective } from "./optimise";

class Scope {
  readonly plain: Goal[] = [];
  readonly tracked: Goal[] = [];
  /** The equations of recursive functions. The search sees only their instances. */
  readonly definitions: Goal[] = [];
  objectives: Objective[] = [];
  /** The first `simplified` plain assertions, simplified together. */
  goals: Goal[] = [];
  simplified = 0;
  /** The tracked assertions, each simplified apart, at the same places. */
  trackedGoals: Goal[] = [];
  /** The preprocessor's mark when the scope was first simplified. */
  mark?: number;

  /** @param emptyBelow The empty levels right under this one. A script may open a million. */
  constructor(public emptyBelow: number = 0) {}

  get isEmpty(): boolean {
    const { plain, tracked, definitions, objectives } = this;
    return plain.length + tracked.length + definitions.length + objectives.length === 0;
  }
}

export class Scopes {
  private readonly scopes = [new Scope()];

  get isEmpty(): boolean {
    return this.scopes.every((scope) => scope.isEmpty);
  }

  assert(assertion: Goal, tracked: boolean): void {
    this.scopes[this.scopes.length - 1][tracked ? "tracked" : "plain"].push(assertion);
  }

  define(equation: Goal): void {
    this.scopes[this.scopes.length - 1].definitions.push(equation);
  }

  optimise(objective: Objective): void {
    this.scopes[this.scopes.length - 1].objectives.push(objective);
  }

  push(): void {
    const top = this.scopes[this.scopes.length - 1];
    if (this.scopes.length > 1 && top.isEmpty) top.emptyBelow++;
    else this.scopes.push(new Scope());
  }

  pop(): { readonly mark?: number } {
    if (this.scopes.length === 1) throw new Error("internal error: no scope to pop");
    const top = this.scopes.pop()!;
    if (top.emptyBelow > 0) this.scopes.push(new Scope(top.emptyBelow - 1));
    return top;
  }

  /** Replaces each assertion by its copy in another term store. It keeps its fact. */
  move(copy: (formula: Term) => Term): void {
    for (const scope of this.scopes) {
      for (const list of [scope.plain, scope.tracked, scope.definitions]) {
        list.forEach(({ formula, fact }, i) => (list[i] = { formula: copy(formula), fact }));
      }
      scope.objectives = scope.objectives.map((each) => ({ ...each, term: copy(each.term) }));
    }
  }

  /** Drops what has been simplified. */
  forget(): void {
    for (const scope of this.scopes) {
      Object.assign(scope, {
        goals: [],
        simplified: 0,
        trackedGoals: [],
        mark: undefined,
      });
    }
  }

  /** Simplifies what is new, from the outermost scope in. */
  *simplify(preprocessor: Preprocessor): Generator<void, void> {
    for (const scope of this.scopes) {
      scope.mark ??= yield* preprocessor.mark();
      if (scope.simplified < scope.plain.length) {
        const goals = yield* preprocessor.simplify(scope.plain.slice(scope.simplified));
        for (const goal of goals) scope.goals.push(goal);
        scope.simplified = scope.plain.length;
      }
      if (scope.trackedGoals.length < scope.tracked.length) {
        const fresh = scope.tracked.slice(scope.trackedGoals.length);
        for (const goal of yield* preprocessor.simplifyApart(fresh)) scope.trackedGoals.push(goal);
      }
    }
  }

  assertions(): Term[] {
    return this.scopes.flatMap(({ plain, tracked, definitions }) =>
      plain.concat(tracked, definitions).map((goal) => goal.formula),
    );
  }

  definitions(): Goal[] {
    return this.scopes.flatMap((scope) => scope.definitions);
  }

  /** The objectives, from the one that matters most. */
  objectives(): Objective[] {
    return this.scopes.flatMap((scope) => scope.objectives);
  }

  goals(): Goal[] {
    return this.permanent().concat(this.scoped(), this.trackedGoals());
  }

  /** The goals that no pop removes and no core names. The list only ever grows. */
  permanent(): readonly Goal[] {
    return this.scopes[0].goals;
  }

  /** The goals of the inner scopes that no core names. */
  scoped(): Goal[] {
    return this.scopes.flatMap((scope, i) => (i > 0 ? scope.goals : []));
  }

  trackedGoals(): Goal[] {
    return this.scopes.flatMap((scope) => scope.trackedGoals);
  }

  /** The tracked assertions that some of the goals came from. */
  tracked(goals: readonly Goal[]): Term[] {
    const chosen = new Set(goals);
    return this.scopes.flatMap(({ tracked, trackedGoals }) =>
      tracked.filter((_, i) => chosen.has(trackedGoals[i])).map((goal) => goal.formula),
    );
  }
}
