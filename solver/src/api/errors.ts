/**
 * The one class of error that the library throws for misuse. The stages below have errors of their
 * own, which are translated here so that a caller needs to know none of them.
 */
import { InputError } from "../formats/text/source";
import { TypingError } from "../typed/types";
import { Unevaluable } from "../term/evaluator";
import { LimitError } from "../term/meter";

/**
 * What kind of misuse a `SolverError` reports.
 *
 * - `sort`: an operand has the wrong sort, or a constant does not fit its width.
 * - `foreign`: a term belongs to another solver, or a parameter has left its binder.
 * - `argument`: any other argument is wrong.
 * - `option`: an option is unknown, out of range, or cannot be changed any more.
 * - `state`: the call does not fit the moment, such as asking for a value after `unsat`.
 * - `parse`: a text is faulty. The message starts with `name:line:column`.
 * - `limit`: the request is beyond a limit of the solver or of a format.
 *
 * @example
 * const isUsersFault = (code: ErrorCode) => code === "parse";
 */
export type ErrorCode = "sort" | "foreign" | "argument" | "option" | "state" | "parse" | "limit";

/**
 * Thrown on misuse. The call has had no effect, and the solver can be used further.
 *
 * @example
 * try {
 *   byte.add(word);
 * } catch (error) {
 *   if (error instanceof SolverError && error.code === "sort") console.log(error.message);
 * }
 */
export class SolverError extends Error {
  override readonly name = "SolverError";

  constructor(
    readonly code: ErrorCode,
    message: string,
    options?: { readonly cause?: unknown },
  ) {
    super(message, options);
  }
}

/** Runs code of the stages below, and gives their errors about the input the library's type. */
export function translatingErrors<T>(action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (error instanceof InputError) throw new SolverError("parse", error.message);
    if (error instanceof Unevaluable || error instanceof LimitError)
      throw new SolverError("limit", error.message);
    if (!(error instanceof TypingError)) throw error;
    const code = error.code === "sort" || error.code === "limit" ? error.code : "argument";
    throw new SolverError(code, error.message);
  }
}

/** A wrong argument, as a message may show it. */
export function shown(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.slice(0, 60));
  if (typeof value === "function") return "a function";
  if (Array.isArray(value)) return "an array";
  return typeof value === "object" && value !== null ? "an object" : String(value);
}
