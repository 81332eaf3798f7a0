/**
 * Signals. Node runs a handler only when its event loop turns, and the solver's loops do not turn it.
 * A handler that was always there would make a busy or waiting process deaf. So signals are caught
 * only for stretches of work that pause regularly or are short.
 */
import { builtin } from "./builtins";
import { EXIT } from "../failure";

/** Lets the event loop deliver the signals and messages that have arrived. */
export function takeEvents(): Promise<void> {
  return new Promise((resolve) => setImmediate(resolve));
}

/** Ends the process by the signal that an exit code stands for, as if that had never been caught. */
export function dieBySignal(exitCode: number): void {
  process.kill(process.pid, exitCode - EXIT.signal);
}

/** Catches signals from `hold` to `release`. At other times they end the process, as is their default. */
export class SignalCatcher {
  /** The first signal that was caught. */
  caught: NodeJS.Signals | undefined;
  /** Whether a signal other than Ctrl-C was caught. */
  isTerminated = false;
  private readonly held = new Set<NodeJS.Signals>();

  constructor(private readonly onSignal?: (signal: NodeJS.Signals, again: boolean) => void) {}

  /** The exit code that shells give a process that the caught signal has ended. */
  get exitCode(): number | undefined {
    return this.caught && EXIT.signal + builtin("os").constants.signals[this.caught];
  }

  hold(signals: readonly NodeJS.Signals[] = ["SIGINT", "SIGTERM", "SIGHUP"]): void {
    for (const signal of signals) {
      if (!this.held.has(signal)) process.on(signal, this.handle);
      this.held.add(signal);
    }
  }

  release(): void {
    for (const signal of this.held) process.off(signal, this.handle);
    this.held.clear();
  }

  private readonly handle = (signal: NodeJS.Signals): void => {
    const again = this.caught !== undefined;
    this.caught ??= signal;
    this.isTerminated ||= signal !== "SIGINT";
    this.onSignal?.(signal, again);
  };
}
