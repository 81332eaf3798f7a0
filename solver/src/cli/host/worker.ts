/**
 * A worker thread, which runs the jobs that it is sent. A busy worker cannot receive messages, so
 * whatever must reach it at once, such as a signal, is a word in shared memory.
 */
import type { MessagePort, Worker } from "node:worker_threads";
import { asFailure, errorCode, Failure } from "../failure";
import { builtin } from "./builtins";
import { type Channel, emptyOutcome, fail, type Job, type Outcome, runJob } from "./job";
import { CutShort } from "./job-source";

/** The words that the threads share. */
export enum Shared {
  Interrupted,
  Terminated,
  /** In a race, the number of the worker that writes the evidence, or 0. */
  Winner,
  /** Whether the main thread has done what the worker last asked of it. */
  Served,
}

export function sharedWords(): Int32Array {
  return new Int32Array(new SharedArrayBuffer(4 * (Shared.Served + 1)));
}

export interface WorkerData {
  readonly shared: Int32Array;
  /** Its number in a race, from 1; 0 if each worker has inputs of its own. */
  readonly racer: number;
  /** If the main thread reads and prints for the worker, this is where it answers. See piped.ts. */
  readonly port?: MessagePort;
}

/** A job's outcome, with what it would have printed. */
export interface Result {
  readonly outcome: Outcome;
  readonly lines: readonly string[];
}

/** What a worker sends to the main thread. */
export type Message =
  | { readonly kind: "progress"; readonly statistics: Record<string, number> }
  | { readonly kind: "won" }
  | { readonly kind: "read" }
  | { readonly kind: "print"; readonly text: string }
  | ({ readonly kind: "done" } & Result);

/** The answer to `read` or `print`. `cut` means that a signal has ended the input. */
export type Served = Uint8Array | undefined | "cut" | { readonly failure: string };

const PROGRESS_INTERVAL = 250;

/** The only argument of a worker. */
const WORKER_MARK = "--worker";

export function isWorker(): boolean {
  return process.argv[2] === WORKER_MARK && !builtin("worker_threads").isMainThread;
}

/** Starts this program again in a thread, with a heap as large as that of the main thread. */
export function spawn(workerData: WorkerData): Worker {
  const maxOldGenerationSizeMb = builtin("v8").getHeapStatistics().heap_size_limit / 2 ** 20;
  return new (builtin("worker_threads").Worker)(__filename, {
    argv: [WORKER_MARK],
    workerData,
    transferList: workerData.port ? [workerData.port] : [],
    resourceLimits: { maxOldGenerationSizeMb },
  });
}

/** The outcome of a job whose worker has died. */
export function outcomeOfCrash(job: Job, error: Error): Outcome {
  const exhausted = errorCode(error) === "ERR_WORKER_OUT_OF_MEMORY";
  const failure = exhausted ? new Failure("memory ran out") : asFailure(error);
  const outcome = fail(emptyOutcome(job.file), failure);
  const { proof } = job.outputs;
  if (proof) outcome.warnings.push(`${proof.name} was not written, as the run failed`);
  return outcome;
}

/** The life of a worker. */
export function serve(): void {
  const { parentPort, workerData, receiveMessageOnPort } = builtin("worker_threads");
  const { shared, racer, port } = workerData as WorkerData;
  const send = (message: Message): void => parentPort!.postMessage(message);
  const ask = (message: Message): Uint8Array | undefined => {
    Atomics.store(shared, Shared.Served, 0);
    send(message);
    while (Atomics.load(shared, Shared.Served) === 0) Atomics.wait(shared, Shared.Served, 0);
    const served: Served = receiveMessageOnPort(port!)!.message;
    if (served === "cut") throw new CutShort();
    if (served !== undefined && "failure" in served) throw new Failure(served.failure);
    return served;
  };
  let due = 0;
  const common: Omit<Channel, "print"> = {
    interrupted: () => Atomics.load(shared, Shared.Interrupted) !== 0,
    terminated: () => Atomics.load(shared, Shared.Terminated) !== 0,
    progress: (statistics) => {
      if (racer > 1 || performance.now() < due) return;
      due = performance.now() + PROGRESS_INTERVAL;
      send({ kind: "progress", statistics });
    },
    claim: (settled) => {
      // An unsettled run has no evidence, and asking for it only gives the reason.
      if (racer === 0 || !settled) return true;
      if (Atomics.compareExchange(shared, Shared.Winner, 0, racer) !== 0) return false;
      send({ kind: "won" });
      return true;
    },
  };
  parentPort!.on("message", async (job: Job) => {
    const lines: string[] = [];
    const channel: Channel = port
      ? {
          ...common,
          read: () => ask({ kind: "read" }),
          print: (text) => ask({ kind: "print", text }),
        }
      : { ...common, print: (text) => lines.push(text) };
    send({ kind: "done", outcome: await runJob(job, channel), lines });
  });
}
