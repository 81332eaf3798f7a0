// The command line: its flags, and the combinations that make no sense.
import { parseArgs } from "node:util";
import { version } from "../../package.json";
import { type Options, validateOptions } from "../options";

const USAGE = `Usage: tscheck FILE [options]
       tscheck DIR [options]

Checks a certificate that tsbtor --proof wrote. FILE may be "-" for standard input, where
tsbtor's replies may surround it. Of a folder, it checks each problem with its certificate.

  --problem FILE     check too that the certificate is about this SMT-LIB, BTOR, BTOR2 or
                     DIMACS file; for a folder of certificates, the folder of their problems
  --format FORMAT    the problem's format, if its name and first words should not decide:
                     smt2, smt1, btor, btor2 or cnf
  --expect ANSWER    what every section must prove: unsat (the default), sat, any (of
                     these two) or bounded (unsat, or no witness of a design up to a bound)
  --time-limit MS    give up on a certificate after so many milliseconds
  --memory-limit MB  give up when the process would need more megabytes
  --json             print the result as JSON
  --print-statement  print what the certificate is about, as SMT-LIB
  --help, --version

Exit status: 0 if what was expected has been proved, 1 if not, 2 for wrong usage, an
unreadable file, or a limit that was reached.`;

const FLAGS = {
  problem: { type: "string" },
  format: { type: "string" },
  expect: { type: "string" },
  "time-limit": { type: "string" },
  "memory-limit": { type: "string" },
  json: { type: "boolean" },
  "print-statement": { type: "boolean" },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean" },
} as const;

export interface Arguments {
  /** A certificate, a folder, or "-". */
  readonly path: string;
  readonly problem?: string;
  readonly json: boolean;
  readonly printsStatement: boolean;
  /** What is the same for each certificate. */
  readonly options: Options;
}

function usageError(reason: string): Error {
  return new Error(`${reason}\n\n${USAGE}`);
}

function wholeNumber(flag: string, text: string | undefined): number {
  if (text === undefined) return 0;
  if (!/^\d+$/.test(text)) throw new Error(`${flag} takes a whole number, not ${text}`);
  return Number(text);
}

/** Gives a text if the command line only asks for that to be printed. */
export function readArguments(args: string[]): Arguments | string {
  let parsed;
  try {
    parsed = parseArgs({ args, options: FLAGS, allowPositionals: true, tokens: true });
  } catch (error) {
    throw usageError((error as Error).message.split(". ")[0]);
  }
  const { values, positionals, tokens } = parsed;
  if (values.help) return USAGE;
  if (values.version) return version;

  // To let the last one win would leave a problem unchecked that the user believes checked.
  const given = new Set<string>();
  for (const token of tokens) {
    if (token.kind !== "option" || token.value === undefined) continue;
    if (given.has(token.name)) throw usageError(`--${token.name} is given more than once`);
    given.add(token.name);
  }

  const { problem, json = false, "print-statement": printsStatement = false } = values;
  const [path] = positionals;
  if (positionals.length !== 1) throw usageError("give one certificate");
  if (json && printsStatement)
    throw new Error("--json and --print-statement cannot share the output");
  if (path === "-" && problem === "-") throw new Error("only one file can be standard input");
  const options: Options = {
    timeLimit: wholeNumber("--time-limit", values["time-limit"]),
    memoryLimit: wholeNumber("--memory-limit", values["memory-limit"]),
    expect: values.expect as Options["expect"],
    format: values.format === "auto" ? undefined : (values.format as Options["format"]),
  };
  validateOptions(options);
  return { path, problem, json, printsStatement, options };
}
