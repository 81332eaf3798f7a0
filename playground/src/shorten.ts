/** Outputs and proofs have no limit on their size, but what the page shows of them must have one. */
import type { Excerpt } from "./messages";

/** Laying out megabytes of text would freeze the page. */
const SHOWN_CHARACTERS = 50_000;
const LISTED_ANSWERS = 6;

export function excerptOf(text: string): Excerpt {
  const shown = text.slice(0, SHOWN_CHARACTERS);
  return { text: shown, omitted: text.length - shown.length };
}

/** A few answers are listed in order. Many are counted by kind, as in `40 × sat, 2 × unsat`. */
export function listAnswers(answers: readonly string[]): string {
  if (answers.length <= LISTED_ANSWERS) return answers.join(", ");
  const counts = new Map<string, number>();
  for (const answer of answers) counts.set(answer, (counts.get(answer) ?? 0) + 1);
  return Array.from(counts, ([answer, count]) => `${count} × ${answer}`).join(", ");
}
