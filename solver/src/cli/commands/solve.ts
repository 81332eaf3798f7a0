import {
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  readSync,
  statSync,
  unlinkSync,
} from "node:fs";
import { basename, join } from "node:path";
import type { Options } from "../../procedures/options";
import { type Format, FORMATS } from "../../formats/detect";
import type { Evidence } from "../../script/task";
import type { NumberFormat } from "../../typed/print";
import type { Arguments, Flags } from "../arguments";
import { optionsOf } from "../config";
import { fromSmtSolvers } from "../dialects/solvers";
import { causeOf, EXIT, usageError } from "../failure";
import type { Job, Outcome } from "../host/job";
import { runLocally } from "../host/local";
import { prepareOutputs } from "../host/output-file";
import { Pool } from "../host/pool";
import { ProgressLine } from "../host/progress";
import { print, warn, writeDiagnostic } from "../host/streams";
import type { Subcommand } from "./subcommand";
import type { Result } from "../host/worker";

export const FORMAT_FLAG = {
  default: "auto",
  choices: ["auto", ...FORMATS],
  help: "The input's format, if its name and first words should not decide",
};

const FLAGS: Flags = {
  proof: { takes: "a file name", help: "Write the certificate of the answers" },
  drat: { takes: "a file name", help: "Write the SAT part of a refutation as DRAT" },
  lrat: { takes: "a file name", help: "Write the SAT part of a refutation as LRAT" },
  cnf: { takes: "a file name", help: "Write the CNF that the SAT part refutes" },
  "binary-proofs": { default: false, help: "Write DRAT and LRAT in their binary forms" },
  kmax: {
    default: 2 ** 31 - 1,
    min: 0,
    max: 2 ** 31 - 1,
    help: "For a design: the last frame to search",
  },
  kind: { default: false, help: "For a design: try to prove properties by k-induction" },
  vcd: { takes: "a file name", help: "For a design: write the first counterexample as a waveform" },
  format: FORMAT_FLAG,
  model: { default: false, help: "Print the model after each sat" },
  numbers: { default: "bin", choices: ["bin", "hex", "dec"], help: "How values are printed" },
  "produce-unsat-cores": { default: false, help: "Start with :produce-unsat-cores on" },
  threads: { default: 1, min: 1, max: 256, help: "Race configurations, or spread many files" },
  json: { default: false, help: "Print the result as one line of JSON" },
  stats: { default: false, help: "Print statistics to standard error" },
  progress: { default: false, help: "Show a progress line; on by default on a terminal" },
  quiet: { default: false, short: "q", help: "Print no notes to standard error" },
  "exit-codes": { default: false, help: "Exit with 10 after sat and 20 after unsat" },
};

const EXTENSIONS: Record<Evidence, string> = {
  proof: "lfsc",
  drat: "drat",
  lrat: "lrat",
  cnf: "cnf",
  vcd: "vcd",
};
const KINDS = Object.keys(EXTENSIONS) as Evidence[];

export const solve: Subcommand = {
  operands: "[file..]",
  summary: "Solve SMT-LIB, BTOR, BTOR2 or DIMACS files; with no file, SMT-LIB on standard input",
  flags: FLAGS,
  takesOptions: true,
  translate: fromSmtSolvers,
  refused: ({ values }) => removeCertificate(values.proof as string | undefined),
  run,
};

async function run(args: Arguments): Promise<number> {
  const { values } = args;
  const files = args.operands.length > 0 ? args.operands : ["-"];
  const outputs = outputsOf(files, args);
  const options = await optionsOf(args);
  const jobs = files.map((file, i) => jobOf(file, outputs[i], options, args));
  const threads = (values.threads as number | undefined) ?? 1;
  const progress = new ProgressLine(
    values.quiet ? false : (values.progress as boolean | undefined),
  );
  const printer = new Printer(args, jobs.length > 1);
  const deliver = ({ outcome, lines }: Result): void => {
    for (const text of lines) printer.line(outcome.report.file, text);
    printer.outcome(outcome);
  };
  if (threads > 1 && jobs.length > 1) {
    return (await new Pool(threads, progress).spread(jobs, deliver)) ?? printer.exitCode;
  }
  if (threads > 1 && canBeReadTwice(files[0])) {
    return (await new Pool(threads, progress).race(jobs[0], deliver)) ?? printer.exitCode;
  }
  for (const job of jobs) {
    printer.outcome(await runLocally(job, (text) => printer.line(job.file, text), progress));
    if (printer.exitCode > EXIT.signal) break;
  }
  return printer.exitCode;
}

function canBeReadTwice(file: string): boolean {
  return file !== "-" && existsSync(file) && statSync(file).isFile();
}

/** Where the evidence for each file goes. Nothing from an earlier run is left there. */
function outputsOf(files: readonly string[], { values }: Arguments): Job["outputs"][] {
  const given = KINDS.flatMap((kind) =>
    values[kind] ? [[kind, String(values[kind])] as const] : [],
  );
  for (const [kind, path] of given) {
    if (/\.(smt2?|btor2?)(\.gz)?$/.test(path) || (kind !== "cnf" && /\.cnf(\.gz)?$/.test(path))) {
      throw usageError(`--${kind} takes the file to write, and ${path} is named like a problem`);
    }
    if (files.length > 1) makeDirectory(path, `with several files, --${kind} takes a directory`);
  }
  const place = (file: string, kind: Evidence, path: string): string =>
    files.length > 1 ? join(path, `${basename(file)}.${EXTENSIONS[kind]}`) : path;
  const outputs = files.map((file) =>
    Object.fromEntries(given.map(([kind, path]) => [kind, place(file, kind, path)])),
  );
  prepareOutputs(outputs.flatMap(Object.values), files);
  return outputs;
}

function makeDirectory(path: string, why: string): void {
  try {
    mkdirSync(path, { recursive: true });
  } catch (error) {
    throw usageError(`${why}, and ${path} cannot be made: ${causeOf(error)}`);
  }
}

/** A wrong command line may name any file after `--proof`, so only a certificate is removed. */
function removeCertificate(path: string | undefined): void {
  if (path === undefined || !canBeReadTwice(path)) return;
  const header = "(certificate ";
  const start = Buffer.alloc(header.length);
  const descriptor = openSync(path, "r");
  readSync(descriptor, start);
  closeSync(descriptor);
  if (start.toString() === header) unlinkSync(path);
}

function jobOf(
  file: string,
  outputs: Job["outputs"],
  options: Options,
  { values }: Arguments,
): Job {
  const produceProofs = options.produceProofs || "proof" in outputs;
  const keepTrace = options.keepTrace || ["drat", "lrat", "cnf"].some((kind) => kind in outputs);
  return {
    file,
    format: values.format === "auto" ? undefined : (values.format as Format | undefined),
    options: { ...options, produceProofs, keepTrace },
    outputs,
    binaryProofs: values["binary-proofs"] === true,
    numbers: values.numbers as NumberFormat | undefined,
    models: (values.model ?? values.json) === true,
    cores: values["produce-unsat-cores"] === true,
    kmax: values.kmax as number | undefined,
    kind: values.kind === true,
    json: values.json === true,
  };
}

/** Prints results, each line after its file's name if there are several, and finds the exit code. */
class Printer {
  exitCode = EXIT.ok;

  constructor(
    private readonly args: Arguments,
    private readonly several: boolean,
  ) {}

  line(file: string, text: string): void {
    print(this.several ? text.replace(/^/gm, () => `${file}: `) : text);
  }

  outcome({ report, failure, notes, exitCode }: Outcome): void {
    const { json, quiet, stats, "exit-codes": wanted } = this.args.values;
    const prefix = this.several ? `${report.file}: ` : "";
    if (json) print(JSON.stringify(report));
    for (const note of quiet ? [] : notes) warn(prefix + note);
    if (failure) warn(prefix + failure);
    for (const [name, value] of stats ? Object.entries(report.statistics) : []) {
      writeDiagnostic(`${prefix}${name}: ${value}\n`);
    }
    const { status, format } = report;
    const byAnswer = !this.several && (wanted === true || format === "cnf");
    const answerCode =
      byAnswer && (status === "sat" || status === "unsat") ? EXIT[status] : EXIT.ok;
    this.exitCode = Math.max(this.exitCode, exitCode || answerCode);
  }
}
