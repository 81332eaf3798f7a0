// How a check fails. Every condition in the checker ends in `fail`, which throws. A Mismatch is
// turned into a message, with its place. Only the reader of scripts ever goes on after one, past a
// command that every solver refuses.
import { borrow } from "./limits";

export class Mismatch extends Error {
  constructor(
    readonly expected: string,
    readonly found: string,
  ) {
    super(`expected ${expected}, found ${found}`);
  }
}

const LONGEST = 400;

/** Cuts what a message quotes, since a constant alone can have a million digits. */
export function brief(text: string): string {
  borrow(text.length);
  return (text.length > LONGEST ? `${text.slice(0, LONGEST)}...` : text).replaceAll("\n", " ");
}

export function fail(expected: string, found: string | number): never {
  throw new Mismatch(brief(expected), brief(String(found)));
}
