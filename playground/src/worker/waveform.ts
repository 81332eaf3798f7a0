/**
 * Chooses the part of a counterexample that is drawn. A real design has thousands of signals, and a
 * table of them all would freeze the page. The VCD file, which the user can download, has everything.
 */
import type { Signal, Waveform } from "../messages";
import { type Dumped, readVcd } from "./read-vcd";

const MAX_SIGNALS = 100;
const MAX_FRAMES = 100;

export function waveformOf(vcd: string): Waveform {
  const { frames, signals } = readVcd(vcd);
  // A counterexample fails at its end, so a long one loses its start.
  const firstFrame = Math.max(0, frames - MAX_FRAMES);
  const shown = signals.toSorted((a, b) => rank(a) - rank(b)).slice(0, MAX_SIGNALS);
  return {
    firstFrame,
    frames,
    signals: shown.map((signal) => clip(signal, firstFrame, frames)),
    omittedSignals: signals.length - shown.length,
  };
}

function isProperty({ name }: Dumped): boolean {
  return /^(bad\.b|justice\.j)\d/.test(name);
}

function isFailing(signal: Dumped): boolean {
  return isProperty(signal) && signal.changes.some(({ value }) => value === 1n);
}

/** What fails comes first. Other properties, and names that a synthesis tool made up, come last. */
function rank(signal: Dumped): number {
  if (isFailing(signal)) return 0;
  return isProperty(signal) || signal.name.includes("$") ? 2 : 1;
}

function clip(signal: Dumped, firstFrame: number, end: number): Signal {
  const { name, width, changes } = signal;
  const spans = changes.map(({ frame, value }, i) => {
    const until = changes[i + 1]?.frame ?? end;
    return { value, frames: until - Math.max(frame, firstFrame) };
  });
  return { name, width, isFailing: isFailing(signal), spans: spans.filter((it) => it.frames > 0) };
}
