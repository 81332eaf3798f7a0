/**
 * Draws a counterexample as a waveform. It is a table, with a row for each signal and a column for
 * each frame, so a screen reader can read it and the names can stay in place while it scrolls. A
 * cell spans the frames in which its value lasts, and `styles/waveform.css` draws its edges.
 */
import { make, withCommas } from "../dom";
import type { Signal, Waveform } from "../messages";
import { scrolling } from "./parts";

/** Wider values are written in hexadecimal. */
const MAX_DECIMAL_BITS = 16;

export function drawWaveform(waveform: Waveform): HTMLElement[] {
  const { firstFrame, frames, signals, omittedSignals } = waveform;
  const numbers = Array.from({ length: frames - firstFrame }, (_, i) => String(firstFrame + i));
  const head = ["frame", ...numbers].map((text) => make("th", { scope: "col" }, text));
  const table = make(
    "table",
    {},
    make("thead", {}, make("tr", {}, ...head)),
    make("tbody", {}, ...signals.map(row)),
  );
  const box = make("div", { className: "waves", ...scrolling("Waveform") }, table);
  if (firstFrame === 0 && omittedSignals === 0) return [box];
  const note =
    `This shows ${signals.length} of ${withCommas(signals.length + omittedSignals)} signals, in ` +
    `the last ${numbers.length} of ${withCommas(frames)} frames. The VCD file has them all.`;
  return [box, make("p", {}, note)];
}

function row({ name, width, isFailing, spans }: Signal): HTMLElement {
  const label = make("th", { scope: "row", title: name }, name);
  if (width > 1) label.append(make("small", {}, ` [${width - 1}:0]`));
  const cells = spans.map(({ value, frames }) =>
    make("td", { colSpan: frames }, wave(value, width)),
  );
  return make("tr", { className: isFailing ? "failing" : "" }, label, ...cells);
}

function wave(value: bigint, width: number): HTMLElement {
  if (width === 1) return make("div", { className: value ? "high" : "low" }, String(value));
  const text = width > MAX_DECIMAL_BITS ? `0x${value.toString(16)}` : String(value);
  return make("div", { className: "word", title: text }, text);
}
