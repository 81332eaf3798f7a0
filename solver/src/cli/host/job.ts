/** One input from its first byte to its evidence, in whichever thread. */
import type { Answer } from "../../engine/engine";
import type { Options } from "../../procedures/options";
import { detectFormat, type Format } from "../../formats/detect";
import type { Assignment, Evidence, Finding, Reply, Task } from "../../script/task";
import { TASKS } from "../../script/tasks";
import type { NumberFormat } from "../../typed/print";
import { asFailure, EXIT, Failure } from "../failure";
import { DiskSpool, heapIsNearlyFull, memoryInUse } from "./engine-host";
import { writeOutput } from "./output-file";
import { openInput } from "./streams";

/** Plain data, so that it can be sent to a worker. */
export interface Job {
  /** A path, or `-` for standard input. */
  readonly file: string;
  readonly format?: Format;
  readonly options: Options;
  readonly outputs: Partial<Record<Evidence, string>>;
  readonly binaryProofs: boolean;
  readonly numbers?: NumberFormat;
  readonly models: boolean;
  readonly cores: boolean;
  readonly kmax?: number;
  readonly kind?: boolean;
  /** Whether the report holds the responses, which otherwise go to the channel. */
  readonly json: boolean;
}

/** What `--json` prints. Its schema is solver/schemas/result.schema.json. */
export interface Report {
  file: string;
  format?: Format;
  /** The last answer, or `sat` if a design has a witness; `none` if there was no check. */
  status: Answer["status"] | "error" | "none";
  checks: (Finding & { model?: readonly Assignment[] })[];
  responses: { command: string; text: string }[];
  errors: { message: string; line?: number; column?: number }[];
  written: Partial<Record<Evidence, string>>;
  statistics: Record<string, number>;
}

export interface Outcome {
  readonly report: Report;
  /** Why the run failed, unless a response has said so. */
  failure?: string;
  /** What else the user should know. */
  readonly notes: string[];
  exitCode: number;
  /** Whether it came to an end that no other configuration would improve on. */
  settled: boolean;
}

/** How a job meets the thread that runs it. */
export interface Channel {
  print(text: string): void;
  interrupted(): boolean;
  progress(statistics: Record<string, number>): void;
  /** Called between slices of work; what it returns is waited for. */
  pause?(): Promise<void> | undefined;
  /** Called before the evidence is written. Returns whether this job is the one to write it. */
  claim(settled: boolean): boolean;
}

const REASONS: Record<Extract<Answer, { status: "unknown" }>["reason"], string> = {
  timeout: "the time limit was reached",
  memout: "memory ran out",
  interrupted: "the run was interrupted",
  "resource-limit": "the limit on conflicts or lemmas was reached",
  incomplete: "the procedures do not decide this problem",
  bound: "the bound was reached",
};

export function emptyOutcome(file: string): Outcome {
  const lists = { checks: [], responses: [], errors: [], written: {}, statistics: {} };
  const report: Report = { file, status: "none", ...lists };
  return { report, notes: [], exitCode: EXIT.ok, settled: true };
}

export function fail(outcome: Outcome, { message, exitCode }: Failure): Outcome {
  outcome.report.errors.push({ message });
  outcome.report.status = "error";
  return Object.assign(outcome, { failure: message, exitCode, settled: false });
}

export async function runJob(job: Job, channel: Channel): Promise<Outcome> {
  const outcome = emptyOutcome(job.file);
  const started = performance.now();
  const spool = new DiskSpool();
  let task: Task | undefined;
  try {
    const source = openInput(job.file, () => {
      if (heapIsNearlyFull()) throw new Failure(`${source.name}: memory ran out while reading`);
    });
    outcome.report.format = job.format ?? detectFormat(source);
    const { interrupted, progress } = channel;
    task = TASKS[outcome.report.format](source, {
      ...job,
      options: { ...job.options },
      host: { spool, memory: memoryInUse, exhausted: heapIsNearlyFull, interrupted, progress },
      stopOnError: job.file !== "-",
      reply: (reply) => {
        record(job, outcome, reply);
        if (!job.json) channel.print(reply.text);
      },
    });
    for (const work = task.run(); !work.next().done;) {
      const pause = channel.pause?.();
      if (pause !== undefined) await pause;
    }
    if (outcome.report.status === "none" && job.file !== "-") {
      outcome.notes.push("the file has no check-sat, so there is no answer");
    }
    if (channel.claim(outcome.settled)) writeEvidence(job, task, outcome);
  } catch (error) {
    fail(outcome, asFailure(error));
  }
  outcome.report.statistics = {
    ...task?.statistics(),
    milliseconds: Math.round(performance.now() - started),
    megabytes: Math.round(process.resourceUsage().maxRSS / 1024),
  };
  task?.release();
  spool.close();
  return outcome;
}

function record(job: Job, outcome: Outcome, reply: Reply): void {
  const { report, notes } = outcome;
  if (reply.kind === "error") {
    const { message, place } = reply.error;
    if (job.json) report.errors.push({ message, line: place.line, column: place.column });
    if (!reply.fault) return;
    report.status = "error";
    outcome.exitCode = EXIT.error;
  } else if (reply.kind === "output") {
    if (job.json) report.responses.push({ command: reply.command, text: reply.text });
  } else {
    const { answer, model } = reply;
    if (job.json) report.checks.push({ ...answer, model });
    const isViolated = answer.property !== undefined && report.status === "sat";
    if (report.status !== "error" && !isViolated) report.status = answer.status;
    if (answer.status !== "unknown") return;
    outcome.settled &&= answer.reason === "bound";
    // Clients on a pipe take whatever appears on standard error for a response.
    const note = `unknown, as ${REASONS[answer.reason]}`;
    if (job.file !== "-" && !notes.includes(note)) notes.push(note);
  }
}

function writeEvidence(job: Job, task: Task, { report, notes }: Outcome): void {
  for (const [kind, path] of Object.entries(job.outputs) as [Evidence, string][]) {
    const offer = task.evidence(kind, job.binaryProofs);
    if (typeof offer === "string") {
      notes.push(`${path} was not written, as ${offer}`);
    } else {
      writeOutput(path, offer);
      report.written[kind] = path;
    }
  }
}
