/** Every failed check is of this one form. Whoever catches it adds the place. */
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
function brief(text: string): string {
  return (text.length > LONGEST ? `${text.slice(0, LONGEST)}...` : text).replaceAll("\n", " ");
}

export function fail(expected: string, found: string | number): never {
  throw new Mismatch(brief(expected), brief(String(found)));
}
