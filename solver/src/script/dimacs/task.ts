/**
 * Carries out a DIMACS file. Its clauses go straight to the SAT core, since building terms and
 * gates for them would only cost time and memory. A model is still checked against every clause,
 * and certificate.ts still certifies either answer.
 */
import type { Answer } from "../../engine/engine";
import { satOptions } from "../../engine/sat-options";
import { DimacsReader } from "../../formats/dimacs/reader";
import { InputError, type Source } from "../../formats/text/source";
import { Limits, Stopped } from "../../procedures/limits";
import { Trace } from "../../proof/trace";
import { Sat } from "../../sat/sat";
import type { Work } from "../../term/meter";
import { limitedWriter } from "../limited";
import { type SatPart, satEvidence } from "../sat-evidence";
import type { Assignment, Evidence, WriterOrReason, Settings, Task } from "../task";
import { ClauseCertificate } from "./certificate";

const VERDICTS = { sat: "s SATISFIABLE", unsat: "s UNSATISFIABLE", unknown: "s UNKNOWN" };
const LITERALS_A_LINE = 16;

/** An answer as the SAT competitions want it. A model lists a literal for each variable. */
function competitionText(answer: Answer, model?: readonly number[]): string {
  const lines = [VERDICTS[answer.status]];
  const literals = model === undefined ? [] : [...model, 0];
  for (let i = 0; i < literals.length; i += LITERALS_A_LINE) {
    lines.push(`v ${literals.slice(i, i + LITERALS_A_LINE).join(" ")}`);
  }
  return lines.join("\n");
}

export class DimacsTask implements Task {
  private readonly trace: Trace | undefined;
  private readonly sat: Sat;
  /** The clauses, each ended by 0, for checking a model. */
  private readonly literals: number[] = [];
  private variables = 0;
  private part: SatPart | undefined;
  private solution: number[] | undefined;
  /** Why there is no answer, if there is none. */
  private undecided = "the answer is unknown";

  constructor(
    private readonly source: Source,
    private readonly settings: Settings,
  ) {
    const { keepTrace, produceProofs } = settings.options;
    this.trace = keepTrace || produceProofs ? new Trace(settings.host?.spool) : undefined;
    this.sat = new Sat(satOptions(settings.options), this.trace);
  }

  *run(): Generator<void, void> {
    const { options, host = {} } = this.settings;
    let answer: Answer;
    try {
      const limits = new Limits(options, host, () => this.statistics());
      limits.start();
      answer = yield* limits.govern(this.source.meter, this.solve(limits));
    } catch (error) {
      if (error instanceof InputError) {
        this.undecided = "the input has an error";
        const text = `c error: ${error.message}`;
        return this.settings.reply({ kind: "error", text, error, fault: true });
      }
      if (!(error instanceof Stopped || error instanceof RangeError)) throw error;
      answer = { status: "unknown", reason: error instanceof Stopped ? error.reason : "memout" };
    }
    const literals = (this.solution = answer.status === "sat" ? this.model() : undefined);
    const model = this.settings.models ? literals?.map(assignmentOf) : undefined;
    this.settings.reply({ kind: "answer", answer, model, text: competitionText(answer, literals) });
  }

  evidence(kind: Evidence, binary: boolean): WriterOrReason {
    return limitedWriter(this.writerFor(kind, binary), this.source.meter, this.settings);
  }

  private writerFor(kind: Evidence, binary: boolean): WriterOrReason {
    const { trace, part, solution } = this;
    if (kind !== "proof") return satEvidence(kind, part, binary);
    if (trace === undefined) return "no proof was recorded";
    if (solution) return (sink) => new ClauseCertificate(trace, sink).satisfy(solution);
    if (part) return (sink) => new ClauseCertificate(trace, sink).refute(part.finalClause);
    return this.undecided;
  }

  statistics(): Record<string, number> {
    return this.sat.statistics();
  }

  release(): void {
    this.sat.release();
  }

  private *solve(limits: Limits): Work<Answer> {
    const { sat, trace } = this;
    this.read();
    yield* sat.declareVariables();
    sat.start([]);
    for (;;) {
      const before = sat.conflicts;
      const status = yield* sat.stepWithPauses(limits.conflicts);
      if (status === "unsat")
        this.part = trace && { trace, finalClause: sat.finalClause, assumptions: [] };
      if (status !== "running") return { status };
      limits.spendConflicts(sat.conflicts - before, true);
      yield;
      limits.poll();
    }
  }

  private read(): void {
    const { sat, literals } = this;
    const reader = new DimacsReader(this.source);
    this.variables = reader.variables;
    let created = 0;
    for (let clause = reader.next(); clause !== undefined; clause = reader.next()) {
      for (const literal of clause) {
        while (created < Math.abs(literal)) created = sat.newVariable();
        literals.push(literal);
      }
      literals.push(0);
      sat.addClause(clause);
      this.source.meter.spend(1 + (clause.length >> 2));
    }
  }

  private model(): number[] {
    const { sat } = this;
    let satisfied = false;
    for (const literal of this.literals) {
      if (literal === 0 && !satisfied) throw new Error("a model does not satisfy the clauses");
      satisfied = literal !== 0 && (satisfied || sat.value(literal));
    }
    return Array.from({ length: this.variables }, (_, i) => (sat.value(i + 1) ? i + 1 : -i - 1));
  }
}

function assignmentOf(literal: number): Assignment {
  return { name: `x${Math.abs(literal)}`, sort: "Bool", value: String(literal > 0) };
}
