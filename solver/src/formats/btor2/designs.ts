/** Designs in either version of BTOR. */
import { Design } from "../../term/design";
import { Terms } from "../../term/terms";
import { readBtorLines } from "../btor/reader";
import { detectFormat } from "../detect";
import type { Source } from "../text/source";
import { Builder } from "../../typed/builder";
import { readBtor2 } from "./reader";

/** Whether a file in version 1 has a `next` or `anext` line. */
export function isSequential(source: Source): boolean {
  const N = "n".charCodeAt(0);
  for (let start = 0; source.at(start) >= 0;) {
    const end = source.lineEnd(start);
    const line = source.bytes.subarray(start, end);
    const head = (): string => source.text(start, Math.min(end, start + 256));
    if (line.includes(N) && /^\s*\d+\s+a?next\s/.test(head())) return true;
    start = end + 1;
  }
  return false;
}

/** Reads a design, in the version that its lines show. */
export function readDesign(source: Source): Design {
  const builder = new Builder(new Terms());
  const isVersion1 = detectFormat(source) === "btor" && isSequential(source);
  return (isVersion1 ? readSequential : readBtor2)(source, builder);
}

/** Registers start at zero and memories anyhow. Each root is a bad state. */
function readSequential(source: Source, builder: Builder): Design {
  const { terms } = builder;
  const design = new Design(terms);
  const { assertions, symbols, updates } = readBtorLines(source, builder);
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
