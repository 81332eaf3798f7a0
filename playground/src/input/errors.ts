/**
 * Shows an error in its place: the word at fault is underlined, and the reason stands below its
 * line, where it can be read without a mouse. Like any result, it goes when the text changes.
 */
import { StateEffect, StateField, type Text } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, WidgetType } from "@codemirror/view";
import { make } from "../dom";
import type { InputError } from "../messages";

export interface MarkedError {
  readonly from: number;
  readonly to: number;
  readonly reason: string;
}

export const setError = StateEffect.define<InputError | undefined>();

export const markedError = StateField.define<MarkedError | undefined>({
  create: () => undefined,
  update(marked, { docChanged, effects, newDoc }) {
    const effect = effects.find((it) => it.is(setError));
    if (effect) return effect.value && locate(effect.value, newDoc);
    return docChanged ? undefined : marked;
  },
  provide: (field) =>
    EditorView.decorations.compute([field], (state) => decorate(state.field(field), state.doc)),
});

/** The error covers the word at its place, or else one character, or nothing at a line's end. */
function locate({ line, column, reason }: InputError, doc: Text): MarkedError {
  const { from: start, to: end } = doc.line(Math.min(line, doc.lines));
  const from = Math.min(start + column - 1, end);
  const [word] = /^(\|[^|]*\||\(?[^\s()]+|.?)/.exec(doc.sliceString(from, end))!;
  return { from, to: from + word.length, reason };
}

function decorate(error: MarkedError | undefined, doc: Text): DecorationSet {
  if (error === undefined) return Decoration.none;
  const { from, to, reason } = error;
  const note = Decoration.widget({ widget: new Reason(reason), block: true, side: 1 });
  const ranges = [note.range(doc.lineAt(from).to)];
  if (from < to) ranges.push(Decoration.mark({ class: "error-place" }).range(from, to));
  return Decoration.set(ranges, true);
}

class Reason extends WidgetType {
  constructor(private readonly reason: string) {
    super();
  }

  override toDOM(): HTMLElement {
    return make("div", { className: "error-reason" }, this.reason);
  }
}
