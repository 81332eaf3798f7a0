/**
 * The editor: CodeMirror, behind the few operations that the page needs. Tab is left to the
 * browser, so that the keyboard can leave the editor. Colours are in `styles/editor.css`.
 */
import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { bracketMatching, syntaxHighlighting } from "@codemirror/language";
import { searchKeymap } from "@codemirror/search";
import { Compartment, EditorState, Transaction } from "@codemirror/state";
import { EditorView, highlightActiveLineGutter, keymap, lineNumbers } from "@codemirror/view";
import { tagHighlighter, tags } from "@lezer/highlight";
import { type Dialect, dialectOf } from "../format";
import type { InputError } from "../messages";
import { markedError, setError } from "./errors";
import { LANGUAGES } from "./syntax";

const STYLED = ["comment", "keyword", "number", "operator", "paren", "string", "typeName"] as const;
const highlighter = tagHighlighter(STYLED.map((name) => ({ tag: tags[name], class: name })));

const language = new Compartment();

/** The highlighting follows the format, in the same transaction as the change that decides it. */
const followFormat = EditorState.transactionExtender.of(({ docChanged, newDoc, startState }) => {
  if (!docChanged) return null;
  const wanted = LANGUAGES[dialectOf(newDoc).format];
  return wanted === language.get(startState) ? null : { effects: language.reconfigure(wanted) };
});

export class Editor {
  private readonly view: EditorView;
  private readonly listeners: ((byUser: boolean) => void)[] = [];

  constructor(parent: HTMLElement) {
    const extensions = [
      lineNumbers(),
      highlightActiveLineGutter(),
      history(),
      bracketMatching(),
      syntaxHighlighting(highlighter),
      language.of(LANGUAGES.smt2),
      followFormat,
      markedError,
      keymap.of([...defaultKeymap, ...historyKeymap, ...searchKeymap]),
      EditorView.contentAttributes.of({ "aria-label": "The problem's text" }),
      EditorView.updateListener.of(({ docChanged, transactions }) => {
        if (!docChanged) return;
        const byUser = transactions.some((it) => it.docChanged && !it.isUserEvent("load"));
        for (const listener of this.listeners) listener(byUser);
      }),
    ];
    this.view = new EditorView({ parent, extensions });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  get dialect(): Dialect {
    return dialectOf(this.view.state.doc);
  }

  /** The listener hears of every change. `byUser` is false for those that `load` makes. */
  onChange(listener: (byUser: boolean) => void): void {
    this.listeners.push(listener);
  }

  /** Replaces the whole text. Undo brings back the text before, if there was one. */
  load(text: string): void {
    const { length } = this.view.state.doc;
    this.view.dispatch({
      changes: { from: 0, to: length, insert: text },
      selection: { anchor: 0 },
      scrollIntoView: true,
      userEvent: "load",
      annotations: [isolateHistory.of("full"), Transaction.addToHistory.of(length > 0)],
    });
  }

  markError(error: InputError | undefined): void {
    this.view.dispatch({ effects: setError.of(error) });
    const marked = this.view.state.field(markedError);
    if (!marked) return;
    // The margin keeps the reason, below the line, in sight too.
    this.view.dispatch({ effects: EditorView.scrollIntoView(marked.from, { yMargin: 60 }) });
  }

  goToError(): void {
    const marked = this.view.state.field(markedError);
    if (!marked) return;
    const selection = { anchor: marked.from, head: marked.to };
    this.view.dispatch({ selection, scrollIntoView: true });
    this.view.focus();
  }
}
