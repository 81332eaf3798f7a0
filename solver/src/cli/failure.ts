/**
 * How a run fails. Whatever the user can mend is a `Failure`, which has a message and an exit code.
 * Anything else that is thrown is a bug, and is reported as an internal error.
 */
import { InputError } from "../formats/text/source";
import { LimitError } from "../term/meter";

/** The exit codes. After a signal, the code is `signal` plus that signal's number. */
export const EXIT = { ok: 0, error: 1, usage: 2, sat: 10, unsat: 20, signal: 128 };

/** Something that ends a run with a message. */
export class Failure extends Error {
  constructor(
    message: string,
    readonly exitCode = EXIT.error,
  ) {
    super(message);
  }
}

export function usageError(message: string): Failure {
  return new Failure(message, EXIT.usage);
}

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** An error's cause in words: Node wraps the system's in a code, a call and a path. */
export function causeOf(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  return /^E[A-Z]+: ([^,]+)/.exec(message)?.[1] ?? message;
}

/** Any error as something to tell the user. With `TSBTOR_TRACE` set, a bug shows its stack. */
export function asFailure(error: unknown): Failure {
  if (error instanceof Failure) return error;
  if (error instanceof InputError || error instanceof LimitError) return new Failure(error.message);
  if (error instanceof RangeError && /alloc|maximum size|invalid .*length/i.test(error.message)) {
    return new Failure("memory ran out");
  }
  const trace = process.env.TSBTOR_TRACE && error instanceof Error ? error.stack : undefined;
  return new Failure(trace ?? `internal error: ${causeOf(error).replace(/^internal error: /, "")}`);
}
