/**
 * A job is the work on one input, from its first byte to its evidence: the certificate, and whatever
 * else was asked for. It is the same in the main thread and in a worker. What differs between them,
 * such as how text is printed and how a signal becomes known, is behind its `Channel`.
 */
import type { Answer } from "../../engine/engine";
import type { Host } from "../../procedures/limits";
import type { Options } from "../../procedures/options";
import { detectFormat, type Format } from "../../formats/detect";
import type { Pieces } from "../../formats/text/encoding";
import type { Assignment, Evidence, Finding, WriterOrReason, Reply, Task } from "../../script/task";
import { TASKS } from "../../script/tasks";
import type { NumberFormat } from "../../typed/print";
import { type BtormcPlan, BtormcTask } from "../dialects/btormc-task";
import { asFailure, EXIT, Failure } from "../failure";
import { DiskSpool, heapIsNearlyFull, memoryInUse } from "./engine-host";
import { inputName, PIECE, piecesOf, plainPieces } from "./input";
import { CutShort, JobSource } from "./job-source";
import { type Output, writeOutput } from "./output-file";
import { Recording } from "./proof-folder";
import { OutputClosed } from "./streams";

/** Plain data, so that it can be sent to a worker. */
export interface Job {
  /** A path, or `-` for standard input. */
  readonly file: string;
  readonly format?: Format;
  readonly options: Options;
  readonly outputs: Partial<Record<Evidence, Output>>;
  /** The name under which the input and its certificate are left in `TSBTOR_PROOF_DIR`. */
  readonly record?: string;
  /** When the run's time is up, in milliseconds from the start of the process. */
  readonly deadline?: number;
  /** Set if the input is to be checked and logged as BtorMC would. */
  readonly btormc?: BtormcPlan;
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
  /** Which certificates were not written, and why. Not even `--quiet` hides these. */
  readonly warnings: string[];
  /** Whether a signal ended the job before its input did. */
  cutShort?: boolean;
  exitCode: number;
  /** Whether it came to an end that no other configuration would improve on. */
  settled: boolean;
}

/** How a job meets the thread that runs it. */
export interface Channel {
  print(text: string): void;
  /** The input, if the thread cannot simply read the file. It may throw `CutShort`. */
  readonly read?: Pieces;
  /** Whether the user wants the check to give up and answer `unknown`. */
  interrupted(): boolean;
  /** Whether the process has been told to end, so that nobody waits for an answer. */
  terminated?(): boolean;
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
  unbounded: "an objective has outgrown every constant by far, and may have no optimum",
  bound: "the bound was reached",
};

export function emptyOutcome(file: string): Outcome {
  const lists = { checks: [], responses: [], errors: [], written: {}, statistics: {} };
  const report: Report = { file, status: "none", ...lists };
  return { report, notes: [], warnings: [], exitCode: EXIT.ok, settled: true };
}

export function fail(outcome: Outcome, { message, exitCode }: Failure): Outcome {
  outcome.report.errors.push({ message });
  outcome.report.status = "error";
  return Object.assign(outcome, { failure: message, exitCode, settled: false });
}

/** Whether a job must live to write a certificate, or to say why there is none. */
export function wantsCertificate(job: Job): boolean {
  return job.record !== undefined || job.outputs.proof !== undefined;
}

export async function runJob(job: Job, channel: Channel): Promise<Outcome> {
  const outcome = emptyOutcome(job.file);
  const started = performance.now();
  const spool = new DiskSpool();
  let recording: Recording | undefined;
  let source: JobSource | undefined;
  let task: Task | undefined;
  let isSolving = true;
  try {
    if (job.record !== undefined) recording = new Recording(job.record);
    source = await openSource(job, channel, recording);
    const format = (outcome.report.format = job.format ?? detectFormat(source));
    const settings = {
      ...job,
      options: { ...job.options },
      host: hostOf(job, channel, spool, () => isSolving),
      stopOnError: job.file !== "-",
      reply: (reply: Reply): void => {
        if (reply.kind === "answer") recording?.show(format);
        record(job, outcome, reply);
        if (!job.json && reply.text !== "") channel.print(reply.text);
      },
    };
    task = job.btormc
      ? new BtormcTask(source, settings, job.btormc)
      : TASKS[format](source, settings);
    for (const work = task.run(); !work.next().done;) {
      const pause = channel.pause?.();
      if (pause !== undefined) await pause;
    }
    if (outcome.report.status === "none" && job.file !== "-" && !job.btormc) {
      outcome.notes.push("the file has no check-sat, so there is no answer");
    }
  } catch (error) {
    if (error instanceof CutShort) Object.assign(outcome, { cutShort: true, settled: false });
    else fail(outcome, asFailure(error));
  }
  isSolving = false;
  if (channel.claim(outcome.settled)) {
    if (recording?.path !== undefined) completeRecording(recording, source!, task!, outcome);
    writeEvidence(job, task, outcome);
  }
  outcome.report.statistics = {
    ...task?.statistics(),
    milliseconds: Math.round(performance.now() - started),
    megabytes: Math.round(process.resourceUsage().maxRSS / 1024),
  };
  task?.release();
  recording?.close();
  spool.close();
  return outcome;
}

async function openSource(job: Job, channel: Channel, recording?: Recording): Promise<JobSource> {
  const name = inputName(job.file);
  const stored = channel.read ?? piecesOf(job.file);
  const plain = await plainPieces(job.file, stored, job.options.memoryLimit);
  const read = recording?.copying(plain) ?? plain;
  let unchecked = 0;
  const nextPiece: Pieces = () => {
    if (unchecked >= PIECE) {
      unchecked = 0;
      if (heapIsNearlyFull()) throw new Failure(`${name}: memory ran out while reading`);
    }
    const piece = read();
    unchecked += piece?.length ?? 0;
    // A client that was killed while it wrote a command has made no error of syntax.
    const isCut = piece === undefined && channel.read && channel.terminated?.();
    if (isCut && source.isInCommand) throw new CutShort();
    return piece;
  };
  // What a client wrote before its signal is still carried out: `(exit)` may be among it.
  const source: JobSource = new JobSource(name, nextPiece, () => {
    if (channel.read === undefined && channel.terminated?.()) throw new CutShort();
  });
  return source;
}

/** @param isSolving False while the evidence is written, which no signal cuts short. */
function hostOf(job: Job, channel: Channel, spool: DiskSpool, isSolving: () => boolean): Host {
  return {
    spool,
    deadline: job.deadline,
    memory: memoryInUse,
    exhausted: heapIsNearlyFull,
    interrupted: () => isSolving() && channel.interrupted(),
    // The solver reports its progress every few milliseconds, which is the chance to stop it.
    progress: (statistics) => {
      if (isSolving() && channel.terminated?.()) throw new CutShort();
      channel.progress(statistics);
    },
  };
}

/** Takes a response into the report. */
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

function writeEvidence(job: Job, task: Task | undefined, outcome: Outcome): void {
  // A run that could not even open its input has said so, and has touched no output.
  if (task === undefined && outcome.exitCode === EXIT.usage) return;
  const obstacle = outcome.cutShort ? REASONS.interrupted : whyFailed(outcome);
  for (const [kind, output] of Object.entries(job.outputs) as [Evidence, Output][]) {
    const messages = kind === "proof" ? outcome.warnings : outcome.notes;
    const findWriter = (): WriterOrReason => obstacle ?? task!.evidence(kind, job.binaryProofs);
    if (deliver(output, findWriter, messages, outcome)) outcome.report.written[kind] = output.name;
  }
}

/** Unlike `--proof`, the record of a run that was cut short is kept, since its input is cut to fit. */
function completeRecording(
  recording: Recording,
  source: JobSource,
  task: Task,
  outcome: Outcome,
): void {
  const obstacle = whyFailed(outcome);
  const findWriter = (): WriterOrReason => {
    if (obstacle !== undefined) return obstacle;
    if (outcome.cutShort) {
      if (outcome.report.format !== "smt2") return REASONS.interrupted;
      recording.cut(source.carriedOut);
    }
    return task.evidence("proof", false);
  };
  deliver(recording.certificate, findWriter, outcome.warnings, outcome);
}

function whyFailed({ failure }: Outcome): string | undefined {
  return failure === undefined ? undefined : "the run failed";
}

/** Writes an output and returns true, or else leaves word of why not. */
function deliver(
  output: Output,
  findWriter: () => WriterOrReason,
  messages: string[],
  outcome: Outcome,
): boolean {
  try {
    const produce = findWriter();
    if (typeof produce === "string") {
      messages.push(`${output.name} was not written, as ${produce}`);
      return false;
    }
    writeOutput(output, produce);
    return true;
  } catch (error) {
    const closed = new Failure(`cannot write ${output.name}: standard output was closed`);
    const failure = error instanceof OutputClosed ? closed : asFailure(error);
    if (outcome.failure) outcome.warnings.push(failure.message);
    else fail(outcome, failure);
    return false;
  }
}
