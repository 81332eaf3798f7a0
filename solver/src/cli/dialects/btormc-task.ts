/**
 * Model checking with the output of BtorMC. SymbiYosys has no other sign of the result than this log,
 * so its lines must have BtorMC's words, and the last of them must never follow an error or a limit.
 */
import { limitedWriter, readDesignWithin } from "../../script/limited";
import { writeVcd } from "../../formats/btor2/vcd";
import { traceLines } from "../../formats/btor2/witness";
import type { Source } from "../../formats/text/source";
import { ModelChecker } from "../../mc/model-checker";
import type { Verdict } from "../../mc/verdict";
import { Stopped } from "../../procedures/limits";
import type { Evidence, WriterOrReason, Settings, Task } from "../../script/task";
import type { Design, Property, Trace } from "../../term/design";
import { Failure } from "../failure";

/** What BtorMC's flags ask for. */
export interface BtormcPlan {
  readonly kmin: number;
  readonly kmax: number;
  readonly kind: boolean;
  readonly stopFirst: boolean;
  readonly logs: boolean;
  readonly traces: boolean;
  /** Whether a witness also has the states that the design determines. */
  readonly fullTraces: boolean;
}

export class BtormcTask implements Task {
  private checker?: ModelChecker;
  private firstTrace?: Trace;

  constructor(
    private readonly source: Source,
    private readonly settings: Settings,
    private readonly plan: BtormcPlan,
  ) {}

  *run(): Generator<void, void> {
    const { options, host = {} } = this.settings;
    const { kmin, kmax, kind } = this.plan;
    const design = readDesignWithin(this.source, this.settings);
    const checker = (this.checker = new ModelChecker(design, options, host, {
      kmin,
      kmax,
      kind,
      onFrame: (frame) => {
        if (this.isOver) throw new Stopped("interrupted");
        this.log(`checking bad state properties at bound k = ${frame}`);
      },
      onVerdict: (property, verdict) => this.report(design, property, verdict),
    }));
    const { properties, inputs, states } = design;
    this.log(`calling BMC on ${properties.length} properties from bound ${kmin} up to ${kmax}`);
    yield* checker.run();
    for (const verdict of this.isOver ? [] : checker.verdicts.values()) {
      if (verdict.status !== "unknown" || verdict.reason === "bound") continue;
      throw new Failure(`the search ended in frame ${verdict.bound + 1}: ${verdict.reason}`);
    }
    // That no witness exists up to the bound is an answer too, though BtorMC prints nothing for it.
    if (properties.length > 0 && this.firstTrace === undefined) this.answer("", "unsat");
    // SymbiYosys takes this line for a pass, unless it has seen a witness.
    this.log(`deleting model checker: ${inputs.length} inputs, ${states.length} states`);
  }

  evidence(kind: Evidence): WriterOrReason {
    return limitedWriter(this.writerFor(kind), this.source.meter, this.settings);
  }

  private writerFor(kind: Evidence): WriterOrReason {
    const { checker, firstTrace } = this;
    if (checker!.design.properties.length === 0) return "the design has no property";
    if (kind === "proof") return checker!.certificate();
    if (!firstTrace) return "there is no counterexample";
    return (sink) => writeVcd(checker!.design, firstTrace, sink);
  }

  statistics(): Record<string, number> {
    return this.checker?.statistics() ?? {};
  }

  release(): void {
    this.checker = undefined;
  }

  private get isOver(): boolean {
    return this.plan.stopFirst && this.firstTrace !== undefined;
  }

  private report(design: Design, { id }: Property, verdict: Verdict): void {
    if (this.isOver) return;
    if (verdict.status === "unsat") this.answer(`unsat\n${id}`, "unsat");
    if (verdict.status !== "sat") return;
    const { trace } = verdict;
    const { traces, fullTraces } = this.plan;
    this.firstTrace ??= trace;
    this.log(`property ${id} reachable at bound k = ${trace.length - 1} SATISFIABLE`);
    const frames = traces ? traceLines(design, trace, fullTraces) : [];
    this.answer(["sat", id, ...frames, "."].join("\n"), "sat");
    // A certificate says something of every property. In frame 0 nothing is known yet about the
    // others, so that frame is finished, in silence.
    const needsFrame = trace.length === 1 && this.settings.options.produceProofs;
    if (this.isOver && !needsFrame) throw new Stopped("interrupted");
  }

  private answer(text: string, status: "sat" | "unsat"): void {
    this.settings.reply({ kind: "answer", text, answer: { status } });
  }

  private log(line: string): void {
    if (!this.plan.logs) return;
    this.settings.reply({ kind: "output", command: "log", text: `[btor>mc] ${line}` });
  }
}
