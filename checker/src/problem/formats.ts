// The formats of problem files, and how to tell them apart. The rules are tsbtor's, so that both
// programs take a file for the same thing.
import { type Bytes, endsLine, isBlank, OPEN, SEMICOLON } from "../text/bytes";

export const FORMATS = ["smt2", "smt1", "btor", "btor2", "cnf"] as const;

export type Format = (typeof FORMATS)[number];

/** Files named `.smt` and `.btor` come in both versions, so those extensions settle nothing. */
const BY_EXTENSION: ReadonlyMap<string, Format> = new Map([
  ["smt2", "smt2"],
  ["btor2", "btor2"],
  ["cnf", "cnf"],
  ["dimacs", "cnf"],
]);

/** How much of the first line is looked at. */
const HEAD = 80;

/** A name's extension in lower case. That of a compressor does not count. */
function extensionOf(name: string): string {
  return /\.(\w+)(\.(gz|xz|zst|bz2))?$/.exec(name.toLowerCase())?.[1] ?? "";
}

export function isNamedLikeProblem(name: string): boolean {
  const extension = extensionOf(name);
  return BY_EXTENSION.has(extension) || extension === "smt" || extension === "btor";
}

/** Tells the format from the name, or else from the first words. Nothing is taken from the input. */
export function detectFormat(input: Bytes, name: string): Format {
  const extension = extensionOf(name);
  const named = BY_EXTENSION.get(extension);
  if (named) return named;
  const start = nextToken(input, 0);
  if (input.byte(start) === OPEN) {
    const head = input.preview(HEAD, nextToken(input, start + 1));
    return head.startsWith("benchmark") ? "smt1" : "smt2";
  }
  const [line] = input.preview(HEAD, start).split(/[\r\n]/);
  if (/^\d+\s+sort\s/.test(line)) return "btor2";
  if (extension === "btor" || /^\d+\s+[a-z]/.test(line)) return "btor";
  return /^(c|p\s+cnf)\b/.test(line) ? "cnf" : "smt2";
}

/** The first offset from this one on that is neither blank nor in a comment. */
function nextToken(input: Bytes, from: number): number {
  let isInComment = false;
  for (let offset = from; ; offset++) {
    const byte = input.byte(offset);
    if (byte === SEMICOLON) isInComment = true;
    if (endsLine(byte)) isInComment = false;
    if (!isInComment && !isBlank(byte)) return offset;
  }
}
