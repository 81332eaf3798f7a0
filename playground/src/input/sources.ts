/**
 * Decides which text is in the editor: the user's own, an example, or the problem of a link.
 *
 * Looking at an example or a link does not replace the user's own text, which stays in the menu. A
 * text becomes their own when they edit it, or open it as a file, and the one that it displaces stays
 * in the menu too. The address carries a problem only while that is the one in the editor, so a
 * reload never brings back an older text.
 */
import { element, show } from "../dom";
import { EXAMPLES, exampleText } from "../examples";
import { loadDraft, saveDraft } from "./draft";
import type { Editor } from "./editor";
import { onFile, readFile } from "./file";
import { readFragment, writeFragment } from "./link";

const DEFAULT_LAST_FRAME = "20";
/** Saving takes time in proportion to the text, so it waits for a pause in the typing. */
const SAVE_DELAY_MS = 300;

export class Sources {
  private readonly menu = element<HTMLSelectElement>("example");
  private readonly ownEntry = new Option("Your text", "own");
  private readonly earlierEntry = new Option("Your earlier text", "earlier");
  private readonly linkEntry = new Option("From a link", "link");
  /** The user's own text, as of the last `flush`. */
  private ownText?: string;
  private earlierText?: string;
  private pendingSave?: number;
  private isSaved = true;

  constructor(
    private readonly editor: Editor,
    private readonly lastFrame: HTMLInputElement,
  ) {
    this.menu.append(...EXAMPLES.map(({ title, file }) => new Option(title, file)));
    this.menu.onchange = () => this.choose(this.menu.value);
    editor.onChange((byUser) => byUser && this.adoptText());
    lastFrame.addEventListener("input", () => this.adoptLastFrame());
    element("share").onclick = () => this.share();
    addEventListener("hashchange", () => this.followLink());
    addEventListener("pagehide", () => this.flush());
    addEventListener("beforeunload", (event) => {
      this.flush();
      if (!this.isSaved) event.preventDefault();
    });
    onFile((file) => this.open(file));
  }

  /** Fills the editor when the page opens. */
  async restore(): Promise<void> {
    const { text, earlier, entry = "", lastFrame = DEFAULT_LAST_FRAME } = loadDraft();
    this.ownText = text;
    this.earlierText = earlier;
    this.lastFrame.value = lastFrame;
    if (earlier !== undefined) this.menu.prepend(this.earlierEntry);
    if (text !== undefined) this.menu.prepend(this.ownEntry);
    this.menu.value = this.textOf(entry) === undefined ? this.menu.options[0].value : entry;
    this.editor.load(this.textOf(this.menu.value)!);
    await this.followLink();
  }

  private textOf(entry: string): string | undefined {
    if (entry === this.ownEntry.value) return this.ownText;
    return entry === this.earlierEntry.value ? this.earlierText : exampleText(entry);
  }

  private choose(entry: string): void {
    if (entry === this.linkEntry.value) return;
    this.flush();
    this.leaveLink();
    this.editor.load(this.textOf(entry)!);
    this.save();
  }

  /** Makes the editor's text the user's own. */
  private adoptText(): void {
    if (!this.ownEntry.selected) this.setOwnTextAside();
    if (!this.ownEntry.isConnected) this.menu.prepend(this.ownEntry);
    this.ownEntry.selected = true;
    this.leaveLink();
    if (this.isSaved) show("notice", "");
    clearTimeout(this.pendingSave);
    this.pendingSave = window.setTimeout(() => this.flush(), SAVE_DELAY_MS);
  }

  private setOwnTextAside(): void {
    if (this.ownText === undefined) return;
    this.earlierText = this.ownText;
    this.ownEntry.after(this.earlierEntry);
  }

  /** A link holds the last frame too, so changing that is an edit of the link's problem. */
  private adoptLastFrame(): void {
    if (this.linkEntry.selected && this.linkEntry.isConnected) return this.adoptText();
    this.flush();
    this.leaveLink();
    this.save();
  }

  /** Saves the edits that are waiting. It must run before another text enters the editor. */
  private flush(): void {
    if (this.pendingSave === undefined) return;
    clearTimeout(this.pendingSave);
    this.pendingSave = undefined;
    this.ownText = this.editor.text;
    this.save();
  }

  private save(): void {
    const draft = { text: this.ownText, entry: this.menu.value, lastFrame: this.lastFrame.value };
    // A large earlier text must not keep the present one from being saved.
    const fits = saveDraft({ ...draft, earlier: this.earlierText }) || saveDraft(draft);
    this.isSaved = fits || this.ownText === undefined;
    const warning = "The browser has no room for your text, so a reload would lose it.";
    show("notice", this.isSaved ? "" : warning, "bad");
  }

  private leaveLink(): void {
    this.linkEntry.remove();
    if (location.hash) history.replaceState(null, "", location.pathname + location.search);
  }

  private async followLink(): Promise<void> {
    const fragment = location.hash;
    try {
      const linked = await readFragment(fragment);
      if (linked === undefined || fragment !== location.hash) return;
      this.flush();
      this.menu.prepend(this.linkEntry);
      this.linkEntry.selected = true;
      this.lastFrame.value = linked.lastFrame ?? this.lastFrame.value;
      this.editor.load(linked.text);
      show("notice", "");
    } catch (error) {
      complain("The link cannot be opened", error);
    }
  }

  private async share(): Promise<void> {
    const { text, dialect } = this.editor;
    const lastFrame = dialect.isDesign ? this.lastFrame.value : undefined;
    this.flush();
    try {
      const fragment = await writeFragment({ text, lastFrame });
      if (text !== this.editor.text) return;
      history.replaceState(null, "", fragment);
    } catch (error) {
      return complain("There is no link", error);
    }
    try {
      await navigator.clipboard.writeText(location.href);
      show("notice", "Copied a link that carries this problem.");
    } catch {
      show("notice", "The address bar now has a link that carries this problem.");
    }
  }

  private async open(file: File): Promise<void> {
    try {
      const text = await readFile(file);
      this.flush();
      this.setOwnTextAside();
      this.editor.load(text);
      this.adoptText();
      this.flush();
    } catch (error) {
      complain(`${file.name} cannot be opened`, error);
    }
  }
}

function complain(what: string, error: unknown): void {
  show("notice", `${what}: ${(error as Error).message}.`, "bad");
}
