/**
 * The line that shows that a long run is alive. It appears only after two seconds and only on a
 * terminal, and is erased before anything else is printed, so that it never mixes with a response.
 */
import { memoryInUse } from "./engine-host";
import { writeDiagnostic } from "./streams";

const FIRST_AFTER = 2000;
const INTERVAL = 500;
const SHOWN = ["checks", "conflicts", "lemmas"];
const ERASE = "\r\x1b[K";

/** One line on standard error that a long run keeps rewriting. */
export class ProgressLine {
  private due = performance.now() + FIRST_AFTER;
  private visible = false;

  /** @param wanted Whether to show it; by default, only on a terminal. */
  constructor(private readonly wanted: boolean | undefined) {}

  update(statistics: Record<string, number>): void {
    const now = performance.now();
    if (now < this.due) return;
    // Node makes its stream at first use, which takes longer than a short run should wait.
    const shown = this.wanted ?? (process.stderr.isTTY && process.env.TERM !== "dumb");
    this.due = shown ? now + INTERVAL : Infinity;
    if (!shown) return;
    const counts = SHOWN.filter((name) => statistics[name] > 0).map(
      (name) => `${name} ${statistics[name]}`,
    );
    const megabytes = Math.round(memoryInUse() / 2 ** 20);
    writeDiagnostic(
      ERASE + [`${Math.floor(now / 1000)} s`, ...counts, `${megabytes} MB`].join(", "),
    );
    this.visible = true;
  }

  clear(): void {
    if (this.visible) writeDiagnostic(ERASE);
    this.visible = false;
  }
}
