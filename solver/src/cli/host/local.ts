import { type Job, type Outcome, runJob } from "./job";
import type { ProgressLine } from "./progress";
import { SignalCatcher, takeEvents } from "./signals";

/** Milliseconds of silence after which Ctrl-C gives `unknown`, rather than just ending the run. */
const PATIENCE = 20;

/** Runs a job in the main thread. */
export async function runLocally(
  job: Job,
  print: (text: string) => void,
  progress: ProgressLine,
): Promise<Outcome> {
  const signals = new SignalCatcher();
  let silentSince = performance.now();
  const outcome = await runJob(job, {
    print: (text) => {
      signals.release();
      progress.clear();
      print(text);
      silentSince = performance.now();
    },
    interrupted: () => signals.caught !== undefined,
    progress: (statistics) => progress.update(statistics),
    pause: () => {
      if (performance.now() - silentSince < PATIENCE) return undefined;
      signals.hold(["SIGINT"]);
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
