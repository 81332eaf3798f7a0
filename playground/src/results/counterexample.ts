/** The card for a design's counterexamples. It draws one at a time, as there may be hundreds. */
import { make } from "../dom";
import type { Counterexample } from "../messages";
import { downloadButton, heading } from "./parts";
import { drawWaveform } from "./waveform";

export function counterexampleCard(all: readonly Counterexample[]): HTMLElement {
  const entries = all.map(({ id, name }) => new Option(name ? `${id} (${name})` : id));
  const menu = make("select", { ariaLabel: "Property", hidden: all.length === 1 }, ...entries);
  const downloads = make("span", { className: "downloads" });
  const drawing = make("div", { id: "waveform" });

  function draw(): void {
    const { id, vcd, witness, waveform } = all[menu.selectedIndex];
    downloads.replaceChildren(
      downloadButton("VCD", `${id}.vcd`, vcd),
      downloadButton("Witness", `${id}.wit`, witness),
    );
    drawing.replaceChildren(...drawWaveform(waveform));
  }

  menu.onchange = draw;
  draw();
  return make("div", { className: "card" }, heading("Counterexample", menu, downloads), drawing);
}
