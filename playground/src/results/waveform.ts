/**
 * Draws a counterexample as a waveform. It is a table, with a row for each signal and a column for
 * each frame, so a screen reader can read it and the names can stay in place while it scrolls. A
 * cell spans the frames in which its value lasts, and `styles/waveform.css` draws its edges.
 */
import { make, withCommas } from "../dom";
import type { Signal, Waveform } from "../messages";
import { scrolling } from "./parts";

/** A larger table would freeze the page. The downloaded file has everything. */
const MAX_SIGNALS = 100;
const MAX_FRAMES = 100;
/** Wider values are written in hexadecimal. */
const MAX_DECIMAL_BITS = 16;

export function drawWaveform({ frames, signals }: Waveform): HTMLElement[] {
  // A counterexample fails at its end, so a long one loses its start.
  const first = Math.max(0, frames - MAX_FRAMES);
  const shown = signals.toSorted((a, b) => rank(a) - rank(b)).slice(0, MAX_SIGNALS);
  const numbers = Array.from({ length: frames - first }, (_, i) => String(first + i));
  const head = ["frame", ...numbers].map((text) => make("th", { scope: "col" }, text));
  const table = make(
    "table",
    {},
    make("thead", {}, make("tr", {}, ...head)),
    make("tbody", {}, ...shown.map((signal) => row(signal, first, frames))),
  );
  const box = make("div", { className: "waves", ...scrolling("Waveform") }, table);
  if (first === 0 && shown.length === signals.length) return [box];
  const note =
    `This shows ${shown.length} of ${withCommas(signals.length)} signals, in the last ` +
    `${numbers.length} of ${withCommas(frames)} frames. The VCD file has them all.`;
  return [box, make("p", {}, note)];
}

function isProperty({ name }: Signal): boolean {
  return /^(bad\.b|justice\.j)\d/.test(name);
}

function isFailing(signal: Signal): boolean {
  return isProperty(signal) && signal.changes.some(({ value }) => value === 1n);
}

/** What fails comes first. Other properties, and names that a synthesis tool made up, come last. */
function rank(signal: Signal): number {
  if (isFailing(signal)) return 0;
  return isProperty(signal) || signal.name.includes("$") ? 2 : 1;
}

function row(signal: Signal, first: number, frames: number): HTMLElement {
  const { name, width, changes } = signal;
  const cells = changes.flatMap(({ frame, value }, i) => {
    const colSpan = (changes[i + 1]?.frame ?? frames) - Math.max(frame, first);
    return colSpan > 0 ? make("td", { colSpan }, wave(value, width)) : [];
  });
  const label = make("th", { scope: "row", title: name }, name);
  if (width > 1) label.append(make("small", {}, ` [${width - 1}:0]`));
  return make("tr", { className: isFailing(signal) ? "failing" : "" }, label, ...cells);
}

function wave(value: bigint, width: number): HTMLElement {
  if (width === 1) return make("div", { className: value ? "high" : "low" }, String(value));
  const text = width > MAX_DECIMAL_BITS ? `0x${value.toString(16)}` : String(value);
  return make("div", { className: "word", title: text }, text);
}
