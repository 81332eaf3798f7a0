/** Jobs in worker threads: a race on one input, or many inputs spread out. */
import type { Worker } from "node:worker_threads";
import { builtin } from "./builtins";
import { asFailure, errorCode, Failure } from "../failure";
import { emptyOutcome, fail, type Job } from "./job";
import { discardPartial } from "./output-file";
import { configuration } from "./portfolio";
import type { ProgressLine } from "./progress";
import { SignalCatcher } from "./signals";
import { type Message, type Result, Shared, WORKER_MARK, type WorkerData } from "./worker";

export class Pool {
  private readonly shared = new Int32Array(new SharedArrayBuffer(8));
  private readonly workers = new Set<Worker>();
  /** The first Ctrl-C lets the checks answer `unknown`. Any other signal ends the workers. */
  private readonly signals = new SignalCatcher((signal, again) => {
    Atomics.store(this.shared, Shared.Interrupted, 1);
    if (again || signal !== "SIGINT") void this.stop();
  });

  constructor(
    private readonly threads: number,
    private readonly progress: ProgressLine,
  ) {}

  /** Runs a job in as many configurations as there are threads, until one settles it. */
  async race(job: Job, deliver: (result: Result) => void): Promise<number | undefined> {
    return this.guarded([job], async () => {
      const racers = Array.from({ length: this.threads }, (_, i) =>
        this.run(this.spawn(i + 1), { ...job, options: configuration(job.options, i) }),
      );
      const results = await Promise.all(racers);
      const winner = Atomics.load(this.shared, Shared.Winner);
      const result = results[Math.max(winner, 1) - 1];
      if (result === undefined) return;
      if (winner > 0) result.outcome.report.statistics.winner = winner;
      deliver(result);
    });
  }

  /** Runs each job once, and delivers the results in the jobs' order. */
  async spread(jobs: Job[], deliver: (result: Result) => void): Promise<number | undefined> {
    const results: (Result | undefined)[] = [];
    let [started, delivered] = [0, 0];
    const work = async (): Promise<void> => {
      let worker: Worker | undefined;
      while (started < jobs.length && this.signals.caught === undefined) {
        if (worker === undefined || !this.workers.has(worker)) worker = this.spawn(0);
        const position = started++;
        results[position] = await this.run(worker, jobs[position]);
        this.progress.clear();
        while (results[delivered] !== undefined) deliver(results[delivered++]!);
      }
    };
    return this.guarded(jobs, () => Promise.all(Array.from({ length: this.threads }, work)));
  }

  /** Leaves no worker and no partial file behind. Returns the exit code that a signal calls for. */
  private async guarded(jobs: Job[], work: () => Promise<unknown>): Promise<number | undefined> {
    this.signals.hold();
    try {
      await work();
      return this.signals.exitCode;
    } finally {
      await this.stop();
      jobs.flatMap(({ outputs }) => Object.values(outputs)).forEach(discardPartial);
      this.progress.clear();
      this.signals.release();
    }
  }

  private async stop(except?: Worker): Promise<void> {
    const others = [...this.workers].filter((worker) => worker !== except);
    await Promise.all(others.map((worker) => worker.terminate()));
  }

  private spawn(racer: number): Worker {
    const workerData: WorkerData = { shared: this.shared, racer };
    const maxOldGenerationSizeMb = builtin("v8").getHeapStatistics().heap_size_limit / 2 ** 20;
    const resourceLimits = { maxOldGenerationSizeMb };
    const { Worker } = builtin("worker_threads");
    const worker = new Worker(__filename, { argv: [WORKER_MARK], workerData, resourceLimits });
    this.workers.add(worker);
    return worker.once("exit", () => this.workers.delete(worker));
  }

  /** The result, or nothing if the worker was stopped. */
  private run(worker: Worker, job: Job): Promise<Result | undefined> {
    return new Promise((resolve) => {
      const finish = (result?: Result): void => {
        worker.off("message", onMessage).off("error", onError).off("exit", onExit);
        this.progress.clear();
        resolve(result);
      };
      const onMessage = (message: Message): void => {
        if (message.kind === "done") finish(message);
        else if (message.kind === "won") void this.stop(worker);
        else this.progress.update(message.statistics);
      };
      const onError = (error: Error): void => {
        this.workers.delete(worker);
        const exhausted = errorCode(error) === "ERR_WORKER_OUT_OF_MEMORY";
        const failure = exhausted ? new Failure("memory ran out") : asFailure(error);
        finish({ outcome: fail(emptyOutcome(job.file), failure), lines: [] });
      };
      const onExit = (): void => finish();
      worker.on("message", onMessage).on("error", onError).on("exit", onExit).postMessage(job);
    });
  }
}
