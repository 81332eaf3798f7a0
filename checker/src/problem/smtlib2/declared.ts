/**
 * The sorts of `declare-sort`, and their names in the kernel.
 *
 * To the kernel, two sorts of one name are one sort. If two sorts of a script were merged in that way,
 * "this one has one value, and that one has two" could be refuted. So the naming is one-to-one. An
 * instance such as `(Box Int)` is named by its text, in which a declared name is encoded so that it
 * holds no space or bracket, and may not spell what is built in.
 */
import { fail } from "../../support/mismatch";
import type { Version } from "../../support/version";
import { bitVec, declaredSort } from "../../term/sorts";
import { DECLARED_WIDTH } from "./sort-size";
import { boundedParts, type Constructor, type Type } from "./types";

function encoded(name: string): string {
  return name.replace(/[% ()]/g, (character) => `%${character.charCodeAt(0).toString(16)}`);
}

/** Whether the type holds a declared sort that would be taken for the integers in a name. */
function holdsFalseInt({ kind, text, map }: Type): boolean {
  return map ? [map.index, map.element].some(holdsFalseInt) : kind === "declared" && text === "Int";
}

/**
 * Whether each map in the type is the standard's `(Array I E)`. The other notations have the same
 * text in a name, but z3 tells `(Array I J E)` from nested arrays, and cvc5 tells `->` from `Array`.
 */
function hasPlainMaps({ map, instance }: Type): boolean {
  if (!map) return (instance?.args ?? []).every(hasPlainMaps);
  return map.arity === 1 && !map.isArrow && [map.index, map.element].every(hasPlainMaps);
}

function instanceName(name: string, args: readonly Type[]): string {
  if (args.length === 0) return encoded(name);
  if (/^(Array|_|->)$/.test(name)) fail("a sort that is not named like a built-in one", name);
  if (args.some(holdsFalseInt)) fail("an argument that is not named like a built-in sort", "Int");
  return `(${encoded(name)} ${args.map((arg) => arg.text).join(" ")})`;
}

/** The sort that a declaration gives for these arguments. A datatype's name has a mark. */
export function instanceOf(
  head: Constructor,
  name: string,
  args: readonly Type[],
  mark = "",
): Type {
  const parts = boundedParts(args.reduce((sum, arg) => sum + arg.parts, 1));
  // A datatype has the same values however its arguments are written, so there it does no harm.
  if (!mark && !args.every(hasPlainMaps)) fail("only (Array I E) for a map in an argument", name);
  const text = mark + instanceName(name, args);
  const sort = declaredSort(text);
  return { kind: "declared", sort, text, parts, declared: 0, instance: { head, args } };
}

/** A new constructor, whose sorts differ from those of every other. */
export function declaredConstructor(name: string, arity: number, version: Version): Constructor {
  if (version.readsSortsAsBits) return asBits(name, arity);
  const head: Constructor = { arity, apply: (args) => instanceOf(head, name, args) };
  return head;
}

/** The reading of version 1, which `sort-size.ts` guards. */
function asBits(name: string, arity: number): Constructor {
  if (arity > 0) fail("a declared sort without parameters", name);
  const sort = bitVec(DECLARED_WIDTH);
  const type: Type = { kind: "declared", sort, text: name, parts: 1, declared: 1 };
  return { arity, apply: () => type };
}
