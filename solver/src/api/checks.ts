/** What a caller may give to a single check, and what it answers. */
import { expectArgument, expectOptions, listOf } from "./arguments";
import type { Bool } from "./kinds/bool";
import type { Context } from "./terms/context";
import type { Operand } from "./terms/term";

/**
 * The answer to a check: there is a solution, there is none, or the solver gave up.
 *
 * @example
 * const isProved = (status: Status) => status === "unsat";
 */
export type Status = "sat" | "unsat" | "unknown";

/**
 * What holds for one check only.
 *
 * @example
 * solver.check({ assume: [x.ult(5)], terminate: () => Date.now() > deadline });
 */
export interface CheckOptions {
  /** Formulas that hold beside the assertions. */
  readonly assume?: Iterable<Operand<Bool>>;
  /** Asked every few tens of milliseconds; `true` ends the check with `unknown`. */
  readonly terminate?: () => boolean;
  /** Aborting it ends the check with `unknown`. */
  readonly signal?: AbortSignal;
}

/** The options of a check, once they are known to be sound. */
export interface Request extends CheckOptions {
  readonly assume: readonly Bool[];
}

export function requestOf(
  context: Context,
  options: CheckOptions,
  otherKeys: readonly string[] = [],
): Request {
  expectOptions(options, ["assume", "terminate", "signal", ...otherKeys]);
  const { assume = [], terminate, signal } = options;
  const canTerminate = terminate === undefined || typeof terminate === "function";
  expectArgument(canTerminate, "a function as terminate", terminate);
  expectSignal(signal);
  return { assume: context.formulas(listOf(assume, "a list as assume")), terminate, signal };
}

export function expectSignal(signal?: { readonly aborted: boolean }): void {
  expectArgument(
    !signal || typeof signal.aborted === "boolean",
    "an AbortSignal as signal",
    signal,
  );
}
