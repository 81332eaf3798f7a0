/** The parts from which the cards of a result are made. */
import { make, withCommas } from "../dom";
import type { Excerpt } from "../messages";

export function heading(title: string, ...actions: Node[]): HTMLElement {
  return make("div", { className: "bar" }, make("h2", {}, title), ...actions);
}

/** A box that scrolls must take the focus, or the keyboard could not scroll it. */
export function scrolling(label: string): Partial<HTMLElement> {
  return { tabIndex: 0, role: "group", ariaLabel: label };
}

export function textBox(id: string, label: string, { text, omitted }: Excerpt): HTMLElement {
  const note = omitted > 0 ? `\n… and ${withCommas(omitted)} more characters` : "";
  return make("pre", { id, ...scrolling(label) }, text + note);
}

export function downloadButton(label: string, name: string, file: Blob): HTMLElement {
  function download(): void {
    const href = URL.createObjectURL(file);
    make("a", { href, download: name }).click();
    URL.revokeObjectURL(href);
  }
  return make("button", { onclick: download }, label);
}
