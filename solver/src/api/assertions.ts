/**
 * What a solver has been told, as the caller's own terms. The engine has the same formulas, but only
 * as numbers in the present store. These are what `assertions()` and `unsatCore()` hand back, and
 * what `clone()` asserts again.
 */
import type { Term as Formula } from "../term/terms";
import type { Bool } from "./kinds/bool";

export interface Assertion {
  readonly formula: Bool;
  /** Whether an unsat core may name it. */
  readonly tracked: boolean;
}

export class Assertions {
  /** The outermost level first. There is always one. */
  readonly levels: Assertion[][] = [[]];
  /** The assumptions that wait for the next check. */
  readonly assumptions: Bool[] = [];

  /** How many levels have been pushed. */
  get depth(): number {
    return this.levels.length - 1;
  }

  /** The formulas of all levels, oldest first. */
  formulas(): Bool[] {
    return this.levels.flat().map(({ formula }) => formula);
  }

  tracked(): Bool[] {
    return this.levels.flat().flatMap(({ formula, tracked }) => (tracked ? [formula] : []));
  }

  add(assertion: Assertion): void {
    this.levels.at(-1)!.push(assertion);
  }

  push(): void {
    this.levels.push([]);
  }

  /** Closes a level, and returns its formulas. */
  pop(): Bool[] {
    return this.levels.pop()!.map(({ formula }) => formula);
  }
}

/** The formulas as terms of their solver's present store. */
export function inStore(formulas: readonly Bool[]): Formula[] {
  return formulas.map(({ expression }) => expression.term);
}

/** The candidates that an unsat core holds, each once. */
export function membersOf(core: readonly Formula[], candidates: readonly Bool[]): Bool[] {
  const unseen = new Set(core);
  return candidates.filter(({ expression }) => unseen.delete(expression.term));
}
