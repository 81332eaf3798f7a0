// SMT-LIB 1.2. A benchmark is rewritten as a script of version 2, and that script is read. So the
// operators, their sorts and the care for declared sorts exist once, and are audited once.
import type { Terms } from "../../term/terms";
import type { Bytes } from "../../text/bytes";
import type { Place } from "../../text/expression";
import { Scanner } from "../../text/scanner";
import type { Problem } from "../events";
import { ScriptReader } from "../smtlib2/commands";
import { Tokens } from "./tokens";
import { SORT_PREFIX, Translation } from "./translation";

export class BenchmarkReader {
  private readonly tokens: Tokens;
  private readonly translation: Translation;
  /** It exists once the whole benchmark has been rewritten. */
  private script: ScriptReader | undefined;

  constructor(
    input: Bytes,
    private readonly terms: Terms,
  ) {
    this.tokens = new Tokens(input);
    this.translation = new Translation(this.tokens);
  }

  get place(): Place {
    return this.script ? this.translation.origin(this.script.place.line) : this.tokens.place;
  }

  *events(): Problem {
    const { translation } = this;
    translation.benchmark();
    this.script = new ScriptReader(new Scanner(translation.pieces), this.terms, SORT_PREFIX);
    for (const event of this.script.events()) {
      // A benchmark is no dialogue, so no faulty part of it may be skipped.
      yield { ...event, line: translation.origin(event.line).line, skip: undefined };
    }
  }
}
