import { InputError } from "../formats/text/source";
import { TypingError } from "../typed/types";
import { Unevaluable } from "../term/evaluator";

/**
 * - `sort`: an operand has the wrong sort, or a constant does not fit its width.
 * - `foreign`: a term belongs to another solver, or a parameter has left its binder.
 * - `argument`: any other argument is wrong.
 * - `option`: an option is unknown, out of range, or cannot be changed any more.
 * - `state`: the call does not fit the moment, such as asking for a value after `unsat`.
 * - `parse`: a text is faulty. The message starts with `name:line:column`.
 * - `limit`: the request is beyond a limit of the solver or of a format.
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
  ) {
    super(message);
  }
}

/** Runs code of the stages below, and gives their errors about the input the library's type. */
export function translatingErrors<T>(action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (error instanceof InputError) throw new SolverError("parse", error.message);
    if (error instanceof Unevaluable) throw new SolverError("limit", error.message);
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

export function expectArgument(holds: boolean, expected: string, found: unknown): asserts holds {
  if (!holds) throw new SolverError("argument", `expected ${expected}, but got ${shown(found)}`);
}

/** Checks that a value is an object of options, with no other keys than these if they are given. */
export function expectOptions(value: unknown, keys?: readonly string[]): void {
  const isObject = typeof value === "object" && value !== null && !Array.isArray(value);
  const holds = isObject && (!keys || Object.keys(value).every((key) => keys.includes(key)));
  if (holds) return;
  expectArgument(false, `an object of options${keys ? ` (${keys.join(", ")})` : ""}`, value);
}
