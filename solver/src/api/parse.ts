/** Text into a solver: the readers of ../formats, behind the library's checks and errors. */
import { detectFormat, type Format, FORMATS } from "../formats/detect";
import { problemOf } from "../formats/problem";
import { readScript } from "../formats/readers";
import type { Command, Script } from "../formats/commands";
import { whole } from "../formats/text/encoding";
import { Source } from "../formats/text/source";
import type { Builder } from "../typed/builder";
import type { Expression } from "../typed/types";
import type { Term } from "../term/terms";
import { expectArgument } from "./arguments";
import { translatingErrors } from "./errors";
import { Store } from "./terms/store";
import { translator } from "./terms/translate";

/**
 * How to read a text.
 *
 * @example
 * solver.parse(bytes, { name: "adder.cnf", format: "cnf" });
 */
export interface ReadOptions {
  /** What error messages call the input. */
  readonly name?: string;
  /** By default the format is told from the name and the first words. */
  readonly format?: Exclude<Format, "btor2">;
}

export function openScript(
  input: string | Uint8Array,
  { name = "input", format }: ReadOptions,
  builder: Builder,
): Script {
  expectArgument(typeof input === "string" || input instanceof Uint8Array, "text or bytes", input);
  expectArgument(typeof name === "string", "a string as the input's name", name);
  const isKnown = format === undefined || FORMATS.includes(format);
  expectArgument(isKnown, "smt2, smt1, btor or cnf as the format", format);
  const source = new Source(name, whole(input));
  return readScript(format ?? detectFormat(source), source, builder);
}

/** The assertions that are in force at the end of a script. */
function finalAssertions(script: Script): readonly Term[] {
  const next = (): Command | undefined => {
    const command = script.next();
    return command?.kind === "check" ? { kind: "noted" } : command;
  };
  return problemOf({ next, symbols: () => [], labels: () => [], error: (it) => script.error(it) })
    .assertions;
}

/**
 * Declares a text's symbols in `target` and returns its assertions. The text is read into a store
 * of its own first, so a fault anywhere in it leaves `target` as it was.
 */
export function parseInto(
  target: Store,
  input: string | Uint8Array,
  options: ReadOptions,
): Expression[] {
  const scratch = new Store();
  const script = translatingErrors(() => openScript(input, options, scratch.builder));
  const assertions = translatingErrors(() => finalAssertions(script));
  const symbols = script.symbols().map(({ name, term, type }) => {
    return { name, term, type: target.typeOf(scratch.sortOf(type)) };
  });
  for (const { name, type } of symbols) target.expectDeclarable(name, type);
  const twins = new Map(
    symbols.map(({ name, term, type }) => [term, target.declare(name, type).term]),
  );
  const translate = translator(scratch, target, twins);
  return assertions.map((term) => translate({ term, type: scratch.builder.types.bool }));
}
