import { builtin } from "./builtins";
import { EXIT } from "../failure";

/** Lets the event loop deliver the signals and messages that have arrived. */
export function takeEvents(): Promise<void> {
  return new Promise((resolve) => setImmediate(resolve));
}

/**
 * Catches signals for as long as it is held. A handler runs only when the event loop turns, so at
 * other times, as when waiting for input, signals keep their default of ending the process.
 */
export class SignalCatcher {
  /** The first signal that was caught. */
  caught: NodeJS.Signals | undefined;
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
    this.onSignal?.(signal, again);
  };
}
