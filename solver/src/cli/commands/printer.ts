/**
 * What a run of the solver shows: responses on standard output, notes on standard error, and an exit
 * code. With several files, each line starts with the name of its file.
 */
import type { Arguments } from "../arguments";
import { EXIT } from "../failure";
import { type Job, type Outcome, wantsCertificate } from "../host/job";
import { type Output, writeOutput } from "../host/output-file";
import { OutputClosed, print, warn, writeDiagnostic } from "../host/streams";

export class Printer {
  exitCode = EXIT.ok;
  /** Whether a signal has ended a job before its input did. */
  wasCutShort = false;
  private readonly several: boolean;
  /** How many jobs have been reported. They come in their order. */
  private reported = 0;
  /** The responses so far, if they go to a file. */
  private readonly lines: string[] = [];

  constructor(
    private readonly args: Arguments,
    private readonly jobs: readonly Job[],
    private readonly responses: Output | undefined,
    private readonly reword: (text: string) => string | undefined = (text) => text,
  ) {
    this.several = jobs.length > 1;
  }

  line(file: string, response: string): void {
    const text = this.reword(response);
    if (text === undefined) return;
    this.print(this.several ? text.replace(/^/gm, () => `${file}: `) : text);
  }

  outcome({ report, failure, notes, warnings, exitCode, cutShort }: Outcome): void {
    const { json, quiet, stats, "exit-codes": wanted } = this.args.values;
    const prefix = this.several ? `${report.file}: ` : "";
    this.reported++;
    this.wasCutShort ||= cutShort === true;
    if (json) this.print(JSON.stringify(report));
    for (const note of quiet ? [] : notes) warn(prefix + note);
    if (failure) warn(prefix + failure);
    for (const warning of warnings) warn(prefix + warning);
    for (const [name, value] of stats ? Object.entries(report.statistics) : []) {
      writeDiagnostic(`${prefix}${name}: ${value}\n`);
    }
    const { status, format } = report;
    const byAnswer = !this.several && (wanted === true || format === "cnf");
    const answerCode =
      byAnswer && (status === "sat" || status === "unsat") ? EXIT[status] : EXIT.ok;
    this.exitCode = Math.max(this.exitCode, exitCode || answerCode);
  }

  /** To be called once, when no more outcomes will come. */
  finish(): void {
    for (const { outputs } of this.jobs.slice(this.reported)) {
      if (outputs.proof) warn(`${outputs.proof.name} was not written, as the run was interrupted`);
    }
    const { responses, lines } = this;
    if (responses === undefined || this.exitCode === EXIT.usage) return;
    writeOutput(responses, (sink) => lines.forEach((line) => sink(Buffer.from(`${line}\n`))));
  }

  private print(text: string): void {
    try {
      if (this.responses === undefined) print(text);
      else this.lines.push(text);
    } catch (error) {
      // A client may stop reading before its last response. A certificate is still worth finishing.
      if (!(error instanceof OutputClosed && wantsCertificate(this.jobs[0]))) throw error;
    }
  }
}
