import { runScript, type ScriptOptions } from "../../solver/src/api/script";

export function certificateOf(script: string, options: ScriptOptions = {}): string {
  const { certificate, errors, whyNoCertificate } = runScript(script, {
    produceProofs: true,
    ...options,
  });
  if (certificate === undefined)
    throw new Error(`no certificate: ${errors[0] ?? whyNoCertificate}`);
  return certificate;
}
