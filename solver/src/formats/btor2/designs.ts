/** Designs in either version of BTOR. */
import { Design } from "../../term/design";
import type { Work } from "../../term/meter";
import { Terms } from "../../term/terms";
import { Builder } from "../../typed/builder";
import { readBtorLines } from "../btor/reader";
import type { Problem } from "../commands";
import { detectFormat } from "../detect";
import type { Source } from "../text/source";
import { readBtor2, readBtor2Problem } from "./reader";

const [LF, SPACE, SEMICOLON] = [10, 32, 59];

/** Whether a file in version 1 has a `next` or `anext` line. */
export function isSequential(source: Source): boolean {
  return hasLine(source, ["next", "anext"]);
}

/**
 * Whether a file in BTOR2 has only inputs, operators and constraints. It then asks, as it does of
 * Bitwuzla, whether the constraints can hold together.
 */
export function isCombinational(source: Source): boolean {
  const isDesign = hasLine(source, ["state", "init", "next", "bad", "fair", "justice", "output"]);
  return !isDesign && hasLine(source, ["sort"]);
}

/** Looks at the second word of each line. The source keeps its bytes, for the reader to come. */
function hasLine(source: Source, tags: readonly string[]): boolean {
  const isBlank = (byte: number): boolean => byte >= 0 && byte <= SPACE && byte !== LF;
  const isInWord = (byte: number): boolean => byte > SPACE && byte !== SEMICOLON;
  let at = 0;
  const word = (): number => {
    while (isBlank(source.at(at))) at++;
    const start = at;
    while (isInWord(source.at(at))) at++;
    return start;
  };
  for (; source.at(at) >= 0; at = source.lineEnd(at) + 1) {
    word();
    const start = word();
    if (tags.includes(source.text(start, at))) return true;
  }
  return false;
}

/** Reads a combinational file in BTOR2: its constraints are the assertions. */
export function readConstraints(source: Source, builder: Builder): Work<Problem> {
  if (!isCombinational(source)) {
    throw source.error(
      0,
      "this BTOR2 describes a transition system, which cannot be read as a formula",
    );
  }
  return readBtor2Problem(source, builder);
}

/** Reads a design, in the version that its lines show. */
export function readDesign(source: Source): Design {
  return source.meter.finish(designReader(source));
}

/** The work of `readDesign`. From this call on, the source's meter is that of the design's terms. */
export function designReader(source: Source): Work<Design> {
  const builder = new Builder(new Terms());
  source.meter = builder.terms.meter;
  const isVersion1 = detectFormat(source) === "btor" && isSequential(source);
  return (isVersion1 ? readSequential : readBtor2)(source, builder);
}

/** Registers start at zero and memories anyhow. Each root is a bad state. */
function* readSequential(source: Source, builder: Builder): Work<Design> {
  const { terms } = builder;
  const design = new Design(terms);
  const { assertions, symbols, updates } = yield* readBtorLines(source, builder);
  for (const { term: symbol, name } of symbols) {
    if (updates.has(symbol)) design.addState({ symbol, name });
    else design.inputs.push({ symbol, name });
  }
  for (const [symbol, { next }] of updates) {
    if (!terms.isArray(symbol))
      design.add("init", [symbol, terms.constant(terms.width(symbol), 0n)]);
    design.add("next", [symbol, next]);
  }
  for (const root of assertions) design.add("bad", [root]);
  return design;
}
