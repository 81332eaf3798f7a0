/** `tsbtor convert`: reads a problem in any format, and writes one of its checks in another. */
import { Engine } from "../../engine/engine";
import type { Options } from "../../procedures/options";
import { detectFormat, type Format } from "../../formats/detect";
import { Unrepresentable } from "../../formats/export/prepare";
import { type OutputFormat, writeProblem, WRITERS } from "../../tools/convert/write";
import { problemOf } from "../../formats/problem";
import { readScript } from "../../formats/readers";
import type { Problem } from "../../formats/commands";
import { Builder } from "../../typed/builder";
import { Terms } from "../../term/terms";
import type { Arguments } from "../arguments";
import { configFiles, optionsOf } from "../config";
import { EXIT, Failure, usageError } from "../failure";
import { splitName } from "../host/compression";
import { openInput } from "../host/input";
import { planOutputs, writeOutput } from "../host/output-file";
import { SignalCatcher, takeEvents } from "../host/signals";
import { FORMAT_FLAG } from "./solve";
import type { Subcommand } from "./subcommand";

export const convert: Subcommand = {
  operands: "[input] [output]",
  summary: "Write a problem, as read or as simplified, in another format",
  flags: {
    to: {
      default: "auto",
      choices: ["auto", ...Object.keys(WRITERS)],
      help: "The output's format; by default its extension, or else smt2",
    },
    simplify: { default: false, help: "Write the problem as the preprocessor leaves it" },
    check: { default: 0, min: 0, max: 2 ** 31 - 1, help: "Which of several checks, from 1" },
    format: FORMAT_FLAG,
  },
  takesOptions: true,
  run,
};

async function run(args: Arguments): Promise<number> {
  const { operands, values } = args;
  const [input = "-", output = "-", extra] = operands;
  if (extra !== undefined) throw usageError(`there is one operand too many: ${extra}`);
  const target = targetOf(values.to as string | undefined, output);
  const options = await optionsOf(args);
  const source = await openInput(input);
  const [planned] = planOutputs([output], [input, ...configFiles(args)]);
  const given = (values.format ?? "auto") as Format | "auto";
  const builder = new Builder(new Terms());
  const script = readScript(given === "auto" ? detectFormat(source) : given, source, builder);
  let problem = problemOf(script, values.check as number | undefined);
  if (values.simplify) problem = simplified(builder.terms, problem, options);
  const pieces: Uint8Array[] = [];
  try {
    writeProblem(target, builder.terms, problem, (bytes) => pieces.push(bytes));
  } catch (error) {
    if (!(error instanceof Unrepresentable)) throw error;
    throw new Failure(`${source.name}: ${error.message}`);
  }
  const signals = new SignalCatcher();
  signals.hold();
  writeOutput(planned, (sink) => pieces.forEach((piece) => sink(piece)));
  await takeEvents();
  return signals.exitCode ?? EXIT.ok;
}

function targetOf(given: string | undefined, output: string): OutputFormat {
  if (given !== undefined && given !== "auto") return given as OutputFormat;
  const extension = splitName(output).extension || "smt2";
  if (Object.hasOwn(WRITERS, extension)) return extension as OutputFormat;
  throw usageError(`the extension of ${output} names no format that can be written: give --to`);
}

function simplified(terms: Terms, { assertions, symbols }: Problem, options: Options): Problem {
  const engine = new Engine(terms, options);
  for (const formula of assertions) engine.assert(formula);
  return { assertions: engine.simplified(), symbols };
}
