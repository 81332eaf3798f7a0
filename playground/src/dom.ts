/**
 * Small helpers for the page. Names, errors and proofs come from the user's text, which may come
 * from a stranger's link, so they enter the page through these helpers, and never as markup.
 */

export type Tone = "good" | "bad" | "plain";

export function element<T extends HTMLElement>(id: string): T {
  return document.getElementById(id) as T;
}

export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function show(id: string, text: string, tone: Tone = "plain"): void {
  element(id).textContent = text;
  element(id).dataset.tone = tone;
}

export function withCommas(count: number): string {
  return Math.round(count).toLocaleString("en");
}
