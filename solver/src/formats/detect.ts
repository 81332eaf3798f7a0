/** Tells an input's format, so that users need not name it and a pipe needs no file name. */
import type { Source } from "./text/source";

export const FORMATS = ["smt2", "smt1", "btor", "btor2", "cnf"] as const;

export type Format = (typeof FORMATS)[number];

const BY_EXTENSION: ReadonlyMap<string, Format> = new Map([
  ["smt2", "smt2"],
  ["btor2", "btor2"],
  ["cnf", "cnf"],
  ["dimacs", "cnf"],
]);

/**
 * Tells the format from the name, or else from the first words. Files named `.smt` and `.btor` come
 * in both versions. It reads no further than a first command, so it can serve a pipe.
 */
export function detectFormat(source: Source): Format {
  const extension = /\.(\w+)(\.(gz|xz|zst|bz2))?$/.exec(source.name.toLowerCase())?.[1];
  const named = BY_EXTENSION.get(extension ?? "");
  if (named !== undefined) return named;
  const start = skipBlanks(source, 0);
  if (source.at(start) === "(".charCodeAt(0)) {
    return startsWith(source, skipBlanks(source, start + 1), "benchmark") ? "smt1" : "smt2";
  }
  const line = source.text(start, Math.min(source.lineEnd(start), start + 80));
  if (/^\d+\s+sort\s/.test(line)) return "btor2";
  if (extension === "btor" || /^\d+\s+[a-z]/.test(line)) return "btor";
  return /^(c|p\s+cnf)\b/.test(line) ? "cnf" : "smt2";
}

function skipBlanks(source: Source, from: number): number {
  for (let offset = from; ; offset++) {
    const byte = source.at(offset);
    if (byte === ";".charCodeAt(0)) offset = source.lineEnd(offset) - 1;
    else if (byte !== 32 && (byte < 9 || byte > 13)) return offset;
  }
}

function startsWith(source: Source, offset: number, word: string): boolean {
  return [...word].every((letter, i) => source.at(offset + i) === letter.charCodeAt(0));
}
