/** Text into a solver: the readers of ../formats, behind the library's checks and errors. */
import { detectFormat, type Format, FORMATS } from "../formats/detect";
import { collectProblem } from "../formats/problem";
import { readScript } from "../formats/readers";
import type { Command, Named, Script } from "../formats/commands";
import { whole } from "../formats/text/encoding";
import { Source } from "../formats/text/source";
import { Allowance } from "../procedures/allowance";
import type { Options } from "../procedures/options";
import type { Work } from "../term/meter";
import { collectSubterms } from "../term/walk";
import type { Builder } from "../typed/builder";
import type { Expression } from "../typed/types";
import type { Term } from "../term/terms";
import { expectArgument } from "./arguments";
import { translatingErrors } from "./errors";
import { HOST, translating } from "./limits";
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
function* finalAssertions(script: Script): Work<readonly Term[]> {
  const withoutCheck = (command?: Command): Command | undefined =>
    command?.kind === "check" ? { kind: "noted" } : command;
  const { assertions } = yield* collectProblem({
    next: () => withoutCheck(script.next()),
    *nextWithPauses() {
      return withoutCheck(script.nextWithPauses ? yield* script.nextWithPauses() : script.next());
    },
    symbols: () => [],
    labels: () => [],
    error: (reason) => script.error(reason),
  });
  return assertions;
}

/**
 * Declares a text's symbols in `target` and returns its assertions. The text is read into a store
 * of its own first, so a fault anywhere in it leaves `target` as it was.
 */
export function* parseInto(
  target: Store,
  input: string | Uint8Array,
  options: ReadOptions,
  limits: Pick<Options, "timeLimit" | "memoryLimit">,
): Work<Expression[]> {
  const scratch = new Store();
  const allowance = new Allowance(limits, HOST, "reading");
  const script = translatingErrors(() => openScript(input, options, scratch.builder));
  const assertions = yield* translating(
    allowance.govern(scratch.terms.meter, finalAssertions(script)),
  );
  const copying = copy(scratch, script.symbols(), assertions, target);
  return yield* translating(allowance.govern(target.terms.meter, copying));
}

function* copy(
  scratch: Store,
  named: readonly Named[],
  assertions: readonly Term[],
  target: Store,
): Work<Expression[]> {
  const { meter } = target.terms;
  const symbols = yield* meter.map(named, ({ name, term, type }) => {
    const symbol = { name, term, type: target.typeOf(scratch.sortOf(type)) };
    target.expectDeclarable(name, symbol.type);
    return symbol;
  });
  const twins = new Map<Term, Term>();
  yield* meter.each(symbols, ({ name, term, type }) =>
    twins.set(term, target.declare(name, type).term),
  );
  const translate = translator(scratch, target, twins);
  const { bool } = scratch.builder.types;
  // Bottom up, so that each call copies one term. Only the types of the assertions are used.
  const all = yield* collectSubterms(scratch.terms, assertions);
  yield* meter.each(all, (term) => translate({ term, type: bool }));
  return yield* meter.map(assertions, (term) => translate({ term, type: bool }));
}
