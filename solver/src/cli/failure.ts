export const EXIT = { ok: 0, error: 1, usage: 2, sat: 10, unsat: 20, interrupted: 130 };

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

/** Whether the JavaScript engine refused to allocate. */
export function isOutOfMemory(error: unknown): boolean {
  return error instanceof RangeError && /alloc|maximum size|invalid .*length/i.test(error.message);
}
