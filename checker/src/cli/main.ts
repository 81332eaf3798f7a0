#!/usr/bin/env node
import { parseArgs } from "node:util";
import { setFlagsFromString } from "node:v8";
import { version } from "../../package.json";
import { check, describeRejection, type Expectation, ProblemError, type Result } from "../index";
import { readFile, writeLine } from "./files";

const USAGE = `Usage: tscheck FILE [options]

Checks a certificate that tsbtor --proof wrote. FILE may be "-" for standard input.

  --problem FILE     check too that the certificate is about this SMT-LIB 2, BTOR or BTOR2 file
  --expect ANSWER    what every section must prove: unsat (the default), sat, any (of
                     these two) or bounded (unsat, or no witness of a design up to a bound)
  --json             print the result as JSON
  --print-statement  print what the certificate is about, as SMT-LIB
  --help, --version

Exit status: 0 if what was expected has been proved, 1 if not, 2 for wrong usage or an
unreadable file.`;

const OPTIONS = {
  problem: { type: "string" },
  expect: { type: "string" },
  json: { type: "boolean" },
  "print-statement": { type: "boolean" },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean" },
} as const;

const print = (line: string): void => writeLine(1, line);
const warn = (line: string): void => writeLine(2, `tscheck: ${line}`);

function report({ ok, sections, rejection, statement, expected }: Result, prefix: string): void {
  for (const answer of sections) print(`${prefix}verified ${answer}`);
  if (rejection) return print(`${prefix}rejected: ${describeRejection(rejection)}`);
  if (statement === "embedded")
    warn("checked the embedded statement; --problem compares it with a file");
  if (!ok) warn(`expected ${expected} in every section; --expect changes that`);
}

function main(): number {
  const { values, positionals } = parseArgs({ options: OPTIONS, allowPositionals: true });
  if (values.help || values.version) {
    print(values.help ? USAGE : version);
    return 0;
  }
  const { problem, json, "print-statement": printing } = values;
  const [file] = positionals;
  if (positionals.length !== 1) throw new Error(`give one certificate\n\n${USAGE}`);
  if (json && printing) throw new Error("--json and --print-statement cannot share the output");
  if (file === "-" && problem === "-") throw new Error("only one file can be standard input");
  try {
    const result = check(readFile(file), {
      problem: problem === undefined ? undefined : readFile(problem),
      expect: values.expect as Expectation | undefined,
      printStatement: printing ? print : undefined,
    });
    if (json) print(JSON.stringify(result));
    else report(result, printing ? "; " : "");
    return result.ok ? 0 : 1;
  } catch (error) {
    if (error instanceof RangeError) throw new Error(`${file}: too large: ${error.message}`);
    throw error instanceof ProblemError ? new Error(`${problem}:${error.message}`) : error;
  }
}

// With V8's own budget for inlining, compiling takes a third of the CPU time of a check of seconds.
setFlagsFromString("--max-inlined-bytecode-size-cumulative=0");
try {
  process.exitCode = main();
} catch (error) {
  process.exitCode = 2;
  const { code, message } = error as NodeJS.ErrnoException;
  if (code?.startsWith("ERR_PARSE_ARGS")) warn(`${message.split(". ")[0]}\n\n${USAGE}`);
  else if (code !== "EPIPE") warn(message);
}
