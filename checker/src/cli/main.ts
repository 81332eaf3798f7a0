#!/usr/bin/env node
// The tscheck command. It exits with 0 only if all that it was given has been verified, with 1 if a
// certificate does not prove what was expected, and with 2 if it could not tell.
import { setFlagsFromString } from "node:v8";
import { version } from "../../package.json";
import { describeRejection, type Result } from "../index";
import { validateOptions } from "../options";
import { type Arguments, readArguments, USAGE } from "./arguments";
import { checkFile } from "./check-file";
import { isFolder, print, warn } from "./files";
import { checkFolder } from "./folder";

function report(result: Result, prefix: string): void {
  const { ok, sections, rejection, limit, statement, expected } = result;
  for (const answer of sections) print(`${prefix}verified ${answer}`);
  if (limit) return;
  if (rejection) return print(`${prefix}rejected: ${describeRejection(rejection)}`);
  if (statement === "embedded") {
    warn("checked the embedded statement; --problem compares it with a file");
  }
  if (!ok) warn(`expected ${expected} in every section; --expect changes that`);
}

function checkOne({ path, problem, json, printsStatement, options }: Arguments): number {
  const printStatement = printsStatement ? print : undefined;
  const result = checkFile(path, problem, { ...options, printStatement });
  if (json) print(JSON.stringify(result));
  else report(result, printsStatement ? "; " : "");
  if (result.limit) {
    warn(`${path}: ${result.limit.message}`);
    return 2;
  }
  return result.ok ? 0 : 1;
}

function main(): number {
  const args = readArguments(process.argv.slice(2));
  if (args === "help" || args === "version") {
    print(args === "help" ? USAGE : version);
    return 0;
  }
  validateOptions(args.options);
  return isFolder(args.path) ? checkFolder(args) : checkOne(args);
}

// With V8's own budget for inlining, compiling takes a third of the CPU time of a check of seconds.
setFlagsFromString("--max-inlined-bytecode-size-cumulative=0");
try {
  process.exitCode = main();
} catch (error) {
  process.exitCode = 2;
  const { code, message } = error as NodeJS.ErrnoException;
  if (code !== "EPIPE") warn(message);
}
