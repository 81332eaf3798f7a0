/**
 * `tsbtor reduce`: the reducer proposes smaller texts, and the user's command is run on each. A text
 * is kept if the command ends on it as it did on the original. A signal ends the search, and the best
 * text so far is still written.
 */
import { mkdtempSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { detectFormat } from "../../formats/detect";
import { btor2Reduction } from "../../tools/reduce/btor2";
import { reduceText } from "../../tools/reduce/reducer";
import { smtLibReduction } from "../../tools/reduce/smtlib";
import { textOf } from "../../formats/text/encoding";
import type { Arguments } from "../arguments";
import { builtin } from "../host/builtins";
import { causeOf, EXIT, Failure, usageError } from "../failure";
import { Oracle } from "../host/oracle";
import { splitName } from "../host/compression";
import { openInput } from "../host/input";
import { planOutputs, writeOutput } from "../host/output-file";
import { SignalCatcher } from "../host/signals";
import { warn } from "../host/streams";
import type { Subcommand } from "./subcommand";

/** The default time limit is this many milliseconds above twice the time of the first run. */
const SLACK = 2000;

export const reduce: Subcommand = {
  operands: "<file> -- <command..>",
  summary: "Shrink an SMT-LIB or BTOR2 file for as long as a command fails on it in the same way",
  flags: {
    output: {
      takes: "a file name",
      short: "o",
      help: "The file to write, in place of standard output",
    },
    match: {
      takes: "a pattern",
      help: "A regular expression that the command's output must match too",
    },
    timeout: {
      default: 0,
      min: 0,
      max: 2 ** 31 - 1,
      help: "Milliseconds for a run; if the first run needs more, that is the failure to keep",
    },
    quiet: { default: false, short: "q", help: "Print no notes to standard error" },
  },
  run,
};

async function run({ operands, values }: Arguments): Promise<number> {
  const [file, ...command] = operands;
  if (command.length === 0) throw usageError("reduce takes a file, then -- and a command");
  const pattern = patternOf(values.match as string | undefined);
  const output = String(values.output ?? "-");
  const source = await openInput(file);
  const format = detectFormat(source);
  if (format !== "smt2" && format !== "btor2") {
    throw new Failure(`${source.name}: reduce takes SMT-LIB 2 or BTOR2, and this is ${format}`);
  }
  while (source.at(source.length) >= 0);
  const original = textOf(source.bytes, 0, source.length);
  // The command's words may name files too: its program, for one.
  const [planned] = planOutputs([output], [file, ...command.filter((word) => word !== "-")]);

  const folder = mkdtempSync(join(builtin("os").tmpdir(), "tsbtor-reduce-"));
  const name = file === "-" ? `input.${format}` : unpackedName(basename(file));
  const oracle = new Oracle(command, join(folder, name), pattern);
  const signals = new SignalCatcher(() => oracle.stop());
  signals.hold();
  try {
    const started = performance.now();
    const failure = await oracle.ending(original, Number(values.timeout ?? 0));
    const timeout = Number(values.timeout) || Math.ceil(2 * (performance.now() - started) + SLACK);
    if (signals.exitCode) return signals.exitCode;
    if (failure === undefined) throw new Failure(`on ${file}, the command's output does not match`);
    if (failure === "exit code 0" && !pattern) {
      throw new Failure(`the command does not fail on ${file}; --match can name a wrong output`);
    }
    let best = original;
    const reduction = reduceText(original, format === "smt2" ? smtLibReduction : btor2Reduction);
    for (let step = reduction.next(false); !step.done && !signals.caught;) {
      const fails = (await oracle.ending(step.value, timeout)) === failure;
      if (fails && !signals.caught) best = step.value;
      step = reduction.next(fails);
    }
    writeOutput(planned, (sink) => sink(Buffer.from(best)));
    const sizes = `${Buffer.byteLength(original)} bytes to ${Buffer.byteLength(best)}`;
    if (!values.quiet) warn(`reduced ${sizes} in ${oracle.runs} runs, keeping ${failure}`);
    return signals.exitCode ?? EXIT.ok;
  } finally {
    rmSync(folder, { recursive: true, force: true });
    signals.release();
  }
}

function unpackedName(name: string): string {
  const { compression } = splitName(name);
  return compression === undefined ? name : name.slice(0, -compression.length - 1);
}

function patternOf(text: string | undefined): RegExp | undefined {
  try {
    return text === undefined ? undefined : new RegExp(text, "m");
  } catch (error) {
    throw usageError(`--match: ${causeOf(error)}`);
  }
}
