/**
 * The worker solves each job, and then checks the certificate against the job's text. It posts each
 * part as soon as it has it. Whatever takes time in proportion to the proof is done here.
 */
import { check, describeRejection, ProblemError } from "../../../checker/src/index";
import type { Checked, Job, Message } from "../messages";
import { excerptOf, listAnswers } from "../shorten";
import { countRules } from "./count-rules";
import { solve } from "./solve";

function post(message: Message): void {
  self.postMessage(message);
}

function verdictOn(certificate: string, problem: string): Pick<Checked, "accepted" | "verdict"> {
  try {
    // No answer is expected, so only a rejection counts: a design may mix `sat` and `bounded`.
    const { sections, rejection } = check(certificate, { problem });
    if (!rejection) return { accepted: true, verdict: `verified ${listAnswers(sections)}` };
    return { accepted: false, verdict: `rejected: ${describeRejection(rejection)}` };
  } catch (error) {
    if (!(error instanceof ProblemError)) throw error;
    return { accepted: false, verdict: `cannot read line ${error.line}: ${error.reason}` };
  }
}

self.onmessage = ({ data: job }: MessageEvent<Job>) => {
  const solving = performance.now();
  const { certificate, ...outcome } = solve(job);
  post({ kind: "solved", milliseconds: performance.now() - solving, ...outcome });
  if (certificate === undefined) return;

  const file = new Blob([certificate], { type: "text/plain" });
  const rules = countRules(certificate);
  post({ kind: "certified", file, opening: excerptOf(certificate), rules });

  const checking = performance.now();
  const verdict = verdictOn(certificate, job.text);
  post({ kind: "checked", milliseconds: performance.now() - checking, ...verdict });
};
