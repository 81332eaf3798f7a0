/**
 * Runs the solver's long work, which is a generator, to its end: either at once, or with turns for
 * the event loop. That is how one implementation serves the synchronous and the asynchronous calls.
 */

/** How long an asynchronous check works before it lets other tasks run, in milliseconds. */
const BUSY_TIME = 10;

/** Browsers delay nested timers by 4 ms; where there is `setImmediate`, nothing is lost. */
function nextTurn(): Promise<void> {
  return new Promise((resolve) => (globalThis.setImmediate ?? setTimeout)(resolve));
}

export function finish<T>(work: Generator<void, T>): T {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

/** Runs the work with pauses for the event loop. If `isCancelled` after one, it gives up. */
export async function finishAsync<T>(
  work: Generator<void, T>,
  isCancelled: () => boolean,
  cancelled: T,
): Promise<T> {
  let pauseAt = performance.now() + BUSY_TIME;
  while (!isCancelled()) {
    const step = work.next();
    if (step.done) return step.value;
    if (performance.now() < pauseAt) continue;
    await nextTurn();
    pauseAt = performance.now() + BUSY_TIME;
  }
  work.return(cancelled);
  return cancelled;
}
