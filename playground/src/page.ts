import type { Message } from "./messages";

const EXAMPLES = import.meta.glob<string>("../../examples/*.smt2", {
  query: "?raw",
  import: "default",
  eager: true,
});
const FIRST_EXAMPLE = "average";
/** Laying out megabytes of text would freeze the page. */
const SHOWN_CHARACTERS = 100_000;

const element = <T extends HTMLElement>(id: string): T => document.getElementById(id) as T;
const example = element<HTMLSelectElement>("example");
const problem = element<HTMLTextAreaElement>("problem");
const solveButton = element<HTMLButtonElement>("solve");
const stopButton = element<HTMLButtonElement>("stop");
const locateButton = element<HTMLButtonElement>("locate");
const download = element<HTMLAnchorElement>("download");

let worker: Worker | undefined;
/** The element that tells of the work in hand. */
let activity: "status" | "verdict" | undefined;

/** All text reaches the page here, and as text only. */
function show(id: string, text: string, tone: "good" | "bad" | "plain" = "plain"): void {
  const hidden = text.length - SHOWN_CHARACTERS;
  const note = hidden > 0 ? `\n… and ${hidden.toLocaleString("en")} more characters` : "";
  element(id).textContent = text.slice(0, SHOWN_CHARACTERS) + note;
  element(id).dataset.tone = tone;
}

function setActivity(id: typeof activity): void {
  activity = id;
  solveButton.disabled = id !== undefined;
  stopButton.disabled = id === undefined;
}

function clearResult(status: string): void {
  show("status", status);
  show("output", "");
  show("verdict", "No certificate");
  show("certificate", "");
  locateButton.hidden = download.hidden = true;
  URL.revokeObjectURL(download.href);
}

function offerDownload(certificate: string): void {
  const file = new Blob([certificate], { type: "text/plain" });
  download.href = URL.createObjectURL(file);
  download.textContent = `Download (${Math.ceil(file.size / 1000).toLocaleString("en")} kB)`;
  download.hidden = false;
}

/** An error starts with `name:line:column`. */
function offerLocation(error: string): void {
  const [line, column] = error.split(":", 3).slice(1).map(Number);
  locateButton.hidden = false;
  locateButton.onclick = () => {
    const before = problem.value.split("\n").slice(0, line - 1);
    const offset = before.reduce((sum, { length }) => sum + length + 1, column - 1);
    problem.setSelectionRange(offset, offset + 1);
    problem.focus();
  };
}

function receive(message: Message): void {
  const time = `${Math.round(message.milliseconds).toLocaleString("en")} ms`;
  if (message.kind === "checked") {
    show("verdict", `tscheck: ${message.verdict} (${time})`, message.accepted ? "good" : "bad");
    return setActivity(undefined);
  }
  const { answers, output, errors, certificate, whyNoCertificate } = message;
  show("output", output);
  if (errors.length > 0) offerLocation(errors[0]);
  if (answers.length > 0) show("status", `${answers.join(", ")} (${time})`);
  else if (errors.length > 0) show("status", "Error in the input", "bad");
  else show("status", "Nothing to answer: add (check-sat)");
  if (certificate === undefined) {
    show("verdict", `No certificate, as ${whyNoCertificate}`);
    return setActivity(undefined);
  }
  show("verdict", "Checking…");
  show("certificate", certificate);
  offerDownload(certificate);
  setActivity("verdict");
}

/** Ending the worker stops any phase of the work at once, and frees its memory. */
function stop(reason: string, tone?: "bad"): void {
  if (activity === undefined) return;
  worker?.terminate();
  worker = undefined;
  show(activity, reason, tone);
  setActivity(undefined);
}

function solve(): void {
  if (activity !== undefined) return;
  clearResult("Solving…");
  setActivity("status");
  worker ??= new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
  worker.onmessage = ({ data }: MessageEvent<Message>) => receive(data);
  worker.onerror = ({ message }) => stop(`Failed: ${message ?? "the solver did not load"}`, "bad");
  worker.postMessage(problem.value);
}

function loadExample(): void {
  stop("Stopped");
  problem.value = EXAMPLES[example.value];
  clearResult("Ready");
}

for (const path of Object.keys(EXAMPLES)) {
  const name = path.replace(/^.*\/|\.smt2$/g, "");
  example.add(new Option(name, path, false, name === FIRST_EXAMPLE));
}
example.onchange = loadExample;
solveButton.onclick = solve;
stopButton.onclick = () => stop("Stopped");
problem.onkeydown = ({ key, ctrlKey, metaKey }) => {
  if (key === "Enter" && (ctrlKey || metaKey)) solve();
};
loadExample();
