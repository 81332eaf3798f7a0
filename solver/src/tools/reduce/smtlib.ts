/** The edits that shrink a script. They work on its text, so its commands and notation survive. */
import { SmtLibReader } from "../../formats/smtlib/reader";
import { whole } from "../../formats/text/encoding";
import { InputError, Source } from "../../formats/text/source";
import { Terms } from "../../term/terms";
import { Builder } from "../../typed/builder";
import { Expressions } from "./expressions";
import { type Reduction, removals, type Site } from "./reducer";
import { guessWidths, INTEGER } from "./widths";

const NO_TOKENS: readonly string[] = [];

function without(script: Expressions, removed: Iterable<number>): string {
  return script.edited(new Map(Array.from(removed, (at) => [at, NO_TOKENS])));
}

function dropCommands(text: string): Site[] {
  const script = new Expressions(text);
  return removals(script.commands(), (removed) => without(script, removed));
}

/** The positions at which each word stands. */
function occurrences({ tokens }: Expressions): Map<string, number[]> {
  const found = new Map<string, number[]>();
  tokens.forEach((token, at) => found.get(token)?.push(at) ?? found.set(token, [at]));
  return found;
}

/** A binding goes, and its term stands in place of the name, if that adds no token. */
function inlineBindings(text: string): Site[] {
  const script = new Expressions(text);
  const uses = occurrences(script);
  return (uses.get("let") ?? []).toReversed().flatMap((word) => {
    const [, bindings, body] = script.items(word - 1);
    return script.items(bindings).map(
      (binding, _, all) =>
        function* () {
          const [name, term] = script.items(binding);
          const places = uses.get(script.tokens[name])?.filter((at) => at !== name) ?? [];
          if (term === undefined || body === undefined) return;
          if ((places.length - 1) * (script.size(term) - 1) > 2) return;
          const edits = new Map<number, readonly string[]>(
            places.map((at) => [at, script.slice(term)]),
          );
          if (all.length > 1) edits.set(binding, NO_TOKENS);
          else {
            const inside = script.slice(body).flatMap((token, i) => edits.get(body + i) ?? token);
            edits.set(word - 1, inside);
          }
          yield script.edited(edits);
        },
    );
  });
}

/** The simplest constants of a sort. A declared sort has none. */
function constantsOf(width: number | undefined): string[] {
  if (width === 0) return ["false", "true"];
  if (width === INTEGER) return ["0", "1"];
  if (!width || width < 0) return [];
  return ["0", "1"].map((digit) => `#b${digit.padStart(width, "0")}`);
}

/** A long numeral becomes a digit, or loses half of its digits, or its last. */
function shortenNumerals(text: string): Site[] {
  const script = new Expressions(text);
  const { tokens } = script;
  // In `(_ extract 31 16)`, the indices stand two and three tokens after the underscore.
  const isIndex = (at: number): boolean => tokens[at - 2] === "_" || tokens[at - 3] === "_";
  const numerals = [...tokens.keys()].filter((at) => /^\d\d+$/.test(tokens[at]) && !isIndex(at));
  return numerals.map(
    (at) =>
      function* () {
        const digits = tokens[at];
        const shorter = ["0", "1", "2", digits.slice(0, digits.length >> 1), digits.slice(0, -1)];
        for (const numeral of new Set(shorter)) yield script.edited(new Map([[at, [numeral]]]));
      },
  );
}

/** Each term, from the outside in, becomes a constant or one of its parts, or loses operands. */
function replaceTerms(text: string): Site[] {
  const script = new Expressions(text);
  const { tokens } = script;
  const widths = guessWidths(script);
  const commands = new Set(script.commands());
  const isTerm = (at: number): boolean =>
    tokens[at] === "(" && !commands.has(at) && !/^(_|Array)$/.test(tokens[at + 1]);
  return [...tokens.keys()].filter(isTerm).map(
    (at) =>
      function* () {
        const put = (...replacement: string[]): string =>
          script.edited(new Map([[at, replacement]]));
        const width = widths[at];
        for (const constant of constantsOf(width)) yield put(constant);
        const items = script.items(at);
        const parts = items.slice(1);
        for (const part of parts.concat(parts.flatMap((each) => script.items(each).slice(1)))) {
          if (widths[part] === width) yield script.edited(new Map([[at, script.slice(part)]]));
        }
        const droppable = tokens[at + 1] === "(" ? items : parts.length > 2 ? parts : [];
        for (const site of removals(droppable, (removed) => without(script, removed)))
          yield* site();
      },
  );
}

export const smtLibReduction: Reduction = {
  passes: [dropCommands, replaceTerms, inlineBindings, shortenNumerals],
  isWellFormed(text) {
    const reader = new SmtLibReader(new Source("candidate", whole(text)), new Builder(new Terms()));
    try {
      while (reader.next());
      return true;
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  },
};
