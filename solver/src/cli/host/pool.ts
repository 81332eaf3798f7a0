/**
 * Work on several threads, in one of two ways: a race runs one job in several configurations and takes
 * the first to finish, and a spread shares many jobs out. Workers hand in what they would have printed,
 * so that the output is the same whichever is quicker.
 */
import type { Worker } from "node:worker_threads";
import type { Job } from "./job";
import { discardPartial } from "./output-file";
import { configuration } from "./portfolio";
import type { ProgressLine } from "./progress";
import { discardRecord } from "./proof-folder";
import { SignalCatcher } from "./signals";
import { type Message, outcomeOfCrash, type Result, Shared, sharedWords, spawn } from "./worker";

export class Pool {
  private readonly shared = sharedWords();
  /** The jobs whose results were handed on. */
  private readonly delivered = new Set<Job>();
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
    const jobs = Array.from({ length: this.threads }, (_, i) => ({
      ...job,
      options: configuration(job.options, i),
      record: job.record && `${job.record}-${i + 1}`,
    }));
    return this.guarded(jobs, async () => {
      const racers = jobs.map((each, i) => this.run(this.spawn(i + 1), each));
      const results = await Promise.all(racers);
      const winner = Atomics.load(this.shared, Shared.Winner);
      const chosen = Math.max(winner, 1) - 1;
      const result = results[chosen];
      if (result === undefined) return;
      if (winner > 0) result.outcome.report.statistics.winner = winner;
      this.delivered.add(jobs[chosen]);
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
        while (results[delivered] !== undefined) {
          this.delivered.add(jobs[delivered]);
          deliver(results[delivered++]!);
        }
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
      for (const job of jobs) {
        if (job.record !== undefined && !this.delivered.has(job)) discardRecord(job.record);
      }
      this.progress.clear();
      this.signals.release();
    }
  }

  private async stop(except?: Worker): Promise<void> {
    const others = [...this.workers].filter((worker) => worker !== except);
    await Promise.all(others.map((worker) => worker.terminate()));
  }

  private spawn(racer: number): Worker {
    const worker = spawn({ shared: this.shared, racer });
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
        else if (message.kind === "progress") this.progress.update(message.statistics);
      };
      const onError = (error: Error): void => {
        this.workers.delete(worker);
        finish({ outcome: outcomeOfCrash(job, error), lines: [] });
      };
      const onExit = (): void => finish();
      worker.on("message", onMessage).on("error", onError).on("exit", onExit).postMessage(job);
    });
  }
}
