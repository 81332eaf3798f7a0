import { builtin } from "./builtins";
import { type Job, type Outcome, runJob } from "./job";

/** The words that the threads share. */
export enum Shared {
  Interrupted,
  /** In a race, the number of the worker that writes the evidence, or 0. */
  Winner,
}

export interface WorkerData {
  readonly shared: Int32Array;
  /** Its number in a race, from 1; 0 if each worker has inputs of its own. */
  readonly racer: number;
}

/** A job's outcome, with what it would have printed. */
export interface Result {
  readonly outcome: Outcome;
  readonly lines: readonly string[];
}

export type Message =
  | { readonly kind: "progress"; readonly statistics: Record<string, number> }
  | { readonly kind: "won" }
  | ({ readonly kind: "done" } & Result);

const PROGRESS_INTERVAL = 250;

/** The only argument of a worker. */
export const WORKER_MARK = "--worker";

export function isWorker(): boolean {
  return process.argv[2] === WORKER_MARK && !builtin("worker_threads").isMainThread;
}

/** The life of a worker: it runs each job that it is sent. */
export function serve(): void {
  const { parentPort, workerData } = builtin("worker_threads");
  const { shared, racer } = workerData as WorkerData;
  const send = (message: Message): void => parentPort!.postMessage(message);
  let due = 0;
  const run = async (job: Job): Promise<void> => {
    const lines: string[] = [];
    const outcome = await runJob(job, {
      print: (text) => lines.push(text),
      interrupted: () => Atomics.load(shared, Shared.Interrupted) !== 0,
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
    });
    send({ kind: "done", outcome, lines });
  };
  parentPort!.on("message", run);
}
