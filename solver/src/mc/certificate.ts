/**
 * Writes a design's certificate; see "Transition systems" in SPEC.md. It states the design, and
 * then holds a trace for each violated property, a refutation for each frame that was cleared, and
 * one for each inductive step. The checker unrolls the design by itself, and so knows what each
 * refutation may assume.
 */
import type { Sink } from "@tsbtor/proofs-format/writer";
import { Certificate } from "../proof/certificate";
import type { Proof } from "../proof/facts";
import type { Design, Property, Trace } from "../term/design";
import { valueTerm, zeroOf } from "../term/values";
import type { Clearance } from "./base";
import type { Step } from "./induction";
import type { Copies } from "./path";
import type { Verdict } from "./verdict";

interface Findings {
  readonly design: Design;
  readonly verdicts: ReadonlyMap<Property, Verdict>;
  readonly copies: Copies;
  readonly clearances: readonly Clearance[];
  readonly steps: readonly Step[];
}

export function writeCertificate(proof: Proof, findings: Findings, sink: Sink): void {
  const certificate = new Certificate(proof, sink);
  writeDesign(certificate, findings.design);
  let frames = 0;
  for (const [property, verdict] of findings.verdicts) {
    if (verdict.status === "sat") writeTrace(certificate, findings, property, verdict.trace);
    else frames = Math.max(frames, verdict.status === "unsat" ? verdict.depth : verdict.bound + 1);
  }
  for (const { properties, refutation } of findings.clearances.slice(0, frames)) {
    certificate.line("frame");
    for (const fact of refutation.assertions) certificate.event({ kind: "assert", fact });
    certificate.line(`clear ${certificate.fact(refutation.contradiction)} ${ids(properties)}`);
  }
  for (const { depth, properties, pairs, refutation } of findings.steps) {
    certificate.line(`induction ${depth} (${pairs.flat().join(" ")}) ${ids(properties)}`);
    for (const fact of refutation.assertions) certificate.event({ kind: "assert", fact });
    certificate.line(`safe ${certificate.fact(refutation.contradiction)}`);
  }
  certificate.end();
}

function ids(properties: readonly Property[]): string {
  return properties.map(({ id }) => id).join(" ");
}

function writeDesign(certificate: Certificate, design: Design): void {
  certificate.line("system");
  for (const { kind, operands } of design.parts) {
    certificate.line([kind, ...operands.map((term) => certificate.term(term))].join(" "));
  }
}

function writeTrace(
  certificate: Certificate,
  { design: { terms }, copies }: Findings,
  property: Property,
  trace: Trace,
): void {
  trace.forEach((values, frame) => {
    for (const [symbol, copy] of copies[frame] ?? []) {
      const sort = terms.sort(symbol);
      const value = valueTerm(terms, sort, values.get(symbol) ?? zeroOf(terms, sort));
      certificate.line(`value ${certificate.term(copy)} ${certificate.term(value)}`);
    }
  });
  certificate.line(`trace ${trace.length - 1} ${property.id}`);
}
