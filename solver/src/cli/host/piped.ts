/**
 * Runs a job that owes a certificate and reads from a pipe. Clients end their solver with SIGTERM,
 * some at once after `(exit)`, so that signal must be caught. But a thread that waits for input cannot
 * run a signal handler, and would never end if the client then waited for it.
 *
 * So the job runs in a worker, and the main thread reads and prints on its behalf and takes the
 * signals. To the job these are ordinary blocking calls: it posts a request, and sleeps on a shared
 * word until the answer is there.
 */
import { read } from "node:fs";
import type { MessagePort } from "node:worker_threads";
import { asFailure, causeOf, errorCode, Failure } from "../failure";
import { builtin } from "./builtins";
import { inputName, openFile, PIECE } from "./input";
import type { Job, Outcome } from "./job";
import { discardPartial } from "./output-file";
import type { ProgressLine } from "./progress";
import { SignalCatcher } from "./signals";
import { type Message, outcomeOfCrash, type Served, Shared, sharedWords, spawn } from "./worker";

/** Milliseconds for which input is still waited for after a signal. */
const GRACE = 200;

export async function runPiped(
  job: Job,
  print: (text: string) => void,
  progress: ProgressLine,
): Promise<Outcome> {
  const input = new PipeReader(job.file);
  const shared = sharedWords();
  const signals = new SignalCatcher((signal, again) => {
    const interrupts = signal === "SIGINT" && !again;
    Atomics.store(shared, interrupts ? Shared.Interrupted : Shared.Terminated, 1);
    input.giveUpSoon();
  });
  signals.hold();
  const { port1, port2 } = new (builtin("worker_threads").MessageChannel)();
  const worker = spawn({ shared, racer: 0, port: port2 });
  const answer = (work: () => Served | Promise<Served>): void => void serve(port1, shared, work);
  const outcome = await new Promise<Outcome>((resolve) => {
    worker.on("error", (error) => resolve(outcomeOfCrash(job, error)));
    worker.on("message", (message: Message) => {
      if (message.kind === "done") resolve(message.outcome);
      if (message.kind === "progress") progress.update(message.statistics);
      if (message.kind === "read") answer(() => input.next());
      if (message.kind !== "print") return;
      progress.clear();
      answer(() => void print(message.text));
    });
    worker.postMessage(job);
  });
  port1.close();
  await worker.terminate();
  Object.values(job.outputs).forEach(discardPartial);
  signals.release();
  progress.clear();
  outcome.exitCode = signals.exitCode ?? outcome.exitCode;
  return outcome;
}

/** Does what the worker has asked for, and wakes it. */
async function serve(
  port: MessagePort,
  shared: Int32Array,
  work: () => Served | Promise<Served>,
): Promise<void> {
  try {
    port.postMessage(await work());
  } catch (error) {
    port.postMessage({ failure: asFailure(error).message } satisfies Served);
  }
  Atomics.store(shared, Shared.Served, 1);
  Atomics.notify(shared, Shared.Served);
}

/** Reads a piece at a time, and never ahead: a read that is still waiting would keep Node from exiting. */
class PipeReader {
  private readonly descriptor: number;
  private readonly buffer = new Uint8Array(PIECE);
  private hasEnded = false;
  /** How many more bytes are read. After a signal, that is what a pipe can have held at the time. */
  private allowance = Infinity;
  private abandon: (() => void) | undefined;

  constructor(private readonly file: string) {
    this.descriptor = openFile(file);
  }

  giveUpSoon(): void {
    if (this.allowance !== Infinity) return;
    this.allowance = PIECE;
    this.startGrace();
  }

  async next(): Promise<Served> {
    if (this.hasEnded) return undefined;
    if (this.allowance <= 0) return "cut";
    const length = await new Promise<number | "cut">((resolve, reject) => {
      this.abandon = () => resolve("cut");
      if (this.allowance !== Infinity) this.startGrace();
      this.read(resolve, reject);
    });
    if (length === "cut") return length;
    this.allowance -= length;
    this.hasEnded = length === 0;
    return this.hasEnded ? undefined : this.buffer.slice(0, length);
  }

  private startGrace(): void {
    const { abandon } = this;
    // On a busy machine the timer may be due before a finished read is noticed, so that goes first.
    if (abandon !== undefined) setTimeout(() => setImmediate(abandon), GRACE).unref();
  }

  private read(resolve: (length: number) => void, reject: (error: Error) => void): void {
    read(this.descriptor, this.buffer, 0, PIECE, null, (error, length) => {
      const code = errorCode(error);
      if (error === null) resolve(length);
      else if (code === "EOF" || code === "ECONNRESET") resolve(0);
      else if (code === "EAGAIN") setTimeout(() => this.read(resolve, reject), 1);
      else reject(new Failure(`cannot read ${inputName(this.file)}: ${causeOf(error)}`));
    });
  }
}
