/**
 * What a solver has been told, as the caller's own terms. The engine has the same formulas, but only
 * as numbers in the present store. These are what `assertions()` and `unsatCore()` hand back, and
 * what `clone()` asserts again.
 */
import type { Term as Formula } from "../term/terms";
import type { Bool } from "./kinds/bool";
import type { Objective } from "./objectives";
import type { Term } from "./terms/term";

export interface Assertion {
  readonly formula: Bool;
  /** Whether an unsat core may name it. */
  readonly tracked: boolean;
}

interface Level {
  readonly assertions: Assertion[];
  readonly objectives: Objective[];
}

export class Assertions {
  /** The outermost level first. There is always one. */
  readonly levels: Level[] = [{ assertions: [], objectives: [] }];
  /** The assumptions that wait for the next check. */
  readonly assumptions: Bool[] = [];

  /** How many levels have been pushed. */
  get depth(): number {
    return this.levels.length - 1;
  }

  /** The formulas of all levels, oldest first. */
  formulas(): Bool[] {
    return this.all().map(({ formula }) => formula);
  }

  tracked(): Bool[] {
    return this.all().flatMap(({ formula, tracked }) => (tracked ? [formula] : []));
  }

  objectives(): Objective[] {
    return this.levels.flatMap(({ objectives }) => objectives);
  }

  get innermost(): Level {
    return this.levels.at(-1)!;
  }

  push(): void {
    this.levels.push({ assertions: [], objectives: [] });
  }

  /** Closes a level, and returns its formulas. */
  pop(): Bool[] {
    return this.levels.pop()!.assertions.map(({ formula }) => formula);
  }

  private all(): Assertion[] {
    return this.levels.flatMap(({ assertions }) => assertions);
  }
}

/** The formulas as terms of their solver's present store. */
export function inStore(formulas: readonly Term[]): Formula[] {
  return formulas.map(({ expression }) => expression.term);
}

/** The candidates that an unsat core holds, each once. */
export function membersOf(core: readonly Formula[], candidates: readonly Bool[]): Bool[] {
  const unseen = new Set(core);
  return candidates.filter(({ expression }) => unseen.delete(expression.term));
}
