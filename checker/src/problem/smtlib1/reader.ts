// SMT-LIB 1.2. A benchmark is rewritten as a script of version 2, and that script is read. So the
// operators, their sorts and the care for declared sorts exist once, and are audited once.
import type { Terms } from "../../term/terms";
import type { Bytes } from "../../text/bytes";
import { Scanner } from "../../text/scanner";
import type { Problem } from "../events";
import { ScriptReader } from "../smtlib2/commands";
import { Tokens } from "./tokens";
import { SORT_PREFIX, Translation } from "./translation";

export function* readBenchmark(input: Bytes, terms: Terms): Problem {
  const translation = new Translation(new Tokens(input));
  translation.benchmark();
  const script = new Scanner(translation.pieces);
  try {
    for (const event of new ScriptReader(script, terms, SORT_PREFIX).events()) {
      // A benchmark is no dialogue, so no faulty part of it may be skipped.
      yield { ...event, line: translation.origin(event.line).line, skip: undefined };
    }
  } finally {
    input.mark = translation.origin((script.mark ?? script.here).line);
  }
}
