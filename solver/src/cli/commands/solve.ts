/**
 * The command without a name: solve each input. This file turns the command line into jobs, and
 * chooses where they run. Nothing on disk is touched before the command line, the options file and the
 * inputs have been found in order.
 */
import { mkdirSync } from "node:fs";
import { basename, join } from "node:path";
import type { Options } from "../../procedures/options";
import { type Format, FORMATS } from "../../formats/detect";
import type { Evidence } from "../../script/task";
import type { NumberFormat } from "../../typed/print";
import type { Arguments, Flags } from "../arguments";
import { configFiles, optionsOf } from "../config";
import { fromSmtSolvers } from "../dialects/common";
import { causeOf, EXIT, usageError } from "../failure";
import { whyUnreadable } from "../host/input";
import { type Job, wantsCertificate } from "../host/job";
import { runLocally } from "../host/local";
import { clearOutput, expectNoProblem, type Output, planOutputs } from "../host/output-file";
import { isPlainInput } from "../host/paths";
import { runPiped } from "../host/piped";
import { Pool } from "../host/pool";
import { ProgressLine } from "../host/progress";
import { proofFolder, recordName } from "../host/proof-folder";
import { dieBySignal } from "../host/signals";
import type { Result } from "../host/worker";
import { Printer } from "./printer";
import type { Subcommand } from "./subcommand";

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
  "total-time-limit": {
    default: 0,
    min: 0,
    max: 2 ** 31 - 1,
    help: "Milliseconds for all checks together, from the start; 0 is no limit",
  },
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
  run: (args) => solveAs(args, {}),
};

/** How the program that tsbtor stands in for differs from it, beyond the names of its flags. */
export interface Manner {
  /** Whether a proof file that exists is overwritten where it is, and never removed. */
  readonly inPlace?: boolean;
  /** The file that takes the responses in place of standard output. */
  readonly responses?: string;
  /** What is printed for a response, if anything. */
  readonly reword?: (text: string) => string | undefined;
  readonly btormc?: Job["btormc"];
}

export async function solveAs(args: Arguments, manner: Manner): Promise<number> {
  const files = args.operands.length > 0 ? args.operands : ["-"];
  const options = await optionsOf(args);
  const unreadable = files.map(whyUnreadable);
  const { evidence, responses } = outputsOf(files, args, manner);
  const folder = proofFolder();
  const jobs = files.map((file, i) => {
    const record = folder && recordName(folder, file);
    return { ...jobOf(file, evidence[i], record, options, args), btormc: manner.btormc };
  });
  for (const { outputs } of jobs.filter((_, i) => !unreadable[i])) {
    Object.values(outputs).forEach(clearOutput);
  }
  const printer = new Printer(args, jobs, responses, manner.reword);
  const exitCode = (await runJobs(jobs, args, printer)) ?? printer.exitCode;
  printer.finish();
  // Whoever sent the signal expects the process to end by it. A read may also still be waiting.
  if (printer.wasCutShort) dieBySignal(exitCode);
  return exitCode;
}

/** Returns the exit code if a signal has decided it. */
async function runJobs(
  jobs: Job[],
  { values }: Arguments,
  printer: Printer,
): Promise<number | undefined> {
  const threads = (values.threads as number | undefined) ?? 1;
  const progress = new ProgressLine(
    values.quiet ? false : (values.progress as boolean | undefined),
  );
  const deliver = ({ outcome, lines }: Result): void => {
    for (const text of lines) printer.line(outcome.report.file, text);
    printer.outcome(outcome);
  };
  if (threads > 1 && jobs.length > 1) return new Pool(threads, progress).spread(jobs, deliver);
  if (threads > 1 && jobs[0].file !== "-" && isPlainInput(jobs[0].file)) {
    return new Pool(threads, progress).race(jobs[0], deliver);
  }
  for (const job of jobs) {
    const mayWait = wantsCertificate(job) && !isPlainInput(job.file) && !whyUnreadable(job.file);
    const run = mayWait ? runPiped : runLocally;
    printer.outcome(await run(job, (text) => printer.line(job.file, text), progress));
    if (printer.exitCode > EXIT.signal) break;
  }
  return undefined;
}

/** Where the evidence for each file goes, and the responses if they are not printed. */
function outputsOf(
  files: readonly string[],
  args: Arguments,
  { inPlace, responses }: Manner,
): { evidence: Job["outputs"][]; responses?: Output } {
  const { values } = args;
  const several = files.length > 1;
  const kinds = KINDS.filter((kind) => values[kind]);
  for (const kind of kinds) expectNoProblem(kind, String(values[kind]));
  if (responses !== undefined) expectNoProblem("output", responses);
  for (const kind of several ? kinds : []) makeDirectory(kind, String(values[kind]));
  const nameOf = (file: string, kind: Evidence): string => {
    const given = String(values[kind]);
    return several ? join(given, `${basename(file)}.${EXTENSIONS[kind]}`) : given;
  };
  const names = files.flatMap((file) => kinds.map((kind) => nameOf(file, kind)));
  const outputs = planOutputs(
    responses === undefined ? names : [...names, responses],
    [...files, ...configFiles(args)],
    { inPlace, derived: several },
  );
  const evidence = files.map((_, i) =>
    Object.fromEntries(kinds.map((kind, j) => [kind, outputs[i * kinds.length + j]])),
  );
  return { evidence, responses: outputs[names.length] };
}

function makeDirectory(kind: Evidence, path: string): void {
  const rule = `with several files, --${kind} takes a directory`;
  if (path === "-") throw usageError(`${rule}, not standard output`);
  try {
    mkdirSync(path, { recursive: true });
  } catch (error) {
    throw usageError(`${rule}, and ${path} cannot be made: ${causeOf(error)}`);
  }
}

function jobOf(
  file: string,
  outputs: Job["outputs"],
  record: string | undefined,
  options: Options,
  { values }: Arguments,
): Job {
  const produceProofs = options.produceProofs || "proof" in outputs || record !== undefined;
  const keepTrace = options.keepTrace || ["drat", "lrat", "cnf"].some((kind) => kind in outputs);
  return {
    file,
    format: values.format === "auto" ? undefined : (values.format as Format | undefined),
    options: { ...options, produceProofs, keepTrace },
    outputs,
    record,
    deadline: (values["total-time-limit"] as number | undefined) || undefined,
    binaryProofs: values["binary-proofs"] === true,
    numbers: values.numbers as NumberFormat | undefined,
    models: (values.model ?? values.json) === true,
    cores: values["produce-unsat-cores"] === true,
    kmax: values.kmax as number | undefined,
    kind: values.kind === true,
    json: values.json === true,
  };
}
