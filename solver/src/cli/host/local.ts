/**
 * Runs a job in the main thread, which is the quickest to start. A signal handler runs only when the
 * job pauses, so signals are caught only while that is sure to happen soon: during a long search, and
 * while a certificate is owed. At other times they end the process at once.
 */
import { type Job, type Outcome, runJob, wantsCertificate } from "./job";
import type { ProgressLine } from "./progress";
import { SignalCatcher, takeEvents } from "./signals";

/** Milliseconds of silence after which Ctrl-C gives `unknown`, rather than just ending the run. */
const PATIENCE = 20;

export async function runLocally(
  job: Job,
  print: (text: string) => void,
  progress: ProgressLine,
): Promise<Outcome> {
  const signals = new SignalCatcher();
  const owesCertificate = wantsCertificate(job);
  // A hidden copy of the input is about to be made, which a signal must not leave behind.
  if (job.record !== undefined) signals.hold();
  let silentSince = performance.now();
  let pausedAt = silentSince;
  const outcome = await runJob(job, {
    print: (text) => {
      if (owesCertificate) signals.hold();
      else signals.release();
      progress.clear();
      print(text);
      silentSince = performance.now();
    },
    interrupted: () => signals.caught === "SIGINT",
    terminated: () => signals.isTerminated,
    progress: (statistics) => progress.update(statistics),
    pause: () => {
      const now = performance.now();
      if (now - (owesCertificate ? pausedAt : silentSince) < PATIENCE) return undefined;
      pausedAt = now;
      signals.hold(owesCertificate ? undefined : ["SIGINT"]);
      return takeEvents();
    },
    claim: () => {
      if (Object.keys(job.outputs).length > 0) signals.hold();
      return true;
    },
  });
  await takeEvents();
  signals.release();
  progress.clear();
  outcome.exitCode = signals.exitCode ?? outcome.exitCode;
  return outcome;
}
