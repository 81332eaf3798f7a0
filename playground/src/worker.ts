// Solves one problem for each message, then checks the certificate.
import { check, describeRejection } from "../../checker/src/index";
import { runScript } from "../../solver/src/api/index";
import type { Message } from "./messages";

function post(message: Message): void {
  self.postMessage(message);
}

function verdictOn(certificate: string, problem: string): { accepted: boolean; verdict: string } {
  const { ok, sections, rejection } = check(certificate, { problem, expect: "any" });
  if (ok) return { accepted: true, verdict: `verified ${sections.join(", ")}` };
  return { accepted: false, verdict: `rejected: ${describeRejection(rejection!)}` };
}

self.onmessage = ({ data: problem }: MessageEvent<string>) => {
  const start = performance.now();
  // A script that asks for values itself gets just those.
  const models = !/\(\s*get-(model|value)\b/.test(problem);
  const settings = { name: "problem", format: "smt2", base: "hex", produceProofs: true } as const;
  const result = runScript(problem, { ...settings, models });
  const solved = performance.now();
  post({ kind: "solved", milliseconds: solved - start, ...result });
  if (result.certificate === undefined) return;
  const outcome = verdictOn(result.certificate, problem);
  post({ kind: "checked", milliseconds: performance.now() - solved, ...outcome });
};
