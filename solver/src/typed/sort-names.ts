/**
 * The names by which the term store and a certificate know declared sorts.
 *
 * Two sorts of one name are one sort there, so the naming must be one-to-one, and it must be the one
 * that tscheck gives to the same file (SPEC.md). An instance such as `(Box Int)` is named by its text.
 * In it, a declared name is encoded so that it holds no space or bracket.
 */
import { isDeclared } from "../term/sorts";
import type { DatatypeDeclaration, Type } from "./types";

/** The pieces of a name: a vector sort, a closing bracket, or a word with any bracket before it. */
const WORDS = /\(_ BitVec \d+\)|\)|\(?[^ ()]*/g;

function encoded(name: string): string {
  return name.replace(/[% ()]/g, (character) => `%${character.charCodeAt(0).toString(16)}`);
}

function decoded(name: string): string {
  return name.replace(/%(..)/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}

export function kernelName(name: string, args: readonly Type[]): string {
  return args.length === 0 ? encoded(name) : `(${encoded(name)} ${args.map(textOf).join(" ")})`;
}

/** A datatype's name also tells which declaration it is from: a script may make several of one name. */
export function datatypeName(
  { name, ordinal }: DatatypeDeclaration,
  args: readonly Type[],
): string {
  return `%d${ordinal}:${kernelName(name, args)}`;
}

function textOf(type: Type): string {
  if (type.kind === "datatype") return datatypeName(type.declaration, type.args);
  if (type.kind === "declared") return kernelName(type.name, type.args);
  if (type.kind === "bitvector") return `(_ BitVec ${type.width})`;
  if ("index" in type) return `(Array ${textOf(type.index)} ${textOf(type.element)})`;
  return type.kind === "int" ? "Int" : "Bool";
}

/** Why the name of an instance could be taken for that of another, if it could. */
export function ambiguityOf(name: string, args: readonly Type[]): string | undefined {
  if (args.length > 0 && ["Array", "_", "->"].includes(name)) {
    return `a declared sort with parameters cannot be named ${name}`;
  }
  const parts = [...args];
  for (const part of parts) {
    if ("index" in part) parts.push(part.index, part.element);
    if (part.kind !== "declared" || !isDeclared(part.sort) || part.args.length > 0) continue;
    if (part.name === "Int" || part.name === "") {
      return `a declared sort that is named |${part.name}| cannot be a parameter of another`;
    }
  }
  return undefined;
}

/**
 * Whether each map in the type is the standard's `(Array I E)`. The other notations are written alike
 * in a name, and solvers differ on whether an uninterpreted sort's instances at them are one sort.
 */
export function hasPlainMaps(type: Type): boolean {
  if (!("index" in type)) return !("args" in type) || type.args.every(hasPlainMaps);
  const isPlain = type.kind === "array" && type.notation === "plain";
  return isPlain && hasPlainMaps(type.index) && hasPlainMaps(type.element);
}

/** The declared name that a sort's name starts with. */
export function headOf(name: string): string {
  return decoded(/[^ ()]+/.exec(name)?.[0] ?? "");
}

/** A sort's name in SMT-LIB, where `quote` writes a symbol. */
export function writtenName(name: string, quote: (symbol: string) => string): string {
  if (!name.startsWith("(")) return quote(decoded(name));
  return name.replace(/\(_ BitVec \d+\)|[^ ()]+/g, (word) =>
    word.startsWith("(") ? word : quote(decoded(word)),
  );
}

/** The declarations that sorts of these names need, each with its number of parameters. */
export function declarationsIn(names: readonly string[]): Map<string, number> {
  const arities = new Map<string, number>();
  for (const name of names) {
    if (!name.startsWith("(")) {
      arities.set(decoded(name), 0);
      continue;
    }
    const open: { head: string; count: number }[] = [];
    for (const word of name.match(WORDS)!.filter((it) => it !== "")) {
      if (word === ")") {
        const { head, count } = open.pop()!;
        if (head !== "Array") arities.set(decoded(head), count);
        continue;
      }
      if (open.length > 0) open[open.length - 1].count++;
      if (word === "Bool" || word === "Int" || word.endsWith(")")) continue;
      if (word.startsWith("(")) open.push({ head: word.slice(1), count: 0 });
      else arities.set(decoded(word), 0);
    }
  }
  return arities;
}
