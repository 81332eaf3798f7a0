/** Carries out an input that is a design: it is model-checked, with one reply for each property. */
import { writeVcd } from "../formats/btor2/vcd";
import { InputError, type Source } from "../formats/text/source";
import { ModelChecker } from "../mc/model-checker";
import { type Verdict, verdictText } from "../mc/verdict";
import type { Design, Property, Trace } from "../term/design";
import { LimitError } from "../term/meter";
import { limitedWriter, readDesignWithin } from "./limited";
import type { Evidence, WriterOrReason, Settings, Task } from "./task";

export class DesignTask implements Task {
  private checker?: ModelChecker;
  private firstTrace?: Trace;

  constructor(
    private readonly source: Source,
    private readonly settings: Settings,
  ) {}

  *run(): Generator<void, void> {
    const { options, host = {}, kmax, kind } = this.settings;
    const design = this.read();
    if (!design) return;
    if (design.properties.length === 0) {
      const start = { file: this.source.name, line: 1, column: 1 };
      throw new InputError(start, "the design has no bad or justice property to check");
    }
    const onVerdict = (property: Property, verdict: Verdict): void =>
      this.report(design, property, verdict);
    this.checker = new ModelChecker(design, options, host, { kmax, kind, onVerdict });
    yield* this.checker.run();
  }

  evidence(kind: Evidence): WriterOrReason {
    return limitedWriter(this.writerFor(kind), this.source.meter, this.settings);
  }

  private writerFor(kind: Evidence): WriterOrReason {
    const { checker, firstTrace } = this;
    if (!checker) return "a limit was reached before the design was read";
    if (kind === "proof") return checker.certificate();
    if (kind !== "vcd") return "a design takes many refutations, which only --proof holds";
    if (!firstTrace) return "there is no counterexample";
    return (sink) => writeVcd(checker.design, firstTrace, sink);
  }

  statistics(): Record<string, number> {
    return this.checker?.statistics() ?? {};
  }

  release(): void {
    this.checker = undefined;
  }

  /** At a limit no property is known yet, so there is one `unknown` for the whole design. */
  private read(): Design | undefined {
    try {
      return readDesignWithin(this.source, this.settings);
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
      const answer = { status: "unknown", reason: error.reason } as const;
      this.settings.reply({ kind: "answer", answer, text: "unknown" });
      return undefined;
    }
  }

  private report(design: Design, property: Property, verdict: Verdict): void {
    const text = verdictText(design, property, verdict);
    if (verdict.status === "sat") this.firstTrace ??= verdict.trace;
    const answer =
      verdict.status === "sat"
        ? { status: verdict.status, depth: verdict.trace.length - 1, witness: text }
        : verdict;
    this.settings.reply({ kind: "answer", text, answer: { property: property.id, ...answer } });
  }
}
