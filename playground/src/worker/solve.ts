/** Gives a text to the solver or to the model checker, and brings their results into one form. */
import {
  checkDesign,
  type PropertyResult,
  runScript,
  SolverError,
} from "../../../solver/src/api/index";
import { dialectOf } from "../format";
import type { Counterexample, InputError, Job, Solved } from "../messages";
import { waveformOf } from "./waveform";

/** It has either a certificate, or the reason why there is none. */
export type Outcome = Omit<Solved, "kind" | "milliseconds"> & { readonly certificate?: string };

type Refuted = Extract<PropertyResult, { status: "sat" }>;

const SETTINGS = { name: "problem", produceProofs: true };

export function solve(job: Job): Outcome {
  try {
    return dialectOf([job.text]).isDesign ? solveDesign(job) : solveScript(job);
  } catch (error) {
    if (!(error instanceof SolverError && error.code === "parse")) throw error;
    return failure(error.message);
  }
}

function solveScript({ text }: Job): Outcome {
  // A script that asks for values itself gets just those.
  const models = !/^[^;\n]*\(\s*get-(model|value)\b/m.test(text);
  const result = runScript(text, { ...SETTINGS, base: "hex", models });
  const { answers, output, errors, certificate, whyNoCertificate } = result;
  const error = errors.length > 0 ? placeOf(errors[0]) : undefined;
  return { answers, output, error, counterexamples: [], certificate, whyNoCertificate };
}

function solveDesign({ text, lastFrame }: Job): Outcome {
  const result = checkDesign(text, { ...SETTINGS, kind: true, kmax: lastFrame });
  const { properties, certificate, whyNoCertificate } = result;
  if (properties.length === 0) {
    return failure(`${SETTINGS.name}:1:1: the design has no bad or justice property to check`);
  }
  return {
    answers: properties.map(({ status }) => status),
    output: properties.map((property) => `${describe(property)}\n`).join(""),
    counterexamples: properties.filter((it) => it.status === "sat").map(counterexampleOf),
    certificate,
    whyNoCertificate,
  };
}

function describe(property: PropertyResult): string {
  const { id, name, status } = property;
  const head = `${name === undefined ? id : `${id} (${name})`}: ${status}`;
  if (status === "sat") return `${head}, a counterexample ends in frame ${property.depth}`;
  if (status === "unsat") return `${head}, no run of any length is a counterexample`;
  return `${head}, no counterexample up to frame ${property.bound}`;
}

function counterexampleOf(property: Refuted): Counterexample {
  const vcd = property.vcd();
  return {
    id: property.id,
    name: property.name,
    vcd: new Blob([vcd], { type: "text/plain" }),
    witness: new Blob([property.witness], { type: "text/plain" }),
    waveform: waveformOf(vcd),
  };
}

function failure(message: string): Outcome {
  const error = placeOf(message);
  const whyNoCertificate = "the input has an error";
  return { answers: [], output: `${message}\n`, error, counterexamples: [], whyNoCertificate };
}

/** The library's errors read `name:line:column: reason`. */
function placeOf(message: string): InputError {
  const match = /^[^:]*:(\d+):(\d+): (.*)$/s.exec(message);
  if (!match) return { line: 1, column: 1, reason: message };
  return { line: Number(match[1]), column: Number(match[2]), reason: match[3] };
}
