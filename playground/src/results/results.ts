/** The right half of the page: the answer, the checker's verdict, and a card for each detail. */
import { element, make, show, type Tone, withCommas } from "../dom";
import { excerptOf, listAnswers } from "../shorten";
import type { Message, Solved } from "../messages";
import { certificateCard } from "./certificate";
import { counterexampleCard } from "./counterexample";
import { heading, textBox } from "./parts";

export class Results {
  private readonly cards = element("cards");
  private readonly hint = element("hint");
  /** The element that tells of the work in hand. */
  private activity: "status" | "verdict" = "status";

  clear(status: string): void {
    this.activity = "status";
    show("status", status);
    show("verdict", "");
    element("locate").hidden = true;
    this.cards.replaceChildren(this.hint);
  }

  add(message: Message): void {
    if (message.kind === "solved") return this.addAnswer(message);
    if (message.kind === "certified") return this.cards.append(certificateCard(message));
    const { verdict, accepted, milliseconds } = message;
    const text = `tscheck: ${verdict} (${withCommas(milliseconds)} ms)`;
    show("verdict", text, accepted ? "good" : "bad");
  }

  /** Says why the work in hand has ended. An answer that has come stays, marked as unchecked. */
  interrupt(reason: string, tone: Tone): void {
    show(this.activity, this.activity === "verdict" ? `Not checked. ${reason}` : reason, tone);
  }

  private addAnswer(solved: Solved): void {
    const { answers, output, error, counterexamples, whyNoCertificate } = solved;
    this.activity = "verdict";
    element("locate").hidden = error === undefined;
    show("status", headline(solved), error ? "bad" : "plain");
    if (answers.length > 0) {
      show("verdict", whyNoCertificate ? `No certificate, as ${whyNoCertificate}` : "Checking…");
    }
    const box = textBox("output", "The solver's output", excerptOf(output));
    this.cards.replaceChildren(make("div", { className: "card" }, heading("Output"), box));
    if (counterexamples.length > 0) this.cards.append(counterexampleCard(counterexamples));
  }
}

function headline({ answers, error, milliseconds }: Solved): string {
  if (answers.length === 0) {
    return error ? `Error in line ${error.line}` : "Nothing to answer: add (check-sat)";
  }
  if (error) return `${listAnswers(answers)}, then an error in line ${error.line}`;
  return `${listAnswers(answers)} (${withCommas(milliseconds)} ms)`;
}
