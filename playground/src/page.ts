/**
 * Connects the parts of the page: `input/` holds the problem, `worker/` solves and checks it, and
 * `results/` shows what came of that.
 *
 * A result is only ever on the page beside the text that it is about. Every change of the problem,
 * whatever made it, passes through `forgetResult`, which also ends any work still in hand.
 */
import { element, show } from "./dom";
import { FORMAT_NAMES } from "./format";
import { Editor } from "./input/editor";
import { Sources } from "./input/sources";
import type { Message } from "./messages";
import { Results } from "./results/results";
import { Runner } from "./runner";

const solveButton = element<HTMLButtonElement>("solve");
const stopButton = element<HTMLButtonElement>("stop");
const lastFrame = element<HTMLInputElement>("last-frame");

const editor = new Editor(element("editor"));
const sources = new Sources(editor, lastFrame);
const results = new Results();
const runner = new Runner({ onMessage: receive, onFailure: fail, onBusy: showBusy });

function solve(): void {
  if (editor.dialect.isDesign && !lastFrame.reportValidity()) return;
  editor.markError(undefined);
  results.clear("Solving…");
  runner.start({ text: editor.text, lastFrame: lastFrame.valueAsNumber });
}

function receive(message: Message): void {
  if (message.kind === "solved") editor.markError(message.error);
  results.add(message);
}

function stop(): void {
  runner.stop();
  results.interrupt("Stopped", "plain");
}

function fail(reason: string): void {
  results.interrupt(`Failed: ${reason}`, "bad");
}

function showBusy(busy: boolean): void {
  // A disabled button cannot keep the focus, and the keyboard would lose its place.
  if (!busy && document.activeElement === stopButton) solveButton.focus();
  stopButton.disabled = !busy;
  element("result").ariaBusy = String(busy);
}

function forgetResult(): void {
  runner.stop();
  results.clear("Not solved yet");
}

function showDialect(): void {
  const { format, isDesign } = editor.dialect;
  show("format", FORMAT_NAMES[format] + (isDesign ? " design" : ""));
  element("bound").hidden = !isDesign;
}

function solveOnShortcut(event: KeyboardEvent): void {
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  event.stopPropagation();
  solve();
}

editor.onChange(forgetResult);
editor.onChange(showDialect);
lastFrame.addEventListener("input", forgetResult);
solveButton.onclick = solve;
stopButton.onclick = stop;
element("locate").onclick = () => editor.goToError();
// The shortcut is caught on its way down, before the editor can take it for a new line.
addEventListener("keydown", solveOnShortcut, { capture: true });
forgetResult();
showDialect();
void sources.restore();
