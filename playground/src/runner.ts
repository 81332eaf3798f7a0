/**
 * Runs one job at a time in a worker, so that the page stays responsive. A job is stopped by ending
 * its worker, which works at once in any phase and frees the memory. A worker that finishes its job
 * is kept, since its code is warm.
 */
import type { Job, Message } from "./messages";

export interface Listener {
  onMessage(message: Message): void;
  onFailure(reason: string): void;
  onBusy(busy: boolean): void;
}

export class Runner {
  private worker?: Worker;
  private busy = false;

  constructor(private readonly listener: Listener) {}

  start(job: Job): void {
    this.stop();
    this.worker ??= this.newWorker();
    this.worker.postMessage(job);
    this.setBusy(true);
  }

  /** After this, nothing more is heard of the job, not even a message that is on its way. */
  stop(): void {
    if (!this.busy || this.worker === undefined) return;
    this.worker.onmessage = this.worker.onerror = null;
    this.worker.terminate();
    this.worker = undefined;
    this.setBusy(false);
  }

  private newWorker(): Worker {
    const worker = new Worker(new URL("./worker/main.ts", import.meta.url), { type: "module" });
    worker.onmessage = ({ data }: MessageEvent<Message>) => {
      this.listener.onMessage(data);
      if (isLast(data)) this.setBusy(false);
    };
    worker.onerror = ({ message }) => {
      this.stop();
      this.listener.onFailure(message ?? "the solver did not load");
    };
    return worker;
  }

  private setBusy(busy: boolean): void {
    this.busy = busy;
    this.listener.onBusy(busy);
  }
}

function isLast(message: Message): boolean {
  if (message.kind === "solved") return message.whyNoCertificate !== undefined;
  return message.kind === "checked";
}
