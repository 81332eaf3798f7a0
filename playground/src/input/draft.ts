/**
 * Keeps the user's work in the browser. It is written to two stores: the tab's own, so that a reload
 * gives each tab its own text back, and the lasting one, from which a new tab starts.
 */

export interface Draft {
  /** The user's own text. It is kept while they look at an example. */
  readonly text?: string;
  /** The text that was their own before this one. */
  readonly earlier?: string;
  /** The entry of the menu that is chosen. */
  readonly entry?: string;
  readonly lastFrame?: string;
}

const KEY = "tsbtor-draft";
const STORES = ["sessionStorage", "localStorage"] as const;

export function loadDraft(): Draft {
  for (const store of STORES) {
    try {
      const draft: unknown = JSON.parse(window[store].getItem(KEY) ?? "null");
      if (isDraft(draft)) return draft;
    } catch {
      // A store that is forbidden or damaged counts as empty.
    }
  }
  return {};
}

/** Returns whether a reload will find the draft: a store may be forbidden, or too small for it. */
export function saveDraft(draft: Draft): boolean {
  const json = JSON.stringify(draft);
  const [inTab] = STORES.map((store) => {
    try {
      window[store].setItem(KEY, json);
      return true;
    } catch {
      return false;
    }
  });
  return inTab;
}

function isDraft(value: unknown): value is Draft {
  if (typeof value !== "object" || value === null) return false;
  return Object.values(value).every((field) => typeof field === "string");
}
