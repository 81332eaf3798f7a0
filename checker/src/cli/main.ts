#!/usr/bin/env node
// The tscheck command. It exits with 0 only if all that it was given has been verified, with 1 if a
// certificate does not prove what was expected, and with 2 if it could not tell.
import { setFlagsFromString } from "node:v8";
import { describeRejection } from "../index";
import { type Arguments, readArguments } from "./arguments";
import { checkFile } from "./check-file";
import { isFolder, print, warn } from "./files";
import { checkFolder } from "./folder";

const ONLY_EMBEDDED = "checked the embedded statement; --problem compares it with a file";

function checkOne({ path, problem, json, printsStatement, options }: Arguments): number {
  const printStatement = printsStatement ? print : undefined;
  const result = checkFile(path, problem, { ...options, printStatement });
  const { ok, sections, rejection, limit, statement, expected } = result;
  const lines = sections.map((answer) => `verified ${answer}`);
  if (rejection) lines.push(`rejected: ${describeRejection(rejection)}`);
  if (json) print(JSON.stringify(result));
  else for (const line of lines) print(printsStatement ? `; ${line}` : line);
  if (limit) warn(`${path}: ${limit.message}`);
  if (!json && !limit && !rejection) {
    if (statement === "embedded") warn(ONLY_EMBEDDED);
    if (!ok) warn(`expected ${expected} in every section; --expect changes that`);
  }
  if (limit) return 2;
  return ok ? 0 : 1;
}

function main(): number {
  const args = readArguments(process.argv.slice(2));
  if (typeof args !== "string") return isFolder(args.path) ? checkFolder(args) : checkOne(args);
  print(args);
  return 0;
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
