import type { Design, Property, Trace } from "../term/design";
import { type Verdict, verdictText } from "../mc/verdict";
import { ModelChecker } from "../mc/model-checker";
import type { Evidence, Offer, Settings, Task } from "./task";
import { InputError, type Source } from "../formats/text/source";
import { readDesign } from "../formats/btor2/designs";
import { writeVcd } from "../formats/btor2/vcd";

/** Model-checks a design, and replies once for each property. */
export class DesignTask implements Task {
  private checker?: ModelChecker;
  private firstTrace?: Trace;

  constructor(
    private readonly source: Source,
    private readonly settings: Settings,
  ) {}

  *run(): Generator<void, void> {
    const { options, host = {}, kmax, kind } = this.settings;
    const design = readDesign(this.source);
    if (design.properties.length === 0) {
      const start = { file: this.source.name, line: 1, column: 1 };
      throw new InputError(start, "the design has no bad or justice property to check");
    }
    const onVerdict = (property: Property, verdict: Verdict): void =>
      this.report(design, property, verdict);
    this.checker = new ModelChecker(design, options, host, { kmax, kind, onVerdict });
    yield* this.checker.run();
  }

  evidence(kind: Evidence): Offer {
    const { checker, firstTrace } = this;
    if (kind === "proof") return checker!.certificate();
    if (kind !== "vcd") return "a design takes many refutations, which only --proof holds";
    if (!firstTrace) return "there is no counterexample";
    return (sink) => writeVcd(checker!.design, firstTrace, sink);
  }

  statistics(): Record<string, number> {
    return this.checker?.statistics() ?? {};
  }

  release(): void {
    this.checker = undefined;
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
